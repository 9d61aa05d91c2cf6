from dataclasses import fields
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.syntax.edits import applied, differences
from grammar_ls.syntax.expressions import walk
from grammar_ls.syntax.reading import read, reread
from grammar_ls.syntax.rereading.fingerprint import fingerprint, with_earlier_shapes
from grammar_ls.syntax.tree import ReadOptions
from tests.support.typed_edits import COUNT, NOTATIONS, file_in, tidy_edit


def everything(tree):
    """What a tree says, found without `fingerprint`."""
    skipped = ("rules", "imported", "outline", "declared", "settled", "defined", "aliases")
    return (
        [(r.name, r.span, r.name_span, r.arrow_span, r.lexical, r.broken) for r in tree.rules],
        [repr(rule.body) for rule in tree.rules],
        {f.name: repr(getattr(tree, f.name)) for f in fields(tree) if f.name not in skipped},
        tree.aliases,
    )


def opened(notation):
    name, text = file_in(notation)
    options = ReadOptions(file_name=name)
    return read(text, options), options


def new_shapes(before, after):
    kept = {id(rule.shape) for rule in before.rules}
    return [rule.name for rule in after.rules if id(rule.shape) not in kept]


@pytest.mark.parametrize("notation", NOTATIONS)
def test_an_edit_in_a_rule_reads_only_that_rule_and_gives_what_a_full_read_gives(notation):
    (tree, options), random = opened(notation), Random(notation)
    assert (tree.notation.value, tree.errors) == (notation, ())
    in_part = 0
    for _ in range(20):
        text = tidy_edit(random, tree.text, tree)
        fresh, provisional = read(text, options), reread(tree, text, options)
        if provisional:
            in_part += 1
            assert everything(provisional) == everything(fresh)
            assert len(new_shapes(tree, provisional)) <= 1
        tree = provisional or fresh
    assert in_part >= 16


def test_the_rules_between_two_edits_are_kept():
    tree, options = opened("yacc")
    text = tree.text.replace("A item2 ", "A A item2 ").replace("\n%%\nint", "\nz: ;\n%%\nint")
    after = reread(tree, text, options)
    assert everything(after) == everything(read(text, options))
    assert new_shapes(tree, after) == ["item1", "z"]


def test_an_edit_in_the_first_rule_keeps_the_declarations():
    tree, options = opened("yacc")
    assert (
        reread(tree, tree.text.replace("item0: A", "item0: B"), options).declared is tree.declared
    )


@pytest.mark.parametrize(
    ("notation", "old", "new"),
    [
        ("yacc", "%token A B", "%token A B C\n%left '*'"),
        ("yacc", "int main", "long main"),
        ("yacc", "item7: A item8", "item7: A ) item8"),
        ("antlr", "'k7' item8*", "'k7' (item8*"),
        ("bnf", "<item 7> ::=", '<new> ::= <new> "a"\n<item 7> ::='),
        ("w3c", "'k7' item8?", "'k7' /* two */ item8?"),
        ("lark", '%ignore " "', '%ignore "-"'),
    ],
)
def test_declarations_comments_and_errors_are_read_in_part(notation, old, new):
    tree, options = opened(notation)
    for text in (tree.text.replace(old, new), tree.text):
        tree = reread(tree, text, options)
        assert everything(tree) == everything(read(text, options))


@pytest.mark.parametrize(
    ("notation", "old", "new"),
    [
        ("yacc", "item7: A", "item7: /* A { "),
        ("yacc", "item7:", "%%\nitem7:"),
        ("yacc", "item7:", "%left B ;\nitem7:"),
        ("antlr", "item7\n", "item20\n"),
        ("textbook", "Item7 ->", "tail -> t\nItem7 ->"),
        ("textbook", "# Rules", "# grammar-ls: start=Item3"),
    ],
)
def test_an_edit_that_reaches_further_is_never_misread(notation, old, new):
    tree, options = opened(notation)
    text = tree.text.replace(old, new)
    provisional = reread(tree, text, options)
    assert not provisional or everything(provisional) == everything(read(text, options))


def test_a_small_file_is_read_whole():
    assert reread(read("S -> a\nA -> b\n"), "S -> a\nA -> c\n", ReadOptions()) is None


@pytest.mark.parametrize("notation", NOTATIONS)
def test_a_full_read_keeps_the_shapes_that_are_the_same(notation):
    tree, options = opened(notation)
    fresh = read("\n" + tree.text.replace("k7", "k77").replace("A item8", "B item8"), options)
    kept = with_earlier_shapes(fresh, tree)
    assert len(new_shapes(tree, kept)) == 1 < COUNT
    assert (everything(kept), fingerprint(kept)) == (everything(fresh), fingerprint(fresh))


def test_a_fingerprint_tells_spans_and_spellings_apart():
    tree, _ = opened("w3c")
    prints, memo = {fingerprint(tree)}, tree.rules[3].shape.memo
    for node in walk(tree.rules[3].shape):
        node.span = (node.span[0], node.span[1] + 1)
        memo.clear()
        prints.add(fingerprint(tree))
        if hasattr(node, "spelling"):
            node.spelling += "x"
            memo.clear()
            prints.add(fingerprint(tree))
    assert len(prints) == 1 + sum(1 + hasattr(n, "spelling") for n in walk(tree.rules[3].shape))


@given(st.lists(st.tuples(st.integers(0, 3_000), st.integers(0, 300), st.text("ab\n")), max_size=5))
def test_the_differences_lead_from_one_text_to_the_other(edits):
    old = new = file_in("yacc")[1]
    for at, length, text in edits:
        new = new[:at] + text + new[at + length :]
    assert applied(old, differences(old, new)) == new
