"""Operators where terminals are bare, so that any bracket, `*`, `+` or `?` may be a terminal."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass

from grammar_ls.syntax.bnf.drafts import Draft, Kind, Token
from grammar_ls.syntax.bnf.habits import Habits
from grammar_ls.syntax.bnf.ranges import ELLIPSIS
from grammar_ls.syntax.bnf.strict_operators import BRACKETS, CLOSERS, POSTFIXES, is_operand
from grammar_ls.syntax.expressions import Literal, Prose

ROLES = {"[": "option", "{": "loop", "(": "group"}
"""The words of `brackets=`."""

_OPENERS = {")": "(", "]": "[", "}": "{"}
_INDEXED = re.compile(r"(?i)id|name|var|array|type|标识符|标志符|变量|数组")
_INDEX = re.compile(
    r"(?i)exp|num|int|index|size|digit|const|^<?[EI]>?$|表达式|整数|数字|下标|常[量数]"
)
_BLOCK = re.compile(r"(?i)block|compound|body|复合|块")
_LEADS_AN_OPTION = frozenset({",", ";", "else", "ELSE", "=", ":=", ":", "+", "-", "."})


@dataclass(eq=False)
class _Pair:
    draft: Draft
    first: int
    last: int = 0
    has_bar: bool = False

    def token(self, index: int) -> Token | None:
        return self.draft.tokens[index] if 0 <= index < len(self.draft.tokens) else None

    def text(self, index: int) -> str:
        """Outside the body there is, as it were, a bar."""
        token = self.token(index)
        return (token.text or "|") if token else "|"

    @property
    def size(self) -> int:
        return self.last - self.first - 1

    @property
    def is_whole_alternative(self) -> bool:
        return self.text(self.first - 1) == self.text(self.last + 1) == "|"


@dataclass(frozen=True)
class Brackets:
    operators: list[str]
    """The openers that were read as operators."""
    doubtful: dict[str, Token]
    """One use of each opener whose reading was a guess."""


class BareOperators:
    def __init__(self, drafts: list[Draft], habits: Habits, text: str, is_compact: bool) -> None:
        self.drafts = [d for d in drafts if any(token.kind is Kind.MARK for token in d.tokens)]
        self.habits = habits
        self.text = text
        self.is_compact = is_compact
        self.pairs: dict[str, list[_Pair]] = {opener: [] for opener in ROLES}
        for draft in self.drafts:
            self._pair_up(draft)
        tokens = [token for draft in drafts for token in draft.tokens]
        self.quoted = {
            t.node.text for t in tokens if t.kind is Kind.STRING and isinstance(t.node, Literal)
        }
        self.named = {d.tokens[0].text for d in self.drafts if len(d.tokens) == 1}
        self.marks = Counter(token.text for token in tokens if token.kind is Kind.MARK)
        self.lists_by_recursion = any(token.kind is Kind.EMPTY for token in tokens) or (
            len({draft.key for draft in drafts}) < len(drafts) - len(drafts) // 20
        )

    def _pair_up(self, draft: Draft) -> None:
        open_pairs: list[_Pair] = []
        waiting: Counter[str] = Counter()
        tokens = draft.tokens
        for index, token in enumerate(tokens):
            if token.kind is Kind.BAR:
                if not token.text:
                    open_pairs.clear()
                    waiting.clear()
                elif open_pairs:
                    open_pairs[-1].has_bar = True
            elif token.kind is not Kind.MARK:
                continue
            elif token.text in ROLES:
                if index + 1 < len(tokens) and tokens[index + 1].kind is not Kind.BAR:
                    open_pairs.append(_Pair(draft, index))
                    waiting[token.text] += 1
            elif waiting[opener := _OPENERS.get(token.text, "")]:
                while True:
                    pair = open_pairs.pop()
                    waiting[pair.text(pair.first)] -= 1
                    if pair.text(pair.first) == opener:
                        break
                pair.last = index
                if pair.size and tokens[index - 1].kind is not Kind.BAR:
                    self.pairs[opener].append(pair)

    def find(self, pinned: list[str]) -> Brackets:
        if "terminals" not in pinned:
            self._find_postfixes()
        found = Brackets([], {})
        has_loops = any(map(self._shows_a_loop, self.pairs["{"]))
        has_options = any(map(self._shows_an_option, self.pairs["["]))
        has_groups = any(self._is_repeated(pair) for pair in self.pairs["("])
        for opener, pairs in self.pairs.items():
            is_named = opener in self.named or (opener == "{" and has_loops)
            is_sure = opener in self.quoted or (is_named and self._names_its_marks())
            if is_sure:
                chosen = pairs
            elif opener == "(":
                chosen = [pair for pair in pairs if self._is_a_group(pair)]
            elif (
                has_loops
                or (has_options and (opener == "[" or not self.lists_by_recursion))
                or self._has_only_brackets()
            ):
                chosen = [pair for pair in pairs if not self._is_terminal(pair)]
                if opener == "[" and has_groups and not has_options:
                    chosen = []
            else:
                chosen = []
            if pinned:
                chosen = (chosen or pairs) if ROLES[opener] in pinned else []
            elif pairs and not is_sure and (chosen or opener != "("):
                example = (chosen or pairs)[0]
                found.doubtful[opener] = example.draft.tokens[example.first]
            for pair in chosen:
                tokens = pair.draft.tokens
                tokens[pair.first].kind, tokens[pair.first].counts = Kind.OPEN, BRACKETS[opener]
                tokens[pair.last].kind = Kind.CLOSE
            found.operators.extend([opener] if chosen else [])
        self._settle_postfixes()
        return found

    def _names_its_marks(self) -> bool:
        """As the SQL standards do, with `<left bracket> ::= [`."""
        return all(mark in self.named for mark in ("(", ")")) and self.habits.is_angled

    def _has_only_brackets(self) -> bool:
        """With no other way to say "optional", `<a> [ <b> ]` is hardly about square brackets."""
        if self.lists_by_recursion or self.is_compact:
            return False
        is_recursive = any(
            draft.key in (alternative[0].text.strip("<>"), alternative[-1].text.strip("<>"))
            for draft in self.drafts
            for alternative in draft.alternatives()
            if alternative
        )
        has_marks = any(
            mark not in "()[]{}" and not ELLIPSIS.fullmatch(mark) for mark in self.marks
        )
        is_ebnf_like = self.habits.is_angled or not self.habits.has_textbook_arrow
        return (
            is_ebnf_like
            and not self.habits.lines_are_alternatives
            and not (is_recursive and has_marks)
        )

    def _is_repeated(self, pair: _Pair) -> bool:
        following = pair.token(pair.last + 1)
        return following is not None and following.kind is Kind.POSTFIX

    def _is_a_group(self, pair: _Pair) -> bool:
        # To group a whole alternative would be pointless, so `( A | B )` is two alternatives.
        is_pointless = pair.is_whole_alternative and self.lists_by_recursion
        is_plain = self.habits.has_textbook_arrow and (self.is_compact or is_pointless)
        return self._is_repeated(pair) or (pair.has_bar and not is_plain)

    def _shows_a_loop(self, pair: _Pair) -> bool:
        first, last = pair.text(pair.first + 1), pair.text(pair.last - 1)
        repeats_neighbour = last == pair.text(pair.first - 1) and last not in CLOSERS.values()
        return (
            pair.has_bar
            or self._is_repeated(pair)
            or (pair.size > 1 and first in (",", ";", "+", "*", "."))
            or (repeats_neighbour and not self.is_compact)
        )

    def _shows_an_option(self, pair: _Pair) -> bool:
        first = pair.text(pair.first + 1)
        inner = pair.token(pair.last - 1)
        is_nested = first in ("[", "{") and not self.lists_by_recursion
        ends_in_ellipsis = inner is not None and inner.kind is Kind.POSTFIX
        return pair.has_bar or first in _LEADS_AN_OPTION or is_nested or ends_in_ellipsis

    def _is_terminal(self, pair: _Pair) -> bool:
        """An index or a block of the language described, beside real options and loops."""
        if pair.has_bar or self._is_repeated(pair):
            return False
        before, first = pair.text(pair.first - 1), pair.text(pair.first + 1)
        if pair.is_whole_alternative and pair.size == 1 and first.strip("<>") == pair.draft.key:
            return True
        if pair.text(pair.first) == "[":
            return pair.size == 1 and bool(_INDEXED.search(before) and _INDEX.search(first))
        if self._shows_a_loop(pair):
            return False
        wraps_loop = first in ("{", "[") and pair.text(pair.last - 1) in ("}", "]")
        is_block = pair.is_whole_alternative and bool(_BLOCK.search(pair.draft.key))
        return wraps_loop or is_block or before in (")", "else", "do")

    def _find_postfixes(self) -> None:
        closers = {
            pair.draft.tokens[pair.last]: pair for pairs in self.pairs.values() for pair in pairs
        }
        spaced: list[Token] = []
        for draft in self.drafts:
            siblings = {token.text for token in draft.tokens if token.kind is Kind.MARK}
            for alternative in draft.alternatives():
                has_colon = any(token.text == ":" for token in alternative)
                for index, token in enumerate(alternative[1:], 1):
                    if token.kind is not Kind.MARK:
                        continue
                    previous = alternative[index - 1]
                    pair = closers.get(previous)
                    if not pair and not is_operand(previous):
                        continue
                    if ELLIPSIS.fullmatch(token.text):
                        if (
                            token.text != ".."
                            and (pair or previous.kind is Kind.ANGLE or self._is_name(previous))
                            and (pair or self.habits.is_angled)
                        ):
                            token.kind, token.counts = Kind.POSTFIX, (1, None)
                    elif token.text not in POSTFIXES or (token.text == "?" and has_colon):
                        continue
                    elif previous.end < token.start:
                        is_last = index + 1 == len(alternative)
                        if token.text == "?" or (pair and pair.has_bar and is_last):
                            spaced.append(token)
                    elif self._is_postfix(draft, alternative, index, pair, siblings):
                        token.kind, token.counts = Kind.POSTFIX, POSTFIXES[token.text]
        is_habit = len(spaced) > 2 and len(spaced) >= self.marks["?"] - 1
        for token in spaced:
            if token.text != "?" or is_habit:
                token.kind, token.counts = Kind.POSTFIX, POSTFIXES[token.text]

    def _is_name(self, token: Token) -> bool:
        return token.kind is Kind.WORD and (len(token.text) > 1 or token.text in self.habits.names)

    def _is_postfix(
        self,
        draft: Draft,
        alternative: list[Token],
        index: int,
        pair: _Pair | None,
        siblings: set[str],
    ) -> bool:
        """For a `?`, `*` or `+` that touches what is before it."""
        token, previous = alternative[index], alternative[index - 1]
        following = alternative[index + 1] if index + 1 < len(alternative) else None
        if pair and pair.has_bar:
            return True
        if (
            following
            and following.start == token.end
            and following.text not in (*_OPENERS, ";", ",")
        ):
            return token.text == "?" and self.habits.is_angled
        if previous.text.strip("<>") == draft.key and index == 1:
            return False
        if self.is_compact or (pair and pair.size == 1 and pair.text(pair.first + 1) == draft.key):
            return False
        is_infix = following is not None and len(alternative) == 3 and index == 1
        return not (is_infix and token.text != "?" and bool(siblings & {"-", "/"}))

    def _settle_postfixes(self) -> None:
        for draft in self.drafts:
            previous = None
            for token in draft.tokens:
                if token.kind is Kind.POSTFIX and token.text != "opt" and not is_operand(previous):
                    token.kind = Kind.MARK
                previous = token
            for alternative in draft.alternatives():
                if len(alternative) == 1 < len(draft.tokens) and alternative[0].text in ("…", "……"):
                    [token] = alternative
                    spelling = self.text[token.start : token.end]
                    token.kind, token.node = Kind.SYMBOL, Prose(spelling, spelling, token.span)
