"""Reads GBNF, and notes what llama.cpp refuses."""

import re
from typing import Any

from grammar_ls.base import charsets
from grammar_ls.base.charsets import Ranges
from grammar_ls.syntax.dialects.shared.line_reader import LineReader
from grammar_ls.syntax.dialects.shared.reader import POSTFIX_BOUNDS
from grammar_ls.syntax.edits import TextEdit, applied
from grammar_ls.syntax.escapes import HEX_ESCAPES, Escapes, parse_count
from grammar_ls.syntax.expressions import CharacterSet, Expression, Name, Prose, Span
from grammar_ls.syntax.notations import Notation
from grammar_ls.syntax.tree import Correction, Fault, ReadOptions, SyntaxTree

_MOST_COPIES = 2_000

_ESCAPES = Escapes("nrt", HEX_ESCAPES, plain='\\"[]-')
_HEAD = r"[A-Za-z0-9_-]++[ \t]*+::="
# llama.cpp takes a line break as it stands. A head after it betrays a missing closing mark.
_BREAK = rf"[\r\n](?![ \t]*+{_HEAD})"
_STRING = re.compile(rf'"(?:[^"\\\r\n]|\\.|{_BREAK})*+"')
_CLASS = re.compile(rf"\[(?:[^\]\\\r\n]|\\.|{_BREAK})*+\]")
_COUNTS = re.compile(r"\{\s*+([0-9]++)\s*+(?:(,)\s*+([0-9]*+)\s*+)?\}")
_PLAIN_GAP = re.compile(r"(?:[ \t\r\n]++|#[^\r\n]*+)*+")
_MEMBER = re.compile(rf"(?s)(\\(?:{HEX_ESCAPES}|.)|.)(?:-(\\(?:{HEX_ESCAPES}|.)|.))?")
_TOKEN_NUMBERS = re.compile(r"!?<\[\d++(?:[-,]\d++)*+\]>")
_MODEL_TOKEN = re.compile(r"!?<[^>\r\n]++>")


def read(text: str, options: ReadOptions) -> SyntaxTree:
    reader = _GbnfReader(text)
    reader.statements()
    reader.note_foreign_space()
    reader.note_underscores()
    replaced = reader.drop_replaced_rules()
    start = reader.named_start(reader.rules)
    if reader.rules and not start:
        reader.note_missing_root()
    return reader.tree(start=start, left_out=replaced)


