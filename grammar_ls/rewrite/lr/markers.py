"""Gives equal mid-rule actions one empty rule, so that the parser need not choose between them."""

from dataclasses import replace

from grammar_ls.rewrite.engine.uses import Use
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.syntax.expressions import Annotation, AnnotationKind


def share_action(working: WorkingGrammar, *uses: Use) -> WorkingGrammar:
    """Each use is a mid-rule action. They run as before, so they must name no semantic value.

    Example, with `*(use._replace(item=working.alternatives("s")[0][0]) for use in uses("t"))`:
        %%
        s : { f(); } t 'a' | { f(); } t 'b' ;
        t : 't' ;
    becomes
        %%
        s : s_marker t 'a' | s_marker t 'b' ;
        s_marker : /* empty */ { f(); } ;
        t : 't' ;
    """
    action, *others = {use.item for use in uses}
    if others or not isinstance(action, Annotation) or not action.spelling.startswith("{"):
        raise DeclinedError("The actions are not the same.")
    if "$" in action.spelling or "@" in action.spelling:
        raise DeclinedError(
            "The action uses a semantic value, which a separate rule could not see."
        )
    marker = working.new_helper(uses[0].rule, "marker", is_nullable=True, stays_a_rule=True)
    working.set(marker.name, [(replace(action, kind=AnnotationKind.ACTION),)], carried=True)
    for rule, number, _ in uses:
        alternatives = list(working.expansion(rule, carried=True))
        alternatives[number] = tuple(marker if i == action else i for i in alternatives[number])
        working.set(rule, alternatives, carried=True)
    return working
