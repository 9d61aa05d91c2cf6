"""The right-hand sides of ANTLR 4's parser and lexer rules."""

import re
from dataclasses import replace

from grammar_ls.base import charsets
from grammar_ls.base.charsets import Ranges
from grammar_ls.syntax.dialects.antlr import ANY_TOKEN
from grammar_ls.syntax.dialects.antlr.outline import AntlrOutline, LexerCommand
from grammar_ls.syntax.dialects.antlr.refusals.escapes import escape_refusals
from grammar_ls.syntax.dialects.antlr.refusals.placement import negation_refusal
from grammar_ls.syntax.dialects.antlr.sets import (
    ESCAPES,
    character_set,
    in_both_cases,
)
from grammar_ls.syntax.dialects.shared.code import HostLanguage, code_end
from grammar_ls.syntax.dialects.shared.cursor import LINE_START
from grammar_ls.syntax.dialects.shared.reader import POSTFIX_BOUNDS, DialectReader
from grammar_ls.syntax.escapes import CLASS, QUOTED, SINGLE_QUOTED
from grammar_ls.syntax.expressions import (
    AnnotationKind,
    CharacterSet,
    Choice,
    Difference,
    Expression,
    Literal,
    Name,
    Prose,
    Sequence,
    Span,
)
from grammar_ls.syntax.tree import Fault

NAME = re.compile(r"[^\W\d]\w*+")

_COMMENT = r"//[^\r\n]*+|/\*(?s:.*?)\*/"
_HEAD = (
    rf"(?:fragment\s++{NAME.pattern}|{NAME.pattern}(?:\s++|{_COMMENT})*+"
    r"(?::(?!:)|(?:returns|locals)\s*+\[|@\w++\s*+\{))"
)
HEAD = re.compile(_HEAD)

_STRING = re.compile(SINGLE_QUOTED)
_LABEL = re.compile(rf"{NAME.pattern}\s*+\+?=")
_ELEMENT_OPTIONS = re.compile(rf"<(?:{QUOTED.pattern}|\{{[^{{}}]*+\}}|[\w\s=,.-])*+>")
_BLOCK_OPTIONS = re.compile(r"(?:options\s*+\{[^{}]*+\}\s*+)?:")
_COMMAND_ARGUMENT = re.compile(r"\w++")
_SHOWN_CHANNELS = ("0", "DEFAULT_TOKEN_CHANNEL")


