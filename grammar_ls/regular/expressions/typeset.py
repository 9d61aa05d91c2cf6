"""Expressions that were copied from a book, or typed with a Chinese keyboard: `（a∣b）∗`."""

import re

from grammar_ls.base.lookalikes import PLAIN_MARKS

_OPERATORS = "()|*+?[]{},"
_MARKS = {mark: plain for mark, plain in PLAIN_MARKS.items() if plain in _OPERATORS}
_MARKS |= {"⁺": "+", "⋆": "*", "﹡": "*"}
_INSIDE_CLASS = {"－": "-", "−": "-", "＾": "^"}
_PIECE = re.compile(r"\\.|\[\^?+\]?+(?:\\.|[^\]])*+\]|［(?P<members>[^］]+)］|.", re.DOTALL)


def with_plain_operators(regex: str) -> str:
    """It keeps its length. A mark after a backslash or in a class is the character itself."""

    def plain(piece: re.Match[str]) -> str:
        if members := piece["members"]:
            return f"[{members.translate(str.maketrans(_INSIDE_CLASS))}]"
        return _MARKS.get(piece[0], piece[0])

    return _PIECE.sub(plain, regex)
