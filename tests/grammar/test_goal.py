import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grammar_ls.analysis.methods import LR_METHODS, Method
from grammar_ls.views.render.symbols import symbol_names
from tests.support import oracle
from tests.support.diagnostics import only
from tests.support.editing import snapshot_of
from tests.support.strategies import reduced_grammars

ASKED = "# grammar-ls: augmented=yes\n"


def listed(text):
    """The numbered productions, as the LR table shows them."""
    snapshot = snapshot_of(text.replace("; ", "\n"))
    grammar = snapshot.analysis.bottom_up
    symbols = symbol_names(snapshot, grammar)
    return "; ".join(f"{n} {symbols.production(p)}" for p, n in enumerate(grammar.numbers))


@settings(max_examples=60)
@given(reduced_grammars(), st.sampled_from(["S' -> S", "P -> S $", f"{ASKED}P -> S"]))
def test_a_goal_takes_the_place_of_the_added_production(grammar, goal):
    analysis = snapshot_of(f"{goal}\n{oracle.as_text(grammar)}").analysis
    for method, counts in oracle.lr_counts(grammar).items():
        assert analysis.lr_counts(Method(method)) == counts


@settings(max_examples=40)
@given(reduced_grammars(), st.sampled_from(["a S", "S S", "S a S"]))
def test_a_longer_goal_saves_one_state(grammar, body):
    grammar = {"P": [tuple(body.split())], **grammar}
    analysis = snapshot_of(ASKED + oracle.as_text(grammar)).analysis
    expected = oracle.lr_counts(grammar)
    for method in LR_METHODS:
        states, *conflicts = analysis.lr_counts(method)
        assert states == expected[method][0] - 1
        assert method is Method.LR0 or any(conflicts) == any(expected[method][1:])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("S′ → E; E → a", "0 S′ → E; 1 E → a"),
        ("(0) Z → E; (1) E → a", "0 Z → E; 1 E → a"),
        ("P → a E #; E → a", "0 P → a E #; 1 E → a"),
        ("<p> ::= <e> $; <e> ::= a", "0 p → e $; 1 e → a"),
        ("Z → E; E → a", "0 Z' → Z; 1 Z → E; 2 E → a"),
        ("S' → E; E → a S' | a", "0 S'' → S'; 1 S' → E; 2 E → a S'; 3 E → a"),
        ("# grammar-ls: augmented=no; S' → E; E → a", "0 S'' → S'; 1 S' → E; 2 E → a"),
        ("S → a S′; S′ → b", "0 S′′ → S; 1 S → a S′; 2 S′ → b"),
        ("S → a S'", "0 S'' → S; 1 S → a S'"),
    ],
)
def test_production_0(text, expected):
    assert listed(text) == expected


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("1. S' → S; 2. S → a S; 3. S → b", "1 2 3"),
        ("(0) S → a S; (1) S → b", "acc 0 1"),
        ("S' → S; (7) S → a S; (3) S → b", "0 7 3"),
        ("② S → a S; ① S → b", "0 2 1"),
        ("4. S → a S; 5.   | b; 6.   | ε", "0 4 5 6"),
        ("S → a A (3);   | b (4); A → c (5)", "0 3 4 5"),
        ("S → a S // r2; S → b // r4", "0 2 4"),
        ("(1) S → a A | b; (2) A → c", "0 1 2 3"),
        ("(4) S → a S; (4) S → b", "0 1 2"),
        ("S → a S // 4 of them; S → b // 5", "0 1 2"),
    ],
)
def test_the_files_numbers_count_if_each_production_has_its_own(text, numbers):
    assert " ".join(one.split()[0] for one in listed(text).split("; ")) == numbers


@pytest.mark.parametrize(
    ("text", "marker"),
    [
        ("P → L $; L → L x | y", "$"),
        ("P → L ＃; L → x", "#"),
        ("P → L $$; L → x", "$$"),
        ("P → a $ | b $", "$"),
        ("P → a Q; Q → b $ | c $", "$"),
        ("P → a $ | b", None),
        ("P → a $ | b #", None),
        ("P → # L #; L → x", None),
        ("P → L $; L → x $ y", None),
        ("P → a P | b $", None),
        ("P → Q Q; Q → b $", None),
        ("P → L '$'; L → x", None),
        ("# grammar-ls: as-written=$; P → L $; L → x", None),
    ],
)
def test_the_end_marker_ends_every_sentence_and_stands_nowhere_else(text, marker):
    assert snapshot_of(text.replace("; ", "\n")).analysis.written.end_marker == marker


def test_a_goal_that_cannot_be_one_is_reported():
    found, text, _ = only(f"{ASKED}S → a S | b\n", "syntax-error")
    assert (text, found.message.partition(",")[0]) == ("yes", "`S` cannot be production 0")