class AntlrRuleReader(DialectReader):
    # ANTLR takes a lone `/` for a comment too.
    COMMENT = re.compile(rf"{_COMMENT}|(?P<unclosed>/\*(?s:.*))|/")
    RESTART = re.compile(
        rf"(?P<passed>{_COMMENT}|{SINGLE_QUOTED}|\{{[^{{}}]*+\}})"
        rf"|(?:{LINE_START}|(?<=;))[ \t]*+(?:{_HEAD}|mode\s++\w++\s*+;)"
    )

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.in_lexer_rule = self.ignores_case = self.is_skipped = False
        self.rule_name = ""
        self.mentions: list[Name] = []
        self.outline = AntlrOutline()

    def code(self, brackets: str = "{}") -> Span:
        start = self.at
        if self.peek() != brackets[0]:
            raise self.expected(f"`{brackets[0]}`")
        end = code_end(self.text, self.at, HostLanguage.ANY, brackets)
        self.take_code(end, brackets[0], brackets[1])
        return start, self.end

    def read_item(self, items: list[Expression]) -> bool:
        start = self.at
        if kind := self._take_annotation():
            items.append(self.annotation(kind, start))
            return True
        if not (item := self._operand()):
            return False
        parts, after = [item], self.at
        if not self.fault and self._take_arguments(item):
            parts.append(self.annotation(AnnotationKind.OTHER, after))
        if not self.fault and (bounds := POSTFIX_BOUNDS.get(self.peek())):
            span = (start, self.end)
            operand = Choice((Sequence(tuple(parts), span),), span) if parts[1:] else item
            self.advance(self.at + 1)
            greedy = not self.take_mark("?")
            parts = [self.repeated(operand, *bounds, (start, self.end), greedy)]
        items += parts
        return True

    def _take_arguments(self, item: Expression) -> bool:
        start = self.at
        if isinstance(item, Name) and not self.in_lexer_rule and self.peek() == "[":
            self.code("[]")
        self.take(_ELEMENT_OPTIONS)
        return self.at > start

    def _take_annotation(self) -> AnnotationKind | None:
        if self.peek() == "{":
            self.code()
            if not self.take_mark("?"):
                return AnnotationKind.ACTION
            self.take(_ELEMENT_OPTIONS)
            return AnnotationKind.PREDICATE
        if self.take_mark("#"):
            self.expect_name(NAME, "a name after `#`")
            return AnnotationKind.ALIAS
        if self.take_mark("->"):
            self._command()
            while self.take_mark(","):
                self._command()
            return AnnotationKind.COMMAND
        if self.take(_LABEL):
            return AnnotationKind.LABEL
        opens_block = self.text[self.end - 1] == "("
        if self.take(_ELEMENT_OPTIONS) or (opens_block and self.take(_BLOCK_OPTIONS)):
            return AnnotationKind.OTHER
        return None

    def _command(self) -> None:
        name = self.expect_name(NAME, "a lexer command such as `skip`")
        command, argument = name.name, None
        self.is_skipped |= command == "skip"
        if self.take_mark("("):
            argument = self.expect_name(_COMMAND_ARGUMENT, "a name or a number")
            self.expect_mark(")")
            self.is_skipped |= command == "channel" and argument.name not in _SHOWN_CHANNELS
            if command == "type" and not argument.name.isdigit():
                self.mentions.append(argument)
        span = (name.span[0], self.end)
        self.outline.commands.append(LexerCommand(name, argument, span, self.rule_name))

    def _operand(self) -> Expression | None:
        start, mark = self.at, self.peek()
        if mark == "(":
            return self.group(")")
        if mark == "'":
            return self._literal_or_range()
        if mark == "~":
            return self._negation()
        if mark == '"':
            raise Fault("ANTLR has no double quotes. Write `'`.", (start, start + 1))
        if mark == "[":
            if not self.in_lexer_rule:
                message = "Only a lexer rule, whose name starts with a capital, can hold a set."
                raise Fault(message, (start, start + 1))
            match = self.take_closed(CLASS, "set", "]")
            self.add_refusals(*escape_refusals(match[0], match.start()))
            return character_set(match[0], match.span(), self.ignores_case)
        if self.take_mark("."):
            if self.in_lexer_rule:
                return CharacterSet(charsets.ANY, ".", (start, self.end))
            return Prose(ANY_TOKEN, ".", (start, self.end))
        return None if self.sees(HEAD) else self.take_name(NAME)

    def _literal(self) -> Literal:
        if self.peek() != "'":
            raise self.expected("a literal")
        match = self.take_closed(_STRING, "literal", "'")
        self.add_refusals(*escape_refusals(match[0], match.start()))
        if not (text := ESCAPES.decoded(match[0][1:-1], match.span())):
            raise Fault("ANTLR has no empty literal. Leave the alternative empty.", match.span())
        ignores_case = self.ignores_case and text.lower() != text.upper()
        return Literal(text, match[0], match.span(), ignores_case)

    def _literal_or_range(self) -> Expression:
        first = self._literal()
        if not self.take_mark(".."):
            return first
        node = self.character_range(first, self._literal())
        return replace(node, ranges=in_both_cases(node.ranges)) if self.ignores_case else node

    def _negation(self) -> Expression:
        start = self.at
        with self.nested():
            self.take_mark("~")
            if not (removed := self._operand()):
                raise self.expected("a set after `~`")
        span = (start, self.end)
        spelling = self.text[start : self.end]
        if not self.fault and (refusal := negation_refusal(removed, self.in_lexer_rule, span)):
            self.add_refusals(refusal)
        if not self.in_lexer_rule:
            return Difference(Prose(ANY_TOKEN, spelling, span), removed, span)
        if (ranges := _characters(removed)) is None:
            return Difference(CharacterSet(charsets.ANY, "", (start, start + 1)), removed, span)
        return CharacterSet(charsets.complement(ranges), spelling, span)


def _characters(node: Expression) -> Ranges | None:
    match node:
        case CharacterSet():
            return node.ranges
        case Literal(text=text) if len(text) == 1:
            return charsets.either_case(text) if node.ignores_case else charsets.of_characters(text)
        case Choice():
            found: list[tuple[int, int]] = []
            for alternative in node.alternatives:
                ranges = _characters(alternative.items[0]) if len(alternative.items) == 1 else None
                if ranges is None:
                    return None
                found += ranges
            return charsets.normalized(found)
    return None
