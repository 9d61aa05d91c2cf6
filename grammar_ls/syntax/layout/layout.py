"""What a file's author does where the notation leaves a choice: white space and names."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from grammar_ls.syntax.expressions import Choice, Name, Repeat, Span, walk
from grammar_ls.syntax.layout.indents import Indents
from grammar_ls.syntax.layout.outline import RuleOutline
from grammar_ls.syntax.layout.pieces import Piece, PiecedText, PieceKind, split
from grammar_ls.syntax.lines import breaks_line, last_line
from grammar_ls.syntax.notations import TRAITS, Notation
from grammar_ls.syntax.style import Affixes, Style
from grammar_ls.syntax.tree import Rule, SyntaxTree
from grammar_ls.syntax.writing.writer import encloses

_RULES_SAMPLED, _ALTERNATIVES_SAMPLED = 200, 20
_MARGIN_SHARE = 0.8


def mostly(votes: Iterable[bool]) -> bool:
    return sum(1 if vote else -1 for vote in votes) > 0


class Layout:
    """What most of a file's rules look like, so that new and formatted text can look the same.

    Every answer is about the text as it was read, whatever has been done to `pieced` since.
    """

    def __init__(self, tree: SyntaxTree, spared: Collection[Rule] = ()) -> None:
        """`spared` rules are not cut into pieces, so the formatter leaves them alone."""
        self.tree = tree
        self._spared = spared
        self._sample = [rule for rule in tree.rules[:_RULES_SAMPLED] if not rule.broken]

    @cached_property
    def pieced(self) -> PiecedText:
        return split(self.tree, self._spared)

    @cached_property
    def outlines(self) -> list[RuleOutline]:
        return [RuleOutline(pieces) for pieces in self.pieced.rules]

    # Heads, arrows and terminators

    @cached_property
    def indents(self) -> Indents:
        return Indents(self.outlines)

    @cached_property
    def margin(self) -> str | None:
        """The indent of heads. None where they are set flush right, against their arrows."""
        rules = [rule for rule in self.outlines if rule.head.starts_line]
        if not rules:
            return ""
        indent, count = Counter(rule.head.old_space for rule in rules).most_common(1)[0]
        if count >= _MARGIN_SHARE * len(rules):
            return indent if rules[0].head.old_space == indent else ""
        arrows = [rule.arrow for rule in rules]
        column, count = Counter(arrow.old_column for arrow in arrows).most_common(1)[0]
        is_flush = all(len(arrow.old_space) <= 1 for arrow in arrows if arrow.old_column == column)
        return None if is_flush and count >= _MARGIN_SHARE * len(rules) else ""

    @cached_property
    def tight_colons(self) -> bool:
        colons = (rule.arrow for rule in self.outlines if rule.arrow.text == ":")
        return mostly(not space for space in _spaces_before(colons) if space in ("", " "))

    @cached_property
    def tabs_before_arrows(self) -> bool:
        return mostly("\t" in space for space in _spaces_before(r.arrow for r in self.outlines))

    @cached_property
    def tabs_after_arrows(self) -> bool:
        firsts = (rule.first for rule in self.outlines if rule.first)
        return mostly("\t" in space for space in _spaces_before(firsts))

    @cached_property
    def tight_terminators(self) -> bool:
        ends = (rule.pieces[-1] for rule in self.outlines if rule.first)
        terminators = (end for end in ends if end.kind is PieceKind.TERMINATOR)
        return not mostly(map(bool, _spaces_before(terminators)))

    # Bars, brackets and names

    @cached_property
    def tight_bars(self) -> bool:
        gaps = (gap for rule in self._sample for gap in self._bars(rule) if not breaks_line(gap))
        spaced = [" " in gap for gap in gaps]
        # In compact text, a tie goes to tight bars.
        return (
            mostly(not one for one in spaced) if self.tree.style.separator else not mostly(spaced)
        )

    @cached_property
    def style(self) -> Style:
        """The file's style, with brackets padded as its author pads them."""
        style = self.tree.style
        if self._is_plain_w3c():
            usual = TRAITS[Notation.W3C].usual_style
            style = replace(style, group=usual.group, option=usual.option, star=usual.star)
        return replace(
            style,
            group=self._padded(style.group),
            option=self._padded(style.option),
            star=self._padded(style.star),
            plus=self._padded(style.plus),
        )

    def _is_plain_w3c(self) -> bool:
        """`z ::= a b | a` uses no operator, but nothing in it belongs to a textbook either."""
        tree = self.tree
        if (tree.notation, tree.style.arrow) != (Notation.TEXTBOOK, "::="):
            return False
        alternatives = [one.items for rule in tree.rules for one in rule.shape.alternatives]
        return (
            all(re.fullmatch(r"[a-z]\w*|[A-Z]\w+", name) for name in tree.definitions)
            and all(alternatives)
            and all(isinstance(item, Name) for items in alternatives for item in items)
            and bool(tree.style.separator)
        )

    def bar_in(self, choice: Choice) -> str | None:
        """What stands between the alternatives, without comments. None if there is only one."""
        neighbours = pairwise(choice.alternatives[:_ALTERNATIVES_SAMPLED])
        gaps = [self._bar_between(one.span, other.span) for one, other in neighbours]
        on_own_line = [gap for gap in gaps if breaks_line(gap)]
        if 2 * len(on_own_line) > len(gaps):
            return on_own_line[0]
        on_same_line = [gap for gap in gaps if gap and not breaks_line(gap)]
        if not on_same_line:
            return None
        bar = on_same_line[0].strip()
        return f" {bar} " if any(gap != bar for gap in on_same_line) else bar

    @cached_property
    def model_with_bars(self) -> Rule | None:
        """A rule that is laid out as most of those with several alternatives are."""
        by_layout: dict[bool, list[Rule]] = {}
        for rule in self._sample:
            if bar := self.bar_in(rule.body):
                by_layout.setdefault(breaks_line(bar), []).append(rule)
        return max(by_layout.values(), key=len)[0] if by_layout else None

    @cached_property
    def repeats_heads(self) -> bool:
        """Whether each alternative has a head of its own."""
        tree = self.tree
        if len(tree.definitions) == len(tree.rules) or self.model_with_bars:
            return False
        return len({tree.source(rule.arrow_span) for rule in self._sample}) == 1

    @cached_property
    def word_joiner(self) -> str:
        """What stands between the words of the file's names, if they have several."""
        joiners = Counter(j for rule in self._sample for j in "_- " if j in rule.name)
        return joiners.most_common(1)[0][0] if joiners else ""

    def _bars(self, rule: Rule) -> Iterator[str]:
        choices = (node for node in walk(rule.body) if isinstance(node, Choice))
        return filter(None, map(self.bar_in, choices))

    def _bar_between(self, one: Span, other: Span) -> str:
        gap, bar = self.tree.text[one[1] : other[0]], self.tree.style.bar.strip()
        if not breaks_line(gap):
            return gap if gap.strip() == bar else ""
        newline, end = self.tree.newline, last_line(gap)
        if end.strip() == bar:
            return newline + end + " " * (one[0] != one[1] and other[0] == other[1])
        if not end.strip() and gap.lstrip(" \t").startswith(bar):
            return f" {bar}{newline}{end}"
        return ""

    @cached_property
    def _paddings(self) -> dict[str, int]:
        """For each opening bracket, how much more often a space follows it than not."""
        votes: Counter[str] = Counter()
        for rule in self._sample:
            for node in walk(rule.body):
                if node is rule.body or not isinstance(node, Choice | Repeat):
                    continue
                if isinstance(node, Repeat) and node.item.span[0] == node.span[0]:
                    continue
                start = self.tree.text[node.span[0] : node.span[0] + 2]
                if len(start) == 2 and start[0] in "([{":
                    votes[start[0]] += 1 if start[1].isspace() else -1
        return votes

    def _padded(self, operator: Affixes | None) -> Affixes | None:
        if operator is None or not encloses(operator):
            return operator
        opener, closer = operator[0].strip(), operator[1].strip()
        vote = self._paddings.get(opener) or sum(self._paddings.values())
        if not vote:
            return operator
        space = " " * (vote > 0)
        return opener + space, space + closer


def _spaces_before(pieces: Iterable[Piece]) -> Iterator[str]:
    """The space before each of the pieces that does not start a line."""
    return (piece.old_space for piece in pieces if not piece.starts_line)
