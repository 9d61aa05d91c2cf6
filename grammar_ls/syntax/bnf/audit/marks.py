"""Bare punctuation that was read as a terminal."""

import re

from grammar_ls.syntax.bnf.audit.evidence import (
    NOTATION,
    Alternative,
    Evidence,
    is_beside_empty,
    touches,
)
from grammar_ls.syntax.bnf.patterns import ELLIPSIS, PREPROCESSOR_WORD
from grammar_ls.syntax.bnf.raw_rules import Lexeme, LexemeKind, RawRule
from grammar_ls.syntax.expressions import CharacterSet

_USUAL = re.compile(
    r"[!-\[\]-_a-~×÷±≤≥≠≡¬∧∨∩∪∈∀∃⊥⊤⊢⊕⊃↑←↔⇔«»·°√€£¥¿¡。、]|(?=.*\w)[!-\[\]-_a-~]++"
    r"|([-+*/%&|^<>=!~:?.#@$])\1{0,2}=?|[-=|<:?]>|<[-=|:]>?|[=!]~|=[<>]|!==|/\*|\*/|\?[.:]|&\^=?"
)
"""Marks that programming languages, logic and sentences have."""
_MARKER = re.compile(rf"(?:[@%]|#(?!{PREPROCESSOR_WORD}))\w")
"""Such as `%prec` and `@push`."""
_SIGILS = frozenset(".@#$%~:&^")
_ARROWS = frozenset({"::=", "→", "-->"})

_UNQUOTED = "This has no quotes, but was read as a terminal: {}. Quote it, or remove it."
_QUOTE = "The quotes round a name were read as terminals: {}."
LONE_QUOTE = "This was read as a terminal here, but it begins a string in other places: {}."
TWO_ROLES = "This was read as a terminal here, but as an EBNF operator in other places: {}."


def about_mark(file: Evidence, rule: RawRule, alternative: Alternative, at: int) -> str:
    token, conventions = alternative[at], file.conventions
    mark = token.text
    before = alternative[at - 1] if at else None
    after = alternative[at + 1] if at + 1 < len(alternative) else None
    if ELLIPSIS.fullmatch(mark):
        # A range `low .. high`, the `, ...` of C's parameters, and `dots -> ...` are usual.
        is_usual = (mark == ".." and before and after) or (before and before.text == ",")
        repeats = at > 3 and alternative[at - 2].text == alternative[at - 4].text
        is_usual = is_usual and not (repeats or (after and after.text in ",]}"))
        is_named = file.source.code[: token.start].rstrip(" ").endswith(conventions.arrow)
        return "" if mark.isascii() and (is_usual or (is_named and not after)) else NOTATION
    if token.node:
        return _QUOTE
    is_a_quote = mark == '"' or (mark == "'" and after and after.kind is LexemeKind.ANGLE)
    if is_a_quote and mark in file.string_quotes:
        return LONE_QUOTE
    is_first = not before or before.kind is LexemeKind.OPEN
    if is_first and (not after or after.kind is LexemeKind.CLOSE):
        return NOTATION * (mark in _ARROWS)
    if conventions.punctuation_is_ebnf or file.quotes_most_marks:
        # The doubt about brackets tells of parentheses.
        return _UNQUOTED * (mark not in "()$")
    if _has_two_roles(file, alternative, at):
        return TWO_ROLES
    is_notation = (
        not _USUAL.fullmatch(mark)
        or mark in _ARROWS
        or _MARKER.match(mark) is not None
        or (mark in _SIGILS and _marks_a_name(file, alternative, at))
        or (mark == conventions.arrow and len(mark) > 1)
        or (mark == "||" and not file.has_logic)
        or (not after and mark in ";." and mark in (conventions.terminator, file.ends_all))
        or (mark in ";." and _ends_the_rule(file, rule, token))
        or (mark not in "()[]{}" and is_beside_empty(alternative, at))
        or (mark == "^" and touches(alternative, at) and after is not None and after.text in "*+")
        or (mark in "?*+" and before is not None and isinstance(before.node, CharacterSet))
        or (mark == "/" and not before and alternative[-1].text.endswith("/"))
        or (mark in "*+" and not after and _closes_a_group(file, alternative, at))
        or (mark == "+" and file.joins_with_plus)
        or (mark == "<" and _opens_a_name(file, alternative[at:]))
    )
    return NOTATION * is_notation


def _has_two_roles(file: Evidence, alternative: Alternative, at: int) -> bool:
    """The reader told the roles apart by the shape of the rules, and may have erred."""
    mark, conventions = alternative[at].text, file.conventions
    if mark in ("(", "[", "{"):
        is_pinned = "brackets" in conventions.directive_keys or conventions.lines_are_alternatives
        is_told = mark == "(" and _is_surely_a_terminal(file, alternative, at)
        return not (is_pinned or is_told) and file.roles[mark, LexemeKind.OPEN] > 0
    if mark not in ("?", "*", "+") or "postfix" in conventions.directive_keys:
        return False
    is_a_postfix = any(file.roles[other, LexemeKind.POSTFIX] for other in "?*+")
    is_lopsided = touches(alternative, at) != touches(alternative, at + 1)
    follows_a_bracket = touches(alternative, at) and alternative[at - 1].text in ")]}"
    return is_a_postfix and at > 0 and (is_lopsided or follows_a_bracket)


def _is_surely_a_terminal(file: Evidence, alternative: Alternative, at: int) -> bool:
    """The parenthesis of `( expression )` as a whole alternative, or that of a call."""
    if not at:
        return len(alternative) == 3 and alternative[1].as_key in file.names
    return alternative[at - 1].kind in (LexemeKind.WORD, LexemeKind.ANGLE)


def _marks_a_name(file: Evidence, alternative: Alternative, at: int) -> bool:
    """The dot of `id .PUSH` leans on a word, in a file that spaces its other symbols."""
    leans = at > 0 and not touches(alternative, at) and touches(alternative, at + 1)
    return leans and alternative[at + 1].kind is LexemeKind.WORD and not file.conventions.is_compact


def _ends_the_rule(file: Evidence, rule: RawRule, mark: Lexeme) -> bool:
    """Several rules end in this mark, and in this one it is no part of the other alternatives."""
    if mark is not rule.tokens[-1] or "last-mark" in file.conventions.directive_keys:
        return False
    others = [a for a in list(rule.alternatives())[:-1] if a]
    is_odd = len(others) > 1 and all(a[-1].text != mark.text for a in others)
    return is_odd and 4 * file.last_marks[mark.text] > max(len(file.rules), 8)


def _closes_a_group(file: Evidence, alternative: Alternative, at: int) -> bool:
    """`( a b )*`, but not the `( R )*` of a grammar of regular expressions."""
    is_starred_name = at == 3 and alternative[1].as_key in file.names
    before = alternative[at - 1]
    is_near = touches(alternative, at) or before.kind is LexemeKind.CLOSE
    return is_near and before.text in ")]}" and not is_starred_name


def _opens_a_name(file: Evidence, rest: Alternative) -> bool:
    """`<name` with no `>`, or the lopsided `< name>`."""
    if len(rest) < 2 or rest[1].kind is not LexemeKind.WORD:
        return False
    if all(token.text != ">" for token in rest):
        return touches(rest, 1) and LexemeKind.ANGLE in file.kinds
    return rest[2].text == ">" and touches(rest, 1) != touches(rest, 2)
