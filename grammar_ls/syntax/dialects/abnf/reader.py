"""Reads ABNF, also as it comes when pasted from the pages of an RFC."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import cache

from grammar_ls.base import charsets
from grammar_ls.syntax.dialects.abnf.rfc_text import HEAD, NAME, PAGE_BREAK, RfcText
from grammar_ls.syntax.dialects.shared.imports import used_from
from grammar_ls.syntax.dialects.shared.line_reader import LineReader
from grammar_ls.syntax.escapes import character, checked_range, parse_count
from grammar_ls.syntax.expressions import (
    CharacterSet,
    Choice,
    Expression,
    Literal,
    Prose,
    Repeat,
    Sequence,
    Span,
    names_in,
)
from grammar_ls.syntax.notations import Notation
from grammar_ls.syntax.rereading.window import Window
from grammar_ls.syntax.tree import Fault, ReadOptions, Rule, SyntaxTree

# None uses another, so a file that redefines one leaves the rest as they are.
_CORE_RULES = """
ALPHA = %x41-5A / %x61-7A
BIT = "0" / "1"
CHAR = %x01-7F
CR = %x0D
CRLF = %x0D.0A
CTL = %x00-1F / %x7F
DIGIT = %x30-39
DQUOTE = %x22
HEXDIG = %x30-39 / %x41-46 / %x61-66
HTAB = %x09
LF = %x0A
LWSP = *( [ %x0D.0A ] ( %x20 / %x09 ) )
OCTET = %x00-FF
SP = %x20
VCHAR = %x21-7E
WSP = %x20 / %x09
"""

_QUOTE_MARK = '<">'
"""RFC 822 and 2616 define it as if it were a name. Here it is a description like any other."""
_STRING = re.compile(r'(%[sSiI])?"([^"\r\n]*+)"')
_SINGLE_QUOTED = re.compile(r"'([^'\r\n]*+)'")
_VALUE = re.compile(r"%([bdx])([0-9a-f]++(?:-[0-9a-f]++|(?:\.[0-9a-f]++)*+))(?![^\W_])", re.I)
_BASES = {"b": 2, "d": 10, "x": 16}
_PROSE = re.compile(rf"<(?:{_QUOTE_MARK}|[^>\r\n]|[\r\n](?![ \t]*+{HEAD})){{0,2000}}+>")
_COUNTS = re.compile(r"([0-9]*+)([*#])([0-9]*+)|[0-9]++")
_MISTYPED_HEAD = re.compile(rf"{NAME}[ \t]*+:[ \t]++[\"%(\[*0-9]")
_OLD_ARROW = re.compile(r"::?=")
_BLANK_LINE = re.compile(r"(?:\r\n?+|\n)[ \t\f]*+[\r\n]")


def read(text: str, options: ReadOptions) -> SyntaxTree:
    return _read(text, ())


def read_window(tree: SyntaxTree, window: Window, options: ReadOptions) -> SyntaxTree:
    return _read(window.text, window.known)


def _read(text: str, known: Iterable[str]) -> SyntaxTree:
    reader = _AbnfReader(text)
    reader.statements()
    _unify_case(reader.rules, known)
    _remark_on_lone_additions(reader)
    usual = reader.traits.usual_style
    style = replace(usual, arrow=reader.first_arrow or "=", bar=reader.first_bar or "/")
    imported = used_from(built_in_rules(), reader.rules)
    return reader.tree(style=style, imported=imported, left_out=tuple(reader.prose))


@cache
def built_in_rules() -> tuple[Rule, ...]:
    """The core rules of RFC 5234, such as `ALPHA`."""
    reader = _AbnfReader(_CORE_RULES)
    reader.statements()
    return tuple(reader.rules)


def _remark_on_lone_additions(reader: _AbnfReader) -> None:
    """It is no refusal, since an RFC may add to a rule of another."""
    additions = {rule for rule in reader.rules if reader.text.startswith("=/", rule.arrow_span[0])}
    defined = {rule.name for rule in (*built_in_rules(), *reader.rules) if rule not in additions}
    for rule in reader.rules:
        if rule.name not in defined:
            message = (
                f"`=/` adds to `{rule.name}`, but this file does not define it with `=`."
                " Only the alternatives here are analysed."
            )
            reader.remark(message, rule.arrow_span)


def _unify_case(rules: list[Rule], known: Iterable[str]) -> None:
    """Gives every use of a name the case of its first definition, or else of its first use."""
    names = {name.lower(): name for name in known}
    for rule in rules:
        rule.name = names.setdefault(rule.name.lower(), rule.name)
    for rule in built_in_rules():
        names.setdefault(rule.name.lower(), rule.name)
    for rule in rules:
        for use in names_in(rule.shape):
            use.name = names.setdefault(use.name.lower(), use.name)


class _AbnfReader(LineReader):
    NOTATION = Notation.ABNF
    COMMENT = re.compile(
        rf"(?:;|```|<CODE (?:BEGINS|ENDS)>|{_QUOTE_MARK}[ \t]*+=)[^\r\n]*+|{PAGE_BREAK}"
    )
    NAME = re.compile(NAME)
    HEAD = re.compile(HEAD)
    HOW_TO_CONTINUE = "Indent a line that continues a rule."

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.bars = "/|"
        self.first_bar = ""
        self.first_arrow = ""
        self.prose: list[Span] = []
        self._margin = 0
        self._rfc = RfcText(text)

    def statement(self) -> None:
        self._margin = self.column()
        if not self.sees(self.HEAD) and (end := self._end_of_prose()):
            self.comments.append((self.at, end))
            self.prose.append((self.at, end))
            self.advance(end)
        else:
            super().statement()

    def _end_of_prose(self, may_be_names: bool = False) -> int | None:
        """Where the RFC's own words at the cursor end, if that is what they are."""
        if self.sees(_MISTYPED_HEAD) or self.peek() in "/|":
            return None
        return self._rfc.end_of_prose(self.at, may_be_names)

    def continues(self) -> bool:
        if self.sees(_MISTYPED_HEAD):
            return False
        is_deeper = self.column() > self._margin
        is_adjacent = not _BLANK_LINE.search(self.text, self.end, self.at)
        if is_deeper and is_adjacent:
            return True
        is_open = self.depth > 0 or self.text[self.end - 1] in "=/|"
        if not (is_deeper or is_open or self._margin):
            return False
        if not (is_deeper or is_open or is_adjacent):
            return False
        return not self._end_of_prose(may_be_names=True)

    def is_stranded(self) -> bool:
        if self.sees(self.HEAD) or self.sees(_MISTYPED_HEAD) or self._end_of_prose():
            return False
        return not self.sees(self.NAME) or self.continues()

    def take_arrow(self) -> bool:
        if old := self.take(_OLD_ARROW):
            self.remark(f"Since RFC 2234, ABNF writes `=` for `{old[0]}`.", old.span())
        self.first_arrow = self.first_arrow or (old[0] if old else "=")
        return bool(old) or self.take_mark("=/") or self.take_mark("=")

    def sequence(self) -> Sequence:
        start = self.at
        sequence = super().sequence()
        if self.at == start and not self.fault and (self.peek() in "/|)]" or self.on_new_line()):
            message = 'Nothing follows this, so it is taken as empty. ABNF writes that as `""`.'
            self.note_refusal(message, self.last_character)
        return sequence

    def take_bar(self) -> bool:
        start, mark = self.at, self.peek()
        if not self.depth and self.on_new_line() and self.take_mark("=/"):
            return True
        if not super().take_bar():
            return False
        self.first_bar = self.first_bar or mark
        if mark == "|":
            self.remark("Since RFC 2234, ABNF writes `/` for `|`.", (start, start + 1))
        return True

    def element(self) -> Expression | None:
        start = self.at
        if not (counts := self.take(_COUNTS)):
            return self._operand()
        if (self.on_new_line() and self.sees(self.HEAD)) or not (item := self._operand()):
            message = f"Expected something to repeat after `{counts[0]}`. In ABNF it comes first."
            raise Fault(message, counts.span())
        is_postfix = not self.text[start - 1].isspace() and self.text[start - 1] not in "=/|(["
        if is_postfix and counts[0] == "*":
            message = (
                "In ABNF, `*` repeats what comes after it. To repeat the part before it, move"
                " the `*` in front of that part. Otherwise put a space before the `*`."
            )
            self.refuse(message, counts.span())
        least, mark, most = counts.groups() if counts[2] else (counts[0], "*", counts[0])
        repeat = self.repeated(
            item, parse_count(least), parse_count(most) if most else None, (start, self.end)
        )
        return _comma_separated(repeat, counts.span()) if mark == "#" else repeat

    def _operand(self) -> Expression | None:
        mark = self.peek()
        if mark == "(":
            return self.group(")")
        if mark == "[":
            return self.option()
        if mark == "<":
            match = self.take_closed(_PROSE, "description", ">")
            return Prose(" ".join(match[0][1:-1].split()), match[0], match.span())
        if mark == '"' or self.sees(_STRING):
            match = self.take_closed(_STRING, "string", '"')
            text, is_exact = match[2], match[1] in ("%s", "%S")
            ignores_case = not is_exact and bool(re.search("[A-Za-z]", text))
            return self.string(text, match, ignores_case)
        if mark == "%":
            return self._value()
        if mark == "'":
            match = self.take_closed(_SINGLE_QUOTED, "string", "'")
            message = 'ABNF has no single quotes. Write `%s"a"` for a string that keeps its case.'
            self.note_refusal(message, match.span())
            return self.string(match[1], match)
        return self.take_name(self.NAME)

    def _value(self) -> Expression:
        if not (match := self.take(_VALUE)):
            message = "Expected a value such as `%x41`, `%x30-39` or `%d13.10`."
            raise Fault(message, self.next_character)
        if self.at == self.end and self.text.startswith(("-%", ".."), self.at):
            message = "A range is written with one `%` and a hyphen, as in `%x30-39`."
            raise Fault(message, (match.start(), self.at + 1))
        base, span = _BASES[match[1].lower()], match.span()
        try:
            numbers = [int(digits, base) for digits in re.split(r"[.-]", match[2])]
        except ValueError:
            raise Fault(f"`%{match[1]}` takes numbers in base {base}.", span) from None
        if "-" not in match[2]:
            return Literal("".join(character(n, span) for n in numbers), match[0], span)
        last = chr(min(numbers[1], charsets.LAST_CODE_POINT))
        return CharacterSet(
            (checked_range(character(numbers[0], span), last, span),), match[0], span
        )


def _comma_separated(repeat: Repeat, mark: Span) -> Expression:
    """What `1#item` means in the RFCs on HTTP, as a sender must write it."""
    if repeat.most is not None and repeat.most <= 1:
        return repeat
    span = repeat.span
    blank = CharacterSet(charsets.of_characters(" \t"), "(%x20 / %x09)", mark)
    space = Repeat(blank, 0, None, mark)
    another = Choice(
        (Sequence((space, Literal(",", '","', mark), space, repeat.item), span),), span
    )
    most = repeat.most and repeat.most - 1
    others = Repeat(another, max(0, repeat.least - 1), most, span)
    whole = Choice((Sequence((repeat.item, others), span),), span)
    return whole if repeat.least else Repeat(whole, 0, 1, span)
