// The language of expressions.g, without left recursion.
// Hover E' and T': each chooses ε on the tokens of its FOLLOW set.

E  -> T E'
E' -> + T E' | ε
T  -> F T'
T' -> * F T' | ε
F  -> ( E ) | id

%accept "id + id * id"
%reject "id + * id"
