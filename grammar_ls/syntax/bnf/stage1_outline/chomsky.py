"""Productions with several symbols on the left, which put a grammar in Chomsky type 0 or 1."""

import re
from itertools import pairwise

from grammar_ls.syntax.bnf.raw_rules import RawRule
from grammar_ls.syntax.bnf.stage1_outline.heads import is_strong_arrow
from grammar_ls.syntax.tree import ErrorKind, ReadError

_SHORT_SYMBOL = re.compile(r"[A-Z][\d']*|\S")
_LETTERS = re.compile(r"(?:[A-Za-z\d]'*){1,6}")
_ANGLED_CONTEXT = re.compile(r"(?:(?:<[^<>]*+>|[^\W\d]) ?){1,3}")
_NAME_THEN_CONTEXT = re.compile(r"""(?:\w ?)?(?:<[^<>]++> ?){1,3}(?:(?:\w|"\w+"|'\w+') ?){1,3}""")
_MOST_RULES = 30
"""In a longer file, several symbols on the left are more likely a lost line break."""
_SPACED_SYMBOL = re.compile(r"<[^<>]*+>|\S+?(?=[\s<]|$)")


def set_aside_wider_productions(
    rules: list[RawRule], code: str
) -> tuple[list[RawRule], list[ReadError]]:
    """The rules that are context-free, and an error for each of the others."""
    if not rules:
        return [], []
    names = {rule.key for rule in rules}
    if len(rules) < _MOST_RULES:
        _widen_angled_heads(rules, code)
    is_compact = _has_compact_contexts(rules, names, code)
    symbols = _SHORT_SYMBOL if is_compact else _SPACED_SYMBOL
    sizes = {
        rule: len(symbols.findall(rule.key))
        for rule in rules
        if is_strong_arrow(rule.arrow)
        and (is_compact or (" " in rule.key and _is_several_symbols(rule, names, code)))
    }
    wider = [rule for rule, size in sizes.items() if size > 1]
    if not wider:
        return rules, []
    shrinks = any(
        len(symbols.findall(re.sub("[εϵλ]", "", alternative))) < sizes.get(rule, 1)
        for rule in rules
        for alternative in rule.body(code).split("|")
        if rule.key != rules[0].key
    )
    kind, chomsky_type = (
        (ErrorKind.UNRESTRICTED, "type 0 (unrestricted)")
        if shrinks
        else (ErrorKind.CONTEXT_SENSITIVE, "type 1 (context-sensitive)")
    )
    errors = [
        ReadError(
            f"`{code[slice(*rule.name_span)]}` is several symbols, so this grammar is Chomsky"
            f" {chomsky_type}. Only context-free grammars, with one name on the left, are"
            " analysed.",
            (rule.start, rule.body_end),
            kind,
        )
        for rule in wider
    ]
    return [rule for rule in rules if sizes.get(rule, 1) < 2], errors


def joined_name(rules: list[RawRule], code: str) -> RawRule | None:
    """A rule such as `XY -> x` among compact ones, whose name is never a word of its own."""
    if not 1 < len(rules) < _MOST_RULES or len(rules[0].key) > 1:
        return None
    bodies = "\n".join(rule.body(code) for rule in rules)
    if re.search(r"\w[ \t]++\w", bodies) or any(rule.brackets for rule in rules):
        return None
    words = set(re.findall(r"\w++", bodies))
    joined = [rule for rule in rules if re.fullmatch("[A-Z]{2,4}", rule.key)]
    is_rare = 2 * len(joined) <= len(rules)
    return next((rule for rule in joined if is_rare and rule.key not in words), None)


def name_in_context(left: str, rules: list[RawRule]) -> str:
    """The symbols of a left side such as `<A> b`, spaced. Nothing for any other text."""
    is_short_bnf = 0 < len(rules) < _MOST_RULES and rules[0].brackets == "<>"
    if not is_short_bnf or not _NAME_THEN_CONTEXT.fullmatch(left):
        return ""
    return " ".join(re.findall(r"<[^<>]*+>|[^\s<]++", left))


def _widen_angled_heads(rules: list[RawRule], code: str) -> None:
    for previous, rule in pairwise(rules):
        above, newline, before = code[previous.body_start : rule.start].rpartition("\n")
        if rule.brackets and newline and _ANGLED_CONTEXT.fullmatch(before := before.lstrip()):
            previous.body_end = previous.body_start + len(above.rstrip())
            rule.start -= len(before)
            rule.name_span = (rule.start, rule.name_span[1])
            rule.key = code[rule.start : rule.name_span[1]].replace("><", "> <")


def _is_several_symbols(rule: RawRule, names: set[str], code: str) -> bool:
    """The left side is several symbols, and not one name with spaces in it."""
    if rule.brackets:
        return "<" in rule.key
    words = rule.key.split()
    if all(len(word.rstrip("'0123456789")) < 2 for word in words):
        return True
    body_words = set(rule.body(code).split())
    has_name = any(word in names for word in words)
    return (
        has_name
        and len(body_words.intersection(words)) > 0
        and len(names) < _MOST_RULES
        and (code.count(rule.key) == 1 or set(words) <= body_words)
        and 2 * sum(" " in name for name in names) <= len(names)
        and rule.arrow != "::="
    )


def _has_compact_contexts(rules: list[RawRule], names: set[str], code: str) -> bool:
    """`aB -> ab` or `CB -> BC`, among rules whose other names are single letters."""
    if len(rules[0].key) > 1 or not all(
        _LETTERS.fullmatch(name.replace(" ", "")) for name in names
    ):
        return False
    bodies = [rule.body(code) for rule in rules]
    if any(rule.brackets for rule in rules) or any(
        re.search(r"\w[ \t]++\w", body) for body in bodies
    ):
        return False
    for rule, body in zip(rules, bodies, strict=True):
        left = _SHORT_SYMBOL.findall(rule.key)
        if 1 < len(left) < 5 and any(symbol.isupper() for symbol in left):
            right = _SHORT_SYMBOL.findall(body.partition("|")[0])
            is_swap = left != right and sorted(left) == sorted(right)
            keeps_context = (
                left[-1].islower()
                and len(left) == 2
                and right[-1:] == left[-1:]
                and rule.key not in body
            )
            if not left[0].isupper() or is_swap or keeps_context:
                return True
    return False
