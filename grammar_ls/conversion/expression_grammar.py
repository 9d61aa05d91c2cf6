"""A regular expression as a grammar."""

from grammar_ls.regular.expressions.terms import Concat, Letters, Loop, Term, Union
from grammar_ls.syntax.expressions import CharacterSet, Choice, Expression, Repeat, Sequence
from grammar_ls.syntax.notations import Notation
from grammar_ls.syntax.tree import Rule, SyntaxTree


def expression_grammar(term: Term) -> SyntaxTree:
    """A tree with no text. Its one rule is lexical, so its sentences are made of characters."""
    rule = Rule("expression", Choice((Sequence((_expression(term),)),)), lexical=True)
    return SyntaxTree("", Notation.W3C, (rule,))


def _expression(term: Term) -> Expression:
    match term:
        case Letters():
            return CharacterSet(term.ranges)
        case Concat():
            return Choice((Sequence(tuple(map(_expression, term.parts))),))
        case Union():
            return Choice(tuple(Sequence((_expression(option),)) for option in term.options))
        case Loop():
            return Repeat(_expression(term.item), term.least, term.most)
    raise ValueError(f"{term} has no place in a plain regular expression")
