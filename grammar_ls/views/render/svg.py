"""DOT to SVG. The server must not use this: the editor draws with its own Graphviz."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

_STANDARD_ERROR = 2


def draw_svg(dot: str) -> str:
    """One `<svg>` element. Layout takes minutes past a few hundred edges, so check first."""
    import pygraphviz

    with _quiet():
        svg: str = pygraphviz.AGraph(string=dot).draw(format="svg", prog="dot").decode()
    return svg[svg.index("<svg") :]


@contextmanager
def _quiet() -> Iterator[None]:
    """Silence the descriptor of standard error, to which the wheel's Fontconfig complains."""
    saved = os.dup(_STANDARD_ERROR)
    try:
        with open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), _STANDARD_ERROR)
        yield
    finally:
        os.dup2(saved, _STANDARD_ERROR)
        os.close(saved)
