"""From tokens whose meaning is settled to the body of a rule."""

from grammar_ls.base import charsets
from grammar_ls.base.charsets import Ranges
from grammar_ls.base.limits import MAX_NESTING, MAX_REPEAT_COUNT
from grammar_ls.syntax.bnf.quirks import rex
from grammar_ls.syntax.bnf.raw_rules import Counts, Lexeme, LexemeKind, RawRule
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.bnf.stage4_operators.ebnf import CLOSERS
from grammar_ls.syntax.expressions import (
    Annotation,
    AnnotationKind,
    CharacterSet,
    Choice,
    Difference,
    Expression,
    Literal,
    Name,
    Prose,
    Repeat,
    Sequence,
    Span,
)
from grammar_ls.syntax.tree import ErrorKind, Fault, ReadError

_ENDS_A_SEQUENCE = (
    LexemeKind.BAR,
    LexemeKind.CLOSE,
    LexemeKind.NEXT_ARGUMENT,
    LexemeKind.LAST_ARGUMENT,
)


class BodyParser:
    """Recursive descent. After a fault, the rest of the body becomes one opaque symbol."""

    def __init__(self, source: GrammarText) -> None:
        self.source = source
        self.conventions = source.conventions
        self.key = ""
        self.pending: list[Lexeme] = []
        """The tokens not yet read, the next one last."""
        self.end = 0
        """Where the last token read ends."""
        self.height = 0
        """How deeply brackets and operators are nested in the last node read."""

    def body(self, rule: RawRule) -> tuple[Choice, ReadError | None]:
        self.key, self.pending, self.end = rule.key, rule.tokens[::-1], rule.body_start
        alternatives: list[Sequence] = []
        items: list[Expression] = []
        try:
            self._choice(alternatives, items, 0)
            if self.pending:
                closer = self.pending[-1]
                items += alternatives.pop().items
                raise Fault(
                    f"`{closer.text}` closes no bracket. Expected a symbol, `|` or the rule's end.",
                    closer.span,
                )
        except Fault as fault:
            read_to = (
                items[-1].span[1] if items else alternatives[-1].span[1] if alternatives else 0
            )
            rest = [t for t in rule.tokens if t.start >= read_to and t.kind is not LexemeKind.BAR]
            span = (rest[0].start if rest else rule.body_end, rule.body_end)
            spelling = self.source.spelling(span)
            items.append(Prose(" ".join(spelling.split()) or "…", spelling or "…", span))
            alternatives.append(Sequence(tuple(items), (items[0].span[0], span[1])))
            return Choice(tuple(alternatives), (alternatives[0].span[0], span[1])), fault.error
        return Choice(
            tuple(alternatives), (alternatives[0].span[0], alternatives[-1].span[1])
        ), None

    def _take(self) -> Lexeme:
        token = self.pending.pop()
        self.end = token.end
        return token

    def _next_is(self, kind: str) -> bool:
        return bool(self.pending) and self.pending[-1].kind is kind

    def _choice(self, alternatives: list[Sequence], items: list[Expression], depth: int) -> None:
        """Fills lists of the caller's, so that what was read outlives a fault."""
        pending = self.pending
        height = 0
        while True:
            start = end = -1
            while pending and pending[-1].kind not in _ENDS_A_SEQUENCE:
                if pending[-1].kind is LexemeKind.COMMA:
                    if self._take().text == "^":
                        end = self.end
                    continue
                start = pending[-1].start if start < 0 else start
                if pending[-1].kind is LexemeKind.EMPTY:
                    self._take()
                    while self._next_is(LexemeKind.POSTFIX):
                        self._take()
                else:
                    items.append(self._term(depth))
                    height = max(height, self.height)
                end = self.end
            alternatives.append(
                Sequence(tuple(items), (start, end) if start >= 0 else (self.end, self.end))
            )
            items.clear()
            if not self._next_is(LexemeKind.BAR):
                self.height = height
                return
            self._take()

    def _term(self, depth: int) -> Expression:
        node = self._factor(depth)
        while self._next_is(LexemeKind.MINUS):
            height = self.height
            minus = self._take()
            removed = self._operand_of(minus, depth)
            node = Difference(node, removed, (node.span[0], self.end))
            self._grow(max(height, self.height), minus)
        return node

    def _operand_of(self, operator: Lexeme, depth: int) -> Expression:
        if not self.pending or self.pending[-1].kind in (*_ENDS_A_SEQUENCE, LexemeKind.COMMA):
            raise Fault(f"Expected a symbol after `{operator.text}`.", operator.span)
        return self._factor(depth)

    def _factor(self, depth: int) -> Expression:
        token = self._take()
        self.height = 0
        if token.node is not None:
            node = token.node
        elif token.kind is LexemeKind.WORD:
            node = self._word(token)
        elif token.kind is LexemeKind.OPEN:
            node = self._bracketed(token, depth + 1)
        elif token.kind is LexemeKind.TEMPLATE:
            node = self._template_use(token, depth + 1)
        elif token.kind is LexemeKind.PREFIX:
            node = self._prefixed(token, depth + 1)
        elif token.kind is LexemeKind.EMPTY:
            node = Choice((Sequence((), token.span),), token.span)
        elif token.error:
            raise Fault(token.error.message, token.error.span)
        elif token.kind is not LexemeKind.MARK:
            raise Fault(f"Expected a symbol before `{token.text}`.", token.span)
        elif token.text == rex.END_OF_INPUT and self.conventions.is_quoted:
            node = Name(rex.END_OF_INPUT, rex.END_OF_INPUT, token.span)
        else:
            node = Literal(token.text, self.source.spelling(token.span), token.span)
        pending = self.pending
        while pending and pending[-1].kind is LexemeKind.POSTFIX:
            operator = self._take()
            node = self._repeat(node, operator, (token.start, self.end))
        return node

    def _word(self, token: Lexeme) -> Name | Literal:
        source, conventions, word, span = self.source, self.conventions, token.text, token.span
        spelling = source.text[token.start : token.end]
        if word in source.bare_names:
            return Name(source.names[word], spelling, span)
        if conventions.is_quoted and word.isdigit():
            return Literal(word, spelling, span)
        if not conventions.is_angled:
            return Name(word if spelling.isascii() else " ".join(spelling.split()), spelling, span)
        # Beside quoted terminals, a bare `digit` is `<digit>` with its brackets forgotten.
        if conventions.is_quoted and word in source.names and word != self.key:
            return Name(source.names[word], spelling, span)
        return Literal(word, spelling, span)

    def _bracketed(self, opener: Lexeme, depth: int) -> Expression:
        self._check_nesting(depth, opener)
        alternatives: list[Sequence] = []
        self._choice(alternatives, [], depth)
        closer = CLOSERS[opener.text]
        if not self.pending:
            raise Fault(f"This `{opener.text}` is never closed. Expected `{closer}`.", opener.span)
        found = self._take()
        if found.text != closer:
            raise Fault(
                f"Expected `{closer}` to close `{opener.text}`, but found `{found.text}`.",
                found.span,
            )
        group = Choice(tuple(alternatives), (opener.start, self.end))
        if opener.counts is None:
            self._grow(self.height, opener)
            return group
        return self._repeat(group, opener, group.span)

    def _template_use(self, use: Lexeme, depth: int) -> Name:
        self._check_nesting(depth, use)
        arguments: list[Expression] = []
        height = 0
        while not arguments or self._take().kind is LexemeKind.NEXT_ARGUMENT:
            parts: list[Sequence] = []
            self._choice(parts, [], depth)
            if not self.pending or self._next_is(LexemeKind.CLOSE):
                raise Fault(f"The brackets in the arguments of `{use.text}` do not pair.", use.span)
            height = max(height, self.height)
            is_one_item = len(parts) == len(parts[0].items) == 1
            span = (parts[0].span[0], parts[-1].span[1])
            arguments.append(parts[0].items[0] if is_one_item else Choice(tuple(parts), span))
        self._grow(height, use)
        span = (use.start, use.end - 1)
        return Name(self.source.names[use.text], self.source.spelling(span), span, tuple(arguments))

    def _prefixed(self, operator: Lexeme, depth: int) -> Expression:
        self._check_nesting(depth, operator)
        operand = self._operand_of(operator, depth)
        span = (operator.start, self.end)
        if operator.counts:
            return self._repeat(operand, operator, span)
        looks_ahead = operator.text == "&" or (
            operator.text == "!"
            and bool(self.pending)
            and self.pending[-1].kind not in _ENDS_A_SEQUENCE
        )
        if looks_ahead or (self.conventions.tool and self.conventions.tool.is_peg):
            return Annotation(AnnotationKind.PREDICATE, self.source.spelling(span), span)
        if (
            isinstance(operand, Repeat)
            and operand.item.span[0] == operand.span[0] != operand.span[1]
        ) and operand.item.span != operand.span:
            negated = self._negated(operand.item, (operator.start, operand.item.span[1]))
            return Repeat(negated, operand.least, operand.most, span)
        return self._negated(operand, span)

    def _negated(self, operand: Expression, span: Span) -> Expression:
        spelling = self.source.spelling(span)
        if ranges := _characters(operand):
            return CharacterSet(charsets.complement(ranges), spelling, span)
        return Prose(" ".join(spelling.split()), spelling, span)

    def _repeat(self, item: Expression, operator: Lexeme, span: Span) -> Repeat:
        least, most = operator.counts or Counts(1, 1)
        if max(least, most or 0) > MAX_REPEAT_COUNT:
            message = (
                f"This count is over the limit of {MAX_REPEAT_COUNT:,}. Use a loop with no bound."
            )
            raise Fault(message, operator.span, ErrorKind.LIMIT)
        if most is not None and most < least:
            raise Fault("Expected the smaller count first.", operator.span)
        self._grow(self.height, operator)
        return Repeat(item, least, most, span)

    def _grow(self, height: int, operator: Lexeme) -> None:
        self.height = height + 1
        self._check_nesting(self.height, operator)

    @staticmethod
    def _check_nesting(depth: int, operator: Lexeme) -> None:
        if depth > MAX_NESTING:
            message = (
                f"Brackets and operators are nested past the limit of {MAX_NESTING} here."
                " Move a part to a rule of its own."
            )
            raise Fault(message, operator.span, ErrorKind.LIMIT)


def _characters(node: Expression) -> Ranges:
    """The characters of a node that is a choice of single characters. Empty for any other."""
    match node:
        case CharacterSet():
            return node.ranges
        case Literal() if len(node.text) == 1:
            return charsets.of_characters(node.text)
        case Choice():
            parts = [
                _characters(a.items[0]) if len(a.items) == 1 else () for a in node.alternatives
            ]
            return charsets.normalized(r for part in parts for r in part) if all(parts) else ()
    return ()
