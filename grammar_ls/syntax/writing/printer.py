"""New alternatives on as many lines as they need, with the comments that belong to them."""

from collections.abc import Iterable
from dataclasses import dataclass

from grammar_ls.syntax.expressions import (
    NOWHERE,
    Annotation,
    AnnotationKind,
    Choice,
    Expression,
    Node,
    Repeat,
    Sequence,
    Span,
)
from grammar_ls.syntax.layout.layout import Layout
from grammar_ls.syntax.lines import blanked, breaks_line, last_line, line_end, line_start
from grammar_ls.syntax.style import Affixes
from grammar_ls.syntax.writing import WRITERS
from grammar_ls.syntax.writing.pairing import comes_from
from grammar_ls.syntax.writing.writer import Writer, encloses

WIDTH = 100


def writer_for(layout: Layout) -> Writer:
    """A writer whose text looks like the file's."""
    writer = WRITERS[layout.tree.notation](layout.style)
    if layout.tight_bars:
        writer.bar = writer.bar.strip()
    return writer


def is_action(item: Expression) -> bool:
    kinds = (AnnotationKind.ACTION, AnnotationKind.MID_RULE_ACTION)
    return isinstance(item, Annotation) and item.kind in kinds


def gap_before(text: str, action: int, line: str) -> str:
    """The space after `line` that keeps the action at that offset in its column, if it has one."""
    old = text[line_start(text, action) : action]
    gap = old[len(old.rstrip()) :]
    room = len(old.expandtabs()) - len(line.expandtabs())
    if len(gap) < 2 and gap != "\t":
        return gap
    return "\t" * max(1, -(-room // 8)) if gap.endswith("\t") else " " * max(1, room)


@dataclass(frozen=True)
class DisplacedComment:
    """A comment whose place in the text has gone."""

    text: str
    about: Span
    """The alternative beside which it stood."""
    rule_start: int


class AlternativePrinter:
    def __init__(self, writer: Writer, newline: str, text: str = "", wraps: bool = True) -> None:
        """`text` is the file's, where actions have the places that they should keep."""
        self.text = text
        self.wraps = wraps
        self.writer = writer
        self.newline = newline
        self.displaced: list[DisplacedComment] = []

    def comment_for(self, node: Node) -> str:
        """Text to end the line that holds the node. Each comment is given out once."""
        for comment in self.displaced:
            if not breaks_line(comment.text) and comes_from(node, comment.about):
                self.displaced.remove(comment)
                return f"  {comment.text}"
        return ""

    def alternatives(self, alternatives: Iterable[Sequence], bar: str, before: str) -> str:
        """The alternatives, joined by `bar`. `before` is what the first line already holds."""
        text, previous = "", None
        for alternative in alternatives:
            if previous is not None:
                text = self._with_bar(text, bar, previous)
            if previous is None or breaks_line(bar):
                text += self.sequence(alternative, last_line(before + text))
            else:
                text += self.writer.sequence(alternative)
            previous = alternative
        return text

    def sequence(self, node: Sequence, before: str, is_whole: bool = True) -> str:
        if any(map(is_action, node.items)) and not self.writer.as_written(node):
            return self._with_actions(node.items, before, is_whole)
        return self._wrapped(node.items, before, self.writer.sequence(node))

    def _with_actions(self, items: tuple[Expression, ...], before: str, is_whole: bool) -> str:
        """The items, with each action on a line of its own or in its column, if it was so."""
        is_empty = is_whole and all(
            isinstance(item, Annotation) and item.kind is not AnnotationKind.MID_RULE_ACTION
            for item in items
        )
        text = self.writer.style.empty * is_empty
        for previous, item in zip((None, *items), items, strict=False):
            gap = self.writer.separator_after(previous) if previous else " " * bool(text)
            if isinstance(item, Annotation) and item.kind is AnnotationKind.NAMED_REFERENCE:
                gap = ""
            elif gap and isinstance(item, Annotation) and is_action(item) and item.span != NOWHERE:
                gap = self._gap_before(item, last_line(before + text))
            elif previous and is_action(previous) and self._ends_line(previous):
                gap = self.newline + blanked(before)
            text += gap + self.writer.expression(item)
        return text

    def _ends_line(self, action: Expression) -> bool:
        end = action.span[1]
        rest = self.text[end : line_end(self.text, end)] if action.span != NOWHERE else "."
        return not rest.strip() and breaks_line(self.writer.expression(action))

    def _gap_before(self, action: Annotation, line: str) -> str:
        old = self.text[line_start(self.text, action.span[0]) : action.span[0]]
        if not old.strip():
            return self.newline + old
        gap = gap_before(self.text, action.span[0], line)
        is_aligned = len(old) - len(old.rstrip()) > 1 or old.endswith("\t")
        return " " if is_aligned and action.kind is AnnotationKind.MID_RULE_ACTION else gap

    def _with_bar(self, text: str, bar: str, previous: Sequence) -> str:
        on_this_line, newline, on_next_line = bar.partition(self.newline)
        if newline:
            ending = on_this_line + self.comment_for(previous)
            return text.rstrip(" ") + ending + newline + on_next_line
        return text + (bar if previous.items or self.writer.style.empty else bar.lstrip())

    def _wrapped(self, items: tuple[Expression, ...], before: str, on_one_line: str) -> str:
        has_room = len((before + on_one_line).expandtabs()) <= WIDTH
        if not items or not self.wraps or (has_room and not any(map(self._has_comments, items))):
            return on_one_line
        text, indent = "", blanked(before)
        for index, item in enumerate(items):
            written = self.writer.expression(item)
            too_long = len(last_line(before + text + written).expandtabs()) > WIDTH
            brackets = self._brackets(item) if too_long or self._has_comments(item) else None
            if index and self.writer.wraps_sequences and (brackets or too_long):
                comment = self.comment_for(Sequence(items[:index]))
                text = text.rstrip(" ") + comment + self.newline + indent
                too_long = len((indent + written).expandtabs()) > WIDTH
            if brackets and (too_long or self._has_comments(item)):
                written = self._column(*brackets, last_line(before + text))
            text += written + self.writer.separator_after(item) * (index + 1 < len(items))
        return text

    def _column(self, choice: Choice, brackets: Affixes, before: str) -> str:
        opener, closer = f"{brackets[0].strip()} ", f" {brackets[1].strip()}"
        bar = f"{self.newline}{blanked(before)}{self.writer.bar.strip()} "
        return opener + self.alternatives(choice.alternatives, bar, before + opener) + closer

    def _brackets(self, item: Expression) -> tuple[Choice, Affixes] | None:
        """A made-up choice that can be written with one alternative a line, and its brackets."""
        writer = self.writer
        inner = item.item if isinstance(item, Repeat) and item.greedy else item
        if not isinstance(inner, Choice) or len(inner.alternatives) < 2:
            return None
        if not writer.wraps_groups or writer.as_written(item):
            return None
        operator = writer.operator(item) if isinstance(item, Repeat) else ("", "")
        if operator and encloses(operator):
            return inner, operator
        if operator and (group := writer.style.group):
            return inner, (operator[0] + group[0], group[1] + operator[1])
        return None

    def _has_comments(self, item: Expression) -> bool:
        brackets = self._brackets(item) if self.displaced else None
        return brackets is not None and any(
            comes_from(alternative, comment.about)
            for alternative in brackets[0].alternatives[:-1]
            for comment in self.displaced
        )
