"""Where rules end: which lines go on with a body, and which are titles or prose."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

from grammar_ls.syntax.bnf.conventions import Conventions
from grammar_ls.syntax.bnf.normalization import blanked, trimmed
from grammar_ls.syntax.bnf.patterns import ANGLE_NAME, LABEL, NAME, WORD
from grammar_ls.syntax.bnf.raw_rules import RawRule
from grammar_ls.syntax.bnf.stage1_outline.chomsky import name_in_context
from grammar_ls.syntax.bnf.stage1_outline.heads import (
    commonest_arrow,
    ended_at_next_head,
    is_strong_arrow,
    key_of,
)
from grammar_ls.syntax.bnf.stage1_outline.survey import LineStats, Survey
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.tree import ReadError

LINE = re.compile(r"\S(?:.*\S)?")
_RULER = re.compile(r"(?:[-=*~_#+—]\s?){4,}|```.*|~~~.*|%%|---|===|\x22{3}|'{3}")
_TABLE_RULER = re.compile(r"\s*+\| ?:?---")
_HEADING = re.compile(rf"{LABEL}\s*+[^\W\d]{{2}}[^|]*|[^|]*\w ?:")
_NOTE = re.compile(
    r"(?i)(?:first|follow|select)\w* ?[(\[]|\w++ ?= ?[{(].*,|[^\W\d]{2,}+:\s*+\w|\S++ ?=>.*=>"
)
"""Sets worked out by hand, the grammar as a tuple, a legend, or a derivation."""
_FIRST_NAME = re.compile(rf"(?:{LABEL}[ \t]*+)?(?P<name>{ANGLE_NAME}|{NAME})")
_FLAWED_NAME = re.compile(
    rf"(?:{LABEL}[ \t]*+)?<*+ ?(?P<name>{NAME}(?: {NAME}){{0,7}})"
    r" ?(?:>++|[(\[<][^|]*[)\]>])?[ \t]*+"
)
_HALF_ARROW = re.compile(r"\s*+(?:[-–—:=>]{1,3}(?=\s)|[-–—:=>]{2,3})")
_OPEN_NAME = re.compile(r"<\w[^<>|]*+$")
_BAR = re.compile(r"\s*+\|")
_ENDED_LINE = re.compile(r";[ \t]*+\n")


@dataclass
class Extents:
    code: str
    """The text with the prose blanked."""
    rules: list[RawRule]
    prose: list[Span] = field(default_factory=list)
    errors: list[ReadError] = field(default_factory=list)
    doubtful: list[Span] = field(default_factory=list)
    """The lines taken for prose that could as well go on with the rule above."""


def find_extents(
    text: str, rules: list[RawRule], survey: Survey, conventions: Conventions
) -> Extents:
    """Ends each body at its last line. `text` still has its comments, unlike the survey's."""
    return _ExtentFinder(text, rules, survey, conventions).find()


