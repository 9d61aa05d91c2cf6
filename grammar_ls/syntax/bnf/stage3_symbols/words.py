"""Bare words: names of several words are joined, and `a-b` is taken apart where it is no name."""

import re

from grammar_ls.syntax.bnf.patterns import WORD
from grammar_ls.syntax.bnf.raw_rules import Lexeme, LexemeKind, RawRule
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.bnf.stage1_outline.actions import SUBSCRIPT
from grammar_ls.syntax.expressions import AnnotationKind

_MOST_WORDS = 8
_LEAST_COMMAS = 3
_COMPOUND = re.compile(
    r"[#@$%](?<![^\s|=>].)[^\W\d]\w++(?:-\w++)*+|(?<![\w.])[A-Za-z]{3,}+(?:\.[A-Za-z]{3,}+){2,}+"
    r"|(?<![\w.])\d++\.\d++(?![\w.])"
)


def with_commas(rules: list[RawRule], source: GrammarText) -> GrammarText:
    """Detects whether more symbols have a comma between them than only a space."""
    if not source.conventions.is_quoted:
        return source.with_detected(has_commas=_has_only_commas(rules, source))
    commas = gaps = 0
    for rule in rules:
        for left, right in zip(rule.tokens, rule.tokens[1:], strict=False):
            if right.kind is LexemeKind.NEXT_ARGUMENT:
                continue
            if right.text == "," and left.text not in ("(", "[", "{", "|"):
                commas += 1
            elif (
                (left.node or left.text in ")]}") and (right.node or right.kind is LexemeKind.WORD)
            ) or (left.kind is LexemeKind.WORD and (right.node or right.text in "([{")):
                gaps += 1
    has_long_names = not gaps or any(" " in key for key in source.names)
    return source.with_detected(has_commas=commas > gaps, has_long_names=has_long_names)


def _has_only_commas(rules: list[RawRule], source: GrammarText) -> bool:
    """`S -> NP,VP`: every second token is a comma, in a list of single productions."""
    if source.code.count(",") < _LEAST_COMMAS or len(source.names) == len(rules):
        return False
    long = [a for rule in rules for a in rule.alternatives() if len(a) > 1]
    return len(long) >= _LEAST_COMMAS and all(
        len(a) % 2 and all((token.text == ",") == at % 2 for at, token in enumerate(a))
        for a in long
    )


def mark_bare_commas(rules: list[RawRule]) -> None:
    for rule in rules:
        for token in rule.tokens[1:-1]:
            token.kind = LexemeKind.COMMA if token.text == "," else token.kind


def join_names(rules: list[RawRule], source: GrammarText) -> None:
    """Makes one token of a name with spaces in it, such as `if statement`."""
    phrases = {key for key in source.bare_names if " " in key}
    if not phrases and not source.conventions.has_commas:
        return
    for rule in rules:
        tokens: list[Lexeme] = []
        run: list[Lexeme] = []
        for token in [*rule.tokens, None]:
            if token and token.kind is LexemeKind.WORD:
                run.append(token)
                continue
            tokens += _joined(run, source) if len(run) > 1 else run
            tokens += [token] if token else []
            run = []
        rule.tokens = tokens


def _joined(run: list[Lexeme], source: GrammarText) -> list[Lexeme]:
    code = source.code
    has_commas = source.conventions.has_commas and source.conventions.has_long_names
    words = [token.text for token in run]
    found = []
    at = 0
    while at < len(run):
        sizes = range(min(_MOST_WORDS, len(run) - at), 1, -1)
        size = next((n for n in sizes if " ".join(words[at : at + n]) in source.names), 1)
        found.append(_phrase(run[at : at + size]))
        at += size
    # Where commas separate, words with none between them are one name, unless a comma was left out.
    is_one_name = has_commas and not all(t.text in source.names or t.text.isupper() for t in found)
    return [_phrase(run)] if is_one_name and "\n" not in code[run[0].start : run[-1].end] else found


def _phrase(run: list[Lexeme]) -> Lexeme:
    return Lexeme(LexemeKind.WORD, " ".join(token.text for token in run), run[0].start, run[-1].end)


def split_hyphens(rules: list[RawRule], source: GrammarText, is_compact: bool) -> None:
    """Takes `E-T` apart, and leaves `if-statement` whole."""
    has_hyphenated_names = any("-" in key for key in source.bare_names)

    def is_one_word(word: str) -> bool:
        if word in source.names or " " in word:
            return True
        parts = word.split("-")
        if all(len(part) == 1 or part in source.bare_names for part in parts):
            return has_hyphenated_names and len(word) > 3
        has_name = any(part in source.bare_names for part in parts)
        return not is_compact and (
            has_hyphenated_names
            or source.conventions.is_quoted
            or not has_name
            or len(parts[0]) > 2
        )

    for rule in rules:
        if any(token.kind is LexemeKind.WORD and "-" in token.text for token in rule.tokens):
            rule.tokens = [
                piece
                for token in rule.tokens
                for piece in (
                    [token]
                    if token.kind is not LexemeKind.WORD or is_one_word(token.text)
                    else split_token(token, re.findall("-|[^-]+", token.text))
                )
            ]


def join_compounds(rules: list[RawRule], source: GrammarText) -> None:
    """In spaced text, `#include`, `0.5` and `System.out.println` are one terminal each."""
    for rule in rules:
        for match in _COMPOUND.finditer(source.code, rule.body_start, rule.body_end):
            if source.names.keys().isdisjoint([match[0], *WORD.findall(match[0])]):
                rule.merge_tokens(Lexeme(LexemeKind.MARK, match[0], *match.span()))


def split_token(token: Lexeme, parts: list[str]) -> list[Lexeme]:
    found = []
    start = token.start
    for part in parts:
        kind = LexemeKind.WORD if re.search(r"\w", part) else LexemeKind.MARK
        found.append(Lexeme(kind, part, start, start + len(part)))
        start += len(part)
    return found


def split_subscripts(rules: list[RawRule], source: GrammarText) -> None:
    """Beside actions, an `E1` with no rule is one of the uses of `E`."""
    names = source.names
    for rule in rules:
        tokens: list[Lexeme] = []
        for token in rule.tokens:
            word = token.text
            stem = SUBSCRIPT.sub("", word) if token.kind is LexemeKind.WORD else word
            if word in names or stem not in names:
                tokens.append(token)
                continue
            middle = token.start + len(stem)
            label = source.annotation(AnnotationKind.NAMED_REFERENCE, (middle, token.end))
            tokens += [Lexeme(LexemeKind.WORD, stem, token.start, middle), label]
        rule.tokens = tokens
