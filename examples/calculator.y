/* Calculator: the precedence of '*' is missing. The quick fix on a conflict adds it. */

%token NUMBER
%left '+' '-'

%%

expr: expr '+' expr  { $$ = $1 + $3; }
    | expr '-' expr  { $$ = $1 - $3; }
    | expr '*' expr  { $$ = $1 * $3; }
    | '(' expr ')'   { $$ = $2; }
    | NUMBER
    ;
