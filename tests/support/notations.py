"""One small, untidy grammar in every notation. Each defines `item` and uses it twice."""

UNTIDY = {
    "textbook": "list->item ,  list|item\nitem  ->   x |y   \n",
    "bnf": '<list>::=<item> ","  <list>|<item>\n<item> ::=   "x" |"y"   \n',
    "iso": 'list=item,  ",", list|item;\nitem =   "x" |"y";   \n',
    "wirth": 'list=item  { "," item } .\nitem =   "x" |"y" .   \n',
    "w3c": "list::=item  ( ',' item )*\nitem ::=   [a-x] |'y'   \n",
    "yacc": "%%\nlist: item ','  list|item;\nitem:   'x' |'y';   \n",
    "abnf": 'list=item  *( "," item )\nitem =   %x78 /"y"   \n',
    "gbnf": 'root::=item  ("," item)*\nitem ::=   [a-x] |"y"   \n',
    "lark": 'start: item  ("," item)*\nitem:   "x" |"y"   \n',
    "antlr": "grammar G;\nlist: item  (',' item)*;\nitem:   'x' |'y';   \n",
    "pgen": "list: item  (',' item)*\nitem:   'x' |'y'   \n",
}

_SUFFIXES = {"textbook": "txt", "yacc": "y", "antlr": "g4"}


def file_name(notation):
    is_ebnf = notation in ("iso", "wirth", "w3c")
    return "g.ebnf" if is_ebnf else f"g.{_SUFFIXES.get(notation, notation)}"
