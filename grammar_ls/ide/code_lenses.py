"""A link from each `accept:` and `reject:` comment to its run in the workbench."""

from typing import NamedTuple

from grammar_ls.ide.sentences.written_examples import written_examples
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.tree import SyntaxTree


class Lens(NamedTuple):
    span: Span
    title: str
    place: dict[str, str]
    """In the workbench."""


def example_lenses(tree: SyntaxTree) -> list[Lens]:
    """Nothing is parsed here: a comment that does not hold has a finding of its own."""
    lenses = []
    for example in written_examples(tree):
        if tree.traits.is_automaton:
            title, place = "Show the run", {"view": "regular", "run": example.sentence or "ε"}
        else:
            title = "Show the tree" if example.wanted else "Show where the parser stops"
            place = {"view": "sentence", "sentence": example.sentence or "ε", "at": "last-step"}
        lenses.append(Lens(example.span, title, place))
    return lenses
