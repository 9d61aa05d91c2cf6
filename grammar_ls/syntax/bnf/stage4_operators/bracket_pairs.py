"""Matches bare brackets, before it is known whether they are operators or terminals."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from grammar_ls.syntax.bnf.conventions import BRACKET_ROLES
from grammar_ls.syntax.bnf.raw_rules import Lexeme, LexemeKind, RawRule

OPENERS = {")": "(", "]": "[", "}": "{"}


@dataclass(eq=False)
class BracketPair:
    """Two matching brackets, by their indices in the tokens of a rule."""

    rule: RawRule
    first: int
    last: int = 0
    has_bar: bool = False

    def token(self, index: int) -> Lexeme | None:
        return self.rule.tokens[index] if 0 <= index < len(self.rule.tokens) else None

    def text(self, index: int) -> str:
        """The text of the token at this index. Outside the body there is, as it were, a bar."""
        token = self.token(index)
        return (token.text or "|") if token else "|"

    @property
    def size(self) -> int:
        return self.last - self.first - 1

    @property
    def is_tight(self) -> bool:
        return self.rule.tokens[self.first].end == self.rule.tokens[self.first + 1].start

    @property
    def is_whole_alternative(self) -> bool:
        return self.text(self.first - 1) == self.text(self.last + 1) == "|"


def bracket_pairs(rule: RawRule) -> Iterator[BracketPair]:
    """The matching brackets of a body that have something between them."""
    open_pairs: list[BracketPair] = []
    waiting: Counter[str] = Counter()
    tokens = rule.tokens
    for index, token in enumerate(tokens):
        if token.kind is LexemeKind.BAR:
            if not token.text:
                open_pairs.clear()
                waiting.clear()
            elif open_pairs:
                open_pairs[-1].has_bar = True
        elif token.kind is not LexemeKind.MARK:
            continue
        elif token.text in BRACKET_ROLES:
            if index + 1 < len(tokens) and tokens[index + 1].kind is not LexemeKind.BAR:
                open_pairs.append(BracketPair(rule, index))
                waiting[token.text] += 1
        elif waiting[opener := OPENERS.get(token.text, "")]:
            while True:
                pair = open_pairs.pop()
                waiting[pair.text(pair.first)] -= 1
                if pair.text(pair.first) == opener:
                    break
            pair.last = index
            if pair.size and tokens[index - 1].kind is not LexemeKind.BAR:
                yield pair
