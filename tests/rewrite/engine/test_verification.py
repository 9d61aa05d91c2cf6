"""An edit is handed over only if its text reads back as it was meant."""

from dataclasses import replace

import pytest

from grammar_ls.rewrite.engine.outcome import finished
from grammar_ls.rewrite.engine.rhs import choice_of
from grammar_ls.rewrite.engine.verification import verified
from grammar_ls.rewrite.engine.working_grammar import DeclinedError
from grammar_ls.rewrite.whole_file import KINDS
from grammar_ls.syntax.tree import ReadOptions
from tests.support.rewriting import assert_same_languages, fixed, working_grammar


def test_the_start_symbol_is_pinned_if_it_would_be_guessed_anew():
    text = "a ::= b 'x' | 'y'\nb ::= c\nc ::= a\nd ::= e\ne ::= f\nf ::= 'z'\n"
    result = fixed(text, "left-recursion", "a")
    assert "start=a" in result
    assert working_grammar(result).original.analysis.start == "a"


def test_compact_text_is_spaced_out_rather_than_read_differently():
    text = "S→bAS|cB|ε\nA→BaS|ε\nB→BS|fca\n"
    assert_same_languages(text, fixed(text, "epsilon"))


def test_a_difference_in_a_long_sentence_is_found():
    tail = " ".join("ab" * 15)
    working = working_grammar(f"S → x {tail} | y\n")
    long, short = working.alternatives("S")
    working.set("S", [(*long[:-2], long[-1], long[-2]), short])
    with pytest.raises(DeclinedError, match="different sentences"):
        verified(finished(working), ReadOptions())


def test_an_edit_that_loses_an_action_is_withheld():
    working = working_grammar("%%\ns : m 'a' ;\nm : { f(); } ;", "g.y")
    working.set("s", [working.alternatives("s")[0][1:]])
    with pytest.raises(DeclinedError, match="An action would be lost"):
        verified(finished(working), ReadOptions(file_name="g.y"))


def test_an_edit_that_changes_the_language_is_withheld():
    working = KINDS["left-recursion"].apply(working_grammar("E → E + T | T\nT → n\n"), None).working
    outcome = finished(working)
    ((name, body),) = outcome.added["E"]
    once = choice_of(one.items[:2] for one in body.alternatives)
    with pytest.raises(DeclinedError, match="`E` would derive different sentences"):
        verified(replace(outcome, added={"E": [(name, once)]}), ReadOptions())


def test_an_option_that_can_only_be_copied_is_declined_with_a_reason():
    # The notation has no brackets, and a lone `signopt` would be read as a name.
    with pytest.raises(DeclinedError, match="`list` would be read differently"):
        fixed("list:\n  signopt\n  signopt list\nsign:\n  minus\n", "left-factor")


def test_alternatives_that_are_lines_without_bars_stay_so():
    words = " ".join(f"word{n}" for n in range(20))
    text = f"item:\n    start {words}\n    left right\nstart:\n    one\n    two\nleft:\n    l\n"
    working = working_grammar(text)
    long, short = working.alternatives("item")
    working.set("item", [*((*one, *long[1:]) for one in working.expansion("start")), short])
    result = verified(finished(working), ReadOptions()).analysis.tree.text
    assert result.startswith(f"item:\n    one {words}\n    two {words}\n    left right\n")


def test_lines_get_bars_when_one_of_them_gets_a_choice():
    text = "list ::= (item | 'x')*\nitem:\n    'a' 'b'\n    'a' 'c'\n    'd'\n    'e'\n"
    result = fixed(text, "left-factor")
    assert result.endswith("item:\n    'a' ('b' | 'c')\n    | 'd'\n    | 'e'\n")


def test_a_bare_mark_is_quoted_where_it_would_mean_something_else():
    text = 'path -> path "a".last | "a"\nlast -> "b" | "c"\n'
    assert '"a" "." last' in fixed(text, "left-recursion")


def test_a_new_name_does_not_touch_a_string():
    text = 'path -> "a".path | "a" | last\nlast -> "b" | "c"\n'
    assert fixed(text, "left-factor").startswith('path -> "a" path')
