"""One file a notation, each with most of what its reader knows."""

YACC = r"""%{
#include <stdio.h>
static const char *end = "%}";
%}
%union { int number; struct { char *text; } word; }
%define api.pure full
%code requires { /* } */ }
%token <number> NUM 300 "number" ID
%token END 0 _("end of file")
%type <std::map<int, int>> expr
%left '+' "minus"
%right POW
%destructor { free($$); } <*> ID
%start lines
%expect 2
%%
// Lines.
lines: %empty | lines line ;
line[result]
    : expr[value] '\n' { printf("}%d", $value); /* } */ }
    | error '\n' { c = '}'; }
    ;
expr /* here */ : "number"
    | expr '+' { mark(); } expr %prec POW { done(); }
    | <number>{ first(); } { second(); }
last: ID ; | "x" 'x'
%%
int main() { other: return 0; }
"""

ABNF = """; A list.
list  = Item *("," item) [ %s"End" ]
item  = 1*3DIGIT / 2*ALPHA / *2"ab" / 2%x41.42 ; counts
      / %d48-57 / %b1010 / <anything else> / ""
ITEM =/ 1#other
"""

GBNF = r"""# A list.
root ::= item ("," item)* |
    "end\n"?
item ::=
    [a-c\x41-]{2,3} ( # inside
        [^"\\] | . ){2} <[7]>{1,} | ""
"""

LARK = r"""// A list.
start: _separated{item, ","} -> whole
     | "end"i~2..3 [NAME]
?item.2: NUMBER | /a\/b/i \
    "\t\d"
_separated{x, gap}: x (gap x)*
NAME.-1: LETTER+ | "a".."f"
LETTER: "_"
COMMA: ","
%import common (WS, DIGIT)
%import common.INT -> NUMBER
%declare INDENT
%ignore WS
%ignore " "
"""

ANTLR = r"""/** A list. */
grammar List;
options { language = Java; superClass = a.b.Base; }
tokens { INDENT, DEDENT }
@parser::members { String s = "}"; }
list [int depth] returns [int[] n] locals [int i] @init { i = 0; }
    : items+=item[0]* EOF # Many
    | <assoc=right> {ok()}? ~(COMMA | ';') .*? { done(); } # Other
    ;
    catch [Exception e] { } finally { }
item : ( options { greedy = false; } : ',' | ) ;
COMMA : ',' ;
fragment DIGIT : '0'..'9' | [\u0041\]-] ;
TEXT : ~["\\] ~('a' | 'c'..'z') '\u{1F600}\'' -> type(COMMA), pushMode(Inside) ;
WS : [ \t]+ -> channel(HIDDEN) ;
mode Inside;
ANY : . -> skip ;
"""

PGEN = """# A list.
file_input: (NEWLINE | stmt)* ENDMARKER
stmt: ('if' NAME [':' stmt] |
       "pass"+)  # two lines
"""

SAMPLES = {"yacc": YACC, "abnf": ABNF, "gbnf": GBNF, "lark": LARK, "antlr": ANTLR, "pgen": PGEN}
