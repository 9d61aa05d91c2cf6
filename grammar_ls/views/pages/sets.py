"""The Sets view: nullable, FIRST, FOLLOW and SELECT, with each member a link to its reason."""

from typing import NamedTuple

from markupsafe import Markup

from grammar_ls.grammar.model import ProductionId, TokenSet
from grammar_ls.views.pages import why
from grammar_ls.views.pages.links import link
from grammar_ls.views.pages.page import Page
from grammar_ls.views.render.parse_tables import predictive_rows
from grammar_ls.views.render.symbols import in_book_order
from grammar_ls.views.render.tables import Entry

RULES_A_PAGE = 30
_MOST_MEMBERS = 40
_MOST_ALTERNATIVES = 30


class ShownSet(NamedTuple):
    shown: list[Entry]
    left_out: int
    link: str
    """To the page that shows all members."""


class RuleRow(NamedTuple):
    name: str
    link: str
    remark: str
    why_nullable: str
    first: ShownSet
    follow: ShownSet


class SelectRow(NamedTuple):
    production: ProductionId
    members: ShownSet


def render(page: Page) -> Markup:
    analysis, grammar = page.analysis, page.analysis.written
    names = list(page.snapshot.tree.definitions)
    pager = page.pager("Rules", len(names), RULES_A_PAGE)
    chosen = page.place.get("rule")
    in_full = chosen in names
    shown = [chosen] if chosen and in_full else [names[index] for index in pager.range]
    rules = [_rule_row(page, name, in_full) for name in shown]
    productions_of: dict[str, list[int]] = {n: [] for n in shown if n not in analysis.forms.tokens}
    for head in predictive_rows(analysis.sets):
        if grammar.owner(head) in productions_of:
            productions_of[grammar.owner(head)] += grammar.productions_of[head]
    most = None if in_full else _MOST_ALTERNATIVES
    selections = [
        (
            name,
            [_select_row(page, p, in_full and len(own) <= _MOST_ALTERNATIVES) for p in own[:most]],
            len(own),
        )
        for name, own in productions_of.items()
    ]
    return page.render(
        "sets.html",
        rules=rules,
        selections=selections,
        pager=pager,
        in_full=in_full,
        symbols=page.symbols(grammar),
    )


def _rule_row(page: Page, name: str, in_full: bool) -> RuleRow:
    analysis = page.analysis
    symbol = analysis.written.rule_symbols[name]
    remarks = {
        "token": name in analysis.forms.tokens,
        "unreachable": name not in analysis.forms.tokens and symbol not in analysis.sets.reachable,
        "approximate": bool(analysis.approximations_under(name)),
    }
    return RuleRow(
        name,
        page.rule_link(name),
        ", ".join(remark for remark, holds in remarks.items() if holds),
        link(why.VIEW, set="nullable", rule=name) if analysis.is_nullable(name) else "",
        _members(page, analysis.first(name), in_full, name, set="first"),
        _members(page, analysis.follow(name), in_full, name, set="follow"),
    )


def _select_row(page: Page, production: ProductionId, in_full: bool) -> SelectRow:
    grammar, tokens = page.analysis.written, page.analysis.sets.select(production)
    name = grammar.owner(grammar.heads[production])
    text = page.symbols(grammar).production(production)
    return SelectRow(
        production, _members(page, tokens, in_full, name, set="select", production=text)
    )


def _members(page: Page, tokens: TokenSet, in_full: bool, rule: str, **question: str) -> ShownSet:
    names = page.symbols(page.analysis.written).names
    terminals = in_book_order(tokens)[: None if in_full else _MOST_MEMBERS]
    shown = [
        Entry(names[t], link(why.VIEW, rule=rule, member=names[t], **question)) for t in terminals
    ]
    return ShownSet(shown, tokens.bit_count() - len(shown), page.link(rule=rule))
