"""What an action must not hold if it is to be copied, delayed, or joined to another."""

from collections.abc import Iterable

from grammar_ls.rewrite.carrying.production import Production, SemanticAction, Slot, tag_of
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.syntax.dialects.yacc.actions.c_code import Code, has_label, leaves_early, word_set
from grammar_ls.syntax.dialects.yacc.actions.host import Host
from grammar_ls.syntax.expressions import Name

_STACK = word_set("YYBACKUP yyclearin yyval yyvsp yyloc yylsp yylen yylhs yystack_ yystate")
_SCANNER = word_set("yychar yylval yylloc yytext yyleng yylineno yylex yyla yyerrok YYRECOVERING")


def refuse_inner_workings(working: WorkingGrammar, host: Host, production: Production) -> None:
    """Declines if an action goes round `$n` to the parser's stack, or changes its lookahead."""
    for action in production.actions():
        if words := host.definitions.words_behind(action.code) & _STACK:
            raise DeclinedError(
                f"{working.shown(production.rule)} has an action with `{min(words)}`, which depends"
                " on the state of the parser."
            )


def refuse_to_copy(working: WorkingGrammar, host: Host, production: Production) -> None:
    shown = working.shown(production.rule)
    for action in production.actions():
        if "static" in host.definitions.words_behind(action.code):
            raise DeclinedError(
                f"{shown} has an action with a `static` variable, which its copies would not share."
            )
        if has_label(action.code):
            raise DeclinedError(f"{shown} has an action with a label, which cannot stand twice.")


def refuse_to_delay(working: WorkingGrammar, host: Host, rule: str, code: Code) -> None:
    if words := host.definitions.words_behind(code) & _SCANNER:
        raise DeclinedError(
            f"{working.shown(rule)} has an action with `{min(words)}`, which would then be about a"
            " later token."
        )
    refuse_recovery(working, host, rule, code)


def refuse_recovery(working: WorkingGrammar, host: Host, rule: str, code: Code) -> None:
    if "YYERROR" in host.definitions.words_behind(code) and host.recovers:
        raise DeclinedError(
            f"{working.shown(rule)} has an action with `YYERROR`, after which the parser would"
            " recover at another place."
        )


def refuse_to_join(working: WorkingGrammar, host: Host, rule: str, code: Code) -> None:
    if leaves_early(code) or "goto" in host.definitions.words_behind(code):
        raise DeclinedError(
            f"{working.shown(rule)} has an action with a `break` or a `goto` that could skip the"
            " action after it."
        )


def refuse_destructors(working: WorkingGrammar, host: Host, slots: Iterable[Slot]) -> None:
    for symbol in (slot.content for slot in slots):
        if isinstance(symbol, SemanticAction):
            shown, key = "A mid-rule action", ""
        else:
            key = working.owner(symbol.name) if isinstance(symbol, Name) else symbol.spelling
            shown = f"`{key}`"
        if host.has_destructor(key, tag_of(working, host, symbol)):
            raise DeclinedError(
                f"{shown} has a `%destructor`, so other values would be freed after an error."
            )


def refuse_own_destructor(working: WorkingGrammar, host: Host, rule: str) -> None:
    """Declines if a `%destructor` names the rule, and so would miss another of its type."""
    if working.owner(rule) in host.tree.declared.destructors:
        refuse_destructors(working, host, [Slot(0, Name(rule))])
