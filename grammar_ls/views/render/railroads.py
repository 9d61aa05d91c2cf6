"""A rule as a railroad diagram. The SVG carries its own colours, so it can be saved as it is."""

from collections.abc import Callable, Collection
from html import escape
from typing import Any, NamedTuple

import railroad

from grammar_ls.ide.wording import counted, shortened
from grammar_ls.syntax.excerpts import excerpt
from grammar_ls.syntax.expressions import (
    Annotation,
    Choice,
    Difference,
    Expression,
    Name,
    Node,
    Repeat,
    Sequence,
)
from grammar_ls.syntax.tree import SyntaxTree
from grammar_ls.views.render import dot
from grammar_ls.views.render.list_loops import as_loop, is_drawn, is_separator
from grammar_ls.views.render.text import visible, width

_WIDEST_ROW = 760
_LONGEST_LABEL = 60
_MOST_BOXES = 300
_TITLE_HEIGHT = 30
_SVG = "http://www.w3.org/2000/svg"

_Linker = Callable[[str], str | None]
_Track = Any
"""A part of a diagram, from the untyped `railroad` library."""


class _SeparatedList(NamedTuple):
    """`x (sep x)*`, which is drawn as one x with the separator on the way back."""

    element: Node
    separator: Node


def railroad_svg(
    tree: SyntaxTree, name: str, as_written: bool = False, link: _Linker = lambda _: None
) -> str:
    """The diagram of all definitions of one name. `link` gives the link for a rule's name."""
    return _svg(_diagram(tree, name, as_written, link))


def railroad_sheet(tree: SyntaxTree, as_written: bool = False) -> str:
    """The diagrams of all rules in one picture, each below its name."""
    parts, top, widest = [], 0.0, 0.0
    for name in tree.definitions:
        diagram, title = _diagram(tree, name, as_written, lambda _: None), visible(name)
        top += _TITLE_HEIGHT
        diagram.attrs["y"] = top
        parts += [f'<text x="10" y="{top - 4}">{escape(title)}</text>', _svg(diagram)]
        top += float(diagram.attrs["height"])
        widest = max(widest, float(diagram.attrs["width"]), 20 + width(title) * railroad.CHAR_WIDTH)
    return (
        f'<svg xmlns="{_SVG}" width="{widest}" height="{top}" viewBox="0 0 {widest} {top}"'
        f' font-family="monospace" font-size="14" fill="{dot.INK}">'
        f'<rect width="100%" height="100%" fill="{dot.PAPER}"/>{"".join(parts)}</svg>'
    )


def has_loop_form(tree: SyntaxTree, name: str) -> bool:
    """Whether the rule's diagram differs from its form as written."""
    return _body(tree, name, as_written=False) != _body(tree, name, as_written=True)


def _body(tree: SyntaxTree, name: str, as_written: bool) -> Choice:
    rules = tree.definitions[name]
    body = Choice(tuple(a for rule in rules for a in rule.body.alternatives))
    return body if as_written or any(r.broken for r in rules) else as_loop(name, body) or body


def _diagram(tree: SyntaxTree, name: str, as_written: bool, link: _Linker) -> _Track:
    track = _Drawer(tree, link).item(_body(tree, name, as_written))
    diagram = railroad.Diagram(track, type="complex")
    diagram.format(10)
    _paint(diagram)
    return diagram


def _svg(diagram: _Track) -> str:
    pieces: list[str] = []
    diagram.writeSvg(pieces.append)
    return "".join(pieces)


