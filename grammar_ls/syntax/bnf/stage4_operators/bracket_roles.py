"""Indexes and blocks: brackets of the language described, in a file that has options and loops.

They are told by the shape of the rules. What a rule is called counts for nothing.
"""

import re
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise

from grammar_ls.base.graphs import reachable
from grammar_ls.syntax.bnf.raw_rules import Lexeme, LexemeKind, RawRule
from grammar_ls.syntax.bnf.stage4_operators.bracket_pairs import BracketPair
from grammar_ls.syntax.expressions import CharacterSet

_SYMBOLS = (LexemeKind.WORD, LexemeKind.ANGLE)
# Tokens have no rules, so their whole names are all that there is to go by.
_NAME_TOKEN = re.compile(r"(?i)id|ident|identifier|name|var|variable|array|type|标识符|标志符")
_VALUE_TOKEN = re.compile(r"(?i)expr?|expression|num|number|int|integer|index|size|表达式|整数")
_MOST_BLOCKS = 200


class BracketRoles:
    def __init__(self, rules: list[RawRule]) -> None:
        self.rules = rules
        self.searches = _MOST_BLOCKS

    def is_an_index(self, pair: BracketPair) -> bool:
        """`name [ value ]`."""
        before, first = pair.token(pair.first - 1), pair.rule.tokens[pair.first + 1]
        is_a_list = pair.text(pair.first + 2) == "{"
        if before is None or not (pair.size == 1 or is_a_list or before.text == "array"):
            return False
        if before.text + pair.text(pair.last + 1) == "[]":
            return self.is_a_value(first)
        return self._is_a_name(before) and self.is_a_value(first)

    def is_a_block(self, pair: BracketPair) -> bool:
        """As a loop, it would repeat a list, or run into the statement that holds it."""
        if not pair.is_whole_alternative:
            return False
        inside = [token.as_key for token in pair.rule.tokens[pair.first + 1 : pair.last]]
        if any(map(self._is_a_list, inside)):
            return True
        holders = self._ending_in[pair.rule.key]
        if not holders or not self.searches:
            return False
        self.searches -= 1
        return not holders.isdisjoint(reachable(inside, lambda key: self._symbols.get(key, ())))

    def is_a_value(self, token: Lexeme) -> bool:
        """An expression, which also stands in parentheses, or a number."""
        key = token.as_key
        if key not in self._alternatives:
            return bool(_VALUE_TOKEN.fullmatch(key))
        return key in self._in_parentheses or self._is_spelled_with(key, str.isdigit)

    def _is_a_name(self, token: Lexeme) -> bool:
        """An identifier: it is assigned to, called or a value itself, and begins no statement."""
        key = token.as_key
        if token.kind not in _SYMBOLS:
            return False
        if key not in self._alternatives:
            return bool(_NAME_TOKEN.fullmatch(key))
        return key in self._assigned or self._is_spelled_with(key, str.isalpha)

    def _is_spelled_with(self, key: str, test: Callable[[str], bool]) -> bool:
        """Going down its first symbols, the rule comes to a list or a range of such characters."""
        for _ in range(4):
            alternatives = [a for a in self._alternatives.get(key, ()) if a]
            if not alternatives:
                break
            firsts = [a[0] for a in alternatives]
            ranges = [t.node.ranges for t in firsts if isinstance(t.node, CharacterSet)]
            letters = [t for t in firsts if len(t.text) == 1 and test(t.text)]
            if len(letters) > 2 or any(test(chr(r[-1][1])) for r in ranges if r):
                return True
            key = next((t.as_key for t in firsts if t.as_key != key), "")
        return False

    def _is_a_list(self, key: str) -> bool:
        return any(
            len(a) == 2 and key in (a[0].as_key, a[1].as_key) and all(t.kind in _SYMBOLS for t in a)
            for a in self._alternatives.get(key, ())
        ) or (
            len(self._alternatives.get(key, ())) == 1
            and [t.text for t in self._alternatives[key][0][1:3]] == ["{", ";"]
        )

    @cached_property
    def _alternatives(self) -> dict[str, list[list[Lexeme]]]:
        found: dict[str, list[list[Lexeme]]] = {}
        for rule in self.rules:
            found.setdefault(rule.key, []).extend(rule.alternatives())
        return found

    @cached_property
    def _symbols(self) -> dict[str, set[str]]:
        return {
            key: {token.as_key for alternative in alternatives for token in alternative}
            for key, alternatives in self._alternatives.items()
        }

    @cached_property
    def _ending_in(self) -> dict[str, set[str]]:
        """For each symbol, the rules with an alternative that ends in it."""
        found = defaultdict(set)
        for key, alternatives in self._alternatives.items():
            for alternative in filter(None, alternatives):
                found[alternative[-1].as_key].add(key)
        return found

    @cached_property
    def _in_parentheses(self) -> set[str]:
        """Only where nothing is called: `( x )` begins its alternative, or follows a keyword."""
        return {
            middle.as_key
            for alternatives in self._alternatives.values()
            for a in alternatives
            for at, middle in enumerate(a[1:-1], 1)
            if (a[at - 1].text, a[at + 1].text) == ("(", ")")
            and (at == 1 or a[at - 2].as_key not in self._alternatives)
        }

    @cached_property
    def _assigned(self) -> set[str]:
        return {
            left.as_key
            for rule in self.rules
            for left, right in pairwise(rule.tokens)
            if right.text in ("=", ":=", "(")
        }
