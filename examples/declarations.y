/* Declarations: before a NAME, one token cannot tell whether `storage` was left out. */
%union { int number; char *text; }
%token STATIC
%token <text> NAME
%token <number> NUMBER
%type <number> storage
%%
line
  : storage NAME NAME ';' { declare($2, $3, $1); }
  | NAME '=' NUMBER ';'   { assign($1, $3); }
  ;
storage
  : STATIC { $$ = 1; }
  | %empty { $$ = 0; }
  ;
