// Prefix notation. Every alternative begins with a terminal of its own,
// so the next token alone chooses it: an s-grammar.

Formula -> and Formula Formula | not Formula | true | false

%accept "and not true false"
%reject "and true"
