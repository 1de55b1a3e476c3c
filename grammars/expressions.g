// Arithmetic as one would first write it. Left recursion makes the operators
// left-associative, and sends a top-down parser into a loop.
// Take the quick-fixes, or run `leftmost fix`, and compare with expressions-ll1.g.

E -> E + T | T
T -> T * F | F
F -> ( E ) | id

%accept "id + id * id"
%reject "id + * id"
