"""Writes Graphviz's DOT, in which the user's text stays text.

The colours are for paper. The workbench's style sheet maps each of them to the theme.
"""

from html import escape

from grammar_ls.views.render.text import visible

INK = "#1f2328"
MUTED = "#656d76"
PAPER = "#ffffff"
SHADE = "#eef1f5"
ACCENT = "#0b5cc4"
ACCENT_SHADE = "#e1edfd"
FAULT = "#c4222e"
FAULT_SHADE = "#fde8e8"
TERMINAL_SHADE = "#e2f5e6"

_LONGEST_STRING = 3_000
"""Graphviz reads at most 16,384 bytes between two quotes."""


class Html(str):
    """An HTML-like label. Its text comes from `html_text`."""


def quoted(text: str) -> str:
    """A DOT string that shows the text. A line feed starts a new line."""
    pieces = (text[at : at + _LONGEST_STRING] for at in range(0, len(text) or 1, _LONGEST_STRING))
    return " + ".join('"' + "\\n".join(map(_escaped, p.split("\n"))) + '"' for p in pieces)


def _escaped(line: str) -> str:
    return visible(line).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")


def html_text(text: str) -> str:
    # Graphviz takes \N and its like for names even here, and trips over a lone ].
    return escape(visible(text)).replace("\\", "\\\\").replace("]", "&#93;") or " "


class Digraph:
    """A DOT graph whose node names are ours. `link` and `kind` stand for href and class."""

    def __init__(self, name: str, **attributes: object) -> None:
        font = {"fontname": "Courier", "fontsize": 12, "fontcolor": INK}
        layout = {"rankdir": "LR", "bgcolor": "transparent", "nodesep": 0.25, "ranksep": 0.35}
        self._lines = [
            f"digraph {quoted(name)} {{",
            f"  graph{_attributes(font | layout | attributes)};",
            f"  node{_attributes(font | {'color': INK, 'style': 'filled', 'fillcolor': PAPER})};",
            f"  edge{_attributes(font | {'color': MUTED, 'arrowsize': 0.7})};",
        ]

    def node(self, name: int | str, **attributes: object) -> None:
        self._lines.append(f"  {name}{_attributes(attributes)};")

    def edge(self, source: int | str, target: int | str, **attributes: object) -> None:
        self._lines.append(f"  {source} -> {target}{_attributes(attributes)};")

    def left_out(self, name: str, label: str, source: int | str, target: int | str) -> None:
        """A label that stands for nodes that are not drawn. One end of its edge is `name`."""
        self.node(name, label=label, shape="plain", style="")
        self.edge(source, target, style="dashed")

    def __str__(self) -> str:
        return "\n".join([*self._lines, "}\n"])


_ATTRIBUTE_NAMES = {"link": "href", "kind": "class"}


def _attributes(attributes: dict[str, object]) -> str:
    pairs = [
        f"{_ATTRIBUTE_NAMES.get(name, name)}="
        + (f"<{value}>" if isinstance(value, Html) else quoted(str(value)))
        for name, value in attributes.items()
        if value is not None
    ]
    return f" [{', '.join(pairs)}]" if pairs else ""
