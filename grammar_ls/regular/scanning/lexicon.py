"""The kinds of token that a file has, in the order in which they win a tie."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, IntEnum, auto
from functools import cached_property

from grammar_ls.base.budget import Budget
from grammar_ls.grammar.model import SymbolId, Terminal, TokenSet
from grammar_ls.grammar.rule_table import RuleTable
from grammar_ls.regular.expressions.linearity import Linearity
from grammar_ls.regular.expressions.patterns import PatternError, read_pattern
from grammar_ls.regular.expressions.rule_terms import RuleTerms
from grammar_ls.regular.expressions.terms import (
    NOTHING,
    Foreign,
    Guard,
    Letters,
    Minus,
    RuleCall,
    Term,
    calls_in,
    is_word,
    one_of,
    text_term,
)
from grammar_ls.regular.scanning.backtracking import Backtracker, backtracker
from grammar_ls.regular.scanning.matcher import Matcher
from grammar_ls.syntax.excerpts import excerpt
from grammar_ls.syntax.expressions import (
    Annotation,
    AnnotationKind,
    Choice,
    Literal,
    Name,
    Node,
    Pattern,
    walk,
)
from grammar_ls.syntax.expressions import Sequence as Alternative
from grammar_ls.syntax.tree import Rule, SyntaxTree

_COMMAND = re.compile(r"(\w+)\s*(?:\(\s*(\w+)\s*\))?")
_NO_RULE = Rule("", Choice(()), lexical=True)


class Origin(IntEnum):
    """Where a kind of token comes from. An earlier origin wins a tie."""

    LITERAL = auto()
    CASELESS_LITERAL = auto()
    RULE = auto()
    PATTERN = auto()
    NAME = auto()
    """A token with no rule, or one in words, is written as its own name."""


class Fidelity(Enum):
    """How well an automaton can match a kind of token."""

    EXACT = auto()
    """An automaton says what it matches."""
    SCANNABLE = auto()
    """It nests, or depends on the text around it."""
    PARTIAL = auto()
    """A part of it is described in words, or is undefined."""
    FOREIGN = auto()


@dataclass(frozen=True, eq=False)
class TokenKind:
    """One thing that the scanner can match: a literal, a pattern or a lexical rule."""

    name: str
    """For people."""
    term: Term
    origin: Origin
    terminal: SymbolId | None = None
    """None if the parser has no use for it."""
    rule: Rule | None = None
    is_skipped: bool = False
    native: Backtracker | None = None
    """What matches it in place of `term`, if that has a back-reference or the like."""

    @property
    def mode(self) -> str:
        return self.rule.mode if self.rule else ""

    def is_among(self, expected: TokenSet) -> bool:
        """Whether it competes where the parser expects the terminals of this bit set."""
        return self.is_skipped or self.terminal is None or bool(expected >> self.terminal & 1)

    @cached_property
    def commands(self) -> list[tuple[str, str]]:
        """The rule's lexer commands, such as `("pushMode", "STRING")`."""
        nodes = walk(self.rule.shape) if self.rule else ()
        marks = (n for n in nodes if isinstance(n, Annotation) and n.kind is AnnotationKind.COMMAND)
        return [command for mark in marks for command in _COMMAND.findall(mark.spelling)]


def asks_the_parser(tree: SyntaxTree) -> bool:
    """Whether the file's own tool tries only the tokens that may come next, as Lark and REx do."""
    is_rex = tree.traits.has_rex_tokens and "<?TOKENS?>" in tree.text
    return is_rex or tree.traits.has_contextual_scanner


