"""Removes what adds trees but no sentences."""

from grammar_ls.rewrite.engine.rhs import Rhs, alternatives_of, distinct, in_every_choice, repeated
from grammar_ls.rewrite.engine.working_grammar import WorkingGrammar
from grammar_ls.rewrite.transforms.nonempty import Nonempty
from grammar_ls.syntax.expressions import Expression, Repeat


def remove_duplicates(working: WorkingGrammar, rule: str) -> WorkingGrammar:
    """Keeps the first of equal alternatives, in the rule and its groups.

    Example, with `rule="S"`:
        S → a | b | a
    becomes
        S → a | b
    """
    working.set(rule, in_every_choice(working.alternatives(rule), distinct))
    return working


def repeat_only_nonempty(working: WorkingGrammar, rule: str) -> WorkingGrammar:
    """Takes the empty sentence out of what the rule repeats.

    Example, with `rule="list"`:
        list ::= ('x'?)+
    becomes
        list ::= 'x'*
    """
    nonempty = Nonempty(working)

    def repeating_nonempty(item: Expression) -> Rhs:
        if not isinstance(item, Repeat) or item.most == 1 or not working.can_skip(item.item):
            return (item,)
        return repeated([*nonempty.of_all(alternatives_of(item.item)), ()], item)

    def in_choice(choice: list[Rhs]) -> list[Rhs]:
        return [tuple(part for item in rhs for part in repeating_nonempty(item)) for rhs in choice]

    working.set(rule, in_every_choice(working.alternatives(rule), in_choice))
    nonempty.finish()
    return working
