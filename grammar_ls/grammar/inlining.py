"""The bottom-up form of a grammar whose generator writes some rules out at each use."""

from dataclasses import replace
from functools import partial

from grammar_ls.grammar.bottom_up import BottomUpBuilder
from grammar_ls.grammar.lowered import SymbolKey
from grammar_ls.grammar.model import Caveat
from grammar_ls.grammar.templates import instantiated
from grammar_ls.syntax.expressions import Choice, Expression, Name, Sequence, Span, mapped_inside

_DEEPEST = 30

Items = tuple[Expression, ...]


class InliningBuilder(BottomUpBuilder):
    """An inlined rule passes its tokens and its `%prec` to the production that it ends up in."""

    def _add_alternatives(self, head: SymbolKey, body: Choice) -> None:
        self._rests_on_other_rules()
        sources = self._lowered.sources
        for alternative in body.alternatives:
            for items in self._variants(alternative, ()):
                first, variant = len(sources), Sequence(items, alternative.span)
                self._add_ranked_alternative(head, variant)
                sources[first:] = [
                    (alternative if node is variant else node, own) for node, own in sources[first:]
                ]

    def _variants(self, alternative: Sequence, inside: tuple[Name, ...]) -> list[Items]:
        variants: list[Items] = [()]
        for item in alternative.items:
            ways = self._ways(item, inside)
            if ways != [(item,)]:
                size = len(variants) * len(ways) * (len(alternative.items) + max(map(len, ways)))
                if not self._take_room(size):
                    self._approximate(Caveat.TOO_LARGE, item)
                    ways = [(item,)]
            variants = [before + way for before in variants for way in ways]
        return variants

    def _ways(self, item: Expression, inside: tuple[Name, ...]) -> list[Items]:
        """What may stand in place of an item. A rule that reaches itself stays a rule."""
        if isinstance(item, Choice):
            bodies = [item]
        elif (
            isinstance(item, Name)
            and item.name in self._table.tree.inlined
            and item.name in self._table.by_name
            and item not in inside
            and len(inside) < _DEEPEST
            and self._take_room(_DEEPEST)
        ):
            inside, at_use = (*inside, item), partial(_placed, item.span)
            rules = self._table.by_name[item.name]
            bodies = [mapped_inside(instantiated(rule, item), at_use) for rule in rules]
        else:
            return [(item,)]
        alternatives = (one for body in bodies for one in body.alternatives)
        return [items for one in alternatives for items in self._variants(one, inside)]


def _placed(span: Span, node: Expression) -> Expression:
    return replace(node, span=span)
