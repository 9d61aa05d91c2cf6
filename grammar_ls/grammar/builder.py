"""What both lowerings share: numbering symbols and collecting productions."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable
from itertools import chain, repeat

from grammar_ls.base.lazy import lazy
from grammar_ls.base.limits import MAX_REPEAT_COUNT
from grammar_ls.grammar.alphabet import Alphabet, Overlaps
from grammar_ls.grammar.lowered import Lowered, PlainRule, ProvisionalId
from grammar_ls.grammar.model import (
    END,
    Approximation,
    Caveat,
    Grammar,
    Helper,
    HelperKind,
    ProductionId,
    Provenance,
    Rank,
    SymbolId,
    Terminal,
)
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
    moved_span,
    names_in,
    walk,
)
from grammar_ls.syntax.tree import Rule

SourcedBody = list[tuple[ProvisionalId, Node]]
"""The symbols of a body, each with the node that it comes from."""

_ROOM_FOR_COPIES = 300_000
"""Nodes that counted repetitions and templates may add to one grammar."""
_FINAL_ACTION = AnnotationKind.ACTION


class Builder(ABC):
    """Lowers rules to productions. A subclass says what becomes of groups, options and loops."""

    def __init__(self, table: RuleTable, tokens: frozenset[str], overlaps: Overlaps) -> None:
        """`tokens` names the rules that other rules see as terminals."""
        self._table = table
        self._tokens = tokens
        self._overlaps = overlaps
        self._alphabet = Alphabet(table)
        self._room = _ROOM_FOR_COPIES
        self._rule_numbers: dict[str, ProvisionalId] = {}
        self._parser_names: dict[str, ProvisionalId] = {}
        self._helpers: dict[ProvisionalId, Helper] = {}
        self._shared: dict[Hashable, ProvisionalId] = {}
        self._instances: list[tuple[ProvisionalId, Rule, Choice]] = []
        self._heads = [0]
        self._bodies: list[list[ProvisionalId]] = [[]]
        self._sources: list[Provenance] = []
        self._hidden_uses: list[tuple[ProvisionalId, ProvisionalId]] = []
        self._approximations: dict[int, Approximation] = {}
        self._rank_subjects: dict[ProductionId, Name | Literal] = {}
        self._negated: dict[int, Expression] = {}
        self._rule = Rule("", Choice(()))
        self._in_lexical_rule = False
        self._earlier_rules: dict[int, PlainRule] = {}
        self._plain_rules: dict[int, PlainRule] = {}
        self.parser_terminal_count = 0

    def take_over(self, earlier: Lowered) -> None:
        """Start from an earlier version's numbers, so as to lower only the changed rules."""
        self._alphabet = Alphabet(self._table, earlier.alphabet)
        self._parser_names = dict(earlier.symbols)
        self._earlier_rules = earlier.plain_rules

    @property
    def lowered(self) -> Lowered:
        return Lowered(self._table, self._alphabet, self._parser_names, self._plain_rules)

    @abstractmethod
    def _add_alternative(self, head: ProvisionalId, alternative: Sequence) -> None: ...

    def build(
        self, start: str | None, end_marker: str | None, with_lexical_rules: bool = False
    ) -> Grammar:
        if end_marker:
            self._alphabet.end_with(end_marker)
        names = [n for n in self._table.by_name if with_lexical_rules or n not in self._tokens]
        self._rule_numbers = {name: number for number, name in enumerate(names, 1)}
        self._parser_names |= {n: i for n, i in self._rule_numbers.items() if n not in self._tokens}
        if start is not None:
            self._bodies[0] = [self._rule_numbers[start]]
            self._rule = self._table.by_name[start][0]
        use = Name(self._rule.name, "", moved_span(self._rule.name_span, -self._rule.drift))
        self._sources.append(Provenance(self._rule, use, (use,)))
        self._add_rules([rule for rule in self._table.rules if rule.name not in self._tokens])
        self.parser_terminal_count = len(self._alphabet.terminals)
        if with_lexical_rules:
            self._in_lexical_rule = True
            self._add_rules([rule for rule in self._table.rules if rule.name in self._tokens])
        return self._numbered()

    def _add_rules(self, rules: list[Rule]) -> None:
        for rule in rules:
            self._add_body(self._rule_numbers[rule.name], rule, rule.shape)
            while self._instances:
                self._add_body(*self._instances.pop())

    def _add_body(self, head: ProvisionalId, rule: Rule, body: Choice) -> None:
        self._rule = rule
        if rule.broken:
            self._approximate(Caveat.BROKEN, rule.shape)
        if plain := self._earlier_rules.get(id(body)):
            self._plain_rules[id(body)] = plain
            self._heads += [head] * len(plain.bodies)
            self._bodies += plain.bodies
            self._sources += map(Provenance, repeat(rule), body.alternatives, plain.items)
        else:
            self._add_alternatives(head, rule, body)

    def _add_alternatives(self, head: ProvisionalId, rule: Rule, body: Choice) -> None:
        known = self._rule_numbers if self._in_lexical_rule else self._parser_names
        heads, bodies, sources = self._heads, self._bodies, self._sources
        first = len(bodies)
        plain_items: list[tuple[Node, ...]] = []
        for alternative in body.alternatives:
            # Most alternatives of a large grammar are one symbol an item, and then an action.
            items = alternative.items
            if items and type(last := items[-1]) is Annotation and last.kind is _FINAL_ACTION:
                items = items[:-1]
            symbols = []
            for item in items:
                if type(item) is Name and item.name in known and not item.arguments:
                    symbols.append(known[item.name])
                elif (symbol := self._single_terminal(item)) is not None:
                    symbols.append(symbol)
                else:
                    self._add_ranked_alternative(head, alternative)
                    break
            else:
                heads.append(head)
                bodies.append(symbols)
                sources.append(Provenance(rule, alternative, items))
                plain_items.append(items)
        if len(plain_items) == len(body.alternatives):
            self._plain_rules[id(body)] = PlainRule(body, bodies[first:], plain_items)

    def _single_terminal(self, item: Expression) -> ProvisionalId | None:
        if self._overlaps or self._in_lexical_rule:
            return None
        if type(item) is Name and not item.arguments:
            symbol = ~self._alphabet.number(self._alphabet.of_name(item))
            return self._parser_names.setdefault(item.name, symbol)
        if type(item) is not Literal or self._table.tree.traits.strings_are_characters:
            return None
        key = (item.text, item.spelling, item.ignores_case)
        if key not in self._shared:
            self._shared[key] = ~self._alphabet.number(self._alphabet.of_literal(item)[0])
        return self._shared[key]

    def _add_ranked_alternative(self, head: ProvisionalId, alternative: Sequence) -> None:
        first = len(self._heads)
        self._add_alternative(head, alternative)
        for item in alternative.items:
            if type(item) is Annotation and item.kind is AnnotationKind.PRECEDENCE and item.subject:
                for production in range(first, len(self._heads)):
                    if self._heads[production] == head:
                        self._rank_subjects[production] = item.subject

    def _add(self, head: ProvisionalId, node: Node, body: SourcedBody) -> None:
        self._heads.append(head)
        self._bodies.append([symbol for symbol, _ in body])
        self._sources.append(Provenance(self._rule, node, tuple([item for _, item in body])))

    def _new_helper(self, kind: HelperKind, node: Node, rule: Rule | None = None) -> ProvisionalId:
        number = 1 + len(self._rule_numbers) + len(self._helpers)
        self._helpers[number] = Helper(kind, rule or self._rule, node)
        return number

    def _leaf(self, node: Symbol | Annotation) -> list[list[ProvisionalId]]:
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

    @lazy
    def _visible_tokens(self) -> list[ProvisionalId]:
        tokens = visible_tokens(self._table.tree)
        return list(dict.fromkeys(symbol for token in tokens for symbol in self._leaf(token)[0]))

    def _any_token(self, wildcard: Prose) -> list[ProvisionalId]:
        """The tokens of `.` or `~X`. With no lexer, the wildcard stands for the unknown ones."""
        tokens = self._visible_tokens
        if not self._take_room(len(tokens)):
            self._approximate(Caveat.TOO_LARGE, wildcard)
            return []
        negated = walk(self._negated.get(id(wildcard), wildcard))
        removed = {s for n in negated if isinstance(n, Name | Literal) for s in self._leaf(n)[0]}
        found = [token for token in tokens if token not in removed]
        if not self._table.lexical:
            found += self._blocks(self._alphabet.of_opaque(wildcard, self._rule))
        return found

    def _name(self, node: Name) -> list[ProvisionalId]:
        if node.arguments and node.name in self._rule_numbers:
            return [self._template_instance(node)]
        known = self._rule_numbers if self._in_lexical_rule else self._parser_names
        if node.name in known:
            return [known[node.name]]
        return self._blocks(self._alphabet.of_name(node))

    def _blocks(self, terminal: Terminal) -> list[ProvisionalId]:
        if terminal.ranges is not None and terminal.ranges in self._overlaps:
            return [~self._alphabet.number(block) for block in self._overlaps[terminal.ranges]]
        return [] if terminal.ranges == () else [~self._alphabet.number(terminal)]

    def _annotation(self, node: Annotation) -> list[list[ProvisionalId]]:
        if node.kind is AnnotationKind.PREDICATE:
            self._approximate(Caveat.PREDICATE, node)
        if node.kind is not AnnotationKind.MID_RULE_ACTION:
            return []
        helper = self._new_helper(HelperKind.ACTION, node)
        self._add(helper, node, [])
        return [[helper]]

    def _template_instance(self, node: Name) -> ProvisionalId:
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
        if size > self._room:
            return False
        self._room -= size
        return True

    def _approximate(self, caveat: Caveat, node: Node) -> None:
        self._approximations[id(node)] = Approximation(caveat, self._rule, node)

    def _note_hidden_uses(self, node: Node) -> None:
        user = self._rule_numbers[self._rule.name]
        used = (self._rule_numbers.get(name.name) for name in names_in(node))
        self._hidden_uses += [(user, number) for number in used if number]

    def _written_terminal(self, node: Name | Literal) -> Terminal:
        if isinstance(node, Name):
            return self._alphabet.of_name(node)
        return self._alphabet.of_literal(node)[0]

    def _ranks(self) -> tuple[dict[SymbolId, Rank], dict[ProductionId, Rank | None]]:
        # A name such as UMINUS has a rank without being a terminal of any rule.
        """The precedence of terminals, and of the productions that have a `%prec`."""
        ranked = Alphabet(self._table)
        ranks: dict[int, Rank] = {}
        terminal_ranks: dict[int, Rank] = {}
        for level, declared in enumerate(self._table.tree.precedence, 1):
            for terminal in map(self._written_terminal, declared.symbols):
                rank = ranks.setdefault(
                    ranked.number(terminal), Rank(level, declared.associativity)
                )
                if (number := self._alphabet.find(terminal)) is not None:
                    terminal_ranks[number] = rank
        explicit = {
            production: ranks.get(ranked.number(self._written_terminal(subject)))
            for production, subject in self._rank_subjects.items()
        }
        return terminal_ranks, explicit

    def _numbered(self) -> Grammar:
        """The grammar, with each provisional number replaced by the final one."""
        order = list(range(len(self._alphabet.terminals)))
        if self._earlier_rules:
            # The inherited alphabet has the order of another text, and maybe more terminals.
            used = dict.fromkeys(chain([~END], *self._bodies))
            order = [~symbol for symbol in used if symbol < 0]
        terminals = [self._alphabet.terminals[number] for number in order]
        places = {number: place for place, number in enumerate(order)}
        accept = len(terminals)
        nonterminal_count = 1 + len(self._rule_numbers) + len(self._helpers)
        # Indexing from the end turns ~t into t.
        final = list(range(accept, accept + nonterminal_count))
        final += [places.get(number, END) for number in range(len(self._alphabet.terminals))][::-1]
        renumber = final.__getitem__
        lexical = [n for name, n in self._rule_numbers.items() if name in self._tokens]
        lexical += [n for n, helper in self._helpers.items() if helper.rule.name in self._tokens]
        terminal_ranks, explicit_ranks = self._ranks()
        return Grammar(
            tree=self._table.tree,
            terminals=terminals,
            rule_symbols={name: final[number] for name, number in self._rule_numbers.items()},
            helpers={final[number]: helper for number, helper in self._helpers.items()},
            heads=list(map(renumber, self._heads)),
            bodies=list(map(tuple, map(map, repeat(renumber), self._bodies))),
            sources=self._sources,
            lexical=frozenset(map(renumber, lexical)),
            hidden_uses=[(final[user], final[used]) for user, used in self._hidden_uses],
            approximations=list(self._approximations.values()),
            terminal_ranks={places[t]: rank for t, rank in terminal_ranks.items() if t in places},
            explicit_ranks=explicit_ranks,
            end_marker=self._alphabet.end_marker,
        )
