// Settings files, for ANTLR 4. The lexer rules only define terminals: '=' and EQUALS are one.
grammar Config;

file    : section* EOF ;
section : '[' NAME ']' entry* ;
entry   : key=NAME '=' value ;
value   : NAME | NUMBER | '{' (value (',' value)*)? '}' ;

EQUALS  : '=' ;
NAME    : LETTER (LETTER | [0-9])* ;
NUMBER  : [0-9]+ ;
SPACE   : [ \t\r\n]+ -> skip ;

fragment LETTER : [a-zA-Z_] ;
