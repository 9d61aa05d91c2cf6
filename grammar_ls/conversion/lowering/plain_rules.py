"""Rules with no brackets or operators, for textbook notation, BNF and yacc.

list = item { item } .      becomes      list      -> item item_list
                                         item_list -> item item_list | ε
"""

from grammar_ls.conversion.converted_grammar import ConvertedGrammar, only_item
from grammar_ls.syntax.expressions import Choice, Expression, Name, Repeat, Sequence
from grammar_ls.syntax.notations import Notation

_MOST_VARIANTS_IN_YACC = 8
"""An option that is spelled out in place cannot cause an LR conflict, as a helper rule can."""

Variant = tuple[Expression, ...]
"""The symbols of one plain alternative. `a [b]` has the variants `a b` and `a`."""


def make_plain(grammar: ConvertedGrammar) -> None:
    for rule in grammar.each_rule():
        rule.body = _PlainRules(grammar).body(rule.body)


class _PlainRules:
    def __init__(self, grammar: ConvertedGrammar) -> None:
        self.grammar = grammar
        self.is_bottom_up = grammar.notation is Notation.YACC
        self.most_variants = _MOST_VARIANTS_IN_YACC if self.is_bottom_up else 1

    def body(self, body: Choice) -> Choice:
        loop = only_item(body)
        if isinstance(loop, Repeat) and (loop.least, loop.most) == (int(self.is_bottom_up), None):
            return self._loop(Name(self.grammar.current), self._variants(loop.item))
        return Choice(
            tuple(
                Sequence(variant, alternative.span)
                for alternative in body.alternatives
                for variant in self._sequence(alternative)
            )
        )

    def _sequence(self, sequence: Sequence) -> list[Variant]:
        found: list[list[Expression]] = [[]]
        for item in sequence.items:
            variants = self._variants(item)
            if (
                len(variants) > 1
                and sequence.items[1:]
                and len(found) * len(variants) > self.most_variants
            ):
                variants = [(self._choice_rule(item, variants),)]
            if len(variants) == 1:
                for start in found:
                    start += variants[0]
            else:
                found = [[*start, *variant] for start in found for variant in variants]
        self.grammar.budget.spend(sum(map(len, found)))
        return list(dict.fromkeys(map(tuple, found)))

    def _variants(self, node: Expression) -> list[Variant]:
        match node:
            case Choice():
                return [variant for one in node.alternatives for variant in self._sequence(one)]
            case Repeat(most=1):
                return list(dict.fromkeys([*self._variants(node.item), ()]))
            case Repeat():
                once = self._variants(node.item)
                name = self._name(node.item, "list")
                loop = self.grammar.helper(
                    ("list", node.item), name, lambda own: self._loop(own, once)
                )
                if self.is_bottom_up:
                    return [(loop,)] if node.least else [(loop,), ()]
                return [(*variant, loop) for variant in once] if node.least else [(loop,)]
        return [(node,)]

    def _loop(self, own: Name, once: list[Variant]) -> Choice:
        """One or more, on the left, for an LR parser. None or more, on the right, for the rest."""
        steps = [variant for variant in once if variant]
        if self.is_bottom_up:
            return _as_body([*once, *((own, *step) for step in steps)])
        return _as_body([*((*step, own) for step in steps), ()])

    def _choice_rule(self, node: Expression, variants: list[Variant]) -> Name:
        if isinstance(node, Repeat):
            name = self._name(node.item, "opt" if node.most else "items")
        else:
            name = self._name(node, "choice")
        return self.grammar.helper(node, name, _as_body(variants))

    def _name(self, item: Expression, role: str) -> str:
        return f"{item.name if isinstance(item, Name) else self.grammar.current}_{role}"


def _as_body(variants: list[Variant]) -> Choice:
    return Choice(tuple(map(Sequence, variants)))
