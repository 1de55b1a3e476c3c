(* A small imperative language, in Wirth's EBNF. It is LL(1):
   each statement has its own first token, and `end` closes every `if`. *)

%token NAME /[a-z][a-z0-9]*/
%token NUMBER /[0-9]+/
%skip /\s+/
%skip /--[^\n]*/

program  = { function } block .
function = "fun" NAME "(" [ NAME { "," NAME } ] ")" block "end" .
block    = { statement } .

(* An assignment and a call both begin with a name, so they share it. *)
statement = NAME ( ":=" expression | arguments ) ";"
          | "if" expression "then" block [ "else" block ] "end"
          | "while" expression "do" block "end"
          | "return" expression ";" .

(* One rule for each level of precedence, loosest first. *)
expression = sum [ ( "=" | "<" | ">" ) sum ] .
sum        = product { ( "+" | "-" ) product } .
product    = factor { ( "*" | "/" ) factor } .
factor     = NUMBER | NAME [ arguments ] | "-" factor | "(" expression ")" .
arguments  = "(" [ expression { "," expression } ] ")" .

%accept "fun square(x) return x * x; end  print(square(7));"
%reject "if x then y := 1;"
