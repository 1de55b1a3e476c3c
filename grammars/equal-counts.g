// The compact style: glued letters are separate symbols.
// The sentences have as many a's as b's. A owes an a, and B owes a b.

S -> aB | bA
A -> a | aS | bAA
B -> b | bS | aBB

%accept "aabbab"
%reject "aab"
