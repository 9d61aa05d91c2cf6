"""The steps of stage 1. Each blanks what it finds, so that the next sees less."""

from typing import NamedTuple

from grammar_ls.syntax.bnf.conventions import Conventions
from grammar_ls.syntax.bnf.doubts import Doubt
from grammar_ls.syntax.bnf.normalization import blanked, normalize, trimmed, with_usual_quotes
from grammar_ls.syntax.bnf.patterns import detect_escapes
from grammar_ls.syntax.bnf.quirks.tool_text import find_tool_text
from grammar_ls.syntax.bnf.raw_rules import RawRule
from grammar_ls.syntax.bnf.source import GrammarText, give_way
from grammar_ls.syntax.bnf.stage1_outline import proposals
from grammar_ls.syntax.bnf.stage1_outline.audit import (
    lost_alternatives,
    lost_lines,
    swallowed_lines,
)
from grammar_ls.syntax.bnf.stage1_outline.chomsky import joined_name, set_aside_wider_productions
from grammar_ls.syntax.bnf.stage1_outline.comments import (
    OPENERS,
    Comments,
    doubtful_marks,
    find_comments,
)
from grammar_ls.syntax.bnf.stage1_outline.extents import LINE, find_extents
from grammar_ls.syntax.bnf.stage1_outline.heads import (
    commonest_arrow,
    ended_at_next_head,
    find_heads,
)
from grammar_ls.syntax.bnf.stage1_outline.margins import find_margin_marks, find_prefixes
from grammar_ls.syntax.bnf.stage1_outline.odd_arrows import (
    detect_odd_arrow,
    is_odd_arrow,
    odd_heads,
)
from grammar_ls.syntax.bnf.stage1_outline.restatements import second_grammar, worked_sets
from grammar_ls.syntax.bnf.stage1_outline.sections import Sections, find_sections
from grammar_ls.syntax.bnf.stage1_outline.survey import Survey
from grammar_ls.syntax.bnf.stage1_outline.tuples import start_among_lists
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.tree import Guess, ReadError


class Outline(NamedTuple):
    rules: list[RawRule]
    """The context-free rules, with no tokens yet."""
    source: GrammarText
    comments: Comments
    sections: Sections
    uncommented: str
    """The normalized text with only its comments and actions blanked."""
    prose: list[Span]
    """Titles and remarks that have no comment mark."""
    row_numbers: list[Span]
    errors: list[ReadError]
    doubts: list[Doubt]
    guesses: list[Guess]
    """What the audits of the outline found."""


def find_outline(text: str, conventions: Conventions) -> Outline:
    plain = with_usual_quotes(normalize(text))
    conventions = conventions.with_detected(has_escapes=detect_escapes(plain))
    comments, sections, uncommented = _find_marked_text(plain, conventions)
    give_way()
    code = blanked(uncommented, sections.spans)
    # Quotes in comments may have misled the first look at escapes.
    conventions = conventions.with_detected(
        has_escapes=detect_escapes(code), comment_marks=OPENERS.intersection(comments.marks)
    )
    numbers = [] if conventions.tool else find_prefixes(code)
    code = blanked(code, numbers)
    heads, passed_over, guesses = _find_heads(code, conventions)
    give_way()
    heads, sets = worked_sets(heads, plain, code)
    numbers += find_margin_marks(code, heads)
    survey = Survey(blanked(code, [*numbers, *sets]), conventions.has_escapes, heads)
    give_way()
    extents = find_extents(plain, heads, survey, conventions)
    give_way()
    rules, wider = set_aside_wider_productions(extents.rules, extents.code)
    if rules:
        conventions = conventions.with_detected(arrow=commonest_arrow(rules))
    lines = [line.span() for span in extents.prose for line in LINE.finditer(survey.text, *span)]
    sections.start = sections.start or start_among_lists(code, lines, rules)

    errors = [*comments.errors, *extents.errors, *wider]
    arrows = proposals.about_arrows(rules, passed_over)
    marks = doubtful_marks(comments, rules, survey, plain)
    doubts = [
        *proposals.about_comments(conventions.comment_marks, marks),
        *arrows,
        *proposals.about_loose_lines(extents.doubtful, code),
    ]
    if "loose-lines" not in conventions.directive_keys or conventions.loose_lines_are_body:
        told = {sections.start, *extents.doubtful, *(error.span for error in errors)}
        untold = [line for line in lines if line not in told]
        lost = lost_lines(untold, extents.rules, survey, extents.code)
        lost += [] if marks else lost_alternatives(comments.spans, rules, survey, plain)
        guesses += proposals.about_lost_lines(sorted(lost), code, arrows)
    if "loose-lines" not in conventions.directive_keys:
        guesses += proposals.about_swallowed_lines(swallowed_lines(rules, extents.code), code)
        guesses += proposals.about_second_grammar(second_grammar(rules, plain), code)
    if "spacing" not in conventions.directive_keys and (rule := joined_name(rules, extents.code)):
        guesses.append(proposals.about_joined_name(rule))

    bare_names = frozenset(rule.key for rule in rules if not rule.brackets)
    source = GrammarText(text, extents.code, _names(rules, text), bare_names, conventions)
    return Outline(
        rules,
        source,
        comments,
        sections,
        uncommented,
        [*extents.prose, *sets],
        numbers,
        errors,
        doubts,
        guesses,
    )


def _find_marked_text(plain: str, conventions: Conventions) -> tuple[Comments, Sections, str]:
    """The comments, the declarations, and the text without comments."""
    if conventions.tool:
        found = find_tool_text(plain, conventions.tool)
        marks = [plain[start : start + 2].strip() for start, _ in found.comments]
        comments = Comments(found.comments, marks=marks, actions=found.annotations)
        sections = Sections([trimmed(plain, *match.span()) for match in found.declarations])
        return comments, sections, blanked(plain, [*comments.spans, *comments.actions])
    comments = find_comments(Survey(plain, conventions.has_escapes), conventions)
    uncommented = blanked(plain, [*comments.spans, *comments.actions])
    give_way()
    return comments, find_sections(uncommented), uncommented


def _find_heads(
    code: str, conventions: Conventions
) -> tuple[list[RawRule], list[RawRule], list[Guess]]:
    """The heads, the lines that only begin like one, and a note if the arrow is an odd one."""
    if pinned := sorted(filter(is_odd_arrow, conventions.arrows)):
        return ended_at_next_head(odd_heads(code, pinned[0]), len(code)), [], []
    heads, passed_over = find_heads(code, conventions)
    if not conventions.arrows and (arrow := detect_odd_arrow(code, heads)):
        heads = ended_at_next_head(odd_heads(code, arrow), len(code))
        return heads, [], [proposals.about_odd_arrow(arrow, heads[0])]
    return heads, passed_over, []


def _names(rules: list[RawRule], text: str) -> dict[str, str]:
    names: dict[str, str] = {}
    for rule in rules:
        if rule.key not in names:
            names[rule.key] = _name_as_written(text, rule)
    return names


def _name_as_written(text: str, rule: RawRule) -> str:
    spelling = text[rule.name_span[0] : rule.name_span[1]]
    if rule.brackets and not spelling[0].isalnum():
        inside = spelling.rstrip("'’′")
        spelling = inside[1:-1].strip() + spelling[len(inside) :]
    return " ".join(spelling.split())
