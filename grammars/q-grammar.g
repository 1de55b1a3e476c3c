// Nested lists. Like an s-grammar, but Items may also be empty.
// That is chosen on `]`, the one token that can follow Items: a q-grammar.

%notation plain

List  -> [ Items ]
Items -> atom Items | [ Items ] Items | ε

%accept "[ atom [ ] atom ]"
