"""What stages 2 to 5 know about the file as a whole."""

from typing import Any, NamedTuple

from grammar_ls.base.budget import pass_checkpoint
from grammar_ls.syntax.bnf.conventions import Conventions
from grammar_ls.syntax.bnf.raw_rules import Lexeme, LexemeKind
from grammar_ls.syntax.expressions import Annotation, AnnotationKind, Expression, Prose, Span


class GrammarText(NamedTuple):
    """A file's text, the names that it defines, and its conventions as far as they are known."""

    text: str
    """The text as it was written. Spellings come from here."""
    code: str
    """The normalized text, with all but the rules blanked."""
    names: dict[str, str]
    """For the key of each rule, its name as the first head spells it."""
    bare_names: frozenset[str]
    """The keys of the rules whose heads have no brackets."""
    conventions: Conventions

    def with_detected(self, **values: Any) -> GrammarText:
        return self._replace(conventions=self.conventions.with_detected(**values))

    def spelling(self, span: Span) -> str:
        return self.text[span[0] : span[1]]

    def token(self, node: Expression, kind: str = LexemeKind.SYMBOL) -> Lexeme:
        start, end = node.span
        return Lexeme(kind, self.code[start:end], start, end, node)

    def annotation(self, kind: AnnotationKind, span: Span) -> Lexeme:
        return self.token(Annotation(kind, self.spelling(span), span))

    def prose(self, span: Span, marks: str = "") -> Lexeme:
        spelling = self.spelling(span)[: len(self.code[span[0] : span[1]].rstrip())]
        words = " ".join(spelling.strip(marks).split())
        return self.token(Prose(words or spelling, spelling, (span[0], span[0] + len(spelling))))


def give_way() -> None:
    """Between two passes over the text, a newer edit may end the reading of a large file."""
    pass_checkpoint("the rules")
