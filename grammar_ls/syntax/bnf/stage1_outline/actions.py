"""Semantic actions as textbooks write them: `E -> E1 + T {E.val = E1.val + T.val}`."""

import re

from grammar_ls.syntax.bnf.patterns import PREPROCESSOR_WORD
from grammar_ls.syntax.bnf.stage1_outline.survey import Survey

_WEIGHT = r"\[[01]?\.\d++\]"
_MARKER = rf"\#(?!{PREPROCESSOR_WORD}|x[0-9A-Fa-f])[a-z][\w-]*+"
_IN_MARKED_BRACES = r"\{%\s(?s:.){0,800}?%\}|\{:\s(?s:.){0,800}?\s:\}"
ACTION = (
    rf"{_IN_MARKED_BRACES}|"
    r"(?=\{[^{}]{0,400}?(?:\w\.[a-z]|\$[$\d]|\(['\"]|return ))"
    r"\{(?:[^{}]|\{[^{}]{0,400}+\}){1,800}+\}"
    rf"|{_WEIGHT}|(?<!\S){_MARKER}(?!\S)"
    r"|(?:(?<=\t)|(?<=  ))[A-Z][\w']{0,20}+\.[a-z]\w*+ ?:?=.{0,200}+$"
)
"""What may be an action: text in braces, a weight, a marker, or an equation in its own column."""

_ATTRIBUTE = re.compile(r"(?<![\w.])(\w++'*+)\.([a-z]\w*+)")
_SURELY_CODE = re.compile(
    r"""\$\$ ?=|= ?\$\d;|\$\d->|\A\{ ?(?:print|emit|gen)\w*+\(["'][^"'()]++["']\)"""
)
_STATEMENT = re.compile(r"\A\{[%:]\s|\A\{\s*+return [^|]*;\s*+\}")
SUBSCRIPT = re.compile(r"_?[\d₀-₉]\Z")


def writes_markers(survey: Survey) -> bool:
    """Some courses name a routine amid the symbols, as in `Var -> #push ID Index #assign`."""
    markers = re.findall(rf"(?<!\S){_MARKER}(?= *+([^\s#]*+))", "\n".join(survey.rule_lines))
    before_names = sum(word in survey.names or word.isupper() for word in markers)
    before_prose = sum(word.islower() and word not in survey.names for word in markers)
    return len(markers) > 2 and before_names > before_prose


def is_action(text: str, survey: Survey) -> bool:
    """An action sets or passes on an attribute. In `{ L.id = E }` the dot is a terminal."""
    has_attribute = any(
        SUBSCRIPT.sub("", owner) in survey.names and field != "id" and field not in survey.names
        for owner, field in _ATTRIBUTE.findall(text)
    )
    # Beside quoted terminals, braces that hold a statement are no loop.
    is_statement = survey.quotes_terminals and bool(_STATEMENT.search(text))
    is_code = is_statement or bool(_SURELY_CODE.search(text))
    return is_code or (has_attribute and ("=" in text or "(" in text))
