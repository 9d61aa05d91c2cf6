"""The steps of stage 4, which differ as terminals are quoted or bare."""

from grammar_ls.syntax.bnf import proposals
from grammar_ls.syntax.bnf.doubts import Doubt
from grammar_ls.syntax.bnf.raw_rules import RawRule
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.bnf.stage4_operators.bare_brackets import BareBrackets
from grammar_ls.syntax.bnf.stage4_operators.bare_postfixes import (
    mark_postfixes,
    postfix_tokens,
    unmark_stray_postfixes,
)
from grammar_ls.syntax.bnf.stage4_operators.braces import (
    detect_grouping_braces,
    find_braces,
    mark_grouping_braces,
    mark_grouping_squares,
)
from grammar_ls.syntax.bnf.stage4_operators.ebnf import (
    detect_joining_plus,
    detect_prefix_marks,
    mark_ebnf_operators,
)
from grammar_ls.syntax.bnf.stage4_operators.ellipses import close_ellipses
from grammar_ls.syntax.bnf.stage4_operators.idle_groups import unmark_idle_groups


def settle_operators(rules: list[RawRule], source: GrammarText) -> tuple[GrammarText, list[Doubt]]:
    source = source.with_detected(punctuation_is_ebnf=source.conventions.is_quoted)
    if source.conventions.punctuation_is_ebnf:
        source = source.with_detected(
            prefix_marks=detect_prefix_marks(rules), plus_joins=detect_joining_plus(rules, source)
        )
        mark_ebnf_operators(rules, source)
        doubts = unmark_idle_groups(rules, source)
        source = _settle_braces(rules, source)
        close_ellipses(rules, source)
        return source, doubts

    brackets = BareBrackets(rules, source.conventions)
    mark_postfixes(brackets.rules, brackets.pairs, source.conventions)
    detected = brackets.detect()
    source = source.with_detected(bracket_operators=frozenset(detected.operators))
    marked = brackets.mark(detected, source.conventions)
    unmark_stray_postfixes(brackets.rules, source)
    postfixes = [] if marked else postfix_tokens(brackets.rules)
    source = _settle_braces(rules, source)
    close_ellipses(brackets.rules, source)
    return source, [
        *proposals.about_postfixes(postfixes),
        *proposals.about_brackets(marked, detected.doubtful, source.conventions.braces_only_group),
    ]


def _settle_braces(rules: list[RawRule], source: GrammarText) -> GrammarText:
    braces = find_braces(rules)
    source = source.with_detected(braces_only_group=detect_grouping_braces(braces, rules))
    mark_grouping_braces(braces, source.conventions)
    if "bracket_operators" not in source.conventions.pinned:
        mark_grouping_squares(rules)
    return source
