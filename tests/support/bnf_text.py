"""Trees as one short line, so that a test can say how a text is to be read.

A name is bare, with `·` for its spaces. A literal is in «», and a description in ¿?.
"""

from grammar_ls.base.charsets import as_class
from grammar_ls.syntax import expressions as e
from grammar_ls.syntax.reading import read

_POSTFIXES = {(0, 1): "?", (0, None): "*", (1, None): "+"}


def shown(node):
    match node:
        case e.Name():
            arguments = ", ".join(map(shown, node.arguments))
            return node.name.replace(" ", "·") + (f"⟨{arguments}⟩" if arguments else "")
        case e.Literal():
            return f"«{node.text}»"
        case e.CharacterSet():
            return as_class(node.ranges)
        case e.Prose():
            return f"¿{node.text}?"
        case e.Pattern():
            return f"/{node.regex}/"
        case e.Annotation():
            return f"@{node.spelling}"
        case e.Sequence():
            return " ".join(map(shown, node.items)) or "ε"
        case e.Choice():
            return f"({' | '.join(map(shown, node.alternatives))})"
        case e.Repeat():
            counts = (node.least, node.most)
            return shown(node.item) + _POSTFIXES.get(counts, f"{{{node.least},{node.most}}}")
        case e.Difference():
            return f"{shown(node.kept)} - {shown(node.removed)}"


def rules_of(tree):
    return " ¶ ".join(f"{r.name.replace(' ', '·')}: {shown(r.body)[1:-1]}" for r in tree.rules)


def check_reading(text, expected):
    tree = read(text)
    assert rules_of(tree) == expected
    assert tree.errors == ()
    return tree
