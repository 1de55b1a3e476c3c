/* A calculator for Bison. Left recursion and declared precedence are right for an LR parser,
   so nothing is reported. Try `leftmost check --target ll1`, or `leftmost fix --only precedence`. */

%token NUMBER
%left '+' '-'
%left '*' '/'
%precedence NEGATIVE
%right '^'

%%

lines
    : %empty
    | lines expr '\n'    { puts("}"); }
    ;

expr
    : expr '+' expr
    | expr '-' expr
    | expr '*' expr
    | expr '/' expr
    | expr '^' expr
    | '-' expr %prec NEGATIVE
    | '(' expr ')'
    | NUMBER
    ;
