"""A regular expression as a grammar's expression."""

from grammar_ls.base import charsets
from grammar_ls.base.limits import MAX_REPEAT_COUNT
from grammar_ls.conversion.converted_grammar import one_of, sequence_of
from grammar_ls.regular.expressions.patterns import read_pattern
from grammar_ls.regular.expressions.terms import Concat, Letters, Loop, NotRegularError, Term, Union
from grammar_ls.syntax.expressions import CharacterSet, Expression, Literal, Pattern, Repeat


def expression_of(pattern: Pattern) -> Expression | None:
    """The pattern as an expression. None if it has a lookahead, a back-reference or the like."""
    try:
        return _expression(read_pattern(pattern.regex, pattern.flags))
    except NotRegularError:
        return None


def _expression(term: Term) -> Expression:
    match term:
        case Letters(ranges) if charsets.size(ranges) == 1:
            return Literal(chr(ranges[0][0]))
        case Letters(ranges):
            return CharacterSet(ranges)
        case Concat(parts):
            items: list[Expression] = []
            for item in map(_expression, parts):
                if items and isinstance(item, Literal) and isinstance(items[-1], Literal):
                    items[-1] = Literal(items[-1].text + item.text)
                else:
                    items.append(item)
            return sequence_of(items)
        case Union(options):
            return one_of(map(_expression, options))
        case Loop(item, least, most, greedy) if max(least, most or 0) <= MAX_REPEAT_COUNT:
            return Repeat(_expression(item), least, most, greedy=greedy)
    raise NotRegularError