class _ExtentFinder:
    def __init__(
        self, text: str, rules: list[RawRule], survey: Survey, conventions: Conventions
    ) -> None:
        self.conventions = conventions
        self.text = text
        self.code = code = survey.text
        self.rules = rules
        self.survey = survey
        self.found = Extents(code, [])
        self.arrow = commonest_arrow(rules)
        self.names = {rule.key for rule in rules}
        ended = sum(rule.body(code).rstrip().endswith(";") for rule in rules)
        self.is_terminated = 2 * ended > len(rules)

    def find(self) -> Extents:
        found, code = self.found, self.code
        self._divide(None, 0, self.rules[0].start if self.rules else len(code))
        for rule in self.rules:
            found.rules.append(rule)
            body = rule.body(code).rstrip()
            is_whole = self.is_terminated and body.endswith(";") and not _ENDED_LINE.search(body)
            if "\n" in body and not is_whole and not self.conventions.tool:
                self._divide(rule, rule.body_start + body.index("\n"), rule.body_end)
        found.code = blanked(code, found.prose)
        for rule in ended_at_next_head(found.rules, len(code)):
            rule.body_end = rule.body_start + len(rule.body(found.code).rstrip())
        return found

    def _divide(self, rule: RawRule | None, start: int, end: int) -> None:
        """Sorts the lines after a head's own line, or those above the first head."""
        code = self.code
        above = code[rule.body_start : start].strip() if rule else ""
        body_indent = -1  # Of the first line, where the head stands alone.
        after_prose = rule is None
        for match in LINE.finditer(code, start, end):
            line = match[0]
            gap = self.text[start : match.start()]
            is_attached = not after_prose and not re.search(r"\n[ \t]*+\n", gap)
            indent = len(code[start : match.start()].rpartition("\n")[2].expandtabs())
            start = match.end()
            is_deeper = rule is not None and indent > rule.indent
            body_indent = body_indent if above else indent
            hangs = indent == body_indent
            if (
                not is_deeper
                and (above or after_prose)
                and (headless := self._headless(match, indent, above))
            ):
                self.found.rules.append(headless)
                rule, above, after_prose = headless, line, False
            elif (
                rule
                and not _TABLE_RULER.match(self.text, match.end())
                and self._goes_on(line, above, is_attached, is_deeper or hangs, after_prose)
            ):
                above, after_prose = line, False
            else:
                is_doubtful = is_attached and self._could_go_on(line, above, is_deeper)
                if is_doubtful and self.conventions.loose_lines_are_body:
                    above = line
                    continue
                if is_doubtful:
                    self.found.doubtful.append(match.span())
                self._add_prose(match, after_prose and not is_attached)
                after_prose = True

    def _could_go_on(self, line: str, above: str, is_deeper: bool) -> bool:
        """The line is right under a rule that has not ended, and nothing marks it as prose."""
        is_marked = _RULER.fullmatch(line) or _HEADING.fullmatch(line) or _NOTE.match(line)
        if is_marked or above.endswith((";", ".")) or self._has_arrow(line):
            return False
        if self._is_a_declaration(line):
            return False
        return self.survey.stats(line).symbols > 0 or (
            is_deeper and line.isascii() and line[-1] != "."
        )

    def _is_a_declaration(self, line: str) -> bool:
        """Input for a course's own program often ends with the start symbol, or all the names."""
        words = set(re.split(r"[\s,]+", line))
        starts = self.names if self._lists_the_names else {self.rules[0].key}
        return len(self.names) > 1 and (words == self.names or line in starts)

    @cached_property
    def _lists_the_names(self) -> bool:
        lines = LINE.findall(self.code, 0, self.rules[0].start)
        return any(set(re.split(r"[\s,]+", line)) == self.names for line in lines)

    def _goes_on(
        self, line: str, above: str, is_attached: bool, is_deeper: bool, after_prose: bool
    ) -> bool:
        """Whether the line continues a body whose last line so far is `above`."""
        if _RULER.fullmatch(line):
            return False
        is_awaited = not after_prose and (not above or above[-1] in "|,({[")
        if line[0] == "|" or line.startswith(self.arrow):
            is_table = after_prose and (line[-1] == "|" or _is_sentence(self.survey.stats(line)))
            return not is_table
        if is_attached and (not above or (is_deeper and (is_awaited or _is_no_remark(line)))):
            return True
        if not is_deeper and not is_awaited and self._is_a_declaration(line):
            return False
        if is_attached and _OPEN_NAME.search(above[-200:]) and re.match(r"[^<>|]++>", line):
            return True
        if line in ("$", "#") and not is_deeper and not is_awaited:  # It ends a program's input.
            return False
        if not WORD.search(line):
            return is_attached or line in (";", ".") or self.survey.stats(line).symbols > 0
        if after_prose and not (self.is_terminated and above.endswith(";")):
            return False
        stats = self.survey.stats(line)
        if _is_sentence(stats) or (
            _HEADING.fullmatch(line) and stats.symbols < 2 and not is_deeper
        ):
            return False
        if _NOTE.match(line) and not is_awaited and not (is_deeper and is_attached):
            return False
        if self._has_arrow(line) and not is_deeper and not is_awaited:
            return False
        if self.is_terminated and above.endswith(";"):
            return stats.symbols > 1 and not stats.prose_words
        if is_attached:
            is_remark = line[-1] == ":" and stats.prose_words > stats.symbols
            if is_deeper or is_awaited:
                return not is_remark
            return stats.symbols > 0 and stats.symbols + stats.familiar_words > stats.prose_words
        if is_awaited:
            return stats.symbols > stats.prose_words or (is_deeper and not stats.prose_words)
        is_marked = is_deeper or "|" in line or bool(self.survey.string.search(line))
        return is_marked and stats.symbols > 1 and not stats.prose_words

    @cached_property
    def _heads_stand_alone(self) -> bool:
        """Bodies start below their heads, so a line with symbols on both sides of a sign is one."""
        return not any(rule.body(self.code).partition("\n")[0].strip() for rule in self.rules)

    @cached_property
    def _indents_its_lines(self) -> bool:
        """Hardly any line starts with a name at the margin, unless it is a head."""
        return self.code.count("\n<") - len(self.rules) <= len(self.rules) // 20

    def _has_arrow(self, line: str) -> bool:
        is_telling = is_strong_arrow(self.arrow) or self.arrow == "="
        return is_telling and self.arrow in self.survey.string.sub("", line)

    @cached_property
    def _wanted(self) -> Counter[str]:
        """How often each name that has no rule occurs."""
        found = Counter(map(key_of, re.findall(rf"{ANGLE_NAME}|{NAME}", self.code)))
        return Counter({key: count for key, count in found.items() if key not in self.names})

    def _headless(self, line: re.Match[str], indent: int, above: str) -> RawRule | None:
        """A rule whose arrow is missing or mistyped, which would else run into the one above."""
        if is_strong_arrow(self.arrow) and self._has_arrow(line[0]):
            return self._misnamed(line, indent)
        first = _FIRST_NAME.match(self.code, *line.span())
        if not first or above[-1:] in ("|", ",") or not self.rules:
            return None
        name, rest = first["name"], self.code[first.end() : line.end()]
        brackets = "<>" if name[0] == "<" else ""
        if brackets != self.rules[0].brackets or not key_of(name):
            return None
        key = key_of(name)
        half_arrow = _HALF_ARROW.match(rest)
        is_after_terminator = self.is_terminated and (above.endswith(";") or not above)
        is_loose = bool(brackets and above and rest) and self._indents_its_lines
        if not (half_arrow or is_after_terminator or is_loose or "|" in rest):
            return None
        stats = self.survey.stats(rest)
        is_wanted = key not in self.names and self._wanted[key] > 1
        if not rest:
            is_rule = is_after_terminator and is_wanted and bool(_BAR.match(self.code, line.end()))
        elif half_arrow:
            sign = half_arrow[0].strip()
            is_arrow = len(sign) > 1 and sign not in ("==", ">=", "--", ":=")
            has_body = stats.symbols > stats.prose_words or (
                stats.familiar_words > 0 and not stats.prose_words
            )
            is_terminal = key in self.names and (is_strong_arrow(sign) or self._heads_stand_alone)
            is_rule = (
                has_body and not is_terminal and (is_arrow or (is_wanted and stats.symbols > 0))
            )
        elif is_after_terminator:
            is_rule = rest.endswith(";") and stats.symbols > stats.prose_words
        else:
            has_body = "|" in rest and stats.symbols > max(stats.prose_words, 1)
            is_rule = (
                (has_body or (is_loose and not stats.prose_words)) and is_wanted and bool(brackets)
            )
        if not is_rule or self._has_arrow(rest):
            return None
        arrow = trimmed(
            self.code, first.end(), first.end() + (half_arrow.end() if half_arrow else 0)
        )
        span = first.span("name")
        error = ReadError(f"Expected `{self.arrow}` after `{name}`.", span)
        return RawRule(key, line.start(), span, arrow, self.arrow, brackets, indent, error=error)

    def _misnamed(self, line: re.Match[str], indent: int) -> RawRule | None:
        """A rule whose name has lost a bracket, or has parameters."""
        at = self.code.find(self.arrow, *line.span())
        arrow = (at, at + len(self.arrow))
        span = trimmed(self.code, line.start(), at)
        if symbols := name_in_context(self.code[slice(*span)], self.rules):
            return RawRule(symbols, line.start(), span, arrow, self.arrow, "<>", indent)
        left = _FLAWED_NAME.fullmatch(self.code, line.start(), at)
        if (
            not left
            or not self.rules
            or _NOTE.match(line[0])
            or not self._looks_like_a_rule(line[0])
        ):
            return None
        brackets = self.rules[0].brackets
        key = " ".join(left["name"].split())
        if " " in key and not brackets:
            return None
        name = key.join(brackets or ("", ""))
        message = f"Expected just a name before `{self.arrow}`, such as `{name}`."
        error = ReadError(message, span)
        return RawRule(
            key, line.start(), left.span("name"), arrow, self.arrow, brackets, indent, error=error
        )

    def _add_prose(self, line: re.Match[str], joins_previous: bool) -> None:
        found = self.found
        if self._has_arrow(line[0]) and self._looks_like_a_rule(line[0]):
            message = f"Expected one rule name before `{self.arrow}`, so this line was not read."
            found.errors.append(ReadError(message, line.span()))
        if (
            joins_previous
            and found.prose
            and self.text[found.prose[-1][1] : line.start()].isspace()
        ):
            found.prose[-1] = (found.prose[-1][0], line.end())
        else:
            found.prose.append(line.span())

    def _looks_like_a_rule(self, line: str) -> bool:
        left, _, right = line.partition(self.arrow)
        if _RULER.search(line) or re.search(r"(?i)first|follow|select|v_?[nt]\b", left):
            return False
        stats = self.survey.stats(right)
        is_short = self.survey.stats(left).prose_words < 3
        return (
            is_short
            and stats.symbols + stats.familiar_words > stats.prose_words
            and (
                is_strong_arrow(self.arrow)
                or "|" in right
                or (right.endswith(";") and stats.symbols > 0)
            )
        )


def _is_sentence(stats: LineStats) -> bool:
    return stats.prose_words > 2 and stats.prose_words > 2 * stats.symbols


def _is_no_remark(line: str) -> bool:
    return (line.count(" ") < 2 or line[0] in "[{") and line.isascii() and line[-1] != ":"
