"""TatSu's additions to EBNF.

@@grammar :: Calc                           a directive
sum::Add = left:term '+' ~ right:term ;     a node type, two labels and a cut
"""

import re

from grammar_ls.syntax.bnf.raw_rules import Lexeme, RawRule
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.expressions import AnnotationKind

DIRECTIVE = r"@@\w++[ \t]*+::.*"
HEAD_SUFFIX = r"::\w++(?=\s*+=)"
"""The node type after the name of a rule."""

_LABEL = re.compile(
    r"""(?<![^\s(\[{|])(?:[a-z_]\w*+|@)(?:\+?:(?= ?[\w("'/{\[])|[+?*]?=(?=[\w("'\[]))"""
)


def mark_labels(rules: list[RawRule], source: GrammarText) -> None:
    """Turns labels and cuts into annotations, in a file that has at least two labels."""
    code = source.code
    if not any(token.text in (":", "=") for rule in rules for token in rule.tokens):
        return
    labels = {
        match.start(): match.end()
        for rule in rules
        for match in _LABEL.finditer(code, rule.body_start, rule.body_end)
    }
    if len(labels) < 2:
        return
    for rule in rules:
        tokens: list[Lexeme] = []
        for token in rule.tokens:
            if tokens and token.start < tokens[-1].end:
                continue
            span = (token.start, labels.get(token.start, token.end))
            if token.node is None and (token.start in labels or token.text == "~"):
                kind = AnnotationKind.OTHER if token.text == "~" else AnnotationKind.LABEL
                token = source.annotation(kind, span)
            tokens.append(token)
        rule.tokens = tokens