class Lexicon:
    def __init__(
        self,
        table: RuleTable,
        terminals: Sequence[Terminal],
        budget: Budget,
        with_rules: bool = True,
    ) -> None:
        """`terminals` are the parser's, with the end marker first.

        Without `with_rules` they are the pieces of a lexical rule, and there are no other tokens.
        """
        self._table = table
        self._tree = table.tree
        self._terminals = terminals
        self._budget = budget
        self.terms = RuleTerms(table, as_text=True, budget=budget)
        kinds = [*self._written_in_place(), *(self._ruled() if with_rules else ())]
        self.rules = Linearity(self.terms, [n for kind in kinds for n in calls_in(kind.term)])
        self._fidelities: dict[TokenKind, Fidelity] = {}
        self.kinds = sorted((usable for k in kinds for usable in self._usable(k)), key=_rank)
        self.matcher = Matcher([kind.term for kind in self.kinds], self.rules, budget)
        """Its terms are numbered as the kinds are."""

    def _written_in_place(self) -> Iterator[TokenKind]:
        aliases: dict[str, list[str]] = defaultdict(list)
        for spelling, token in self._tree.aliases.items():
            aliases[token].append(spelling[1:-1])
        for number, terminal in enumerate(self._terminals):
            if not number or terminal.token in self._table.lexical:
                continue
            name, node = terminal.spelling, terminal.node
            if terminal.token is None and terminal.ranges is not None:
                yield TokenKind(name, Letters(terminal.ranges), Origin.LITERAL, number)
            elif terminal.token is None and terminal.text is not None:
                term = text_term(terminal.text, terminal.ignores_case)
                yield TokenKind(name, term, _literal_origin(terminal.ignores_case), number)
            elif isinstance(node, Pattern):
                term = read_pattern(node.regex, node.flags)
                yield TokenKind(name, term, Origin.PATTERN, number, native=_native(node))
            elif terminal.token not in self._tree.end_tokens:
                texts = [terminal.text] if terminal.text else aliases[terminal.token or ""]
                if texts:
                    term = one_of([text_term(text) for text in texts])
                    yield TokenKind(name, term, Origin.LITERAL, number)
                yield TokenKind(name, text_term(terminal.token or name), Origin.NAME, number)

    def _ruled(self) -> Iterator[TokenKind]:
        numbers = {terminal.token: number for number, terminal in enumerate(self._terminals)}
        skipped = {node.name for node in self._tree.skipped if isinstance(node, Name)}
        traits = self._tree.traits
        for name, (rule, *others) in self._table.by_name.items():
            # ANTLR makes a token of every rule. Elsewhere a rule that no one asks for is a part.
            is_token = not rule.fragment if traits.has_lexer_grammars else name in numbers
            if name in skipped or (rule.lexical and is_token):
                only = None if others else _only_item(rule.shape)
                origin = Origin.RULE
                if isinstance(only, Literal) and traits.named_strings_rank_as_literals:
                    origin = _literal_origin(only.ignores_case)
                terminal = numbers.get(name)
                yield TokenKind(
                    name, RuleCall(name), origin, terminal, rule, name in skipped, _native(only)
                )
        for node in self._tree.skipped:
            if not isinstance(node, Name):
                name, term = excerpt(node, self._tree, None), self.terms.term(node, _NO_RULE)
                origin = Origin.LITERAL if isinstance(node, Literal) else Origin.PATTERN
                yield TokenKind(name, term, origin, is_skipped=True, native=_native(node))

    def _usable(self, kind: TokenKind) -> Iterator[TokenKind]:
        """The kind as far as it can be matched; and its name, if that falls short."""
        fidelity = self._fidelity(kind.term)
        if fidelity is Fidelity.FOREIGN:
            kind = replace(kind, term=NOTHING)
        elif kind.native:
            kind = replace(kind, native=None)
        self._fidelities[kind] = fidelity
        yield kind
        if fidelity in (Fidelity.PARTIAL, Fidelity.FOREIGN) and not kind.native:
            yield replace(kind, term=text_term(kind.name), origin=Origin.NAME)

    def _fidelity(self, term: Term) -> Fidelity:
        parts = self._parts_under(term)
        if any(isinstance(part, Foreign) for part in parts) or any(
            self._needs_more_than_an_automaton(self._parts_under(part))
            for part in parts
            if isinstance(part, Minus)
        ):
            return Fidelity.FOREIGN
        if any(map(is_word, parts)):
            return Fidelity.PARTIAL
        return Fidelity.SCANNABLE if self._needs_more_than_an_automaton(parts) else Fidelity.EXACT

    def _parts_under(self, term: Term) -> list[Term]:
        parts = self.terms.parts_under(term)
        self._budget.spend(len(parts))
        return parts

    def _needs_more_than_an_automaton(self, parts: list[Term]) -> bool:
        recursive_groups = (
            self.rules.recursive_groups.get(part.rule)
            for part in parts
            if isinstance(part, RuleCall)
        )
        nests = any(group and not group.side for group in recursive_groups)
        return nests or any(isinstance(part, Guard) for part in parts)

    @cached_property
    def exact_kinds(self) -> dict[str, tuple[int, ...]]:
        """By mode, the numbers of the kinds that an automaton describes exactly."""
        return self.numbers_by_mode(self.is_exact)

    def numbers_by_mode(self, is_wanted: Callable[[TokenKind], bool]) -> dict[str, tuple[int, ...]]:
        by_mode: dict[str, list[int]] = defaultdict(list)
        for number, kind in enumerate(self.kinds):
            if is_wanted(kind):
                by_mode[kind.mode].append(number)
        return {mode: tuple(numbers) for mode, numbers in by_mode.items()}

    def is_exact(self, kind: TokenKind) -> bool:
        return kind.origin is not Origin.NAME and self._fidelities[kind] is Fidelity.EXACT


def _rank(kind: TokenKind) -> tuple[int, int]:
    return -(kind.rule.priority if kind.rule else 0), kind.origin


def _literal_origin(ignores_case: bool) -> Origin:
    return Origin.CASELESS_LITERAL if ignores_case else Origin.LITERAL


def _only_item(body: Choice) -> Node | None:
    match body.alternatives:
        case (Alternative(items=(only,)),):
            return only
    return None


def _native(node: Node | None) -> Backtracker | None:
    try:
        return backtracker(node.regex, node.flags) if isinstance(node, Pattern) else None
    except PatternError:
        return None
