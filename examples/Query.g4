// Query language: a small SELECT statement. ANTLR allows its left recursion.
// accept: select name, age from people where age > 17 and name = 'Ada'
// reject: select from people
grammar Query;

query     : 'select' NAME (',' NAME)* 'from' NAME ('where' condition)? EOF ;
condition : condition 'and' condition
          | condition 'or' condition
          | '(' condition ')'
          | NAME ('=' | '<' | '>') (NUMBER | STRING)
          ;

NAME   : [a-z]+ ;
NUMBER : [0-9]+ ;
STRING : '\'' ~'\''* '\'' ;
SPACE  : [ \t\r\n]+ -> skip ;
