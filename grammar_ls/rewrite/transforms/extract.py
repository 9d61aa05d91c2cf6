"""Makes a part of a rule into a rule of its own, wherever that rule has the part."""

from grammar_ls.rewrite.engine.rhs import Rhs, alternatives_of, in_every_choice
from grammar_ls.rewrite.engine.working_grammar import WorkingGrammar
from grammar_ls.syntax.expressions import Choice


def extract_items(working: WorkingGrammar, rule: str, part: Rhs) -> WorkingGrammar:
    """Makes a run of items a rule.

    Example, with `rule="S", part=rhs("a b")`:
        S → x a b | a b y
    becomes
        S → x S' | S' y
        S' → a b
    """
    if len(part) == 1 and isinstance(part[0], Choice):
        return extract_alternatives(working, rule, alternatives_of(part[0]))
    helper = (working.add_helper(rule, "part", [part], stays_a_rule=True),)

    def replaced(rhs: Rhs) -> Rhs:
        at = 0
        while at < len(rhs):
            if rhs[at : at + len(part)] == part:
                rhs = rhs[:at] + helper + rhs[at + len(part) :]
            at += 1
        return rhs

    working.set(
        rule, in_every_choice(working.alternatives(rule), lambda old: list(map(replaced, old)))
    )
    return working


def extract_alternatives(working: WorkingGrammar, rule: str, part: list[Rhs]) -> WorkingGrammar:
    """Makes a run of alternatives a rule.

    Example, with `rule="S", part=[rhs("a"), rhs("b")]`:
        S → x | a | b | y
    becomes
        S → x | S' | y
        S' → a | b
    """
    helper = (working.add_helper(rule, "part", part, stays_a_rule=True),)

    def replaced(choice: list[Rhs]) -> list[Rhs]:
        for at in range(len(choice)):
            if choice[at : at + len(part)] == part:
                return [*choice[:at], helper, *choice[at + len(part) :]]
        return choice

    working.set(rule, in_every_choice(working.alternatives(rule), replaced))
    return working
