"""The sentences in a file's `accept:` and `reject:` comments."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.tree import SyntaxTree

# An example is the first thing on a line of a comment, after the comment's own marks.
_EXAMPLE = re.compile(
    r"(?:^|(?<=[\r\n]))(?:[ \t#/;%*(!{-]|<!--)*(accept|reject):[ \t]*([^\r\n]*)",
)

_CLOSERS = {"/*": "*/", "(*": "*)", "<!": "-->"}


class WrittenExample(NamedTuple):
    wanted: bool
    """True for `accept:`."""
    sentence: str
    start: int
    """The offset of the sentence in the file."""
    span: Span


def written_examples(tree: SyntaxTree) -> Iterator[WrittenExample]:
    if "accept:" not in tree.text and "reject:" not in tree.text:
        return
    for start, end in tree.comments:
        comment = tree.text[start:end]
        comment = comment.removesuffix(_CLOSERS.get(comment[:2], ""))
        for match in _EXAMPLE.finditer(comment):
            sentence, at = match[2].rstrip(), start + match.start(2)
            last = at + len(sentence) if sentence else start + match.end(1) + 1
            yield WrittenExample(match[1] == "accept", sentence, at, (start + match.start(1), last))
