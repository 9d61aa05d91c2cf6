"""Left-factors alternatives with actions. An action cannot see the symbols of both parts."""

from collections.abc import Hashable

from grammar_ls.rewrite.carrying import carrier, flow
from grammar_ls.rewrite.carrying.production import (
    Production,
    SemanticAction,
    Slot,
    put_together,
    reference,
    statements,
    taken_apart,
)
from grammar_ls.rewrite.carrying.refusals import (
    refuse_inner_workings,
    refuse_own_destructor,
    refuse_recovery,
    refuse_to_copy,
)
from grammar_ls.rewrite.engine.rhs import Rhs, common_prefix, nodes_in
from grammar_ls.rewrite.engine.safety import refuse_ranked_tokens
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.syntax.dialects.yacc.actions.c_code import first_assignment
from grammar_ls.syntax.dialects.yacc.actions.host import Host, Values
from grammar_ls.syntax.dialects.yacc.actions.layout import CodePiece
from grammar_ls.syntax.expressions import Annotation, Name


def factored(working: WorkingGrammar, host: Host, rule: str, group: list[Rhs]) -> tuple[Rhs, Name]:
    """One alternative for the group, and the helper that has the rests.

    An action that all share, and that needs only the prefix, stays. Otherwise the actions move.
    """
    refuse_ranked_tokens(working, rule, group)
    productions = [taken_apart(working, host, rule, rhs) for rhs in group]
    length = len(common_prefix([tuple(_key(s.content) for s in p.slots) for p in productions]))
    first = productions[0]
    if not length:
        raise DeclinedError(f"{working.shown(rule)} has the same action in two roles.")
    for production in productions:
        refuse_inner_workings(working, host, production)
        refuse_to_copy(working, host, Production(rule, production.slots[:length]))
        if production.precedence:
            what = production.precedence.spelling
            raise DeclinedError(
                f"{working.shown(rule)} has `{what}`, which would be moved or lost."
            )
    stays = len({_key(production.final) for production in productions}) == 1 and all(
        (token.target or 0) <= length for token in (first.final.code if first.final else ())
    )
    if stays:
        refuse_to_copy(working, host, Production(rule, [], first.final))
    rests = [Production(rule, p.slots[length:], None if stays else p.final) for p in productions]
    for rest in rests:
        _refuse_to_cut(working, host, rest, length)
    has_value = not stays and any(rest.references("$", None) for rest in rests)
    if not stays and flow.is_valued(working, host, rule):
        _refuse_default(working, host, rests, has_value)
    is_nullable = any(
        all(
            isinstance(s.content, SemanticAction) or working.can_skip(s.content) for s in rest.slots
        )
        for rest in rests
    )
    if has_value:
        refuse_own_destructor(working, host, rule)
        helper = carrier.sibling(working, rule, "rest", is_nullable)
    else:
        helper = working.new_helper(rule, "rest", is_nullable, stays_a_rule=True)
    for rest in rests:
        rest.rule = helper.name
    rests.sort(key=lambda rest: not rest.slots)
    working.set(helper.name, [put_together(working, host, rest) for rest in rests], carried=True)
    whole = Production(rule, [*first.slots[:length], Slot(length + 1, helper)])
    if stays:
        whole.final = first.final
    elif has_value and flow.is_valued(working, host, rule):
        tags = {token.tag for rest in rests for token in rest.references("$", None)}
        copies = (
            statements("? = ?;", reference("$", None, tag), reference("$", length + 1, tag))
            for tag in sorted(tags)
        )
        whole.final = SemanticAction(list(map(CodePiece, copies)))
    marks = (node for node in nodes_in(group) if isinstance(node, Annotation))
    working.rewritten_code.update(mark.spelling for mark in marks)
    return put_together(working, host, whole), helper


def _key(content: object) -> Hashable:
    """Equal for the same symbol, or for actions that differ only in white space and in names."""
    if not isinstance(content, SemanticAction):
        return content
    tokens = content.code
    return content.tag, *((t.gap.strip(), t.sigil or t.text, t.tag, t.target) for t in tokens)


def _refuse_to_cut(working: WorkingGrammar, host: Host, rest: Production, length: int) -> None:
    for action in rest.actions():
        refuse_recovery(working, host, rest.rule, action.code)
        for token in action.code:
            is_whole = token.refers("@", None) and action is rest.final
            if is_whole or (token.target is not None and token.target <= length):
                raise DeclinedError(
                    f"{working.shown(rest.rule)} has an action with `{token.text}`, which a rule"
                    " for the rest of the alternative could not see."
                )


def _refuse_default(
    working: WorkingGrammar, host: Host, rests: list[Production], has_value: bool
) -> None:
    """Declines unless all alternatives set the value, or all leave it to be `$1`."""
    sets = [bool(rest.final and first_assignment(rest.final.code)) for rest in rests]
    if not all(sets) and (has_value or host.values is Values.VARIANT):
        raise DeclinedError(
            f"{working.shown(rests[0].rule)} has an alternative whose value may be `$1` by default,"
            " which a rule for the rest of it could not see."
        )
