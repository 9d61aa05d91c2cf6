"""What courses write round the productions: labels, the four-tuple, and its sets.

G = (VN, VT, P, S)          S A B
VN = {X, Y}                 a b
P = {X → Ym, Y → n}         S
S = X                       S -> aA
"""

import re
from dataclasses import dataclass, field
from functools import cached_property

from grammar_ls.syntax.bnf.normalization import trimmed
from grammar_ls.syntax.bnf.patterns import ANGLE_NAME, ARROW, LABEL, NAME, WEAK_ARROW
from grammar_ls.syntax.bnf.raw_rules import RawRule
from grammar_ls.syntax.bnf.stage1_outline.heads import key_of
from grammar_ls.syntax.expressions import Span

_NAME = rf"(?:{ANGLE_NAME}|{NAME})"
_PRODUCTION = rf"(?:{LABEL} *+)?{_NAME}[ \t]*+(?:{ARROW})"
_SET = rf"\{{(?:(?!{ARROW})[^\n]){{0,2000}}?\}}"
_PART = rf"(?:{_SET}|\w++'*+)"
_NEXT = r" ?[,;] *+"
_WORDS = r"[^\W\d]\w*+'?(?:[ -]\w++){0,3}"
_TITLE = rf"(?P<word>{_WORDS}) ?(?:[\[(] ?(?P<start>{_NAME}) ?[\])])?[ \t]*+(?:=|:(?![:=])) *+"

_LABEL = (
    rf"(?m)(?:^[ \t]*+|(?<=[}})][,;]) *+){_TITLE}"
    rf"(?:(?:[(<] ?(?:{_PART}{_NEXT}){{2,3}}(?:\w ?= ?)?)?(?P<brace>\{{)(?=\s*+{_PRODUCTION})"
    rf"|(?={_PRODUCTION}))"
)
_END_OF_SET = rf"(?m)\}}(?:{_NEXT}(?:S ?= ?)?(?P<start>{_NAME}))? ?[)>]?[ \t,;.。]*+$"
_TUPLE = rf"[(<{{] ?(?P<parts>{_PART}(?:{_NEXT}{_PART}){{3}}) ?[)>}}]"
_DEFINITION = (
    rf"(?m)(?:^[ \t]*+|(?<=[}})][,;]) *+){_TITLE}"
    rf"(?:{_TUPLE}(?:(?!{ARROW}|{_TITLE.replace('?P<word>', '').replace('?P<start>', '')}).)*+"
    rf"|{_SET}(?:[,;](?= *+{_WORDS} ?=)|[ \t,;.。]*+$)|(?P<name>{_NAME})[ \t,;.。]*+$)"
)
_PLAIN_LIST = rf"(?m)^(?P<word>{_WORDS}) ?[=:](?![:=>])(?P<items>(?:(?! \| ).)*+)$"
_PRODUCTION_LINE = re.compile(rf"(?<![\w.-])({_NAME})[ \t]*+(?:{ARROW})(?=(.{{0,500}}))")
_WEAK_HEAD = rf"(?m)^[ \t]*+({_NAME})\s*+(?!{ARROW})(?:{WEAK_ARROW})"
_ANY_TITLE = re.compile(r"(?m)^[^\n=:|→]{1,60}+(?:=(?![=>])|:(?![:=]))")
"""A quick test, so that most files need not compile the patterns above."""
_USUAL_LABEL = re.compile(r"[GPR]\d?'?")
_SAYS_START = re.compile(r"(?i)S0?|.*(?:start|axiom|ini[ct]ial|开始|起始|開始|начальн|старт).*|Z|σ")
_SYMBOL = re.compile(rf"{ANGLE_NAME}|[^\s,;{{}}]++")
_LONGEST = 50_000
"""Characters. No course's grammar is longer, and longer files are spared the search."""


@dataclass
class CourseNotes:
    spans: list[Span] = field(default_factory=list)
    start: Span | None = None


def find_course_notes(code: str) -> CourseNotes:
    """The labels and sets of a file whose productions have an arrow that they lack."""
    may_have_notes = len(code) < _LONGEST and _ANY_TITLE.search(code) and re.search(ARROW, code)
    return _NoteFinder(code).find() if may_have_notes else CourseNotes()


