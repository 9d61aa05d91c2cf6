"""Postfixes where terminals are bare: `item*` is a loop, but `T*F` is a product."""

from itertools import pairwise

from grammar_ls.syntax.bnf.conventions import Conventions
from grammar_ls.syntax.bnf.patterns import ELLIPSIS
from grammar_ls.syntax.bnf.raw_rules import ONE_OR_MORE, Lexeme, LexemeKind, RawRule
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.bnf.stage4_operators.bracket_pairs import OPENERS, BracketPair
from grammar_ls.syntax.bnf.stage4_operators.ebnf import POSTFIXES, is_operand
from grammar_ls.syntax.expressions import CharacterSet


def postfix_tokens(rules: list[RawRule]) -> list[Lexeme]:
    """Each `?`, `*` and `+` that is marked as an operator."""
    tokens = (token for rule in rules for token in rule.tokens)
    return [t for t in tokens if t.kind is LexemeKind.POSTFIX and t.text in POSTFIXES]


def mark_postfixes(
    rules: list[RawRule], pairs: dict[str, list[BracketPair]], conventions: Conventions
) -> None:
    """Marks each `...`, `?`, `*` and `+` that stands where an operator would."""
    closers = {pair.rule.tokens[pair.last]: pair for some in pairs.values() for pair in some}
    spaced: list[Lexeme] = []
    for rule in rules:
        siblings = {token.text for token in rule.tokens if token.kind is LexemeKind.MARK}
        for alternative in rule.alternatives():
            colon = max((token.start for token in alternative if token.text == ":"), default=0)
            for index, (previous, token) in enumerate(pairwise(alternative), 1):
                pair = closers.get(previous)
                if token.kind is not LexemeKind.MARK or not (
                    pair or _takes_postfix(previous, token)
                ):
                    continue
                is_apart = previous.end < token.start
                if ELLIPSIS.fullmatch(token.text) and token.text != "..":
                    if pair or (conventions.is_angled and len(previous.text) > 1):
                        token.kind, token.counts = LexemeKind.POSTFIX, ONE_OR_MORE
                elif token.text not in POSTFIXES:
                    continue
                elif token.text == "?" and colon > token.start:
                    next_token = alternative[index + 1]
                    if not is_apart and next_token.start > token.end and conventions.is_angled:
                        spaced.append(token)
                elif is_apart:
                    is_last = index + 1 == len(alternative)
                    if token.text == "?" or (pair and pair.has_bar and is_last):
                        spaced.append(token)
                elif _is_postfix(rule, alternative, index, pair, siblings, conventions):
                    token.kind, token.counts = LexemeKind.POSTFIX, POSTFIXES[token.text]
    touching = sum(t.kind is LexemeKind.POSTFIX and t.text == "?" for r in rules for t in r.tokens)
    is_textbook = conventions.has_textbook_arrow and not conventions.is_angled
    is_usual = touching + len(spaced) > 2 and (touching > 0 or not is_textbook)
    for token in spaced:
        if token.text != "?" or is_usual:
            token.kind, token.counts = LexemeKind.POSTFIX, POSTFIXES[token.text]
    if not conventions.allows_postfixes:
        for token in postfix_tokens(rules):
            token.kind, token.counts = LexemeKind.MARK, None


def _is_postfix(
    rule: RawRule,
    alternative: list[Lexeme],
    index: int,
    pair: BracketPair | None,
    siblings: set[str],
    conventions: Conventions,
) -> bool:
    """Whether a `?`, `*` or `+` that touches what is before it is an operator."""
    token, previous = alternative[index], alternative[index - 1]
    following = alternative[index + 1] if index + 1 < len(alternative) else None
    operand = pair.rule.tokens[pair.last - 1] if pair and pair.size == 1 else previous
    if (pair and pair.has_bar) or isinstance(operand.node, CharacterSet):
        return True
    if following and following.start == token.end and following.text not in (*OPENERS, ";", ","):
        return token.text == "?" and conventions.is_angled
    if previous.as_key == rule.key and index == 1:
        return False
    if pair and pair.size == 1 and pair.text(pair.first + 1) == rule.key:
        return pair.text(pair.first) != "(" or index > 3
    if conventions.is_tight:
        return bool(pair) and following is None and all(t.text != rule.key for t in alternative)
    is_infix = following is not None and len(alternative) == 3 and index == 1
    return not (is_infix and token.text != "?" and bool(siblings & {"-", "/"}))


def unmark_stray_postfixes(rules: list[RawRule], source: GrammarText) -> None:
    """A postfix after a terminal bracket is a terminal too, and a lone `…` means "and so on"."""
    for rule in rules:
        previous = None
        for token in rule.tokens:
            if (
                token.kind is LexemeKind.POSTFIX
                and token.text != "opt"
                and not _takes_postfix(previous, token)
            ):
                token.kind = LexemeKind.MARK
            previous = token
        for alternative in rule.alternatives():
            if len(alternative) == 1 < len(rule.tokens) and alternative[0].text in ("…", "……"):
                [token] = alternative
                token.kind, token.node = LexemeKind.SYMBOL, source.prose(token.span).node


def _takes_postfix(previous: Lexeme | None, postfix: Lexeme) -> bool:
    is_separator = previous is not None and previous.text in (",", ";")
    return is_operand(previous) or (is_separator and postfix.text == "?")
