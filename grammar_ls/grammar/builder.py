"""What both lowerings share: the productions of one rule at a time, and their leaves."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable
from functools import cached_property, lru_cache

from grammar_ls.base.limits import MAX_REPEAT_COUNT
from grammar_ls.grammar.alphabet import Alphabet, Overlaps, identity
from grammar_ls.grammar.lowered import HelperKey, LoweredRule, SymbolKey
from grammar_ls.grammar.model import Caveat, Grammar, HelperKind, Terminal
from grammar_ls.grammar.numbering import Numbering, Part
from grammar_ls.grammar.rule_table import RuleTable
from grammar_ls.grammar.templates import LARGEST_TEMPLATE_USE, instantiated, node_count
from grammar_ls.grammar.wildcard import is_wildcard, visible_tokens
from grammar_ls.syntax.excerpts import excerpt
from grammar_ls.syntax.expressions import (
    Annotation,
    AnnotationKind,
    CharacterSet,
    Choice,
    Difference,
    Expression,
    Literal,
    Name,
    Node,
    Prose,
    Repeat,
    Sequence,
    Symbol,
    names_in,
    walk,
)
from grammar_ls.syntax.tree import Rule

SourcedBody = list[tuple[SymbolKey, Node]]
"""The symbols of a body, each with the node that it comes from."""

_ROOM_FOR_COPIES = 300_000
"""Nodes that counted repetitions and templates may add to one grammar."""
_FINAL_ACTION = AnnotationKind.ACTION
_LARGEST_MEMO = 24
"""Each change to a file's classes or aliases leaves an entry on every shape."""


@lru_cache(maxsize=32)
def _memo_key(*_circumstances: Hashable) -> object:
    """A key that stands for all that a self-contained rule rests on, and is quick to hash."""
    return object()


