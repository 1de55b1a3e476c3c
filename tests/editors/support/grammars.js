export const leftRecursive = 'E -> E + T | T\nT -> id\n';
export const commonPrefix = 'S -> if cond then | if cond else\n';
