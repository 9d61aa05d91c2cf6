"""Brackets where terminals are bare: `[ else S ]` is an option, but `id [ E ]` is an index."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from grammar_ls.syntax.bnf.conventions import BRACKET_ROLES, Conventions
from grammar_ls.syntax.bnf.patterns import ELLIPSIS
from grammar_ls.syntax.bnf.raw_rules import Lexeme, LexemeKind, RawRule
from grammar_ls.syntax.bnf.stage4_operators.bare_postfixes import postfix_tokens
from grammar_ls.syntax.bnf.stage4_operators.bracket_pairs import OPENERS, BracketPair, bracket_pairs
from grammar_ls.syntax.bnf.stage4_operators.bracket_roles import BracketRoles
from grammar_ls.syntax.bnf.stage4_operators.ebnf import BRACKETS, POSTFIXES
from grammar_ls.syntax.expressions import CharacterSet, Literal, Prose

_LEADS_AN_OPTION = frozenset({",", ";", "else", "ELSE", "=", ":=", ":", "+", "-", "."})


@dataclass(frozen=True)
class DetectedBrackets:
    operators: dict[str, list[BracketPair]]
    """For each opener that seems to be an operator, the pairs in which it is one."""
    doubtful: dict[str, Lexeme]
    """One use of each opener whose reading is a guess."""


class BareBrackets:
    """The pairs of brackets in a file, and the evidence for reading them as operators."""

    def __init__(self, rules: list[RawRule], conventions: Conventions) -> None:
        self.rules = [r for r in rules if any(token.kind is LexemeKind.MARK for token in r.tokens)]
        self.conventions = conventions
        self.roles = BracketRoles(rules)
        self.pairs: dict[str, list[BracketPair]] = {opener: [] for opener in BRACKET_ROLES}
        for rule in self.rules:
            for pair in bracket_pairs(rule):
                self.pairs[pair.text(pair.first)].append(pair)
        tokens = [token for rule in rules for token in rule.tokens]
        self.quoted = {
            t.node.text
            for t in tokens
            if t.kind is LexemeKind.STRING and isinstance(t.node, Literal)
        }
        self.named = {r.tokens[0].text for r in self.rules if len(r.tokens) == 1}
        self.marks = Counter(token.text for token in tokens if token.kind is LexemeKind.MARK)
        has_empty_rule = any(not rule.tokens for rule in rules)
        self.spells_empty = has_empty_rule or any(
            token.kind is LexemeKind.EMPTY for token in tokens
        )
        self.lists_by_recursion = self.spells_empty or (
            len({rule.key for rule in rules}) < len(rules) - len(rules) // 20
        )

    def detect(self) -> DetectedBrackets:
        """Postfixes are evidence, so they must be marked first."""
        found = DetectedBrackets({}, {})
        readings = {"[": self._options(), "{": self._loops(), "(": self._groups()}
        readings |= self._tight_pairs()
        for opener, pairs in self.pairs.items():
            is_named = opener in self.named or (opener == "{" and bool(readings[opener]))
            is_sure = opener in self.quoted or (is_named and self._names_its_marks())
            if chosen := pairs if is_sure else readings[opener]:
                found.operators[opener] = chosen
            if pairs and not is_sure and (chosen or opener != "("):
                example = (chosen or pairs)[0]
                found.doubtful[opener] = example.rule.tokens[example.first]
        return found

    def mark(self, detected: DetectedBrackets, conventions: Conventions) -> list[str]:
        """Marks the file's bracket operators, and returns the openers that it met."""
        marked = [
            o for o, pairs in self.pairs.items() if pairs and o in conventions.bracket_operators
        ]
        for opener in marked:
            for pair in detected.operators.get(opener, self.pairs[opener]):
                first, last = pair.rule.tokens[pair.first], pair.rule.tokens[pair.last]
                first.kind, first.counts = LexemeKind.OPEN, BRACKETS[opener]
                last.kind = LexemeKind.CLOSE
        return marked

    @cached_property
    def _postfixes(self) -> set[str]:
        """A file that has `?` and `*` has little use for `[ ]` and `{ }`."""
        return {token.text for token in postfix_tokens(self.rules)}

    def _tight_pairs(self) -> dict[str, list[BracketPair]]:
        """Java's specification spaces its terminals, and not its operators: `{ {Member} }`."""
        if not self.conventions.lines_are_alternatives or self._postfixes:
            return {}
        tight = {opener: [p for p in self.pairs[opener] if p.is_tight] for opener in "[{"}
        has_both = any(tight.values()) and not all(p.is_tight for p in self.pairs["{"])
        return tight if has_both else {}

    def _groups(self) -> list[BracketPair]:
        return [pair for pair in self.pairs["("] if self._is_a_group(pair)]

    def _loops(self) -> list[BracketPair]:
        pairs = self.pairs["{"]
        evident = [pair for pair in pairs if self._shows_a_loop(pair)]
        if self._postfixes and (not evident or any(map(self._is_repeated, evident))):
            return evident
        has_options = any(map(self._shows_an_option, self.pairs["["]))
        if evident or (has_options and not self.lists_by_recursion) or self._has_only_brackets():
            return [pair for pair in pairs if not self._is_terminal(pair)]
        return []

    def _options(self) -> list[BracketPair]:
        pairs = self.pairs["["]
        evident = [
            pair
            for pair in pairs
            if self._shows_an_option(pair) or (pair.size > 1 and self._is_repeated(pair))
        ]
        if "?" in self._postfixes:
            evident = [pair for pair in evident if pair.text(pair.first + 1) != "{"]
            if len(evident) < 2:
                return evident
        if not evident and any(map(self._shows_a_loop, self.pairs["{"])):
            is_likely = not self.spells_empty or any(map(self._leads_an_alternative, pairs))
        else:
            is_likely = bool(evident) or self._has_only_brackets()
        return [pair for pair in pairs if is_likely and not self._is_terminal(pair)]

    def _leads_an_alternative(self, pair: BracketPair) -> bool:
        is_first = pair.text(pair.first - 1) == "|" and not pair.is_whole_alternative
        return is_first and not self.roles.is_a_value(pair.rule.tokens[pair.first + 1])

    def _names_its_marks(self) -> bool:
        """Punctuation has rules, as in the SQL standards: `<left bracket> ::= [`."""
        return all(mark in self.named for mark in ("(", ")")) and self.conventions.is_angled

    def _has_only_brackets(self) -> bool:
        """With no other way to say "optional", `<a> [ <b> ]` is hardly about square brackets."""
        if self.lists_by_recursion or self.conventions.is_tight:
            return False
        is_recursive = any(
            rule.key in (alternative[0].as_key, alternative[-1].as_key)
            for rule in self.rules
            for alternative in rule.alternatives()
            if alternative
        )
        has_marks = any(
            mark not in "()[]{}" and not ELLIPSIS.fullmatch(mark) for mark in self.marks
        )
        is_ebnf_like = self.conventions.is_angled or not self.conventions.has_textbook_arrow
        return (
            is_ebnf_like
            and not self.conventions.lines_are_alternatives
            and not (is_recursive and has_marks)
        )

    def _is_repeated(self, pair: BracketPair) -> bool:
        following = pair.token(pair.last + 1)
        return following is not None and following.kind is LexemeKind.POSTFIX

    @cached_property
    def _has_inner_groups(self) -> bool:
        return any(pair.has_bar and not pair.is_whole_alternative for pair in self.pairs["("])

    def _is_a_group(self, pair: BracketPair) -> bool:
        # To group a whole alternative would be pointless, so `( A | B )` is two alternatives.
        is_pointless = pair.is_whole_alternative and self.lists_by_recursion
        # A parenthesis with no partner is a terminal, and so speaks for the others too.
        if self.marks["("] == self.marks[")"]:
            is_pointless &= pair.size + 2 < len(pair.rule.tokens) and not self._has_inner_groups
        is_plain = self.conventions.has_textbook_arrow and (
            self.conventions.is_tight or is_pointless
        )
        inside = pair.rule.tokens[pair.first + 1].node
        is_a_range = pair.size == 1 and isinstance(inside, CharacterSet | Prose)
        return self._is_repeated(pair) or is_a_range or (pair.has_bar and not is_plain)

    def _shows_a_loop(self, pair: BracketPair) -> bool:
        first, last = pair.text(pair.first + 1), pair.text(pair.last - 1)
        repeats_neighbour = last == pair.text(pair.first - 1) and last not in (
            *OPENERS,
            *POSTFIXES,
        )
        return (
            pair.has_bar
            or self._is_repeated(pair)
            or (pair.size > 1 and first in (",", ";", "+", "*", ".", "|"))
            or (repeats_neighbour and not self.conventions.is_tight)
        )

    def _shows_an_option(self, pair: BracketPair) -> bool:
        first = pair.text(pair.first + 1)

        is_nested = first in ("[", "{") and not self.lists_by_recursion
        ends_in_ellipsis = pair.size > 1 and bool(ELLIPSIS.fullmatch(pair.text(pair.last - 1)))
        return pair.has_bar or first in _LEADS_AN_OPTION or is_nested or ends_in_ellipsis

    def _is_terminal(self, pair: BracketPair) -> bool:
        """An index or a block of the language described, beside real options and loops."""
        if pair.has_bar or self._is_repeated(pair):
            return False
        before, first = pair.text(pair.first - 1), pair.text(pair.first + 1)
        if pair.is_whole_alternative and pair.size == 1 and first.strip("<>") == pair.rule.key:
            return True
        if pair.text(pair.first) == "[":
            texts = [[token.text for token in a] for a in pair.rule.alternatives()]
            is_a_list = pair.is_whole_alternative and ["[", "]"] in texts
            return is_a_list or self.roles.is_an_index(pair)
        if self._shows_a_loop(pair):
            return False
        wraps_loop = first in ("{", "[") and pair.text(pair.last - 1) in ("}", "]")
        return wraps_loop or before in (")", "else", "do") or self.roles.is_a_block(pair)
