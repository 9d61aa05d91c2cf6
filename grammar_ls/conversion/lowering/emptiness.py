"""What can match the empty string, and loops that no longer repeat it.

list = { [ a ] b } .      becomes      list       = { a | b_nonempty } .
b    = [ c ] [ d ] .                   b_nonempty = c [ d ] | d .
"""

from collections.abc import Callable
from dataclasses import replace

from grammar_ls.conversion.converted_grammar import NOTHING, ConvertedGrammar, ConvertedRule
from grammar_ls.syntax.expressions import Choice, Expression, Name, Node, Repeat, Sequence, children

_Test = Callable[[Node, set[str]], bool]


def nullable_rules(grammar: ConvertedGrammar) -> set[str]:
    return _rules_that(can_be_empty, grammar)


def can_be_empty(node: Node, nullable: set[str]) -> bool:
    match node:
        case Name():
            return node.name in nullable
        case Sequence():
            return all(can_be_empty(item, nullable) for item in node.items)
        case Choice():
            return any(can_be_empty(one, nullable) for one in node.alternatives)
        case Repeat():
            return node.least == 0 or can_be_empty(node.item, nullable)
    return False


def _rules_that(test: _Test, grammar: ConvertedGrammar) -> set[str]:
    """The least set of rules whose bodies pass the test, given that set."""
    users: dict[str, set[str]] = {}
    for name in grammar.rules:
        for use in grammar.uses(name):
            users.setdefault(use, set()).add(name)
    found: set[str] = set()
    pending = dict.fromkeys(grammar.rules)
    while pending:
        name, _ = pending.popitem()
        if name not in found and test(grammar.rules[name].body, found):
            found.add(name)
            pending.update(dict.fromkeys(users.get(name, ())))
    return found


def remove_empty_rounds(grammar: ConvertedGrammar) -> None:
    """Makes each round of each loop and count read something."""
    parts = _NonemptyParts(grammar)
    grammar.map_expressions(parts.loop)
    parts.add_helpers()


class _NonemptyParts:
    """Gives alternatives that match what an expression does, but for the empty string."""

    def __init__(self, grammar: ConvertedGrammar) -> None:
        self.grammar = grammar
        self.nullable = nullable_rules(grammar)
        self.only_empty = self.nullable - _rules_that(self._can_read, grammar)
        self.helpers: dict[str, str] = {}
        self.pending: list[str] = []

    def loop(self, node: Expression) -> Expression:
        if not isinstance(node, Repeat) or node.most in (0, 1):
            return node
        if not can_be_empty(node.item, self.nullable):
            return node
        found = self._nonempty(node.item) if node.most else self._rounds(node.item)
        rounds = tuple(dict.fromkeys(found))
        return replace(node, item=Choice(rounds), least=0) if rounds else NOTHING

    def add_helpers(self) -> None:
        rules = self.grammar.rules
        while self.pending:
            name = self.pending.pop()
            rule, body = rules[name], Choice(tuple(self._nonempty(rules[name].body)))
            rules[self.helpers[name]] = ConvertedRule(body, rule.place, rule.lexical, rule.lexical)

    def _can_read(self, node: Node, reading: set[str]) -> bool:
        if isinstance(node, Name):
            return node.name in reading or node.name not in self.nullable
        if isinstance(node, Sequence | Choice | Repeat):
            return any(self._can_read(child, reading) for child in children(node))
        return True

    def _rounds(self, node: Node) -> list[Sequence]:
        """In a loop, parts that can each be left out may as well take a round each."""
        if isinstance(node, Choice) or (
            isinstance(node, Sequence | Repeat) and can_be_empty(node, self.nullable)
        ):
            return [one for child in children(node) for one in self._rounds(child)]
        return self._nonempty(node)

    def _nonempty(self, node: Node) -> list[Sequence]:
        if isinstance(node, Choice):
            return [one for child in node.alternatives for one in self._nonempty(child)]
        if not can_be_empty(node, self.nullable):
            return [Sequence(node.items if isinstance(node, Sequence) else (node,))]
        if isinstance(node, Name):
            return [] if node.name in self.only_empty else [Sequence((self._helper(node.name),))]
        if isinstance(node, Repeat):
            rest = self.loop(replace(node, least=0, most=node.most and node.most - 1))
            return self._followed(node.item, (rest,))
        assert isinstance(node, Sequence)
        items = node.items
        return [s for at, item in enumerate(items) for s in self._followed(item, items[at + 1 :])]

    def _followed(self, first: Expression, rest: tuple[Expression, ...]) -> list[Sequence]:
        self.grammar.budget.spend(1 + len(rest))
        starts = self._nonempty(first)
        return [Sequence((Choice(tuple(starts)), *rest))] if starts else []

    def _helper(self, name: str) -> Name:
        if name not in self.helpers:
            self.helpers[name] = self.grammar.fresh_name(f"{name}_nonempty")
            self.pending.append(name)
        return Name(self.helpers[name])