class _Drawer:
    def __init__(self, tree: SyntaxTree, link: _Linker) -> None:
        self._tree = tree
        self._link = link
        self._room = _MOST_BOXES

    def item(self, node: Node | _SeparatedList) -> _Track:
        match node:
            case Choice():
                items = self._items(node.alternatives, "more alternative")
                return railroad.Choice(0, *items) if len(items) > 1 else _in_rows(items)
            case Sequence():
                parts = _with_lists(list(filter(is_drawn, node.items)))
                return _in_rows(self._items(parts, "more item"))
            case _SeparatedList():
                return railroad.OneOrMore(self.item(node.element), self.item(node.separator))
            case Repeat():
                return self._repeat(node)
            case Difference():
                removed = shortened(visible(excerpt(node.removed, self._tree)), _LONGEST_LABEL)
                return railroad.Group(self.item(node.kept), f"but not {removed}")
        self._room -= 1
        text = shortened(visible(excerpt(node, self._tree)), _LONGEST_LABEL)
        if isinstance(node, Annotation):
            return railroad.Comment(text)
        if isinstance(node, Name) and node.name in self._tree.definitions:
            box = railroad.NonTerminal(text, href=self._link(node.name))
        else:
            box = railroad.Terminal(text)
        box.width += (width(text) - len(text)) * railroad.CHAR_WIDTH
        return box

    def _items(self, nodes: Collection[Node | _SeparatedList], noun: str) -> list[_Track]:
        items: list[_Track] = []
        for node in nodes:
            if self._room <= 0 and items:
                return [*items, railroad.Comment(f"… {counted(len(nodes) - len(items), noun)}")]
            items.append(self.item(node))
        return items

    def _repeat(self, node: Repeat) -> _Track:
        if node.most == 0:
            return railroad.Skip()
        item = self.item(node.item)
        if node.most != 1:
            times = _times(node)
            item = railroad.OneOrMore(item, railroad.Comment(times) if times else None)
        return item if node.least else railroad.Optional(item)


def _with_lists(items: list[Expression]) -> list[Node | _SeparatedList]:
    parts: list[Node | _SeparatedList] = []
    for item in items:
        match item:
            case Repeat(Choice((Sequence((separator, element)),)), 0, None) if parts[-1:] == [
                element
            ] and is_separator(separator):
                parts[-1] = _SeparatedList(element, separator)
            case _:
                parts.append(item)
    return parts


def _times(node: Repeat) -> str:
    if node.most is None:
        return f"at least {node.least} times" if node.least > 1 else ""
    if node.least == node.most:
        return f"{node.most} times"
    return f"{node.least} to {node.most} times" if node.least > 1 else f"at most {node.most} times"


def _in_rows(items: list[_Track]) -> _Track:
    if len(items) <= 1:
        return items[0] if items else railroad.Skip()
    rows: list[list[_Track]] = []
    room = 0
    for item in items:
        if not rows or item.width > room:
            rows.append([])
            room = _WIDEST_ROW
        rows[-1].append(item)
        room -= item.width + 20
    sequences = [railroad.Sequence(*row) for row in rows]
    return railroad.Stack(*sequences) if len(rows) > 1 else sequences[0]


def _paint(diagram: _Track) -> None:
    diagram.attrs |= {
        "xmlns": _SVG,
        "fill": "none",
        "stroke": dot.INK,
        "stroke-width": 1.5,
        "font-family": "monospace",
        "font-size": 14,
        "text-anchor": "middle",
    }
    pending = [diagram]
    for parent in pending:
        # The library puts a linked text inside its link twice.
        parent.children = list(dict.fromkeys(parent.children))
        for child in parent.children:
            if not isinstance(child, railroad.DiagramItem):
                continue
            pending.append(child)
            if child.name == "text":
                is_comment = isinstance(parent, railroad.Comment)
                child.attrs |= {"stroke": "none", "fill": dot.MUTED if is_comment else dot.INK}
                child.attrs |= {"font-size": 11.5} if is_comment else {}
            elif child.name == "rect" and isinstance(parent, railroad.Group):
                child.attrs |= {"stroke": dot.MUTED, "stroke-dasharray": "5 4"}
            elif child.name == "rect":
                is_terminal = isinstance(parent, railroad.Terminal)
                child.attrs["fill"] = dot.TERMINAL_SHADE if is_terminal else dot.ACCENT_SHADE
