"""Regular expressions among a rule's symbols: between slashes, in quotes, or with no mark."""

import re

from grammar_ls.syntax.bnf.patterns import STRING, WORD
from grammar_ls.syntax.bnf.raw_rules import Lexeme
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.bnf.stage2_scanning import terminals
from grammar_ls.syntax.expressions import CharacterSet, Pattern, Span

_CLASS = r"\[(?:\\.|[^\]\\\n]){1,200}+\]"
_SLASHED = re.compile(
    rf"/(?<![\w\"')]/)(?![/*\s])((?:\\.|{_CLASS}|[^/\\\n]){{1,500}}+)/([gimsu]{{0,3}}+)(?![\w/])"
)
_TELLING = re.compile(r"\[\^|\[[^\s\]]{0,40}?(?:a-[fz]|A-[FZ]|[01]-[79])|\\[dws](?![a-z])|\.[*+]")
_OPENER_IN_QUOTES = r"""'[^\s']{0,9}\[[^\s'\]]{0,9}'|"[^\s"]{0,9}\[[^\s"\]]{0,9}\""""
"""The bracket of `'[^' x ']'` begins no class."""
_RUN = re.compile(rf"(?<!\S)(?:{_OPENER_IN_QUOTES}|(?!\[[ \"'<]){_CLASS}|\\.|\S){{2,500}}+")
_CLASS_OR_ESCAPE = re.compile(rf"\\.|{_CLASS}")
_CALL = re.compile(r"""(?i)(?:re|regexp?|pattern)(?:\((["'/]?)(.+)\1\)|(["'])(.+)\3)""")
_OPERATOR = r"\{[\d,]++\}|#x\w++|\((?!\?)|[)|?*+,;.{}-]"
_STRING = f"{STRING[True].pattern}|{STRING[False].pattern}"
_PIECE = rf"{_STRING}|{_CLASS}|{terminals.BARE_ESCAPE}|{_OPERATOR}"
_EBNF = re.compile(rf"(?:{_PIECE}|[~!^](?=[\[\"'])|\w{{3,}}+)++")
_EBNF_WITH_BARE_TEXT = re.compile(rf"(?!\^.*[)$]\Z)(?:{_PIECE}|[^\\\"'\[\](])++")
_RANGES = re.compile(r"(?:[aA](?:-|\.\.\.?)[fFzZ]|[01](?:-|\.\.\.?)[79])++_?")


def slashed_regex(source: GrammarText, start: int, end: int) -> Lexeme | None:
    match = _SLASHED.match(source.code, start, end)
    is_quoted = source.conventions.is_quoted
    telling = r"[\[\\+*.^?]|^\S++$" if is_quoted else r"\[\^|\w-\w.*\]|\\\S"
    if not match or not re.search(telling, match[1]) or match[2] in source.names:
        return None
    flags = "".join(flag for flag in match[2] if flag in "is")
    return _token(source, source.spelling(match.span(1)), match.span(), flags)


def quoted_regex(source: GrammarText, span: Span) -> Lexeme | None:
    """No language has the fixed text `"[a-z]+"` or `"0-9"`, unless the user has said so."""
    conventions, spelling = source.conventions, source.spelling(span)
    content = spelling[1:-1]
    if len(content) < 3 or conventions.notation or spelling in conventions.vouched_terminals:
        return None
    if _RANGES.fullmatch(content):
        ranges = terminals.class_ranges(re.sub(r"\.+", "-", content), span, has_escapes=False)
        return source.token(CharacterSet(ranges, spelling, span))
    is_telling = any(cue[0] != "." for cue in _TELLING.findall(content)) and content != "[^]"
    is_telling |= bool(re.fullmatch(rf"{_CLASS}[*+]|(?=.*\\){_CLASS}\??", content))
    token = _token(source, content, span) if is_telling else None
    return token if token and isinstance(token.node, Pattern) else None


def unmarked_regexes(source: GrammarText, start: int, end: int) -> dict[int, Lexeme]:
    """By their places, the runs without a space that are regular expressions but not EBNF."""
    code, conventions = source.code, source.conventions
    if not _TELLING.search(code, start, end):
        return {}
    has_bare_text = conventions.is_angled or not conventions.is_quoted
    ebnf = _EBNF_WITH_BARE_TEXT if has_bare_text else _EBNF
    found = {}
    for run in _RUN.finditer(code, start, end):
        regex = source.spelling(run.span())
        if call := _CALL.fullmatch(regex):
            regex = call[2] or call[4]
        elif ebnf.fullmatch(run[0]) or _is_marked(run[0]) or STRING[True].fullmatch(run[0]):
            continue
        outside = _CLASS_OR_ESCAPE.sub(" ", regex)
        is_whole = outside.count('"') % 2 == outside.count("'") % 2 == 0
        has_names = "<" in outside or not source.names.keys().isdisjoint(WORD.findall(outside))
        if is_whole and not has_names and _TELLING.search(regex):
            token = _token(source, regex, run.span())
            if isinstance(token.node, Pattern):
                found[run.start()] = token
    return found


def _is_marked(run: str) -> bool:
    """The lexer finds what is in the run by its delimiters."""
    return bool(re.match(r"""[(\[{]*+(?:[r#]["']|[`?]|/[^/].*/)""", run))


def _token(source: GrammarText, regex: str, span: Span, flags: str = "") -> Lexeme:
    node = terminals.regular_expression(regex, source.spelling(span), span)
    return source.token(Pattern(regex, node.spelling, span, flags) if flags else node)
