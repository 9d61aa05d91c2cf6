"""Grammars that are large enough to be read in part, in every notation, and edits to them."""

from grammar_ls.syntax.expressions import walk

COUNT = 26

# A file name, a header, and a rule in which @ is its number and ^ that of the next.
_FILES = {
    "textbook": ("g.txt", "# Rules\n", "Item@ -> k@ Item^ tail\n   | ε\n", "Item@ -> z\n"),
    "bnf": ("g.bnf", "", '<item @> ::= "k@" [ <item ^> ] | "x" # one\n', '<item @> ::= "z"\n'),
    "iso": ("g.ebnf", "(* all *)\n", "item@ = 'k@', {item^}\n  | 'x' ;\n", "item@ = 'z' ;\n"),
    "wirth": ("g.ebnf", "", 'Item@ = "k@" { Item^ } | "x" .\n\n', 'Item@ = "z" .\n'),
    "w3c": ("g.ebnf", "", "item@ ::= 'k@' item^? | [a-z]+ /* one */\n", "item@ ::= 'z'\n"),
    "abnf": ("g.abnf", "", 'item@ = "k@" *Item^ ; one\n  / DIGIT\n', 'item@ = "z"\n'),
    "gbnf": ("g.gbnf", "root ::= item0\n", 'item@ ::= "k@" item^* | [a-z]\n', 'item@ ::= "z"\n'),
    "pgen": ("Grammar.txt", "", "item@: 'k@' [item^] | NAME  # one\n", "item@: 'z' NEWLINE\n"),
    "lark": (
        "g.lark",
        "%import common.WORD\nstart: item0\n",
        'item@: "k@" item^* -> one\n  | WORD\n',
        'item@: Z\nZ: "z"\n%ignore " "\n',
    ),
    "antlr": (
        "g.g4",
        "grammar g;\n",
        "item@\n  : 'k@' item^* // one\n  | WORD\n  ;\n",
        "item@ : 'z' ;\nWORD : [a-z]+ ;\nWS : ' ' -> skip ;\n",
    ),
    "yacc": (
        "g.y",
        "%token A B\n%left '+'\n%%\n",
        "item@: A item^ { $$ = $2; }\n  | B '+' \"b\" /* one */\n  ;\n",
        "item@: A ;\n%%\nint main() {}\n",
    ),
}
NOTATIONS = tuple(_FILES)


def file_in(notation):
    """A file name, and a text."""
    name, header, rule, last = _FILES[notation]
    rules = (rule.replace("@", str(n)).replace("^", str(n + 1)) for n in range(COUNT))
    return name, header + "".join(rules) + last.replace("@", str(COUNT))


MOSTLY_ENDED = "".join(
    f"<r{n}> ::= k{n} <r{(n + 1) % 26}> | x{' ;' * (n < 21)}\n" for n in range(26)
)
UNENDING = ("<r4> | x ;", "<r4> | x")
"""After this edit, too few rules end in `;` for it to be a terminator in any."""


def as_markdown(text, tag):
    """The text in two code blocks, with prose round them."""
    cut = text.index("\n", text.index("20")) + 1
    while text[cut] in " \n":
        cut = text.index("\n", cut) + 1
    prose = "Some words about the language.\n" * 160
    return f"# Syntax\n\n```{tag}\n{text[:cut]}```\n\n{prose}\n```{tag}\n{text[cut:]}```\n"


def tidy_edit(random, text, tree):
    """The text with one more symbol in a rule, as the file spells it elsewhere."""
    rules = [rule for rule in tree.rules if not rule.lexical] or tree.rules
    at = random.choice(_symbols(random.choice(rules)) or [(0, 0)])[1]
    symbol = tree.source(random.choice(_symbols(random.choice(tree.rules)) or [(0, 0)]))
    return text[:at] + tree.style.separator + symbol + text[at:]


def rough_edit(random, text, tree):
    """The text after a keystroke, a cut or a paste anywhere."""
    at, other = random.randrange(len(text) + 1), random.randrange(len(text) + 1)
    marks = [*" \n|;:=()[]{}<>\"'#*xε", "/*", "*/", "(*", "%%", "```", "\n```\n", "\r\n"]
    new = random.choice([random.choice(marks), "", text[other : other + random.randrange(60)]])
    return text[:at] + new + text[at + random.choice([0, 0, 1, 25]) :]


def _symbols(rule):
    nodes = (node for node in walk(rule.body) if type(node).__name__ in ("Name", "Literal"))
    return [node.span for node in nodes]