class Builder(ABC):
    """Lowers rules to productions. A subclass says what becomes of groups, options and loops."""

    def __init__(self, table: RuleTable, tokens: frozenset[str], overlaps: Overlaps) -> None:
        """`tokens` names the rules that other rules see as terminals."""
        self._table = table
        self._tokens = tokens
        self._overlaps = overlaps
        self._alphabet = Alphabet(table)
        self._room = _ROOM_FOR_COPIES
        self._rule_names: set[str] = set()
        self._shared: dict[Hashable, HelperKey] = {}
        self._instances: list[tuple[SymbolKey, Rule, Choice]] = []
        self._negated: dict[int, Expression] = {}
        self._rule = Rule("", Choice(()))
        self._lowered = LoweredRule("", False)
        self._in_lexical_rule = False
        self.parser_terminal_count = 0

    @abstractmethod
    def _add_alternative(self, head: SymbolKey, alternative: Sequence) -> None: ...

    def build(
        self, start: str | None, end_marker: str | None, with_lexical_rules: bool = False
    ) -> Grammar:
        if end_marker:
            self._alphabet.end_with(end_marker)
        table, tokens = self._table, self._tokens
        names = [name for name in table.by_name if with_lexical_rules or name not in tokens]
        self._rule_names = set(names)
        in_parser = self._parts(rule for rule in table.rules if rule.name not in tokens)
        self._in_lexical_rule = True
        lexical = table.rules if with_lexical_rules and tokens else ()
        in_lexer = self._parts(rule for rule in lexical if rule.name in tokens)
        numbering = Numbering(table, self._alphabet, names, tokens, in_parser, in_lexer)
        self.parser_terminal_count = numbering.parser_terminal_count
        return numbering.grammar(start)

    def _parts(self, rules: Iterable[Rule]) -> list[Part]:
        """The rules lowered, each followed by the template instances that it is first to use."""
        tree = self._table.tree
        overlaps = tuple((ranges, *blocks) for ranges, blocks in self._overlaps.items())
        aliases = tuple(tree.aliases.items())
        key = _memo_key(type(self), tree.notation, self._in_lexical_rule, aliases, overlaps)
        parts, taken = [], set()
        for rule in rules:
            memo = rule.shape.memo
            lowered = memo.get(key)
            # Two rules may have one shape, but each needs helpers of its own.
            if (
                lowered is None
                or lowered.head != rule.name
                or lowered.is_broken != rule.broken
                or lowered in taken
            ):
                lowered = self._lower_rule(rule.name, rule, rule.shape)
                if lowered.is_self_contained:
                    if len(memo) > _LARGEST_MEMO:
                        memo.clear()
                    memo[key] = lowered
            taken.add(lowered)
            parts.append((rule, lowered))
            while self._instances:
                head, template, body = self._instances.pop()
                parts.append((template, self._lower_rule(head, template, body)))
        return parts

    def _lower_rule(self, head: SymbolKey, rule: Rule, body: Choice) -> LoweredRule:
        self._rule, self._lowered = rule, LoweredRule(head, rule.broken)
        self._add_alternatives(head, body)
        return self._lowered

    def _rests_on_other_rules(self) -> None:
        self._lowered.is_self_contained = False

    def _add_alternatives(self, head: SymbolKey, body: Choice) -> None:
        lowered, is_plain = self._lowered, not self._overlaps
        has_whole_literals = is_plain and not self._table.tree.traits.strings_are_characters
        note_leaf = lowered.leaves.setdefault
        for alternative in body.alternatives:
            # Most alternatives of a large grammar are one symbol an item, and then an action.
            items = alternative.items
            if items and type(last := items[-1]) is Annotation and last.kind is _FINAL_ACTION:
                items = items[:-1]
            symbols: list[SymbolKey] = []
            for item in items:
                if type(item) is Name and is_plain and not item.arguments:
                    note_leaf(item.name, item)
                    symbols.append(item.name)
                elif type(item) is Literal and has_whole_literals:
                    (terminal,) = self._alphabet.of_literal(item, self._in_lexical_rule)
                    symbols.append(self._terminal(terminal))
                else:
                    self._add_ranked_alternative(head, alternative)
                    break
            else:
                lowered.heads.append(head)
                lowered.symbols += symbols
                lowered.lengths.append(len(symbols))
                lowered.sources.append((alternative, items))

    def _add_ranked_alternative(self, head: SymbolKey, alternative: Sequence) -> None:
        heads = self._lowered.heads
        first = len(heads)
        self._add_alternative(head, alternative)
        for item in alternative.items:
            if type(item) is Annotation and item.kind is AnnotationKind.PRECEDENCE and item.subject:
                for place in range(first, len(heads)):
                    if heads[place] == head:
                        self._lowered.rank_subjects[place] = item.subject

    def _add(self, head: SymbolKey, node: Node, body: SourcedBody) -> None:
        lowered = self._lowered
        lowered.heads.append(head)
        lowered.symbols += [symbol for symbol, _ in body]
        lowered.lengths.append(len(body))
        lowered.sources.append((node, tuple([item for _, item in body])))

    def _new_helper(self, kind: HelperKind, node: Node) -> HelperKey:
        self._lowered.helpers.append(helper := HelperKey(kind, node))
        return helper

    def _leaf(self, node: Symbol | Annotation) -> list[list[SymbolKey]]:
        """The symbols that a leaf stands for, each given as its disjoint possibilities."""
        match node:
            case Name():
                return [self._name(node)]
            case Literal():
                terminals = self._alphabet.of_literal(node, self._in_lexical_rule)
                return [self._blocks(terminal) for terminal in terminals]
            case CharacterSet():
                return [self._blocks(self._alphabet.of_class(node))]
            case Annotation():
                return self._annotation(node)
            case Prose() if is_wildcard(self._table.tree, node) and (
                tokens := self._any_token(node)
            ):
                return [tokens]
        return [self._blocks(self._alphabet.of_opaque(node, self._rule))]

    @cached_property
    def _visible_tokens(self) -> list[SymbolKey]:
        tokens = visible_tokens(self._table.tree)
        return list(dict.fromkeys(symbol for token in tokens for symbol in self._resolved(token)))

    def _any_token(self, wildcard: Prose) -> list[SymbolKey]:
        """The tokens of `.` or `~X`. With no lexer, the wildcard stands for the unknown ones."""
        tokens = self._visible_tokens
        if not self._take_room(len(tokens)):
            self._approximate(Caveat.TOO_LARGE, wildcard)
            return []
        negated = walk(self._negated.get(id(wildcard), wildcard))
        removed = {s for n in negated if isinstance(n, Name | Literal) for s in self._resolved(n)}
        found = [token for token in tokens if token not in removed]
        if not self._table.lexical:
            found += self._blocks(self._alphabet.of_opaque(wildcard, self._rule))
        return found

    def _name(self, node: Name) -> list[SymbolKey]:
        if node.arguments:
            self._rests_on_other_rules()
            if node.name in self._rule_names:
                return [self._template_instance(node)]
        if self._overlaps and len(node.name) == 1:
            # With no rule, it may be a character that a class overlaps.
            return self._resolved(node)
        self._lowered.leaves.setdefault(node.name, node)
        return [node.name]

    def _resolved(self, node: Name | Literal) -> list[SymbolKey]:
        """The possibilities of a symbol, with a name that is no rule given as its terminal."""
        self._rests_on_other_rules()
        if isinstance(node, Literal):
            return self._leaf(node)[0]
        is_token = node.name in self._tokens and not self._in_lexical_rule
        if node.name in self._rule_names and not is_token:
            return [node.name]
        return self._blocks(self._alphabet.of_name(node))

    def _blocks(self, terminal: Terminal) -> list[SymbolKey]:
        if terminal.ranges is not None and terminal.ranges in self._overlaps:
            return list(map(self._terminal, self._overlaps[terminal.ranges]))
        return [] if terminal.ranges == () else [self._terminal(terminal)]

    def _terminal(self, terminal: Terminal) -> SymbolKey:
        self._lowered.leaves.setdefault(key := f"\0{identity(terminal)!r}", terminal)
        return key

    def _annotation(self, node: Annotation) -> list[list[SymbolKey]]:
        if node.kind is AnnotationKind.PREDICATE:
            self._approximate(Caveat.PREDICATE, node)
        if node.kind is not AnnotationKind.MID_RULE_ACTION:
            return []
        helper = self._new_helper(HelperKind.ACTION, node)
        self._add(helper, node, [])
        return [[helper]]

    def _template_instance(self, node: Name) -> SymbolKey:
        self._note_hidden_uses(node)
        if node in self._shared:
            return self._shared[node]
        template = self._table.by_name[node.name][0]
        if node_count(node) > LARGEST_TEMPLATE_USE or not self._take_room(
            node_count(template.shape)
        ):
            self._approximate(Caveat.TOO_LARGE, node)
            return self._blocks(self._alphabet.of_opaque(Prose(node.name), self._rule))[0]
        helper = self._shared[node] = self._new_helper(HelperKind.TEMPLATE, node)
        self._instances.append((helper, template, instantiated(template, node)))
        return helper

    def _without_difference(self, node: Difference) -> Expression:
        self._rests_on_other_rules()
        self._note_hidden_uses(node)
        if is_wildcard(self._table.tree, node.kept):
            self._negated[id(node.kept)] = node.removed
            return node.kept
        tokens = frozenset() if self._in_lexical_rule else self._tokens
        if (ranges := self._table.characters(node, tokens)) is not None:
            imported = self._rule.name not in self._table.tree.definitions
            spelling = excerpt(node, self._table.tree, None if imported else self._rule.drift)
            return CharacterSet(ranges, spelling, node.span)
        self._approximate(Caveat.DIFFERENCE, node)
        return node.kept

    def _counts(self, node: Repeat) -> tuple[int, int | None]:
        """The bounds of a repetition; or those of a loop, if they are too large to write out."""
        copies = node.least if node.most is None else node.most
        if copies == 0:
            self._note_hidden_uses(node)
        if copies <= 1 or (
            copies <= MAX_REPEAT_COUNT and self._take_room(copies * node_count(node))
        ):
            return node.least, node.most
        self._approximate(Caveat.TOO_LARGE, node)
        return min(node.least, 1), None

    def _take_room(self, size: int) -> bool:
        self._rests_on_other_rules()
        if size > self._room:
            return False
        self._room -= size
        return True

    def _approximate(self, caveat: Caveat, node: Node) -> None:
        self._lowered.caveats.append((caveat, node))

    def _note_hidden_uses(self, node: Node) -> None:
        self._lowered.hidden_uses += [name.name for name in names_in(node)]
