"""The rules as lines of text, each with the comments that stood by it."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from typing import NamedTuple

from grammar_ls.conversion.converted_grammar import ConvertedGrammar, ConvertedRule
from grammar_ls.conversion.printing.comments import Comment, as_comment, comments_of, plain_lines
from grammar_ls.syntax.expressions import NOWHERE, Span
from grammar_ls.syntax.notations import Notation

LINE_WIDTH = 96
_LONGEST_PACKED = 8
_MOST_UNPACKED = 8
"""More alternatives than this share lines, if they are short."""


@dataclass
class _RuleComments:
    above: list[Comment] = field(default_factory=list)
    beside: dict[int, list[str]] = field(default_factory=dict)
    """The lines of trailing comments, by the number of their alternative."""


class _Place(NamedTuple):
    span: Span
    rule: ConvertedRule


class RulePrinter:
    """Prints a converted grammar's rules. `opening` and `closing` are the comments of no rule."""

    def __init__(self, grammar: ConvertedGrammar) -> None:
        self.grammar = grammar
        self.writer, self.style = grammar.writer, grammar.writer.style
        self.opening: list[Comment] = []
        self.closing: list[Comment] = []
        self._comments = {
            rule: _RuleComments() for rule in (*grammar.rules.values(), *grammar.omitted)
        }
        self._place_comments()

    def comment_lines(self, comments: list[Comment]) -> list[str]:
        lines = []
        for comment in comments:
            lines += as_comment(comment.lines, self.style) + [""] * comment.is_set_apart
        return lines

    def rule_lines(self) -> list[str]:
        named = [*self.grammar.rules.items(), *(("", rule) for rule in self.grammar.omitted)]
        lines: list[str] = []
        was_tall = False
        for name, rule in sorted(named, key=lambda pair: pair[1].place):
            comments = self._comments[rule]
            own = self._rule(name, rule, comments) if name else self._omitted(rule)
            is_tall = len(own) > 1
            if own and lines and lines[-1] and (was_tall or is_tall or comments.above):
                lines.append("")
            lines += self.comment_lines(comments.above) + own
            was_tall = is_tall
        return lines

    def _place_comments(self) -> None:
        rules = (*self.grammar.rules.values(), *self.grammar.omitted)
        omitted = set(self.grammar.omitted)
        places = [_Place(span, rule) for rule in rules for span in rule.spans]
        places.sort(key=lambda place: place.span)
        starts = [place.span[0] for place in places]
        text = self.grammar.tree.text
        for comment in comments_of(self.grammar.tree):
            index = bisect_right(starts, comment.start)
            if index:
                span, rule = places[index - 1]
                is_inside = comment.start < span[1]
                if is_inside and rule in omitted:
                    continue
                if is_inside or (comment.trails and not text[span[1] : comment.start].strip(" \t")):
                    self._attach(comment, rule, comment.trails and rule not in omitted)
                    continue
            if index == len(places):
                self.closing.append(comment)
            else:
                self._comments[places[index].rule].above.append(comment)
        if places:
            # What is set apart above the first rule speaks of the whole file.
            above = self._comments[places[0].rule].above
            apart = max((at + 1 for at, one in enumerate(above) if one.is_set_apart), default=0)
            self.opening, above[:apart] = above[:apart], []

    def _attach(self, comment: Comment, rule: ConvertedRule, beside: bool) -> None:
        comments = self._comments[rule]
        if not beside:
            comments.above.append(comment._replace(is_set_apart=False))
            return
        starts = [one.span[0] for one in rule.body.alternatives]
        placed = starts if NOWHERE[0] not in starts else [0] * len(starts)
        comments.beside.setdefault(max(0, bisect_left(placed, comment.start + 1) - 1), []).extend(
            comment.lines
        )

    def _omitted(self, rule: ConvertedRule) -> list[str]:
        sources = (self.grammar.tree.source(span) for span in rule.spans)
        return [line for text in sources for line in as_comment(plain_lines(text), self.style)]

    def _rule(self, name: str, rule: ConvertedRule, comments: _RuleComments) -> list[str]:
        style, notation = self.style, self.grammar.notation
        parts = [self.writer.sequence(one) for one in rule.body.alternatives]
        if len(parts) == 1:
            parts = [self.writer.choice(rule.body)]
        beside = {
            i: as_comment([" ".join(lines)], style)[0] for i, lines in comments.beside.items()
        }
        head = self.writer.name(name)
        if notation is Notation.ANTLR and rule.fragment:
            head = f"fragment {head}"
        if notation is Notation.ANTLR and name in self.grammar.skipped:
            parts = [f"{self.writer.group(rule.body) if parts[1:] else parts[0]} -> skip"]
            beside = {0: " ".join(beside.values())} if beside else {}
        arrow = ":" if notation in (Notation.LARK, Notation.PGEN) else f" {style.arrow}"
        end = " ;" if notation in (Notation.YACC, Notation.ANTLR) else style.terminator
        line = f"{head}{arrow} {self.writer.bar.join(parts).strip()}".rstrip() + end
        fits = len(line) <= LINE_WIDTH and (
            end != " ;" or all(len(p) <= _LONGEST_PACKED for p in parts)
        )
        if len(parts) == 1 or (fits and beside.keys() <= {len(parts) - 1}):
            return [_with_comment(line, beside.get(len(parts) - 1))]
        is_short = sum(map(len, parts)) <= _LONGEST_PACKED * len(parts)
        if not beside and is_short and all(parts) and len(parts) > _MOST_UNPACKED:
            parts = packed(parts, self.writer.bar, LINE_WIDTH - len(head) - len(arrow) - 3)
        return self._tall(head, arrow, parts, beside)

    def _tall(self, head: str, arrow: str, rows: list[str], beside: dict[int, str]) -> list[str]:
        """A rule on several lines, one for each row of alternatives."""
        notation, bar = self.grammar.notation, self.style.bar
        before, after = [], []
        if notation in (Notation.YACC, Notation.ANTLR):
            before, first, other, after = [head], "    : ", "    | ", ["    ;"]
        elif notation is Notation.PGEN:
            before, first, other, after = [f"{head}: ("], "      ", "    | ", [")"]
        elif notation is Notation.GBNF:
            first, other = f"{head}{arrow} ", " " * len(f"{head}{arrow} ")
            rows = [*(f"{row} {bar}" for row in rows[:-1]), rows[-1]]
        else:
            first, other = f"{head}{arrow} ", f"{bar} ".rjust(len(f"{head}{arrow} "))
            rows = [*rows[:-1], rows[-1] + self.style.terminator]
        lines = [((other if i else first) + row).rstrip() for i, row in enumerate(rows)]
        return [
            *before,
            *(_with_comment(line, beside.get(i)) for i, line in enumerate(lines)),
            *after,
        ]


def _with_comment(line: str, comment: str | None) -> str:
    return f"{line}  {comment}" if comment else line


def packed(words: list[str], gap: str, width: int) -> list[str]:
    """The words, joined by `gap` into rows that are no wider than `width`."""
    rows: list[str] = []
    for word in words:
        if rows and len(rows[-1] + gap + word) <= width:
            rows[-1] += gap + word
        else:
            rows.append(word)
    return rows
