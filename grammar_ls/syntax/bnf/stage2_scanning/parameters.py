"""Uses of rules with parameters: a template as in `list(x)`, or flags as in `Value[?Const]`."""

import re

from grammar_ls.syntax.bnf.patterns import STRING, WORD
from grammar_ls.syntax.bnf.raw_rules import Lexeme, LexemeKind, RawRule
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.expressions import Annotation, AnnotationKind, Choice, Name, Sequence

_FLAGS = re.compile(r"\[[?+~]?\w++(?:, ?[?+~]?\w++)*+\]")
_IN_ARGUMENTS = re.compile(rf"{STRING[False].pattern}|[(\[{{<,>}}\])]")
_REACH = 500


class ParameterUses:
    def __init__(self, source: GrammarText, rules: list[RawRule]) -> None:
        self.source = source
        self.templates = {rule.key: len(rule.parameters) for rule in rules if rule.parameters}
        self.flags = {flag for rule in rules for flag in rule.flags}
        self.awaited: dict[int, Lexeme] = {}
        """By their places, the commas and the closer of each open list of arguments."""

    def token(self, word: Lexeme, end: int) -> Lexeme:
        code = self.source.code
        if word.text in self.templates and code.startswith(("(", "<"), word.end):
            return self._template(word, end)
        condition = self.condition(word.end, end)
        if not condition:
            return word
        name = Name(word.text, self.source.spelling(word.span), word.span)
        span = (word.start, condition.span[1])
        return self.source.token(Choice((Sequence((name, condition), span),), span))

    def condition(self, start: int, end: int) -> Annotation | None:
        match = _FLAGS.match(self.source.code, start, end) if self.flags else None
        if not match or not self.flags.issuperset(WORD.findall(match[0])):
            return None
        return Annotation(
            AnnotationKind.PREDICATE, self.source.spelling(match.span()), match.span()
        )

    def _template(self, word: Lexeme, end: int) -> Lexeme:
        depth = 0
        commas: dict[int, Lexeme] = {}
        for mark in _IN_ARGUMENTS.finditer(self.source.code, word.end, min(end, word.end + _REACH)):
            depth += (mark[0] in "([{<") - (mark[0] in ")]}>")
            if mark[0] == "," and depth == 1:
                commas[mark.start()] = Lexeme(LexemeKind.NEXT_ARGUMENT, ",", *mark.span())
            elif not depth:
                if len(commas) + 1 != (wanted := self.templates[word.text]):
                    word.fail(f"Expected {wanted} argument{'s' * (wanted > 1)} for `{word.text}`.")
                    return word
                self.awaited |= commas
                self.awaited[mark.start()] = Lexeme(LexemeKind.LAST_ARGUMENT, ")", *mark.span())
                return Lexeme(LexemeKind.TEMPLATE, word.text, word.start, word.end + 1)
        word.fail(f"The arguments of `{word.text}` are never closed.")
        word.end = end
        return word
