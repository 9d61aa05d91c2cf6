"""Operators that are not written as the file's others are, or that have nothing to do."""

from grammar_ls.syntax.bnf.audit.evidence import OPERATOR, Alternative, Evidence, touches
from grammar_ls.syntax.bnf.patterns import ELLIPSIS, WORD
from grammar_ls.syntax.bnf.raw_rules import LexemeKind, RawRule
from grammar_ls.syntax.bnf.stage4_operators.ebnf import begins_operand

_SEPARATOR = "This was read as a mere gap between two symbols: {}. For a terminal, quote it."
_LOOP = "{} was read as a loop, although the file repeats with `*`. For a group, write `( )`."
_HOLLOW = "Nothing stands between {} and its partner, so the two were read as the empty string."
WHOLE_ALTERNATIVE = "This bracket holds a whole alternative, but was read as EBNF: {}."
CALL = "This looks like a call, but its {} was read as the start of a group."
_STARS_PER_BRACE = 2


def about_prefix(file: Evidence, _: RawRule, alternative: Alternative, at: int) -> str:
    token, conventions = alternative[at], file.conventions
    if token.counts or conventions.tool or at + 1 == len(alternative):
        return ""
    # `a & b` is hardly a lookahead, and an alternative that only looks ahead matches nothing.
    if token.text == "&" and (not touches(alternative, at + 1) if at else len(alternative) == 2):
        return OPERATOR
    # Only characters have an opposite, so `! test` is a terminal that lacks its quotes.
    negates_a_rule = alternative[at + 1].as_key in file.names and at + 2 == len(alternative)
    return OPERATOR * (negates_a_rule and token.text in ("!", "^"))


def about_minus(file: Evidence, _: RawRule, alternative: Alternative, at: int) -> str:
    """In a file that leaves other marks bare, `a - b` may be a subtraction."""
    neighbours = alternative[max(at - 1, 0) : at + 2 : 2]
    is_between_names = all(token.as_key in file.names for token in neighbours)
    is_bare = "-" in file.conventions.unquoted_marks and LexemeKind.MARK in file.kinds
    return OPERATOR * (is_between_names and is_bare)


def about_postfix(file: Evidence, rule: RawRule, alternative: Alternative, at: int) -> str:
    if not at:
        return ""
    token, before = alternative[at], alternative[at - 1]
    if before.kind is LexemeKind.POSTFIX:
        is_lazy = token.text == "?" != before.text
        return OPERATOR * (not is_lazy and (token.text == before.text or "." not in token.text))
    if ELLIPSIS.fullmatch(token.text):
        is_apart = before.end < token.start and before.kind is not LexemeKind.CLOSE
        is_a_stray = is_apart and file.ellipses == 1 and (file.has_options or token.text != "...")
        return OPERATOR * (is_a_stray or _is_no_loop(rule, alternative, at))
    if before.end == token.start or at + 1 == len(alternative):
        return ""
    leans_right = touches(alternative, at + 1) and begins_operand(alternative[at + 1])
    return OPERATOR * (leans_right and "postfix" not in file.conventions.directive_keys)


def _is_no_loop(rule: RawRule, alternative: Alternative, at: int) -> bool:
    """`item "," ... item` has a separator, and `"add" | "sub" ...` means "and so on"."""
    before, item = alternative[at - 1], alternative[max(at - 2, 0)]
    is_a_name = at > 1 and item.kind in (LexemeKind.WORD, LexemeKind.ANGLE)
    goes_on = is_a_name and any(t.as_key == item.as_key for t in alternative[at + 1 : at + 3])
    is_last_choice = len(alternative) == 2 and alternative[0] is not rule.tokens[0]
    is_a_mark = before.kind in (LexemeKind.STRING, LexemeKind.MARK) and not WORD.search(before.text)
    is_a_terminal = is_a_mark or (is_last_choice and before.kind is LexemeKind.STRING)
    return before.text.isdigit() or goes_on or is_a_terminal


def about_separator(file: Evidence, _: RawRule, alternative: Alternative, at: int) -> str:
    mark, conventions = alternative[at].text, file.conventions
    is_like_iso = conventions.has_commas or conventions.terminator or conventions.notation
    is_in_a_call = at > 2 and _looks_like_a_call(file, alternative, at - 2)
    is_expected = conventions.is_quoted and (is_like_iso or is_in_a_call)
    return _SEPARATOR * (mark == "+" or (mark == "," and not is_expected))


def about_opener(file: Evidence, rule: RawRule, alternative: Alternative, at: int) -> str:
    opener = alternative[at]
    if at + 1 < len(alternative) and alternative[at + 1].kind is LexemeKind.CLOSE:
        return _HOLLOW * (not file.conventions.notation)
    if opener.text == "(":
        return CALL * _looks_like_a_call(file, alternative, at)
    if not file.conventions.punctuation_is_ebnf and _may_be_a_literal(file, rule, alternative, at):
        return WHOLE_ALTERNATIVE
    if opener.text != "{" or not opener.counts or file.conventions.notation:
        return ""
    has_a_bar = all(token.text != "}" for token in alternative[at:])
    stars, braces = file.roles["*", LexemeKind.POSTFIX], file.roles["{", LexemeKind.OPEN]
    return _LOOP * (stars > _STARS_PER_BRACE * braces or (has_a_bar and stars > braces))


def _may_be_a_literal(file: Evidence, rule: RawRule, alternative: Alternative, at: int) -> bool:
    """`value -> x | [ list ]` is a list of the language more often than an option."""
    closers = [token for token in alternative if token.kind is LexemeKind.CLOSE]
    is_whole = not at and closers == alternative[-1:] and len(alternative) < len(rule.tokens)
    opener = alternative[at].text
    is_told = "brackets" in file.conventions.directive_keys or file.quotes(opener)
    return is_whole and not is_told and not file.conventions.lines_are_alternatives


def _looks_like_a_call(file: Evidence, alternative: Alternative, at: int) -> bool:
    """The parentheses of `head(list)` group nothing, so they are terminals or arguments."""
    if not touches(alternative, at):
        return False
    callee, kinds = alternative[at - 1], [token.kind for token in alternative[at + 2 : at + 4]]
    has_arguments = kinds[:1] == [LexemeKind.COMMA] and not file.conventions.has_commas
    is_keyword = callee.text.strip("\"'").isalnum() and callee.text not in file.names
    is_idle = kinds[:1] == [LexemeKind.CLOSE] or has_arguments
    return is_keyword and is_idle and LexemeKind.POSTFIX not in kinds
