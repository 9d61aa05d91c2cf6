"""How badly a grammar hangs together. Authors mean their rules to fit, so faults tell on a reading.

A fault counts once for its cause, not for each rule that it spoils. Names count only as equal or
different, so renaming a rule does not change the measure.
"""

from collections import defaultdict
from collections.abc import Callable

from grammar_ls.syntax.bnf.doubts import Suspicion
from grammar_ls.syntax.expressions import Choice, Difference, Name, Node, Repeat, Sequence, walk
from grammar_ls.syntax.sameness import bodies
from grammar_ls.syntax.tree import SyntaxTree

_ERROR = 3
_AUDITED = 2
_UNUSED_RULE = 2
_UNPRODUCTIVE = 3
_UNDEFINED_NAME = 1
_POINTLESS = 1


def fault_points(tree: SyntaxTree) -> int:
    """Nothing for a tidy grammar. The tree's guesses must be those of the audits alone."""
    rules = bodies(tree)
    nodes = {name: list(walk(body)) for name, body in rules.items()}
    users: dict[str, set[str]] = defaultdict(set)
    for name, inside in nodes.items():
        for node in inside:
            if type(node) is Name and node.name != name:
                users[node.name].add(name)
    productive = _rules_that_derive(rules, users, terminals=True)
    nullable = _rules_that_derive(rules, users, terminals=False)
    declared = {token.name for token in tree.tokens}
    undefined = [name for name in users if name not in rules and name not in declared]
    pointless = sum(
        _is_pointless(node, name, nullable) for name, inside in nodes.items() for node in inside
    )
    suspicions = [guess.is_fault for guess in tree.guesses if isinstance(guess, Suspicion)]
    return (
        _ERROR * len(tree.errors)
        + _AUDITED * (len(tree.guesses) - len(suspicions) + any(suspicions))
        + _UNUSED_RULE * sum(name not in users for name in list(rules)[1:])
        + _UNPRODUCTIVE * (len(productive) < len(rules))
        + _UNDEFINED_NAME * (0 if tree.bare_terminals else len(undefined))
        + _POINTLESS * pointless
    )


def _is_pointless(node: Node, rule: str, nullable: set[str]) -> bool:
    """A loop over what may be empty, an alternative given twice, or `A -> A`."""
    if type(node) is Repeat and node.most is None:
        return _derives(node.item, lambda leaf: type(leaf) is Name and leaf.name in nullable)
    if type(node) is Choice and len(node.alternatives) > 1:
        distinct = set(node.alternatives) - {Sequence((Name(rule),))}
        return len(distinct) < len(node.alternatives)
    return False


def _rules_that_derive(
    rules: dict[str, Choice], users: dict[str, set[str]], terminals: bool
) -> set[str]:
    """The productive rules, or with no `terminals` the nullable ones."""
    found: set[str] = set()

    def accepts(leaf: Node) -> bool:
        return leaf.name in found if type(leaf) is Name and leaf.name in rules else terminals

    pending = list(rules)
    while pending:
        name = pending.pop()
        if name not in found and _derives(rules[name], accepts):
            found.add(name)
            pending += users.get(name, ())
    return found


def _derives(node: Node, accepts: Callable[[Node], bool]) -> bool:
    """Whether the node can be written out with only the symbols that are accepted."""
    if type(node) is Choice:
        return any(_derives(alternative, accepts) for alternative in node.alternatives)
    if type(node) is Sequence:
        return all(_derives(item, accepts) for item in node.items)
    if type(node) is Repeat:
        return node.least == 0 or _derives(node.item, accepts)
    return _derives(node.kept, accepts) if type(node) is Difference else accepts(node)