def start_among_lists(code: str, prose: list[Span], rules: list[RawRule]) -> Span | None:
    """The name that has a line to itself, where another line lists all the nonterminals."""
    names = {rule.key for rule in rules}
    lines = {line: _SYMBOL.findall(code, *line) for line in prose}
    if not any(len(words) > 1 and set(map(key_of, words)) == names for words in lines.values()):
        return None
    alone = [line for line in lines if key_of(code[slice(*line)]) in names]
    return alone[0] if len(alone) == 1 else None


class _NoteFinder:
    def __init__(self, code: str) -> None:
        self.code = code
        self.found = CourseNotes()

    @cached_property
    def _productions(self) -> list[re.Match[str]]:
        return list(_PRODUCTION_LINE.finditer(self.code))

    @cached_property
    def _names(self) -> set[str]:
        return {key_of(production[1]) for production in self._productions}

    @cached_property
    def _used(self) -> set[str]:
        return set(re.findall(NAME, "\n".join(production[2] for production in self._productions)))

    def find(self) -> CourseNotes:
        if not self._productions:
            return self.found
        labels, definitions = (list(re.finditer(p, self.code)) for p in (_LABEL, _DEFINITION))
        notes = {match.start() for match in (*labels, *definitions)}
        other_rules = sum(
            head.start() not in notes and self.code.count(head[1]) > 1
            for head in re.finditer(_WEAK_HEAD, self.code)
        )
        if other_rules < len(self._productions):
            for definition in definitions:
                self._add_definition(definition)
            for label in labels:
                self._add_label(label)
            self._add_plain_lists()
        return self.found

    def _add_plain_lists(self) -> None:
        """`N = S A B` lists the nonterminals, so its neighbours above the rules are lists too."""
        lists = list(re.compile(_PLAIN_LIST).finditer(self.code, 0, self._productions[0].start()))
        items = [set(map(key_of, _SYMBOL.findall(match["items"]))) for match in lists]
        if not any(
            2 * len(self._names & some) > max(len(self._names), len(some), 2) for some in items
        ):
            return
        for match, some in zip(lists, items, strict=True):
            is_start = (
                len(some) == 1 and some <= self._names and _SAYS_START.fullmatch(match["word"])
            )
            self._add(match, trimmed(self.code, *match.span("items")) if is_start else (-1, -1))

    def _add_label(self, label: re.Match[str]) -> None:
        """In `type: id -> type` the label is a rule, and in a later `Note: A -> x` a remark."""
        is_first = label.end() <= self._productions[0].start() and label["word"] not in self._used
        if not (is_first or _USUAL_LABEL.fullmatch(label["word"])):
            return
        self._add(label, label.span("start"))
        if label["brace"]:
            ends = re.compile(_END_OF_SET).finditer(self.code, label.end())
            for end in ends:
                inside = self.code[label.end() : end.start()]
                if inside.count("{") <= inside.count("}"):
                    self._add(end, end.span("start"))
                    return

    def _add_definition(self, definition: re.Match[str]) -> None:
        word, first, last = definition["word"], self._productions[0], self._productions[-1]
        is_outside = not first.start() < definition.start() < last.start()
        is_indented = definition[0][0].isspace() and definition.start() > first.start()
        if is_indented or not is_outside or (word in self._used and word not in self._names):
            return
        if definition["name"]:
            if _SAYS_START.fullmatch(word) and key_of(definition["name"]) in self._names:
                self.found.start = None
                self._add(definition, definition.span("name"))
        elif definition["parts"]:
            parts = re.compile(_PART).finditer(self.code, *definition.span("parts"))
            # The productions are called `P`, which may be the name of a rule as well.
            starts = [part.span() for part in list(parts)[2:] if part[0] in self._names - {"P"}]
            self._add(definition, starts[-1] if starts else definition.span("start"))
        else:
            self._add(definition, (-1, -1))

    def _add(self, note: re.Match[str], start: Span) -> None:
        self.found.spans.append(trimmed(self.code, *note.span()))
        if self.found.start is None and start[0] >= 0:
            self.found.start = start
