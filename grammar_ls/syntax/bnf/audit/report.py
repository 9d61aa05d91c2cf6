"""Runs the audits over each rule, and turns what they suspect into guesses."""

from collections.abc import Callable, Iterator

from grammar_ls.base.english import listed
from grammar_ls.syntax.bnf.audit import marks, operators, symbols
from grammar_ls.syntax.bnf.audit.choices import doubtful_choices
from grammar_ls.syntax.bnf.audit.evidence import Alternative, Evidence, Suspect
from grammar_ls.syntax.bnf.audit.heads import doubtful_heads
from grammar_ls.syntax.bnf.audit.runs import doubtful_runs
from grammar_ls.syntax.bnf.doubts import Suspicion
from grammar_ls.syntax.bnf.raw_rules import Lexeme, LexemeKind, RawRule
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.directives import as_value
from grammar_ls.syntax.tree import Guess, Pin

_AUDITS: dict[str, Callable[[Evidence, RawRule, Alternative, int], str]] = {
    LexemeKind.WORD: symbols.about_word,
    LexemeKind.ANGLE: symbols.about_angle,
    LexemeKind.STRING: symbols.about_string,
    LexemeKind.SYMBOL: symbols.about_symbol,
    LexemeKind.EMPTY: symbols.about_empty,
    LexemeKind.MARK: marks.about_mark,
    LexemeKind.OPEN: operators.about_opener,
    LexemeKind.PREFIX: operators.about_prefix,
    LexemeKind.POSTFIX: operators.about_postfix,
    LexemeKind.MINUS: operators.about_minus,
    LexemeKind.COMMA: operators.about_separator,
}
"""Each gives the message for a token that is not plain."""
_CHOICES = (marks.TWO_ROLES, marks.LONE_QUOTE, operators.WHOLE_ALTERNATIVE, operators.CALL)
"""These tell of a choice that the reader made on purpose, so they give no rival a lead."""
_MOST_SHOWN = 6


def audit_bodies(rules: list[RawRule], source: GrammarText) -> list[Guess]:
    """One guess for each kind of suspect, at the first of them."""
    vouched = source.conventions.vouched_terminals
    kinds: dict[str, dict[str, Lexeme]] = {}
    for token, message in _suspects(Evidence(rules, source)):
        if token.text not in vouched:
            kinds.setdefault(message, {}).setdefault(token.text, token)
    return [_guess(message, list(found.values()), source) for message, found in kinds.items()]


def _suspects(file: Evidence) -> Iterator[Suspect]:
    bare = file.source.bare_names
    plain = bare.union(f"<{key}>" for key in file.names) if file.conventions.is_angled else bare
    yield from doubtful_heads(file)
    for rule in file.rules:
        alternatives = list(rule.alternatives())
        yield from doubtful_choices(file, rule, alternatives)
        for alternative in alternatives:
            for at, token in enumerate(alternative):
                audit = None if token.text in plain else _AUDITS.get(token.kind)
                if audit and (message := audit(file, rule, alternative, at)):
                    yield Suspect(token, message)
            if len(alternative) > 1:
                yield from doubtful_runs(file, alternative)


def _guess(message: str, tokens: list[Lexeme], source: GrammarText) -> Guess:
    shown = [f"`` {t.text} ``" if "`" in t.text else f"`{t.text}`" for t in tokens]
    lines = [source.code.count("\n", 0, token.start) + 1 for token in tokens[:_MOST_SHOWN]]
    placed = [
        f"{text} (line {lines[at]})" if at < len(lines) and lines[at] != lines[0] else text
        for at, text in enumerate(shown)
    ]
    texts = [*sorted(source.conventions.vouched_terminals), *(token.text for token in tokens)]
    value = ",".join(filter(None, map(as_value, texts)))
    pins = (Pin(f"Keep the reading of {listed(shown)}", "as-written", value),) * bool(value)
    text = message.format(listed(placed, most=_MOST_SHOWN))
    return Suspicion(text, tokens[0].span, pins, is_fault=message not in _CHOICES)
