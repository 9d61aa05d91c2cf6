"""The notation of the C, Java, ECMAScript and GraphQL standards.

call:
    name ( arguments_opt )      each line is an alternative, and `opt` makes an option
    name but not keyword
sign: one of
    + -
"""

import itertools
import re

from grammar_ls.syntax.bnf.raw_rules import OPTIONAL, Lexeme, LexemeKind, RawRule
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.expressions import AnnotationKind

ONE_OF = re.compile(r"\s*+one of\s")
_BULLETS = re.compile(r"(?:\s*\n[ \t]*+[-*] .*+)++")
_BUT_NOT = re.compile(r"(?<= )but not [^\n|]{0,200}[^\s|]")


def separate_lines(rule: RawRule, code: str) -> None:
    """Puts a bar at each line break of the body, or at each space after `one of`."""
    tokens = rule.tokens
    is_a_list = [token.text for token in tokens[:2]] == ["one", "of"]
    if [token.text for token in tokens[:4]] == ["(", "one", "of", ")"]:
        tokens, is_a_list = tokens[1:2] + tokens[3:], True
    tokens = tokens[2:] if is_a_list else tokens
    breaks = [
        left.end < right.start and (is_a_list or "\n" in code[left.end : right.start])
        for left, right in itertools.pairwise(tokens)
    ]
    if any(breaks):
        rule.tokens = []
        for token, is_last in zip(tokens, [*breaks, False], strict=True):
            token.kind = LexemeKind.MARK if token.kind is LexemeKind.BAR else token.kind
            rule.tokens += (
                [token, Lexeme(LexemeKind.BAR, "", token.end, token.end)] if is_last else [token]
            )


def writes_bullets(rules: list[RawRule], code: str) -> bool:
    """Most bodies under their heads are Markdown lists. Else a leading `*` is a terminal."""
    bodies = (rule.body(code) for rule in rules)
    hanging = [body for body in bodies if body.lstrip(" \t").startswith("\n")]
    return 2 * sum(bool(_BULLETS.fullmatch(body)) for body in hanging) > len(hanging)


def drop_bullets(rule: RawRule, code: str) -> bool:
    """Drops the bullets if the body is a Markdown list, as GraphQL's are. Says whether it is."""
    if not _BULLETS.fullmatch(code, rule.body_start, rule.body_end):
        return False
    pairs = itertools.pairwise(rule.tokens)
    rule.tokens = [token for left, token in pairs if "\n" not in code[left.end : token.start]]
    return True


def split_opt_suffixes(rules: list[RawRule], source: GrammarText) -> None:
    """The subscript "opt" comes out of a PDF as `argumentsopt` or `arguments_opt`."""
    for rule in rules:
        tokens: list[Lexeme] = []
        for token in rule.tokens:
            stem = (
                re.sub(r"[_-]?opt$", "", token.text)
                if token.kind is LexemeKind.WORD
                else token.text
            )
            if stem == token.text or token.text in source.names or not (stem or tokens):
                tokens.append(token)
                continue
            middle = token.start + len(stem)
            tokens += [Lexeme(LexemeKind.WORD, stem, token.start, middle)] if stem else []
            tokens.append(Lexeme(LexemeKind.POSTFIX, "opt", middle, token.end, counts=OPTIONAL))
        rule.tokens = tokens


def mark_exceptions(rules: list[RawRule], source: GrammarText) -> None:
    """`Name but not on` narrows a rule in words, to the end of the line."""
    for rule in rules:
        for match in _BUT_NOT.finditer(source.code, rule.body_start, rule.body_end):
            rule.merge_tokens(source.annotation(AnnotationKind.PREDICATE, match.span()))
