"""What the message of a conflict says of it."""

import gc
import weakref

import pytest

from grammar_ls.base.budget import checkpoint
from grammar_ls.ide.diagnostics.conflicts.explanations import example_trees
from grammar_ls.ide.diagnostics.diagnostic import Code, Example
from grammar_ls.ide.diagnostics.stages import explained_diagnostics
from tests.support.editing import snapshot_of


def conflicts(text, target="lalr1", file_name=""):
    snapshot = snapshot_of(text.replace("; ", "\n"), file_name, targets=(target,) * bool(target))
    found = explained_diagnostics(snapshot)
    return [d for d in found if d.code in (Code.LL1_CONFLICT, Code.LR_CONFLICT)]


def test_an_ambiguity_shows_both_bracketings():
    (found,) = conflicts("E -> E + E | id")
    assert found.example == Example(("id", "+", "id", "+", "id"), 3, True)
    assert found.message.split("\n")[3:] == [
        "The grammar is ambiguous. In this input, two choices are right at the mark •:",
        "  id + id • + id",
        "These are the two ways to read `E`. Brackets show the groups:",
        "  [ id + id ] + id",
        "  id + [ id + id ]",
        "To remove the ambiguity, change the rules so that this input has only one reading.",
    ]


@pytest.mark.parametrize(
    ("text", "target", "said"),
    [
        ("E -> E + E | id", "lalr1", "whether `E + E` groups to the left or to the right"),
        ("E -> - E | E ! | id", "lalr1", "which of `- E` and `E !` binds tighter"),
        ("L -> L L | x", "lalr1", "whether `L L` groups to the left or to the right"),
        ("S -> if c S | if c S else S | x", "lalr1", "the outer `if` (the dangling else)"),
        ("S -> if c S | if c S else S | x", "ll1", "if c [ if c x ] else x"),
        ("S -> i S R | x; R -> e S | ε", "ll1", "the outer `i` (like the dangling else)"),
        ("s ::= 'if' s ('else' s)? | 'x'", "ll1", "\n  if if x • else x\n"),
        ("S -> A | B; A -> x; B -> x", "lalr1", "\n  A[ x ]\n  B[ x ]"),
        (
            "z ::= 'a'? 'a'?",
            "ll1",
            "\n  Read the optional part: 'a'?\n  Skip the optional part: 'a'?",
        ),
        ("z ::= 'a'+ | 'a'+", "ll1", "z → 'a'+   (line 1, column 14)"),
        ("z ::= 'a'? 'a'?", "lalr1", "can match `z` in more than one way"),
        ("e ::= '[' e | e ']' | 'x'", "lalr1", "⟦ [ x ⟧ ]"),
    ],
)
def test_ambiguities_and_their_causes(text, target, said):
    (found,) = conflicts(text, target)
    assert found.example.ambiguous
    assert said in found.message


@pytest.mark.parametrize(
    ("text", "target", "said"),
    [
        ("S -> a A d | b B d | a B e | b A e; A -> c; B -> c", "lalr1", "LR(1) but not LALR(1)"),
        ("S -> A y z | B y w; A -> x; B -> x", "lalr1", "two tokens of lookahead would decide"),
        ("S -> A y y z | B y y w; A -> x; B -> x", "lr1", "is not an ambiguity"),
        ("S -> a S a | b S b | c | a", "lalr1", "could not prove"),
        ("S -> L = R | R; L -> * R | id; R -> L", "slr1", "LALR(1) parser has no such conflict"),
        ("S -> a | a b", "lr0", "SLR(1) parser has no such conflict"),
        ("S -> id = x | id ( )", "ll1", "two tokens of lookahead would decide"),
        ("S -> A x | A y; A -> a A | a b", "ll1", "not ambiguous: it is LALR(1)"),
    ],
)
def test_what_is_known_of_other_conflicts(text, target, said):
    found = conflicts(text, target)[0]
    assert not found.example.ambiguous
    assert said in found.message


def test_both_actions_get_a_sentence():
    (found,) = conflicts("S -> A y z | B y w; A -> x; B -> x")
    assert "A → x •\n      right for the input: x • y z" in found.message
    assert "B → x •\n      right for the input: x • y w" in found.message


def test_a_choice_that_no_sentence_reaches_has_no_example():
    (found,) = conflicts("# grammar-ls: start=S; S -> x; U -> a b | a c", "ll1")
    assert found.example is None
    assert "No sentence" in found.message


def test_an_ambiguity_that_rests_on_a_difference_is_not_claimed():
    (found,) = conflicts("z ::= key | name; key ::= 'i' 'f'; name ::= ([a-z] [a-z]) - key")
    assert not found.example.ambiguous
    assert "This example may be wrong" in found.message


def test_a_large_grammar_folds_the_message_but_not_the_sentence():
    padding = "; ".join(f"P{n} -> P{n + 1}" for n in range(40))
    (found,) = conflicts(f"E -> E + E | P0; {padding}; P40 -> ( x )")
    assert "  E + E • + E\n" in found.message
    assert " ".join(found.example.sentence) == "( x ) + ( x ) + ( x )"


def test_a_sentence_too_long_to_spell_out_is_left_folded():
    doubling = "; ".join(f"R{n} -> R{n + 1} R{n + 1}" for n in range(60))
    (found,) = conflicts(f"S -> a R0 x | a R0 y; {doubling}; R60 -> r", "ll1")
    assert found.example is None
    assert "right for the input: • a R0 x" in found.message


def test_pgen_conflicts_have_examples():
    (found,) = conflicts("s: 'k' (a | b); a: NAME '='; b: NAME '('\n", "", "Grammar.gram")
    assert (found.example.sentence[:2], found.example.at) == (("'k'", "NAME"), 1)


def test_the_trees_of_an_ambiguity():
    snapshot = snapshot_of("E -> E + E | id", targets=("lalr1",))
    found = next(d for d in explained_diagnostics(snapshot) if d.example)
    one, other = example_trees(snapshot, found)
    assert [node.label for node in one[:3]] == ["E", "E", "E"]
    assert [node.label for node in other[:3]] == ["E", "E", "id"]


def test_an_edit_to_a_comment_starts_no_new_search():
    text = "S -> a S a | b S b | c | a\n"
    snapshot, tasks = snapshot_of(text), []
    token = checkpoint.set(lambda task, _: tasks.append(task))
    before = explained_diagnostics(snapshot)
    searched = tasks.count("examples of conflicts")
    after = explained_diagnostics(snapshot.with_text("# a note\n" + text))
    checkpoint.reset(token)
    assert 0 < searched == tasks.count("examples of conflicts")
    assert [d.example for d in before] == [d.example for d in after]


def test_explanations_do_not_keep_their_snapshot_alive():
    gc.disable()
    try:
        snapshot = snapshot_of("E -> E + E | id | id x\n# accept: id\n")
        explained_diagnostics(snapshot)
        reference = weakref.ref(snapshot)
        del snapshot
        assert reference() is None
    finally:
        gc.enable()
