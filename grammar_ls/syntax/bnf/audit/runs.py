"""Symbols in a row that are hardly a sequence: remarks, and choices with no bars."""

from collections.abc import Iterator
from itertools import groupby, pairwise

from grammar_ls.syntax.bnf.audit.evidence import Alternative, Evidence, Suspect, phrase
from grammar_ls.syntax.bnf.raw_rules import Lexeme, LexemeKind
from grammar_ls.syntax.bnf.stage3_symbols.compact import COURSE_WORDS

_WORDS_IN_A_SENTENCE = 4
_ITEMS_IN_A_LIST = 4
_KEYWORDS_IN_A_LIST = 8
_RIVAL_OPERATORS = ("+ -", "* / %", "== != < <= > >= <>", "<< >>", "&& ||", "++ --", "+= -= *= /=")
_FAMILIES = {mark: family.split() for family in _RIVAL_OPERATORS for mark in family.split()}

_SENTENCE = "This looks like a comment, but each word was read as a terminal: {}."
_NAME = "This was read as several terminals, but may be one name that has no rule: {}."
_LIST = "This was read as a sequence, but looks like a list of choices: {}. Put `|` between them."


def doubtful_runs(file: Evidence, alternative: Alternative) -> Iterator[Suspect]:
    names = file.names
    others = [t for t in alternative if t.kind is not LexemeKind.ANGLE and t.text not in names]
    if len(others) < 2:
        return
    if items := _list(file, alternative, len(others)):
        yield Suspect(phrase(items), _LIST)
    elif sum(token.kind is LexemeKind.WORD for token in others) > 1:
        if words := _aside(file, alternative):
            yield Suspect(phrase(words), _SENTENCE)
        yield from _sentences(file, alternative)


def _list(file: Evidence, tokens: Alternative, terminals: int) -> list[Lexeme]:
    """`0, 1, 2, 3`, `+ - * /` or many keywords as a whole alternative, or `["+" "-" term]`."""
    if terminals == len(tokens) >= _ITEMS_IN_A_LIST and not file.conventions.has_commas:
        has_commas = len(tokens) % 2 == 1 and all(token.text == "," for token in tokens[1::2])
        items = tokens[::2] if has_commas else tokens
        kinds = {token.kind for token in items}
        is_a_list = (
            kinds == {LexemeKind.MARK}
            or (has_commas and kinds <= {LexemeKind.MARK, LexemeKind.WORD, LexemeKind.STRING})
            or (len(items) >= _KEYWORDS_IN_A_LIST and kinds == {LexemeKind.STRING})
        )
        texts = {token.text for token in items}.difference("()[]{}")
        if is_a_list and len(texts) == len(items):
            return tokens
    is_first = True
    for left, right in pairwise(tokens):
        if left.kind is right.kind:
            is_quoted = left.kind is LexemeKind.STRING and file.conventions.is_quoted
            if (is_quoted or (is_first and left.kind is LexemeKind.MARK)) and _are_rivals(
                left, right
            ):
                return [left, right]
        is_first = left.kind is LexemeKind.OPEN
    return []


def _are_rivals(left: Lexeme, right: Lexeme) -> bool:
    """`"<" ">"` and `"/" "*"` may spell one token."""
    first, second = left.text.strip("\"'`"), right.text.strip("\"'`")
    is_one_token = first + second in ("<>", "/*", "*/")
    return first != second and second in _FAMILIES.get(first, ()) and not is_one_token


def _is_plain_word(file: Evidence, token: Lexeme) -> bool:
    is_word = token.kind is LexemeKind.WORD and token.text not in file.names
    return is_word and token.text.isalpha() and not token.text.isupper()


def _aside(file: Evidence, alternative: Alternative) -> list[Lexeme]:
    """A few words at the end, set off by parentheses or by a wide gap."""
    words: list[Lexeme] = []
    for at in reversed(range(len(alternative))[-2 * _WORDS_IN_A_SENTENCE :]):
        token = alternative[at]
        if _is_plain_word(file, token) and len(token.text) > 1:
            words.insert(0, token)
        elif not (token.kind is LexemeKind.MARK if words else token.text in (")", "]")):
            break
        gap = file.source.code[alternative[at - 1].end : token.start] if at else ""
        is_wide = len(gap.expandtabs()) > 2 and "\n" not in gap
        is_bracketed = token.text == "(" and alternative[-1].text == ")"
        telling = sum(word.text not in COURSE_WORDS for word in words)
        is_far = is_wide and len(gap.expandtabs()) > 3 and alternative[at - 1].text != "("
        telling += is_far and any(file.roles[w.text, LexemeKind.WORD] == 1 for w in words)
        if is_wide + is_bracketed + min(telling, 2) > 2 and len(words) < _WORDS_IN_A_SENTENCE:
            return words
    return []


def _sentences(file: Evidence, alternative: Alternative) -> Iterator[Suspect]:
    """A token turns up again in other rules, and the words of a remark do not."""
    for is_plain, group in groupby(alternative, lambda token: _is_plain_word(file, token)):
        if not is_plain or len(run := list(group)) < 2:
            continue
        words = [token.text for token in run if len(token.text) > 1]
        rare = sum(w not in COURSE_WORDS and file.roles[w, LexemeKind.WORD] < 3 for w in words)
        describes = len(run) > 2 and (run[0].text == "any" or run[-1].text == "characters")
        describes |= rare > 1 and run[-1].text in ("digits", "letters")
        is_long = len(run) >= _WORDS_IN_A_SENTENCE and rare > 2
        # Where keywords have quotes, even two such words are too many.
        is_unquoted = file.conventions.quotes_words and rare > 1 and file.conventions.is_quoted
        is_whole = file.conventions.is_angled and len(run) == len(alternative) == len(words)
        describes |= (
            is_whole and rare > 0 and all(file.roles[w, LexemeKind.WORD] == 1 for w in words)
        )
        if describes or is_long or (is_unquoted and all(map(str.islower, words))):
            yield Suspect(phrase(run), _SENTENCE)
        elif file.has_spaced_names and rare and not COURSE_WORDS.issuperset(words[1:]):
            yield Suspect(phrase(run), _NAME)
