"""Random regular expressions, and languages from text."""

import itertools

from hypothesis import strategies as st

from grammar_ls.regular.language import language_of_rule
from tests.support.editing import snapshot_of

WORDS = ["".join(word) for n in range(5) for word in itertools.product("abc", repeat=n)]
LEFT_LINEAR = "Z → A 0 | B 1\nA → Z 1 | 1\nB → Z 0 | 0\n"
RIGHT_LINEAR = "S → 1 A | 0 B\nA → 0 C | 0\nB → 1 C | 1\nC → 0 B | 1 A\n"

_SUFFIXES = ["*", "+", "?", "*?", "{2}", "{,2}", "{2,}", "{1,3}", "{0}"]


def regexes(atoms=("a", "b", "c", "[ab]", "[^a]", "()"), suffixes=_SUFFIXES):
    def larger(inner):
        return st.one_of(
            st.lists(inner, min_size=2, max_size=3).map("".join),
            st.lists(inner, min_size=2, max_size=3).map(lambda parts: f"({'|'.join(parts)})"),
            st.builds("({}){}".format, inner, st.sampled_from(suffixes)),
        )

    return st.recursive(st.sampled_from(atoms), larger, max_leaves=8)


def language_of(text, rule=None, file_name=""):
    analysis = snapshot_of(text, file_name).analysis
    assert not analysis.tree.errors
    return language_of_rule(analysis.forms.table, rule or analysis.start)


def accepted(automaton, words=WORDS):
    return [word for word in words if automaton.accepts([ord(letter) for letter in word])]
