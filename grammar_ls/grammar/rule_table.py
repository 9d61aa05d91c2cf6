"""The rules that take part in the analyses, by name."""

from functools import cached_property

from grammar_ls.base import charsets
from grammar_ls.base.charsets import Ranges
from grammar_ls.base.graphs import components
from grammar_ls.syntax.expressions import (
    Annotation,
    CharacterSet,
    Choice,
    Difference,
    Literal,
    Name,
    Node,
    Sequence,
    names_in,
    uses_by_name,
)
from grammar_ls.syntax.tree import Rule, SyntaxTree


class RuleTable:
    def __init__(self, tree: SyntaxTree) -> None:
        self.tree = tree
        rules = [*tree.rules, *tree.imported]
        parser_names = {rule.name for rule in rules if not rule.lexical}
        # REx lets a name be defined on both sides of <?TOKENS?>. The parser sees its own.
        self.rules = [rule for rule in rules if not (rule.lexical and rule.name in parser_names)]
        self.by_name: dict[str, list[Rule]] = {name: [] for name in tree.definitions}
        for rule in self.rules:
            self.by_name.setdefault(rule.name, []).append(rule)
        self.lexical = frozenset(self.by_name.keys() - parser_names)

    @cached_property
    def places(self) -> dict[str, int]:
        return {name: place for place, name in enumerate(self.by_name)}

    @cached_property
    def uses(self) -> list[set[int]]:
        """Which rules name which, by their places in `by_name`."""
        places = self.places
        return [
            {places[name] for rule in rules for name in uses_by_name(rule.shape) if name in places}
            for rules in self.by_name.values()
        ]

    def characters(self, node: Node, tokens: frozenset[str] = frozenset()) -> Ranges | None:
        """The characters that a node matches, if each sentence is one. `tokens` are not opened."""
        return self._characters(node, self._character_rules, tokens)

    @cached_property
    def _character_rules(self) -> dict[str, Ranges]:
        names = list(self.by_name)
        known: dict[str, Ranges] = {}
        for component in components(self.uses):
            name = names[component[0]]
            rules = self.by_name[name]
            body = Choice(tuple(a for rule in rules for a in rule.shape.alternatives))
            tokens = frozenset() if name in self.lexical else self.lexical
            if (ranges := self._characters(body, known, tokens)) is not None:
                known[name] = ranges
        return known

    def _characters(
        self, node: Node, known: dict[str, Ranges], tokens: frozenset[str]
    ) -> Ranges | None:
        match node:
            case CharacterSet():
                return node.ranges
            case Literal() if len(node.text) == 1:
                return character_of(node.text, node.ignores_case)
            case Name() if node.name in self.by_name:
                return None if node.name in tokens else known.get(node.name)
            case Name() if len(node.name) == 1 and self.is_bare_terminal(node):
                return character_of(node.name)
            case Sequence(items=(only,)):
                return self._characters(only, known, tokens)
            case Choice():
                union: list[tuple[int, int]] = []
                for alternative in node.alternatives:
                    if (ranges := self._characters(alternative, known, tokens)) is None:
                        return None
                    union += ranges
                return charsets.normalized(union)
            case Difference():
                kept = self._characters(node.kept, known, tokens)
                removed = self._characters(node.removed, known, tokens)
                if kept is not None and removed is not None:
                    return charsets.difference(kept, removed)
        return None

    def is_bare_terminal(self, node: Name) -> bool:
        """Whether a name stands for its own letters."""
        return (
            self.tree.bare_terminals
            and node.name not in self.by_name
            and node.spelling in ("", node.name)
            and node.name not in self.declared_tokens
        )

    def is_implicit_token(self, name: str) -> bool:
        """Whether a name with no rule and no declaration is a token by its spelling."""
        is_token = self.tree.traits.is_implicit_token
        if not is_token or not is_token(name):
            return False
        return not self.tree.declares_all_tokens or name in self._after_prec

    @cached_property
    def _after_prec(self) -> set[str]:
        """Bison takes these for tokens, declared or not."""
        items = (i for rule in self.rules for one in rule.shape.alternatives for i in one.items)
        return {n.name for item in items if isinstance(item, Annotation) for n in names_in(item)}

    @cached_property
    def declared_tokens(self) -> frozenset[str]:
        return frozenset(token.name for token in self.tree.tokens) | self.tree.end_tokens


def character_of(character: str, ignores_case: bool = False) -> Ranges:
    return charsets.either_case(character) if ignores_case else charsets.of_characters(character)
