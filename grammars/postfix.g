// A translation from infix to postfix. Removing the left recursion keeps the actions in order.

%token DIGIT /[0-9]/

expr : expr '+' term { print('+'); }
     | expr '-' term { print('-'); }
     | term

term : DIGIT { print(DIGIT); }

%accept "9-5+2"
