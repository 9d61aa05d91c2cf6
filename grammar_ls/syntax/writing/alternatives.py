"""The edits inside one rule: only the alternatives, and the items in them, that differ."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby, pairwise, takewhile
from operator import eq

from grammar_ls.syntax.expressions import (
    NOWHERE,
    Annotation,
    Choice,
    Expression,
    Name,
    Node,
    Repeat,
    Sequence,
    Span,
    walk,
)
from grammar_ls.syntax.lines import blanked, breaks_line, last_line
from grammar_ls.syntax.tree import Rule
from grammar_ls.syntax.writing.new_rules import NewRuleWriter
from grammar_ls.syntax.writing.pairing import Pairings, paired
from grammar_ls.syntax.writing.printer import DisplacedComment


@dataclass(frozen=True)
class PlannedEdit:
    """An edit whose text waits until it is known which comments it has to take along."""

    span: Span
    write: Callable[[], str]
    last_written: Node | None = None


class AlternativeEditor:
    """Plans the edits of one rule."""

    def __init__(self, rule: Rule, rule_writer: NewRuleWriter, needs_lines: bool) -> None:
        """With `needs_lines`, each alternative that is added gets a line of its own."""
        self.needs_lines = needs_lines
        self.rule = rule
        self.rule_writer = rule_writer
        self.source = rule_writer.source
        self.printer = rule_writer.printer
        self.planned: list[PlannedEdit] = []

    def choice(self, old: Choice, new: Pairings) -> None:
        """Edits a body or a group. At least one new alternative must have an old one's place."""
        kept = {index for index, _ in new if index is not None}
        bar = self._bare_line_break(old)
        if bar and any(_has_bar(one) for _, one in new):
            # Lines are alternatives only in a rule that has no bar at all.
            mark = f"{self.printer.writer.bar.strip()} "
            starts = [old.alternatives[index].span[0] for index in sorted(kept)[1:]]
            self.planned += [PlannedEdit((at, at), lambda: mark) for at in starts]
            bar += mark
        for stays, run in groupby(range(len(old.alternatives)), kept.__contains__):
            if not stays:
                indexes = list(run)
                self._delete(old, indexes[0], indexes[-1])
        previous = None
        for is_new, group in groupby(new, lambda pair: pair.old_index is None):
            pairs = list(group)
            if is_new:
                beside = old.alternatives[min(kept) if previous is None else previous]
                self._insert(old, [one for _, one in pairs], beside, previous is not None, bar)
            for index, alternative in pairs:
                if index is not None:
                    self._sequence(old.alternatives[index], alternative)
                    previous = index

    def displace_comments(self, span: Span, choice: Choice, rule_start: int) -> None:
        for start, end in self.source.comments_in(span):
            if self.source.before(start).strip():
                earlier = [one for one in choice.alternatives if one.span[0] <= start]
                about = (earlier or choice.alternatives[:1])[-1]
            else:
                later = [one for one in choice.alternatives if one.span[1] >= end]
                about = (later or choice.alternatives[-1:])[0]
            text = self.source.text[start:end].rstrip()
            self.printer.displaced.append(DisplacedComment(text, about.span, rule_start))

    def _plan(self, plan: PlannedEdit, around: Choice) -> None:
        self.displace_comments(plan.span, around, self.rule.span[0])
        self.planned.append(plan)

    def _delete(self, old: Choice, first: int, last: int) -> None:
        spans, source, text = list(map(self.source.span_of, old.alternatives)), self.source, ""
        starts_line = not source.before(spans[first][0]).strip()
        if first == 0 or (starts_line and last + 1 < len(spans)):
            span = (spans[first][0], spans[last + 1][0])
            is_tight = source.before(span[0])[-1:].strip() and source.text[span[1] - 1] in " \t"
            # An empty alternative may touch the arrow, but the next one should not.
            text = " " * bool(is_tight and spans[first][0] == spans[first][1])
        else:
            start, end = source.past_comments(spans[first - 1][1]), spans[last][1]
            if breaks_line(source.text[start:end]):
                end = source.past_comments(end)
                if start > spans[first - 1][1] and source.after(end).strip():
                    # Or the comment before would swallow the terminator.
                    text = source.tree.newline + blanked(source.before(spans[first][0]))
            span = (start, end)
        self._plan(PlannedEdit(span, lambda: text), old)

    def _usual_bar(self, old: Choice) -> str:
        if old is not self.rule.body:
            return self.rule_writer.layout.bar_in(old) or self.printer.writer.bar
        bar = self.rule_writer.bar_for(self.rule)
        if self.needs_lines and not breaks_line(bar):
            return self.rule_writer.bar_below(self.source.before(self.rule.arrow_span[1]))
        return bar

    def _insert(
        self, old: Choice, new: list[Sequence], beside: Sequence, after: bool, bar: str
    ) -> None:
        bar = bar or self._usual_bar(old)
        start, end = self.source.span_of(beside)
        at = end if after else start
        if after and start == end and self.source.before(start).strip() != bar.strip():
            # A bar that ends one line and a bar that begins the next would be read as one.
            bar = self.printer.writer.bar
        if after and bar[0] in "\r\n" and self.source.clear_line_end(at) is not None:
            at = self.source.past_comments(at)

        def write() -> str:
            before = self.source.before(at) + bar * after
            text = self.printer.alternatives(new, bar, before)
            return (bar + text).rstrip(" ") if after else text + bar

        self._plan(PlannedEdit((at, at), write, new[-1] if after else None), old)

    def _bare_line_break(self, old: Choice) -> str:
        """What parts the alternatives, if each is a line without a bar."""
        spans = [one.span for one in old.alternatives]
        gaps = [self.source.text[one[1] : other[0]] for one, other in pairwise(spans)]
        if gaps and all(gap.isspace() and breaks_line(gap) for gap in gaps):
            return self.source.tree.newline + last_line(gaps[0])
        return ""

    def _sequence(self, old: Sequence, new: Sequence) -> None:
        if old == new:
            return
        olds, news = old.items, new.items
        start = end = 0
        has_symbols = all(any(not isinstance(i, Annotation) for i in one) for one in (olds, news))
        if has_symbols and all(map(_has_exact_span, olds)):
            start = _shared_length(olds, news)
            end = _shared_length(olds[start:][::-1], news[start:][::-1])
            if len(olds) == len(news) == start + end + 1 and self._inside(olds[start], news[start]):
                return
            if start + end == min(len(olds), len(news)):
                # An item that stays comes along, so that the separator is rewritten too.
                start, end = (start - 1, end) if start else (0, end - 1)
            while start and any(isinstance(one[start], Annotation) for one in (olds, news)):
                start -= 1
        span = self.source.span_of(old)
        if start or end:
            span = (olds[start].span[0], olds[-end - 1].span[1])
        middle = Sequence(news[start : len(news) - end])
        self._plan(
            PlannedEdit(span, lambda: self._spaced(middle, span, not (start or end)), middle),
            Choice((old,)),
        )

    def _inside(self, old: Expression, new: Expression) -> bool:
        """Edits a group that stays one, and says whether it is such a group."""
        outer = old.span
        if isinstance(old, Repeat) and isinstance(new, Repeat):
            if (old.least, old.most, old.greedy) != (new.least, new.most, new.greedy):
                return False
            old, new = old.item, new.item
        if not (isinstance(old, Choice) and isinstance(new, Choice)):
            return False
        if not outer[0] < old.alternatives[0].span[0] <= old.alternatives[-1].span[1] < outer[1]:
            return False
        self.choice(old, paired(old.alternatives, new.alternatives))
        return True

    def _spaced(self, new: Sequence, span: Span, is_whole: bool) -> str:
        before, after = self.source.before(span[0]), self.source.after(span[1])
        text = self.printer.sequence(new, before, is_whole)
        if not text or not self.source.tree.style.separator:
            return text
        was_nothing = span[0] == span[1]
        # `(a)b` needs no space, but what replaces the group may.
        needs_before = (was_nothing and before[-1:].strip()) or _would_touch(before[-1:], text[0])
        needs_after = (was_nothing and after[:1] == "|") or _would_touch(text[-1], after[:1])
        return " " * bool(needs_before) + text + " " * needs_after


def _would_touch(left: str, right: str) -> bool:
    """Each character is the edge of a word or a string."""
    return all(edge.isalnum() or edge in ('"', "'") for edge in (left, right))


def _has_bar(alternative: Sequence) -> bool:
    return any(isinstance(n, Choice) and len(n.alternatives) > 1 for n in walk(alternative))


def _has_exact_span(item: Expression) -> bool:
    return item.span != NOWHERE and not (isinstance(item, Name) and item.arguments)


def _shared_length(one: tuple[Expression, ...], other: tuple[Expression, ...]) -> int:
    return sum(takewhile(bool, map(eq, one, other, strict=False)))
