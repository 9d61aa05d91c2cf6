"""What books write by hand and a generator adds: production 0 and the end marker.

S' → S      P → L $      (0) Goal → L      # grammar-ls: augmented=yes
"""

from collections.abc import Iterator
from dataclasses import replace

from grammar_ls.base.lookalikes import appearance
from grammar_ls.grammar.model import END, Goal, Grammar
from grammar_ls.grammar.rule_table import RuleTable, character_of
from grammar_ls.syntax.directives import read_directives, values_of
from grammar_ls.syntax.expressions import CharacterSet, Choice, Literal, Name, Node, Sequence, walk
from grammar_ls.syntax.production_numbers import number_before

_END_MARKERS = ("$", "#", "$$", "⊣")


def written_end_marker(table: RuleTable, start: str | None) -> str | None:
    """The unquoted `$` or `#` that ends every sentence, and stands nowhere else.

    This goes by the sentences and not by the start rule alone, so that it outlasts a rewrite.
    """
    if start is None or table.tree.traits.is_dialect or start in table.lexical:
        return None
    closing, last_items, marks = [start], set[int](), set[str]()
    names = {start}
    for name in closing:
        for item in (last for rule in table.by_name[name] for last in _last_items(rule.shape)):
            last_items.add(id(item))
            if isinstance(item, Name) and item.name in table.by_name and item.name != start:
                closing += {item.name} - names
                names.add(item.name)
            elif isinstance(item, Literal) and appearance(item.spelling) in _END_MARKERS:
                marks.add(item.text)
            else:
                return None
    if len(marks) != 1 or not names.isdisjoint(table.lexical):
        return None
    (mark,) = marks
    if mark in values_of(read_directives(table.tree.text), "as-written"):
        return None
    for node in (node for rule in table.rules for node in walk(rule.shape)):
        if id(node) not in last_items and _stands_for(node, mark, names):
            return None
    return mark


def _last_items(choice: Choice) -> Iterator[Node]:
    """The item that ends each alternative. An empty alternative stands for itself."""
    for alternative in choice.alternatives:
        last: Node = alternative.items[-1] if alternative.items else Sequence(())
        yield from _last_items(last) if isinstance(last, Choice) else [last]


def _stands_for(node: Node, mark: str, rules: set[str]) -> bool:
    if isinstance(node, CharacterSet):
        return node.ranges == character_of(mark)
    return (isinstance(node, Name) and node.name in rules) or (
        isinstance(node, Literal) and node.text == mark
    )


def asks_for_goal(grammar: Grammar) -> bool | None:
    """What the file's `augmented=` says, if anything."""
    said = values_of(read_directives(grammar.tree.text), "augmented")
    return {"yes": True, "no": False}.get(said[-1]) if said else None


def can_be_goal(grammar: Grammar) -> bool:
    """Whether the start rule is one production that is not empty, and that no rule uses."""
    start, own = grammar.start, grammar.productions_of[grammar.start]
    return (
        start != grammar.accept
        and len(own) == 1
        and grammar.bodies[own[0]] not in ((), (END,))
        and len(grammar.occurrences[start]) == 1
    )


def _looks_like_goal(grammar: Grammar) -> bool:
    start, tree = grammar.start, grammar.tree
    if tree.traits.is_dialect or start == grammar.accept:
        return False
    production = grammar.heads.index(start) if start in grammar.heads else 0
    body = grammar.bodies[production]
    if grammar.end_marker and body[-1:] == (END,):
        return True
    if number_before(tree, grammar.sources[production].rule) == 0:
        return True
    is_primed = appearance(grammar.name(start)).endswith("'")
    return is_primed and len(body) == 1 and body[0] in grammar.rule_symbols.values()


def with_goal(grammar: Grammar) -> Grammar:
    """The grammar with its own start rule as production 0, if it is augmented already.

    The rule's symbol keeps its number, and has no production.
    """
    asked = asks_for_goal(grammar)
    if not (_looks_like_goal(grammar) if asked is None else asked) or not can_be_goal(grammar):
        return grammar
    (own,) = grammar.productions_of[grammar.start]
    body, source = grammar.bodies[own], grammar.sources[own]
    if is_closed := body[-1] == END:
        # To accept is to read the end marker, so it takes no state.
        body, source = body[:-1], source._replace(items=source.items[:-1])
    others = [production for production in range(1, len(grammar.bodies)) if production != own]
    ranks = grammar.explicit_ranks
    return replace(
        grammar,
        heads=[grammar.accept, *(grammar.heads[p] for p in others)],
        bodies=[body, *(grammar.bodies[p] for p in others)],
        sources=[source, *(grammar.sources[p] for p in others)],
        explicit_ranks={new: ranks[old] for new, old in enumerate(others, 1) if old in ranks},
        goal=Goal(grammar.start, is_closed),
    )
