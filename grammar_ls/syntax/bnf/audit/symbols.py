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
from grammar_ls.syntax.bnf.patterns import ANGLE, CHINESE, ELLIPSIS, STRING, WORD
from grammar_ls.syntax.bnf.raw_rules import LexemeKind, RawRule
from grammar_ls.syntax.bnf.stage3_symbols.compact import COURSE_WORDS
from grammar_ls.syntax.expressions import CharacterSet, Literal, Name, Prose

_REGULAR_EXPRESSION = re.compile(
    r"\[\^?[^\]]*(?:a-z|A-Z|[01]-9)[^\]]*\]|\\[dw][+*]|^.(?:[aA01](?:-|\.\.\.?)[zZ9])++.$"
    r"|^.(?:[01]-[1-9A-Fa-f]|a-[c-z]|A-[C-Z]).$|\[.+\][*+?]|\(.+\|.+\)|^.\\[.+*?].$"
    r"|^.\[(?![^\W\d]{3}|(.)\1)[^\[\]]{2,}\].$"
)
_BAR_IN_A_STRING = re.compile(r"""[\w"'>] \| |[^\s|] \| [\w"'<]|["']\|["']""")
_NOTATION_WORDS = frozenset({"etc", "usw", "opt", "_opt", "TODO", "TBD"})
_ENGLISH_OPERATORS = frozenset({"any", "but", "except", "excluding", "of", "one"})
_WORD_IN_SQUARES = re.compile(r"\[(?!aeiou|abc)(?=.*[aeiou])(?=.*[g-z])[A-Z]?[a-z_]{3,}\]")
_EXCEPTS = re.compile(r"(?i)\b(?:except|not|than|excluding)\b")
_ESCAPED = re.compile(r"\\[^\w\\\"']\Z")
_AN_ALPHABET = 8
_LONGEST_CHINESE_WORD = 6
_PLAIN_NAME = re.compile(r"(?!\w-\w\Z)(?:[\w' /,:&-]|\.(?!\.))++")

_PATTERN = "This was read as fixed text: {}. For a regular expression, write it between two `/`."
_NAME = "This was read as terminal text: {}. For the rule of that name, add angle brackets."
_LOST_QUOTE = "This was read as one terminal, but a quote in it may be missing or wrong: {}."
_GAP = "The symbols that {} stands for could not be filled in. Write them out."
_ANY = "This was read as any character: {}. For a full stop, put it in quotes."
_UNDEFINED = "This was read as the name of a terminal, but looks like more than a name: {}."
_WHOLE = "This was read as one terminal, although the file writes symbols with no spaces: {}."
_CLASS = "This was read as one of its characters, not as an option: {}."
_BACKSLASH = "The backslash was read as a part of the terminal: {}."
_LETTERS = "This was read as one terminal: {}. For one terminal for each letter, add spaces."
_NOTHING = "This was read as the empty string, although it touches a symbol: {}."
_STAR = "This was read as a terminal, but may be a `*` that a Markdown tool has changed: {}."
_OPAQUE = "This was read as one terminal that is described in words, but it holds symbols: {}."


def about_word(file: Evidence, rule: RawRule, alternative: Alternative, at: int) -> str:
    word, conventions = alternative[at].text, file.conventions
    if word in file.names:
        is_meant = len(word) > 1 and (word == rule.key or not conventions.is_quoted)
        return _NAME * (is_meant and word not in file.keywords)
    if word == "_" and touches(alternative, at) and alternative[at - 1].text in ")]}":
        return _STAR
    if conventions.quotes_words and conventions.punctuation_is_ebnf:
        if at and (word in _ENGLISH_OPERATORS or (word.isdigit() and _is_a_count(alternative, at))):
            return NOTATION
    elif conventions.is_compact and "spacing" not in conventions.directive_keys:
        if len(word) > 1 and not word.isdigit() and word.lower() not in COURSE_WORDS:
            return _WHOLE
    elif word.isdigit() and conventions.is_angled and _is_between_names(alternative, at):
        return NOTATION  # The number of a footnote or an action.
    elif conventions.is_angled and 1 < len(word) < 5 and file.letters.issuperset(word):
        is_a_token = word in COURSE_WORDS or (word.isdigit() and word.strip("01"))
        return _LETTERS * (len(file.letters) < _AN_ALPHABET and not is_a_token)
    if "-" in word and word.replace("-", "").isdigit():
        return NOTATION
    if len(word) > _LONGEST_CHINESE_WORD and len(CHINESE.findall(word)) > _LONGEST_CHINESE_WORD:
        return NOTATION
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
    if isinstance(token.node, Literal) and re.search(r"[<>].*\w|\w.*[<>]", token.node.text):
        return _UNDEFINED
    before = alternative[at - 1]  # The angle brackets of `List<item>` hold an argument.
    is_undefined = before.kind is LexemeKind.WORD and before.text not in file.names
    return OPERATOR * (is_undefined and touches(alternative, at))


