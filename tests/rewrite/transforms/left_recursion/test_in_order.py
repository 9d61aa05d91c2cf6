import pytest
from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.rewrite.engine.working_grammar import DeclinedError
from grammar_ls.rewrite.transforms.left_recursion.in_order import eliminate_in_order
from tests.support import oracle
from tests.support.rewriting import (
    PRODUCTIVE_TEXTS,
    assert_same_languages,
    lines,
    own,
    plain,
    rewritten,
    working_grammar,
)

RING = "S → A c | c; A → B b | b; B → S a | a"


@pytest.mark.parametrize(
    ("before", "order", "after"),
    [
        (
            "S → A a | b; A → A c | S d | ε",
            "SA",
            "S → A a | b; A → b d A' | A'; A' → c A' | a d A' | ε",
        ),
        (
            RING,
            "BAS",
            "S → a b c S' | b c S' | c S'; S' → a b c S' | ε; A → S a b | a b | b; B → S a | a",
        ),
        (
            RING,
            "SAB",
            "S → A c | c; A → B b | b; B → b c a B' | c a B' | a B'; B' → b c a B' | ε",
        ),
        # An earlier rule is put in, even if it leads to no recursion.
        ("E → E + F | F; F → x | y", "FE", "E → x E' | y E'; E' → + F E' | ε; F → x | y"),
        ("S → S | S a | b", "S", "S → b S'; S' → a S' | ε"),
    ],
)
def test_the_answer_of_the_book(before, order, after):
    assert rewritten(lines(before), eliminate_in_order, list(order)) == lines(after)


@pytest.mark.parametrize("notation", PRODUCTIVE_TEXTS)
@given(data=st.data())
def test_every_rule_stays_with_its_language_and_no_recursion_is_left(notation, data):
    text = data.draw(PRODUCTIVE_TEXTS[notation])
    order = data.draw(st.permutations(sorted(own(plain(text)))))
    after = rewritten(text, eliminate_in_order, order)
    assert_same_languages(text, after)
    assert plain(after).keys() >= set(order)
    assert not own(oracle.left_recursive(plain(after)))


@pytest.mark.parametrize(
    ("rules", "is_missed"),
    [("S → A S a | b; A → c | ε", True), ("S → S A | b; A → c | ε", True), (RING, False)],
)
def test_it_says_when_the_book_is_not_enough(rules, is_missed):
    working = working_grammar(lines(rules))
    remarks = eliminate_in_order(working, working.original.names).remarks
    assert any("leaves left recursion in `S`" in remark for remark in remarks) == is_missed


def test_a_rule_with_no_way_out():
    with pytest.raises(DeclinedError, match="`A` has no alternative that ends"):
        rewritten(lines("S → A a; A → S b"), eliminate_in_order, ["S", "A"])


def test_an_order_that_doubles_each_rule():
    rules = [f"R{n} → R{n + 1} a | R{n + 1} b" for n in range(20)] + ["R20 → R0 | c"]
    with pytest.raises(DeclinedError, match="Try another order"):
        rewritten(lines("; ".join(rules)), eliminate_in_order, [f"R{n}" for n in range(21)])
