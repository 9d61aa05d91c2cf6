"""The last check of stage 1: lines that may be on the wrong side of a rule's edge.

It does not ask why a line was dropped or kept, so it also catches layouts that nobody foresaw.
"""

import re
from bisect import bisect_right
from functools import cached_property

from grammar_ls.syntax.bnf.patterns import ANGLE_NAME, ARROW, LABEL, NAME, WEAK_ARROW, WORD
from grammar_ls.syntax.bnf.raw_rules import RawRule
from grammar_ls.syntax.bnf.stage1_outline.comments import SAYS_EMPTY
from grammar_ls.syntax.bnf.stage1_outline.heads import is_strong_arrow, key_of
from grammar_ls.syntax.bnf.stage1_outline.survey import Survey
from grammar_ls.syntax.bnf.stage2_scanning.descriptions import MAY_DESCRIBE
from grammar_ls.syntax.expressions import Span

_SYMBOL = re.compile(rf"{ANGLE_NAME}|{NAME}")
_HEAD = re.compile(
    rf"(?:{LABEL}[ \t]*+)?[^\w\s<]{{0,3}} ?"
    rf"(?P<name>{ANGLE_NAME}|\w++(?: \w++){{1,3}}(?= ?[:=])|{NAME})[^\w\s:=<>-]{{0,3}}"
    rf"(?:\([^()]*+\))?\s*+(?P<arrow>{ARROW}|{WEAK_ARROW})?"
)
_WORKED_OUT = re.compile(
    r"(?i)\W*+(?:(?:first|follow|select|predict|nullable|primeros?|siguientes?)\w? ?[(\[:=]"
    r"|(?:start|tokens|keywords|(?:non.?)?terminals) ?[:=]|\S++ ?=>.*=>)"
)
_LIST = re.compile(r"(?:(?P<title>[^=:|]{1,40})[=:])?(?P<items>[^|]*+)")
_INDENTED_LINE = re.compile(r"\n(?P<indent>[ \t]*+)(?P<text>\S(?:.*\S)?)")
_GAP = re.compile(
    r" *+(?:\n[ \t]++)?(?:/\*.*\*/ *+\n[ \t]++)?(?=(?P<comment>(?P<mark>//|[#%;!-]).*))"
)
_CLOSING_WORD = re.compile(r"(?:end ?[a-z]{0,9}|fi|od|done|esac) ?[;.]?")
_TIES = "|/,;.()[]{}\"'"
_NEXT_LINE = re.compile(r"[ \t]*+\n[ \t]*+(\S.*)")


def lost_lines(lines: list[Span], rules: list[RawRule], survey: Survey, code: str) -> list[Span]:
    """Those of the lines that look like a rule or a part of one. `code` has them blanked."""
    audit = _Audit(rules, survey, code)
    return [line for line in lines if audit.looks_like_grammar(line)] if rules else []


def swallowed_lines(rules: list[RawRule], code: str) -> list[Span]:
    """The lines in bodies that stand where a head would, with nothing to tie them to the rule."""
    lines: list[Span] = []
    for rule in rules:
        first, _, rest = rule.body(code).partition("\n")
        if not rest or not first.strip():
            continue
        above = first.rstrip()
        for line in _INDENTED_LINE.finditer(code, rule.body_start + len(first), rule.body_end):
            is_tied = above[-1] in "|/,([{\\" or line["text"].startswith((*_TIES, rule.arrow))
            if len(line["indent"].expandtabs()) <= rule.indent and not is_tied:
                lines.append(line.span("text"))
            above = line["text"]
    # Where many rules go on like that, it is the file's layout.
    return lines if 4 * len(lines) <= max(4, len(rules)) else []


def lost_alternatives(
    comments: list[Span], rules: list[RawRule], survey: Survey, plain: str
) -> list[Span]:
    """The comments that hold only symbols, and stand where a rule's last alternative is missing."""
    ends = dict(comments)
    lost = []
    for rule in rules if comments else ():
        is_open = rule.body_end == rule.body_start or survey.text[rule.body_end - 1] == "|"
        gap = _GAP.match(plain, rule.body_end)
        if is_open and gap and gap.end() in ends and not SAYS_EMPTY.search(gap["comment"]):
            stats = survey.stats(gap["comment"])
            # The only comment of its kind, in a rule with no symbols, may be the language's own.
            is_lone = not rule.body(survey.text).strip("| \t\n") and plain.count(gap["mark"]) == 1
            is_lone = is_lone and not MAY_DESCRIBE.search(gap["comment"])
            is_symbols = stats.symbols and not stats.prose_words
            if (is_lone or is_symbols) and not survey.quotes_terminals:
                lost.append((gap.end(), ends[gap.end()]))
    return lost