class _GbnfReader(LineReader):
    NOTATION = Notation.GBNF
    COMMENT = re.compile(r"#[^\r\n]*+")
    NAME = re.compile(r"[A-Za-z0-9_-]++")
    HEAD = re.compile(_HEAD)
    HOW_TO_CONTINUE = "A rule goes on over several lines only after `|` or inside `( )`."

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.names: list[Name] = []
        self.known: set[str] = set()
        self.made_rules = 0
        """How many rules llama.cpp has made for groups and repetitions."""
        self.foreign_space: Span | None = None
        self.leading_bar: Span | None = None

    def advance(self, to: int) -> None:
        super().advance(to)
        gap = _PLAIN_GAP.match(self.text, to)
        if gap and gap.end() < self.at and not self.foreign_space:
            self.foreign_space = (gap.end(), gap.end() + 1)

    def take_name(self, pattern: re.Pattern[str]) -> Name | None:
        if name := super().take_name(pattern):
            self.names.append(name)
            self.known.add(name.name)
        return name

    def take_arrow(self) -> bool:
        if self.on_new_line() and self.text.startswith(self.arrow, self.at):
            self.refuse("llama.cpp needs `::=` on the same line as the name.", self.next_character)
        return super().take_arrow()

    def continues(self) -> bool:
        return self.depth > 0 or self.text[self.end - 1] in "|="

    def expect_line_end(self) -> None:
        if not self.fault and self.continues() and self.sees(self.HEAD):
            message = (
                "llama.cpp would read the next rule as a part of this one."
                ' For an empty alternative here, write `""`.'
            )
            self.note_refusal(message, self.last_character)
        super().expect_line_end()

    def take_bar(self) -> bool:
        if self.peek() == "|" and self.on_new_line() and not self.continues():
            self.leading_bar = self.leading_bar or self.next_character
        return super().take_bar()

    def definition(self, start: int, name: Name, **marks: Any) -> None:
        self.leading_bar = None
        super().definition(start, name, **marks)
        if self.leading_bar:
            start, end = span = self.rules[-1].shape.span
            grouped = Correction("Put the alternatives in `( )`", span, f"({self.text[start:end]})")
            message = f"llama.cpp refuses a `|` that starts a line. {self.HOW_TO_CONTINUE}"
            self.note_refusal(message, self.leading_bar, *[grouped] * (not self.rules[-1].broken))

    def element(self) -> Expression | None:
        start, before = self.at, self.made_rules + len(self.known)
        item = self._operand()
        is_group = self.text.startswith("(", start)
        self.made_rules += is_group
        size = self.made_rules + len(self.known) - before if is_group else 1
        while item and not self.fault and self.may_go_on():
            mark = self.at
            if not (bounds := self._bounds()):
                break
            least, most = bounds
            if most is not None and most > _MOST_COPIES:
                most = None
            copies = most or least or 1
            if size <= _MOST_COPIES < size * copies:
                self._refuse_copies(size, (mark, self.end))
            size *= copies
            self.made_rules += 1 if most is None else most - least
            if self.text[start:mark].strip() in ('""', "[]"):
                message = "llama.cpp refuses to repeat an empty string. Remove this mark."
                self.refuse(message, (mark, self.end))
            item = self.repeated(item, *bounds, (start, self.end))
        return item

    def _bounds(self) -> tuple[int, int | None] | None:
        if bounds := POSTFIX_BOUNDS.get(self.peek()):
            self.advance(self.at + 1)
        if bounds or self.peek() != "{":
            return bounds
        if not (counts := self.take(_COUNTS)):
            raise Fault("Expected a count such as `{2}`, `{2,}` or `{2,5}`.", self.next_character)
        least, comma, most = counts.groups()
        return parse_count(least), parse_count(most or least) if most or not comma else None

    def _refuse_copies(self, size: int, span: Span) -> None:
        if size == 1:
            message = f"llama.cpp refuses to repeat anything more than {_MOST_COPIES:,} times."
            self.note_refusal(message, span)
        else:
            self.refuse(
                f"llama.cpp refuses this count: it would copy {size:,} rules each time, and it"
                f" allows {_MOST_COPIES:,} in all. Give the repeated part a rule of its own.",
                span,
            )

    def _operand(self) -> Expression | None:
        start, mark = self.at, self.peek()
        if mark == "(":
            return self.group(")")
        if mark == '"':
            match = self.take_closed(_STRING, "string", '"')
            text = _ESCAPES.decoded(match[0][1:-1], match.span())
            return self.string(text, match)
        if mark == "'":
            raise Fault('GBNF has no single quotes. Write `"`.', (start, start + 1))
        if mark == "[":
            match = self.take_closed(_CLASS, "class", "]")
            negated = match[0][1] == "^"
            ranges = self._members(match.start() + 1 + negated, match.end() - 1, match.span())
            ranges = charsets.complement(ranges) if negated else ranges
            return CharacterSet(ranges, match[0], match.span())
        if self.take_mark("."):
            return CharacterSet(charsets.ANY, ".", (start, self.end))
        if token := self.take(_MODEL_TOKEN):
            if "<[" in token[0] and not _TOKEN_NUMBERS.fullmatch(token[0]):
                self.refuse(
                    "llama.cpp needs the number of a token here, as in `<[7]>`.", token.span()
                )
            return Prose(token[0], token[0], token.span())
        return self.take_name(self.NAME)

    def _members(self, start: int, end: int, span: Span) -> Ranges:
        """llama.cpp accepts a range that runs backwards, as one that holds nothing."""
        found = []
        for member in _MEMBER.finditer(self.text, start, end):
            first, last = (
                ord(_ESCAPES.decoded(c, span)) for c in (member[1], member[2] or member[1])
            )
            if first <= last:
                found.append((first, last))
            else:
                swapped = f"{member[2]}-{member[1]}"
                self.refuse(
                    "This range runs backwards, so llama.cpp matches nothing with it."
                    " Swap its ends. For a minus sign, put `-` last.",
                    member.span(),
                    Correction(f"Write `{swapped}`", member.span(), swapped),
                )
        return charsets.normalized(found)

    # What shows only when the whole file has been read

    def note_foreign_space(self) -> None:
        if span := self.foreign_space:
            sign = f"U+{ord(self.text[span[0]]):04X}"
            self.refuse(
                f"llama.cpp refuses the invisible character {sign}. Write a plain space.",
                span,
                Correction("Write a plain space", span, " "),
            )

    def note_underscores(self) -> None:
        names = [name for name in self.names if "_" in name.name]
        heads = [rule.name_span for rule in self.rules if "_" in rule.name]
        if not heads:
            return
        corrections = []
        if len({name.replace("_", "-") for name in self.known}) == len(self.known):
            start, end = names[0].span[0], names[-1].span[1]
            edits = [TextEdit(name.span, name.name.replace("_", "-")) for name in names]
            text = applied(self.text, edits)[start:end]
            corrections = [Correction("Write `-` for `_` in every name", (start, end), text)]
        message = "llama.cpp refuses `_` in a name. Write `-` instead."
        self.note_refusal(message, heads[0], *corrections)

    def note_missing_root(self) -> None:
        first = self.rules[0]
        line = f"root ::= {first.name}"
        newline = "\r\n" if "\r\n" in self.text else "\n"
        self.note_refusal(
            "llama.cpp starts at the rule `root`, and there is none. Add `root ::= ...`.",
            first.name_span,
            Correction(f"Add `{line}`", (first.span[0], first.span[0]), line + newline),
        )

    def drop_replaced_rules(self) -> tuple[Span, ...]:
        """Leaves out each rule that a later one replaces, and returns where they stood."""
        last = {rule.name: rule for rule in self.rules}
        spans = []
        for rule in self.rules:
            if last[rule.name] is not rule and not rule.broken:
                spans.append(rule.span)
                self.refuse(
                    f"llama.cpp ignores this rule, because `{rule.name}` is defined again below."
                    " Join the two with `|`, or rename one.",
                    rule.name_span,
                )
        dropped = set(spans)
        self.rules = [rule for rule in self.rules if rule.span not in dropped]
        comments, self.comments = sorted([*self.comments, *spans]), []
        for span in comments:
            if not self.comments or span[0] >= self.comments[-1][1]:
                self.comments.append(span)
        return tuple(spans)
