"""The steps of stage 3. A convention is detected from the tokens as the steps before left them."""

from grammar_ls.syntax.bnf import proposals
from grammar_ls.syntax.bnf.doubts import Doubt
from grammar_ls.syntax.bnf.quirks import standards, tatsu
from grammar_ls.syntax.bnf.raw_rules import RawRule
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.bnf.stage3_symbols.bars import (
    LeadingBars,
    detect_other_bars,
    find_other_bar,
    mark_bars,
)
from grammar_ls.syntax.bnf.stage3_symbols.compact import (
    WordSplitter,
    detect_tight,
)
from grammar_ls.syntax.bnf.stage3_symbols.empties import EmptyCandidates
from grammar_ls.syntax.bnf.stage3_symbols.ranges import mark_ranges
from grammar_ls.syntax.bnf.stage3_symbols.words import (
    join_compounds,
    join_names,
    mark_bare_commas,
    split_hyphens,
    split_subscripts,
    with_commas,
)


def settle_symbols(
    rules: list[RawRule], source: GrammarText, has_actions: bool
) -> tuple[GrammarText, list[Doubt]]:
    if source.conventions.is_quoted and not source.conventions.is_angled:
        tatsu.mark_labels(rules, source)
    if has_actions:
        split_subscripts(rules, source)

    other_bar = find_other_bar(rules, source)
    source = source.with_detected(other_bars=detect_other_bars(source, other_bar))
    mark_bars(rules, source.conventions, source.code)

    source = with_commas(rules, source)
    if source.conventions.has_commas and not source.conventions.is_quoted:
        mark_bare_commas(rules)
    join_names(rules, source)
    if source.conventions.lines_are_alternatives:
        standards.split_opt_suffixes(rules, source)

    source, split_doubts = _split_words(rules, source)
    source = source.with_detected(is_tight=detect_tight(rules, source))
    mark_ranges(rules, source)

    candidates = EmptyCandidates(rules, source)
    source = source.with_detected(empty_signs=candidates.detect_signs())
    empties = candidates.mark(source.conventions)

    leading = LeadingBars(rules, source.code)
    source = source.with_detected(leading_bar_is_layout=leading.detect_layout(source.conventions))
    dropped = leading.drop() if source.conventions.leading_bar_is_layout else []

    return source, [
        *proposals.about_bars(other_bar, source.conventions.other_bars),
        *split_doubts,
        *proposals.about_empties(empties),
        *proposals.about_leading_bars(dropped),
    ]


def _split_words(rules: list[RawRule], source: GrammarText) -> tuple[GrammarText, list[Doubt]]:
    splitter = WordSplitter(rules, source) if source.conventions.may_be_compact else None
    source = source.with_detected(is_compact=splitter is not None and splitter.is_compact())
    conventions = source.conventions
    is_compact = conventions.is_compact and splitter is not None
    split_hyphens(rules, source, is_compact)
    if is_compact:
        splitter = WordSplitter(rules, source)  # With no hyphens, there are other words.
    elif not conventions.is_quoted:
        join_compounds(rules, source)
    if splitter is None:
        return source, []
    splits = splitter.splits(is_compact, conventions.splits_every_word)
    if is_compact:
        splitter.split_all(splits)
    return source, proposals.about_splits(splits, is_compact)
