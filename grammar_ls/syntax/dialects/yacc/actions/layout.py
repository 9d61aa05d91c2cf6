"""Joins pieces of code into one action, laid out like those that the file has."""

import re
from collections import Counter
from functools import cached_property
from typing import NamedTuple

from grammar_ls.syntax.dialects.yacc.actions.c_code import Code, CToken, text_of, tokens_of
from grammar_ls.syntax.dialects.yacc.actions.host import Host
from grammar_ls.syntax.expressions import NOWHERE, Annotation
from grammar_ls.syntax.lines import blanked, breaks_line, last_line, line_start

_WIDEST = 72
"""The columns of code above which several statements get a line each."""
_LINE = re.compile(r"(\r\n|[\r\n])([ \t]*)(?=([^\r\n]?))")


class CodePiece(NamedTuple):
    """Whole statements."""

    code: Code
    is_block: bool = False
    """They get braces of their own, so that their names stay their own."""


class _Frame(NamedTuple):
    """The white space of an action on several lines."""

    opening: str
    indent: str
    closing: str


def body_of(action: Annotation) -> Code:
    """The code between the action's braces."""
    return tokens_of(action.spelling[action.spelling.index("{") + 1 : -1])


class ActionLayout:
    def __init__(self, host: Host) -> None:
        self._host = host
        self._newline = host.tree.newline

    def joined(self, pieces: list[CodePiece], model: Annotation | None) -> str:
        """The braces and all between them. `model` is the action whose place it takes."""
        old = body_of(model) if model else tokens_of(" ")
        texts = [text_of(piece.code).strip() for piece in pieces]
        is_tall = any(
            breaks_line(text) or "//" in piece.code[-1].gap or text.startswith("#")
            for text, piece in zip(texts, pieces, strict=True)
        )
        frame = self._frame_of(model) if model else None
        if not (frame or is_tall or (texts[1:] and sum(map(len, texts)) > _WIDEST)):
            parts = (f"{{ {t} }}" if p.is_block else t for t, p in zip(texts, pieces, strict=True))
            pad = " " if old[0].gap or not old[0].text else ""
            return f"{{{pad}{' '.join(parts)}{pad}}}" if pieces else "{}"
        frame = frame or self._new_frame(model)
        lead = self._newline + frame.indent
        step = "\t" if frame.indent.endswith("\t") else self._step
        parts = (
            f"{{{lead}{step}{_indented(piece.code, frame.indent + step)}{lead}}}"
            if piece.is_block
            else _indented(piece.code, frame.indent)
            for piece in pieces
        )
        text = lead.join(parts)
        opening, closing = frame.opening, frame.closing
        if text.startswith("#") and not breaks_line(opening):
            opening = lead
        if re.search("//|#", last_line(text)) and not breaks_line(closing):
            closing = lead
        return f"{{{opening}{text}{closing}}}"

    def _frame_of(self, action: Annotation) -> _Frame | None:
        if not breaks_line(action.spelling):
            return None
        code = body_of(action)
        opening = code[0].gap[: len(code[0].gap) - len(code[0].gap.lstrip())]
        closing = code[-1].gap[len(code[-1].gap.rstrip()) :]
        indent = _indent_of(code)
        if indent is None:
            indent = blanked(self._before(action)) + " " + opening
        if breaks_line(opening):
            opening = self._newline + indent
        return _Frame(opening, indent, closing) if code[0].text else None

    def _before(self, action: Annotation | None) -> str:
        if action is None or action.span == NOWHERE:
            return ""
        text = self._host.text
        return text[line_start(text, action.span[0]) : action.span[0]]

    def _new_frame(self, model: Annotation | None) -> _Frame:
        before = self._before(model)
        if usual := self._usual_frames.get(bool(model) and not before.strip()):
            return usual
        margin = before[: len(before) - len(before.lstrip())] or self._step
        indent = margin + ("\t" if margin.endswith("\t") else self._step)
        return _Frame(self._newline + indent, indent, self._newline + margin)

    @cached_property
    def _usual_frames(self) -> dict[bool, _Frame]:
        """The commonest for actions that begin a line, and for those that do not."""
        tall = [action for action in self._host.actions if breaks_line(action.spelling)][:50]
        counts = Counter((not self._before(one).strip(), self._frame_of(one)) for one in tall)
        return {
            begins_line: frame
            for (begins_line, frame), _ in reversed(counts.most_common())
            if frame and breaks_line(frame.opening)
        }

    @cached_property
    def _step(self) -> str:
        for frame in self._usual_frames.values():
            if 2 <= (width := len(frame.indent) - len(last_line(frame.closing))) <= 4:
                return " " * width
        return "    "


def _indent_of(code: Code) -> str | None:
    """That of the outermost statements that begin a line."""
    margins = [
        margin
        for token in code[:-1]
        if breaks_line(token.gap) and token.text != "#"
        for margin in re.findall(r"^[ \t]*", last_line(token.gap))
    ]
    return min(margins, key=lambda margin: len(margin.expandtabs()), default=None)


def _indented(code: Code, indent: str) -> str:
    """The text with its later lines moved to `indent`. Strings stay as they are."""
    old = _indent_of(code) or ""

    def moved(token: CToken) -> str:
        def line(match: re.Match[str]) -> str:
            is_last = match.end() == len(token.gap)
            if (not match[3] and not is_last) or (is_last and token.text == "#" and not match[2]):
                return match[0]
            if match[2].startswith(old):
                return match[1] + indent + match[2][len(old) :]
            return match[1] + indent + " " * (len(match[2].expandtabs()) - len(old.expandtabs()))

        return _LINE.sub(line, token.gap) + token.text

    return "".join(map(moved, code)).strip()
