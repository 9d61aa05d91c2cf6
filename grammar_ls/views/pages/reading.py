"""The Reading view: how the file was read, with links that change it in the file's comment."""

from typing import NamedTuple

from markupsafe import Markup

from grammar_ls.grammar.model import END
from grammar_ls.ide.wording import shortened
from grammar_ls.syntax.directives import as_value, values_of
from grammar_ls.syntax.notations import TRAITS
from grammar_ls.views.pages.links import setting_link
from grammar_ls.views.pages.page import Page
from grammar_ls.views.render.tables import Entry

_LEFT_OUT_A_PAGE = 30


class MenuOption(NamedTuple):
    label: str
    value: str
    """For a key of the `grammar-ls:` comment."""
    is_current: bool = False


def render(page: Page) -> Markup:
    tree, analysis = page.snapshot.tree, page.analysis
    pager = page.pager("Text left out", len(tree.left_out), _LEFT_OUT_A_PAGE, at="left-out")
    return page.render(
        "reading.html",
        setting_link=setting_link,
        notations=[MenuOption(t.title, n.value, n is tree.notation) for n, t in TRAITS.items()],
        starts=[MenuOption(n, as_value(n), n == analysis.start) for n in tree.definitions],
        rules=[Entry(name, page.rule_link(name)) for name in tree.definitions],
        **_terminals(page),
        left_out=[
            (
                page.snapshot.lines.line_of(span[0]) + 1,
                Entry(shortened(" ".join(tree.source(span).split())), page.source_link(span)),
            )
            for span in (tree.left_out[index] for index in pager.range)
        ],
        pager=pager,
    )


def _terminals(page: Page) -> dict[str, object]:
    """The terminals, and the menus that make a rule into one, or one into the sign for empty."""
    tree, directives = page.snapshot.tree, page.snapshot.directives
    terminals = []
    if tree.rules and page.analysis.is_context_free:
        terminals = [t for n, t in enumerate(page.analysis.top_down.terminals) if n != END]
    tokens = values_of(directives, "tokens")
    own = [name for name, rules in tree.definitions.items() if not rules[0].lexical]
    empties = [sign for sign in values_of(directives, "empty") if sign]
    words = [
        word for t in terminals if (word := t.text or t.token) and word not in tree.definitions
    ]

    def adding(listed: list[str], names: list[str]) -> list[MenuOption]:
        return [MenuOption(name, ",".join(map(as_value, [*listed, name]))) for name in names]

    can_pin = not tree.traits.is_dialect
    return {
        "terminals": [Entry(terminal.spelling) for terminal in terminals],
        "tokens": adding(tokens, [name for name in own if name != page.analysis.start]) * can_pin,
        "empties": adding(empties, words) * can_pin,
    }
