"""Rules that may be notes: titles, legends and examples begin with a word and a sign too."""

from collections.abc import Iterator

from grammar_ls.syntax.bnf.audit.evidence import Evidence, Suspect, head_of
from grammar_ls.syntax.bnf.raw_rules import LexemeKind, RawRule
from grammar_ls.syntax.bnf.stage1_outline.heads import is_strong_arrow

_NOTE = "This was read as a rule, but it is not written like the others: {}. Is it a comment?"


def doubtful_heads(file: Evidence) -> Iterator[Suspect]:
    if not file.conventions.tool and "arrows" not in file.conventions.directive_keys:
        yield from (Suspect(head_of(r), _NOTE) for r in file.rules if _may_be_a_note(file, r))


def _may_be_a_note(file: Evidence, rule: RawRule) -> bool:
    conventions = file.conventions
    has_odd_arrow = rule.arrow != conventions.arrow and not is_strong_arrow(rule.arrow)
    has_odd_name = not rule.brackets and (conventions.is_angled or rule.key.isdigit())
    if rule.error or not (has_odd_arrow or (has_odd_name and rule is not file.rules[0])):
        return False
    is_used = any(
        file.roles[text, kind]
        for text, kind in ((rule.key, LexemeKind.WORD), (f"<{rule.key}>", LexemeKind.ANGLE))
    )
    has_bars = any(token.kind is LexemeKind.BAR for token in rule.tokens)
    return not has_bars and (not is_used or (has_odd_arrow and len(rule.key) == 1))
