"""Questions about a file's text that come up while it is edited."""

import re
from bisect import bisect_left, bisect_right

from grammar_ls.syntax.expressions import NOWHERE, Annotation, Node, Sequence, Span, walk
from grammar_ls.syntax.lines import breaks_line, last_line, line_end, line_start
from grammar_ls.syntax.tree import Rule, SyntaxTree

_SAYS_EMPTY = re.compile(r"/\*\s*(?:empty|nothing|epsilon|ε)\s*\*/", re.IGNORECASE)


def remarks(tree: SyntaxTree) -> tuple[Span, ...]:
    """The comments, but for `/* empty */`: that is how older yacc files spell ε."""
    return tuple(span for span in tree.comments if not _SAYS_EMPTY.fullmatch(tree.text, *span))


class SourceText:
    def __init__(self, tree: SyntaxTree) -> None:
        self.tree = tree
        self.text = tree.text
        self._comments = remarks(tree)
        self._rule_starts = [rule.span[0] for rule in tree.rules]
        self._parts: dict[int, dict[tuple[Span, type], Node]] = {}

    def as_written(self, node: Node) -> str | None:
        """The text of an alternative or an item that is unchanged and has no comment inside."""
        if node.span == NOWHERE or self.comments_in(node.span):
            return None
        index = bisect_right(self._rule_starts, node.span[0]) - 1
        if index not in self._parts:
            alternatives = (n for n in walk(self.tree.rules[index].body) if isinstance(n, Sequence))
            parts = (part for found in alternatives for part in (found, *found.items))
            self._parts[index] = {(part.span, type(part)): part for part in parts}
        unchanged = self._parts[index].get((node.span, type(node))) == node
        return self.tree.source(node.span) if unchanged else None

    def comments_in(self, span: Span) -> tuple[Span, ...]:
        comments = self._comments
        return comments[bisect_left(comments, (span[0], 0)) : bisect_left(comments, (span[1], 0))]

    def span_of(self, alternative: Sequence) -> Span:
        """The alternative's span, or that of the `/* empty */` that stands for it."""
        start, end = alternative.span
        if all(isinstance(item, Annotation) for item in alternative.items):
            comments = self.tree.comments
            near = bisect_left(comments, (start, 0))
            for low, high in comments[max(0, near - 1) : near + 1]:
                between = self.text[min(high, start) : max(low, start)]
                if not between.strip() and _SAYS_EMPTY.fullmatch(self.text, low, high):
                    return low, max(high, end) if alternative.items else high
        return start, end

    def before(self, offset: int) -> str:
        """The line up to the offset."""
        return last_line(self.text[line_start(self.text, offset) : offset])

    def after(self, offset: int) -> str:
        return self.text[offset : line_end(self.text, offset)]

    def past_comments(self, offset: int) -> int:
        """The end of the comments that directly follow on the same line, or else the offset."""
        comments = self._comments
        for index in range(bisect_left(comments, (offset, 0)), len(comments)):
            start, end = comments[index]
            if start - offset > len(self.after(offset)) or self.text[offset:start].strip():
                break
            offset = start + len(self.text[start:end].rstrip("\r\n"))
        return offset

    def extent(self, rule: Rule) -> Span:
        """The rule's span, with the comments that end its last line."""
        return rule.span[0], self.past_comments(rule.span[1])

    def clear_line_end(self, offset: int) -> int | None:
        """The end of the line, if only comments and white space lie between."""
        offset = self.past_comments(offset)
        return None if self.after(offset).strip() else line_end(self.text, offset)

    def with_its_space(self, span: Span) -> Span:
        """Text that is to go, with the white space that would be left over."""
        start, end = span
        before, after = self.before(start), self.after(end)
        if before.strip():
            return start - (len(before) - len(before.rstrip())), end
        if after.strip():
            return start, end + len(after) - len(after.lstrip())
        start, end = start - len(before), self._next_line(end)
        above = len(self.text[:start].rstrip())
        first_blank = self._next_line(above) if above else start
        if not self.text[end:].strip():
            return min(first_blank, start), len(self.text)
        if (first_blank < start or not above) and not self.after(end).strip():
            end = self._next_line(end)
        return start, end

    def _next_line(self, offset: int) -> int:
        end = line_end(self.text, offset)
        return min(len(self.text), end + (2 if self.text.startswith("\r\n", end) else 1))

    def is_set_apart(self, rule: Rule) -> bool:
        """Whether a blank line stands between this rule and its neighbour."""
        rules = self.tree.rules
        index = min(bisect_left(self._rule_starts, rule.span[0]), len(rules) - 2)
        if index < 0:
            return breaks_line(self.tree.source(rule.span))
        gaps = (
            self.text[rules[at].span[1] : rules[at + 1].span[0]]
            for at in range(max(0, index - 1), index + 1)
        )
        return all(any(not line.strip() for line in f"{gap}.".splitlines()[1:]) for gap in gaps)
