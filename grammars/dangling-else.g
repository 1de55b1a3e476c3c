// In `if c then if c then go else go`, either `if` can own the `else`.
// The rule is already left-factored. The conflict stays because the grammar is ambiguous.

stmt      -> if cond then stmt else_part | go
else_part -> else stmt | ε
cond      -> c
