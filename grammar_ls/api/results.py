"""What the methods of a `Grammar` return."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from grammar_ls.ide.diagnostics.diagnostic import Diagnostic, Example
from grammar_ls.ide.sentences.results import SentenceToken, ShownNode
from grammar_ls.syntax.lines import Lines
from grammar_ls.views import notebook
from grammar_ls.views.render.table_formats import as_text
from grammar_ls.views.render.tables import Table


@dataclass(frozen=True)
class Finding:
    """One thing to mend. Each field is the key of that name in `check --format json`."""

    code: str
    severity: str
    message: str
    line: int
    column: int
    end_line: int
    end_column: int
    rules: tuple[str, ...]
    example: Example | None
    """A sentence that leads the parser to this conflict."""

    def __str__(self) -> str:
        return f"{self.line}:{self.column}: {self.severity}[{self.code}]: {self.message}"


def finding_of(found: Diagnostic, lines: Lines) -> Finding:
    line, column, end_line, end_column = (n + 1 for at in found.span for n in lines.position(at))
    code, severity = found.code.value, found.severity.value
    return Finding(
        code,
        severity,
        found.message,
        line,
        column,
        end_line,
        end_column,
        found.rules,
        found.example,
    )


@dataclass(frozen=True, eq=False, repr=False)
class ParseTree:
    """A node, with all below it."""

    symbol: str
    text: str | None
    """What a leaf matched. None for any other node, and for ε."""
    children: tuple[ParseTree, ...]

    def __repr__(self) -> str:
        """Each rule's node is in square brackets, and begins with its name."""
        words: list[str] = []
        pending: list[ParseTree | None] = [self]
        while pending:
            if (node := pending.pop()) is None:
                words[-1] += "]"
            elif node.children:
                words.append(f"[{node.symbol}")
                pending += [None, *reversed(node.children)]
            else:
                words.append(node.symbol)
        return " ".join(words)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ParseTree) and self._nodes() == other._nodes()

    def __hash__(self) -> int:
        return hash(self._nodes())

    def _repr_svg_(self) -> str | None:
        return notebook.tree_svg([(symbol, parent) for symbol, _, parent in self._nodes()])

    def _nodes(self) -> tuple[tuple[str, str | None, int], ...]:
        """Each node's symbol and text, and its parent's index. A tree is too deep to recurse on."""
        nodes = [(self, -1)]
        for number, (node, _) in enumerate(nodes):
            nodes += [(child, number) for child in node.children]
        return tuple((node.symbol, node.text, parent) for node, parent in nodes)


def nested(nodes: Sequence[ShownNode], tokens: Sequence[SentenceToken]) -> ParseTree:
    children: dict[int | None, list[ParseTree]] = {}
    for number, node in reversed(list(enumerate(nodes))):
        text = None if node.token is None else tokens[node.token].text
        tree = ParseTree(node.label, text, tuple(reversed(children.pop(number, []))))
        children.setdefault(node.parent, []).append(tree)
    return children[None][0]


@dataclass(frozen=True)
class ParseResult:
    """True if the sentence was accepted."""

    accepted: bool
    ambiguous: bool | None
    """None if the method cannot tell."""
    message: str
    notes: tuple[str, ...]
    """What the verdict depends on, such as a conflict that was settled."""
    trees: tuple[ParseTree, ...] = field(repr=False)
    """No tree for a rejected sentence, and two for an ambiguous one."""
    is_form: bool = False
    """The text names a rule, so it is a sentential form and no sentence of the language."""

    def __bool__(self) -> bool:
        return self.accepted

    def _repr_html_(self) -> str:
        drawings = [tree._repr_svg_() for tree in self.trees]
        return notebook.html(
            notes=[self.message, *self.notes], drawings=[("", d) for d in drawings]
        )


@dataclass(frozen=True)
class CompareResult:
    verdict: str
    """`equal` (proved), `different` or `no-difference-found`."""
    sentence: tuple[str, ...] | None
    """A sentence that only one grammar has."""
    only_in: str | None
    """Which one has it: `self` or `other`."""
    length: int | None
    """With `no-difference-found`, the greatest length that was searched."""
    notes: tuple[str, ...]

    def __bool__(self) -> bool:
        raise TypeError("a comparison has three outcomes, so test its `verdict`")


@dataclass(frozen=True, repr=False)
class ParseTable:
    rows: Mapping[str, Mapping[str, tuple[str, ...]]]
    """The entries of each filled cell, by row and column."""
    conflicts: tuple[tuple[str, str], ...]
    """The row and the column of each cell in conflict."""
    _shown: Sequence[Table] = field(compare=False)

    def __repr__(self) -> str:
        return "\n".join(map(as_text, self._shown)).rstrip("\n")

    def _repr_html_(self) -> str:
        return notebook.html(tables=self._shown)
