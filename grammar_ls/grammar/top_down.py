"""Lowering for top-down analysis: each group, option and loop is one decision.

(a | b)   H → a | b
x?        H → x | ε
x*        H → x H | ε
x+        x H, with H as for x*
"""

from grammar_ls.grammar.builder import Builder, SourcedBody
from grammar_ls.grammar.lowered import SymbolKey
from grammar_ls.grammar.model import HelperKind
from grammar_ls.syntax.expressions import Choice, Difference, Expression, Node, Repeat, Sequence


class TopDownBuilder(Builder):
    def _add_alternative(self, head: SymbolKey, alternative: Sequence) -> None:
        self._add(head, alternative, self._sequence(alternative))

    def _sequence(self, sequence: Sequence) -> SourcedBody:
        body: SourcedBody = []
        for item in sequence.items:
            body += self._lower(item)
        return body

    def _lower(self, node: Expression) -> SourcedBody:
        match node:
            case Choice(alternatives=(only,)):
                return self._sequence(only)
            case Choice():
                helper = self._new_helper(HelperKind.GROUP, node)
                for alternative in node.alternatives:
                    self._add_alternative(helper, alternative)
                return [(helper, node)]
            case Repeat():
                return self._repeat(node)
            case Difference():
                return self._lower(self._without_difference(node))
        return [(self._one_of(blocks, node), node) for blocks in self._leaf(node)]

    def _one_of(self, blocks: list[SymbolKey], node: Node) -> SymbolKey:
        if len(blocks) == 1:
            return blocks[0]
        self._rests_on_other_rules()
        key = tuple(blocks)
        if key not in self._shared:
            helper = self._shared[key] = self._new_helper(HelperKind.CHARACTERS, node)
            for block in blocks:
                self._add(helper, node, [(block, node)])
        return self._shared[key]

    def _repeat(self, node: Repeat) -> SourcedBody:
        least, most = self._counts(node)
        if most == 0:
            return []
        once = self._lower(node.item)
        if len(once) > 1 and (most is None or most > 1) and (least or most):
            # One symbol stands for the item, or nested copies would multiply.
            group = self._new_helper(HelperKind.GROUP, node.item)
            self._add(group, node.item, once)
            once = [(group, node.item)]
        optional: SourcedBody = []
        for _ in range(1 if most is None else most - least):
            helper = self._new_helper(HelperKind.LOOP if most is None else HelperKind.OPTION, node)
            self._add(helper, node, once + ([(helper, node)] if most is None else optional))
            self._add(helper, node, [])
            optional = [(helper, node)]
        return once * least + optional
