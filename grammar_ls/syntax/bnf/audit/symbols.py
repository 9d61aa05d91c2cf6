"""Names, strings and descriptions that may hold notation."""

import re

from grammar_ls.syntax.bnf.audit.evidence import (
    NOTATION,
    OPERATOR,
    Alternative,
    Evidence,
    is_beside_empty,
    touches,
)
from grammar_ls.syntax.bnf.patterns import ELLIPSIS, STRING, WORD
from grammar_ls.syntax.bnf.raw_rules import LexemeKind, RawRule
from grammar_ls.syntax.bnf.stage3_symbols.compact import COURSE_WORDS
from grammar_ls.syntax.expressions import CharacterSet, Literal, Name, Prose

_REGULAR_EXPRESSION = re.compile(
    r"\[\^?[^\]]*(?:a-z|A-Z|[01]-9)[^\]]*\]|\\[dw][+*]|^.(?:[aA01](?:-|\.\.\.?)[zZ9])++.$"
    r"|^.(?:[01]-[1-9A-Fa-f]|a-[c-z]|A-[C-Z]).$|\[.+\][*+?]|\(.+\|.+\)|^.\\[.+*?].$"
)
_BAR_IN_A_STRING = re.compile(r"""[\w"'>] \| |[^\s|] \| [\w"'<]|["']\|["']""")
_NOTATION_WORDS = frozenset({"etc", "usw", "opt", "_opt"})
_ENGLISH_OPERATORS = frozenset({"any", "but", "except", "excluding", "of", "one"})
_WORD_IN_SQUARES = re.compile(r"\[(?!aeiou|abc)(?=.*[aeiou])(?=.*[g-z])[A-Z]?[a-z_]{3,}\]")
_PLAIN_NAME = re.compile(r"(?!\w-\w\Z)(?:[\w' /,:&-]|\.(?!\.))++")

_PATTERN = "This was read as fixed text: {}. For a regular expression, write it between two `/`."
_NAME = "This was read as terminal text: {}. For the rule of that name, add angle brackets."
_LOST_QUOTE = "This was read as one terminal, but a quote in it may be missing or wrong: {}."
_GAP = "The symbols that {} stands for could not be filled in. Write them out."
_ANY = "This was read as any character: {}. For a full stop, put it in quotes."
_UNDEFINED = "This was read as the name of a terminal, but looks like more than a name: {}."
_WHOLE = "This was read as one terminal, although the file writes symbols with no spaces: {}."
_CLASS = "This was read as one of its characters, not as an option: {}."
_OPAQUE = "This was read as one terminal that is described in words, but it holds symbols: {}."


def about_word(file: Evidence, rule: RawRule, alternative: Alternative, at: int) -> str:
    word, conventions = alternative[at].text, file.conventions
    if word in file.names:
        is_meant = len(word) > 1 and (word == rule.key or not conventions.is_quoted)
        return _NAME * (is_meant and word not in file.keywords)
    if conventions.quotes_words and conventions.punctuation_is_ebnf:
        if at and (word in _ENGLISH_OPERATORS or (word.isdigit() and _is_a_count(alternative, at))):
            return NOTATION
    elif conventions.is_compact and "spacing" not in conventions.directive_keys:
        if len(word) > 1 and not word.isdigit() and word.lower() not in COURSE_WORDS:
            return _WHOLE
    elif word.isdigit() and conventions.is_angled and _is_between_names(alternative, at):
        return NOTATION  # The number of a footnote or an action.
    may_be_a_bar = 0 < at < len(alternative) - 1 and (
        (word in ("or", "OR") and not file.has_choices)
        or (word in ("l", "I", "or", "OR") and is_beside_empty(alternative, at))
    )
    return NOTATION * (may_be_a_bar or (word in _NOTATION_WORDS and len(file.rules) > 1))


def _is_a_count(alternative: Alternative, at: int) -> bool:
    return alternative[at - 1].kind is not LexemeKind.OPEN or at + 1 < len(alternative)


def _is_between_names(alternative: Alternative, at: int) -> bool:
    is_tight = touches(alternative, at) and touches(alternative, at + 1)
    return is_tight and alternative[at].text not in "01" and len(alternative) > 3


def about_angle(file: Evidence, _: RawRule, alternative: Alternative, at: int) -> str:
    token = alternative[at]
    if file.conventions.is_angled:
        is_name = isinstance(token.node, Name) and token.text[0] == "<"
        is_odd = is_name and not _PLAIN_NAME.fullmatch(token.text.replace(">", "")[1:])
        return _UNDEFINED * (is_odd and token.as_key.strip() not in file.names)
    before = alternative[at - 1]  # The angle brackets of `List<item>` hold an argument.
    is_undefined = before.kind is LexemeKind.WORD and before.text not in file.names
    return OPERATOR * (is_undefined and touches(alternative, at))


def about_string(file: Evidence, _: RawRule, alternative: Alternative, at: int) -> str:
    token = alternative[at]
    string, content = token.text, token.text[1:-1]
    if len(content) < 2 or content.isalnum():
        return ""
    is_a_name = content[0] == " " == content[-1] and content.strip("<> ") in file.names
    if (is_a_name and "<" in content) or _BAR_IN_A_STRING.search(content):
        return _LOST_QUOTE
    return _PATTERN * bool(isinstance(token.node, Literal) and _REGULAR_EXPRESSION.search(string))


def about_symbol(file: Evidence, rule: RawRule, alternative: Alternative, at: int) -> str:
    token = alternative[at]
    if isinstance(token.node, Prose):
        return (
            _GAP if ELLIPSIS.fullmatch(token.text) else _OPAQUE * _holds_symbols(file, token.text)
        )
    if isinstance(token.node, CharacterSet) and _may_be_an_option(file, token.text):
        return _CLASS
    if token.text != ".":
        return OPERATOR * bool(touches(alternative, at) and re.fullmatch(r"\[\d\]", token.text))
    if at and token is rule.tokens[-1] and not rule.terminator:
        return OPERATOR * ("\\" not in alternative[at - 1].text)
    if not (isinstance(token.node, CharacterSet) and touches(alternative, at)):
        return ""
    after = alternative[at + 1].kind if at + 1 < len(alternative) else None
    joins = alternative[at - 1].kind in (LexemeKind.WORD, LexemeKind.POSTFIX)
    return _ANY * ((joins or after is LexemeKind.OPEN) and after is not LexemeKind.POSTFIX)


def _may_be_an_option(file: Evidence, text: str) -> bool:
    """Its characters spell a name or a word, as in `[E]` and `[else]`."""
    is_a_word = text[1:-1] in file.names or _WORD_IN_SQUARES.fullmatch(text)
    return bool(is_a_word) and text[0] == "[" and not file.conventions.notation


def _holds_symbols(file: Evidence, description: str) -> bool:
    """All its words are names of rules, as in `<"," item>`, so it describes nothing."""
    rest, strings = STRING[False].subn(" ", description)
    words = WORD.findall(rest)
    is_grammar = all(word in file.names for word in words) and bool(words or strings)
    return is_grammar and description[0] == "<"