class _Audit:
    def __init__(self, rules: list[RawRule], survey: Survey, code: str) -> None:
        self.rules = rules
        self.survey = survey
        self.code = code
        self.names = {rule.key for rule in rules}
        self.starts = [rule.start for rule in rules]

    @cached_property
    def _used(self) -> set[str]:
        """The names and the bare words in the bodies."""
        bodies = "\n".join(rule.body(self.code) for rule in self.rules)
        return set(map(key_of, set(_SYMBOL.findall(self.survey.string.sub(" ", bodies)))))

    @cached_property
    def _joins_with_commas(self) -> bool:
        bodies = (self.survey.string.sub("x", rule.body(self.code)) for rule in self.rules)
        return 3 * sum(bool(re.search(r"\w, ", body)) for body in bodies) > len(self.rules)

    def looks_like_grammar(self, span: Span) -> bool:
        line = self.survey.text[slice(*span)]
        is_table_row = line[0] == line[-1] == "|"
        if is_table_row or _WORKED_OUT.match(line) or self._lists_symbols(line):
            return False
        if (head := _HEAD.match(line)) and self._is_a_rule(head, span):
            return True
        if self._is_amid_a_rule(span) and self.survey.stats(line).prose_words < 3:
            return bool(WORD.search(line)) and line[-1] != ":"
        if _CLOSING_WORD.fullmatch(line) and self._touches_a_rule(span):
            return True
        has_names = self._has_names(line)
        if not has_names and line[0] not in "|\"'":
            return False
        stats = self.survey.stats(line)
        is_mostly_symbols = stats.symbols + stats.familiar_words > 2 * stats.prose_words
        if self._touches_a_rule(span):
            return is_mostly_symbols and line.rstrip(":") not in self.names
        if has_names and not stats.prose_words and re.match(r"[(\[{]\s*+<", line):
            return True
        if not (has_names and stats.symbols > 1 and is_mostly_symbols):
            return False
        first = _SYMBOL.match(line)
        is_named = bool(first and (first[0][0] == "<" or first[0] in self._used))
        is_marked = is_named or "|" in line or self.rules[0].arrow in line
        is_quoted = not stats.prose_words and bool(self.survey.string.search(line))
        return is_marked or is_quoted

    def _has_names(self, text: str) -> bool:
        return not self.names.isdisjoint(map(key_of, _SYMBOL.findall(text)))

    def _is_a_rule(self, head: re.Match[str], span: Span) -> bool:
        name, arrow = head["name"], head["arrow"]
        body = head.string[head.end() :].strip()
        if not body and (below := _NEXT_LINE.match(self.survey.text, span[1])):
            is_left_out = self.code[slice(*below.span(1))].isspace()
            body = below[1] * is_left_out
        is_wanted = key_of(name) not in self.names and key_of(name) in self._used
        if not (arrow or is_wanted):
            return False
        stats = self.survey.stats(body)
        if not arrow:
            is_name = name[0] == "<" or name[0].isupper() or self.survey.quotes_terminals
            return is_name and stats.symbols + stats.familiar_words > stats.prose_words
        if is_wanted and len(name) > 1 and arrow != ":" and arrow in (self.rules[0].arrow, "<-"):
            return True
        is_wanted = is_wanted and (len(name) > 1 or not name.islower())
        symbols = stats.symbols + stats.familiar_words * (is_wanted or is_strong_arrow(arrow))
        return symbols > 2 * stats.prose_words and (
            self._has_names(body) or is_wanted or is_strong_arrow(arrow)
        )

    def _lists_symbols(self, line: str) -> bool:
        """Courses list the nonterminals, often after a title."""
        match = _LIST.fullmatch(line)
        if not match:
            return False
        items = list(map(key_of, _SYMBOL.findall(match["items"])))
        has_commas = match["items"].count(",") >= len(items) - 1 > 1
        is_assigned = line.startswith(f"{match['title']}=") and match["title"].islower()
        has_commas &= not (is_assigned and "{" not in line and self._joins_with_commas)
        has_most_names = 2 * len(self.names.intersection(items)) > len(self.names)
        has_most_names &= not (match["title"] or "").strip().islower()
        return len(items) == len(set(items)) and (
            (has_commas and not line.endswith(";")) or (has_most_names and self.names >= set(items))
        )

    def _is_amid_a_rule(self, span: Span) -> bool:
        at = bisect_right(self.starts, span[0])
        return at > 0 and span[0] < self.rules[at - 1].body_end

    def _touches_a_rule(self, span: Span) -> bool:
        """The line is within a rule, right below one, or ends with the start of one."""
        at = bisect_right(self.starts, span[0])
        if at and self.code.count("\n", self.rules[at - 1].body_end, span[0]) < 2:
            return True
        return at < len(self.rules) and self.code.find("\n", span[1], self.starts[at]) < 0
