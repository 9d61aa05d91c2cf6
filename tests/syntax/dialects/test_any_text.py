"""Whatever the text, a reader returns a tree whose places are in it."""

from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grammar_ls.base.limits import MAX_NESTING
from grammar_ls.syntax.expressions import Choice, Repeat, Sequence, children, walk
from grammar_ls.syntax.tree import ErrorKind
from tests.syntax.dialects.reading import names, read, rules
from tests.syntax.dialects.samples import SAMPLES


def check_places(tree):
    spans = [*tree.comments, *(found.span for found in (*tree.errors, *tree.guesses))]
    assert all(0 <= start <= end <= len(tree.text) for start, end in spans)
    for ordered in (tree.comments, [rule.span for rule in tree.rules]):
        assert all(one[1] <= other[0] for one, other in pairwise(ordered))
    for rule in tree.rules:
        marks = [*rule.name_span, *rule.arrow_span, *rule.body.span]
        assert [0, rule.span[0], *marks, rule.span[1], len(tree.text)] == sorted(
            [0, *rule.span, *marks, len(tree.text)]
        )
        for node in walk(rule.body):
            if isinstance(node, Choice | Sequence | Repeat):
                for child in children(node):
                    assert node.span[0] <= child.span[0] <= child.span[1] <= node.span[1]
            elif spelling := getattr(node, "spelling", ""):
                # ABNF's `#` stands for a comma and spaces that are not in the text.
                assert tree.source(node.span) == spelling or "#" in tree.source(node.span)


@pytest.mark.parametrize("notation", SAMPLES)
def test_every_prefix_and_suffix(notation):
    text = SAMPLES[notation]
    for cut in range(len(text) + 1):
        check_places(read(notation, text[:cut]))
        check_places(read(notation, text[cut:]))


MARKS = [*"()[]{}<>|/\\'\"*+?~.,:;=%#@!\n\r\0 a1\ufeff", "", "->", "/*", "%%", "::=", "\\\n"]


@settings(max_examples=300)
@given(
    st.sampled_from(list(SAMPLES)),
    st.lists(st.tuples(st.integers(0, 700), st.integers(0, 3), st.sampled_from(MARKS)), max_size=8),
)
def test_damaged_files(notation, edits):
    text = SAMPLES[notation]
    for place, length, mark in edits:
        at = place % len(text)
        text = text[:at] + mark + text[at + length :]
    check_places(read(notation, text))


@pytest.mark.parametrize("notation", SAMPLES)
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_other_line_ends_and_a_byte_order_mark(notation, newline):
    tree = read(notation, "\ufeff" + SAMPLES[notation].replace("\n", newline))
    assert (rules(tree), tree.errors) == (rules(read(notation, SAMPLES[notation])), ())


DEEP = "(" * 5000 + "x" + ")" * 5000


@pytest.mark.parametrize(
    ("notation", "text"),
    [
        ("abnf", f"a = {DEEP}\nb = x"),
        ("abnf", f"a = {'9' * 5000}x\nb = x"),
        ("gbnf", f"a ::= x{'*' * (MAX_NESTING + 1)}\nb ::= x"),
        ("gbnf", "a ::= x{5001}\nb ::= x"),
        ("lark", f"a: {'t{' * 5000}\nb: x"),
        ("antlr", f"a : {'~' * 5000}X ;\nb : x ;"),
        ("pgen", f"a: {DEEP}\nb: x"),
        ("yacc", f"%ebnf\n%%\na: {DEEP} ;\nb: x ;"),
    ],
    ids=lambda value: value[:12],
)
def test_limits(notation, text):
    tree = read(notation, text)
    assert ([error.kind for error in tree.errors], names(tree.rules)) == (
        [ErrorKind.LIMIT],
        ["a", "b"],
    )
