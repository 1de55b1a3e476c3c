// Both editors must colour these lines alike. Each lists all its coloured pieces, in order, as `kind text`.
export const highlights = [
  ["E' -> + T E' | T' | ε", ["rule E'", 'operator ->', 'operator |', 'operator |', 'empty ε']],
  ["E′ → TE''F' '+' \"'s\"", ['rule E′', 'operator →', "string '+'", 'string "\'s"']],
  ["F : (E) | '' | epsilon eps2", ['rule F', 'operator :', 'operator |', "empty ''", 'operator |', 'empty epsilon']],
  ['<sum list> ::= <one-term> "|"', ['rule <sum list>', 'operator ::=', 'string "|"']],
  ["Хвост' ⟶ 项' λ 项'", ["rule Хвост'", 'operator ⟶', 'empty λ']],
  ['stmt -> id = num ; next = %empty', ['rule stmt', 'operator ->', 'rule next', 'operator =', 'empty %empty']],
  ["Q -> '\\'' x '\\' y '#'", ['rule Q', 'operator ->', "string '\\''", "string '\\'", "string '#'"]],
  ["U -> ' open", ['rule U', 'operator ->']],
  ['(3) R -> a', ['comment (3)', 'rule R', 'operator ->']],
  ['R -> (4) b   (5, 6)', ['rule R', 'operator ->', 'comment (5, 6)']],
  ['long', ['rule long']],
  ['  : a / b / c', ['operator :']],
  ["%token NUM /[/#']+\\/x/ // it's", ['directive %token', "string /[/#']+\\/x/", "comment // it's"]],
  ['%accept "a b"', ['directive %accept', 'string "a b"']],
  ["# A -> 'a'", ["comment # A -> 'a'"]],
  ['H -> a#b | # | #x41 # note', ['rule H', 'operator ->', 'operator |', 'operator |', 'comment # note']],
  ['P -> (*) (*p) (* | /) (*c*)', ['rule P', 'operator ->', 'operator |', 'comment (*c*)']],
  ['/* a | b */ | (* c', ['comment /* a | b */', 'operator |', 'comment (* c']],
  ['d | e *) |', ['comment d | e *)', 'operator |']],
];

/** The coloured pieces of a line, from the kind of each of its UTF-16 units. */
export function pieces(line, kinds) {
  const found = [];
  kinds.forEach((kind, column) => {
    if (kind) {
      const piece = kind === kinds[column - 1] ? found.pop() : `${kind} `;
      found.push(piece + line[column]);
    }
  });
  return found;
}
