import pytest
from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.syntax.expressions import Choice, Repeat, Sequence
from grammar_ls.syntax.reading import read
from grammar_ls.views.render.list_loops import as_loop
from tests.support.rewriting import assert_same_languages

PINNED = "/* grammar-ls: notation=w3c */\nL ::= "


def written(node):
    if isinstance(node, Choice):
        inside = " | ".join(map(written, node.alternatives))
        return inside if [len(a.items) for a in node.alternatives] == [1] else f"({inside})"
    if isinstance(node, Sequence):
        return " ".join(map(written, node.items)) or "()"
    if isinstance(node, Repeat):
        return f"({written(node.item)}){'?' if node.most else '*+'[node.least]}"
    return node.name


def looped(body):
    found = as_loop("L", read(PINNED + body).rules[0].body)
    return found and written(found.alternatives[0])


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("L c x | x", "x ((c x))*"),
        ("x c L | x", "x ((c x))*"),
        ("x (c L)?", "x ((c x))*"),
        ("L? x", "(x)+"),
        ("L x | L y | x | y", "((x | y))+"),
        ("L p x | L m x | x", "x (((p | m) x))*"),
        ("p x L | ()", "((p x))*"),
        ("L a b | x", "x ((a b))*"),
        ("L p L | x", None),
        ("a L b | x", None),
        ("w e L | i e L | x", None),
        ("L x", None),
    ],
)
def test_which_rules_are_lists(body, expected):
    assert looped(body) == expected


ROWS = st.sampled_from(["", "", "L", "L?", "(L | a)", "(L b)?", "(b L)?"]).flatmap(
    lambda end: st.lists(st.sampled_from("aabL"), max_size=2).flatmap(
        lambda rest: st.sampled_from([[end, *rest], [*rest, end]])
    )
)


@given(st.lists(ROWS, min_size=1, max_size=4))
def test_a_loop_has_the_language_of_the_rule(rows):
    body = " | ".join(" ".join(row).strip() or "()" for row in rows)
    assert_same_languages(PINNED + body, PINNED + (looped(body) or body))