def about_string(file: Evidence, _: RawRule, alternative: Alternative, at: int) -> str:
    token = alternative[at]
    string, content = token.text, token.text[1:-1]
    if len(content) < 2 or content.isalnum():
        return ""
    if isinstance(token.node, Literal) and file.conventions.has_escapes and _ESCAPED.match(content):
        return _BACKSLASH
    is_a_name = content[0] == " " == content[-1] and content.strip("<> ") in file.names
    if (is_a_name and "<" in content) or _BAR_IN_A_STRING.search(content):
        return _LOST_QUOTE
    is_any_text = len(alternative) == 1 and re.search(r"\.[*+]", content)
    is_a_pattern = is_any_text or _REGULAR_EXPRESSION.search(string)
    return _PATTERN * bool(isinstance(token.node, Literal) and is_a_pattern)


def about_symbol(file: Evidence, rule: RawRule, alternative: Alternative, at: int) -> str:
    token = alternative[at]
    if isinstance(token.node, Prose):
        return (
            _GAP if ELLIPSIS.fullmatch(token.text) else _OPAQUE * _holds_symbols(file, token.text)
        )
    if isinstance(token.node, CharacterSet) and _may_be_an_option(file, token.text):
        return _CLASS
    if token.text == "\\*" and touches(alternative, at):
        before = alternative[at - 1]
        return _STAR * (before.text == ")" or before.as_key in file.names)
    if token.text != ".":
        return OPERATOR * bool(touches(alternative, at) and re.fullmatch(r"\[\d\]", token.text))
    if at and token is rule.tokens[-1] and not rule.terminator:
        return OPERATOR * ("\\" not in alternative[at - 1].text)
    return _ANY * (not file.conventions.notation and not _is_plainly_any(alternative, at))


def _is_plainly_any(alternative: Alternative, at: int) -> bool:
    """The dot is alone or has an operator, or stands after an escape or between two quotes."""
    if not 0 < at < len(alternative) - 1:
        return True
    before, after = alternative[at - 1], alternative[at + 1]
    return (
        after.kind in (LexemeKind.POSTFIX, LexemeKind.MINUS, LexemeKind.CLOSE)
        or any(token.kind is LexemeKind.PREFIX for token in alternative[:at])
        or "\\" in before.text
        or (before.text == after.text and before.kind is LexemeKind.STRING)
    )


def about_empty(file: Evidence, _: RawRule, alternative: Alternative, at: int) -> str:
    """The two pairs of `""text""` are hardly two empty strings."""
    neighbours = [alternative[n] for n in (at - 1, at + 1) if touches(alternative, max(n, at))]
    is_glued = any(token.kind is LexemeKind.WORD or token.node for token in neighbours)
    return _NOTHING * (is_glued and alternative[at].text[0] in "\"'")


def _may_be_an_option(file: Evidence, text: str) -> bool:
    """Its characters spell a name or a word, as in `[E]` and `[else]`."""
    is_a_word = text[1:-1] in file.names or _WORD_IN_SQUARES.fullmatch(text)
    return bool(is_a_word) and text[0] == "[" and not file.conventions.notation


def _holds_symbols(file: Evidence, description: str) -> bool:
    """All its words are names of rules, as in `<"," item>`, so it describes nothing."""
    if any(name[1:-1] in file.names for name in ANGLE.findall(description, 1)):
        return not _EXCEPTS.search(description)
    rest, strings = STRING[False].subn(" ", description)
    words = WORD.findall(rest)
    is_grammar = all(word in file.names for word in words) and bool(words or strings)
    return is_grammar and description[0] == "<"
