"""The order of the rules for the books' elimination of left recursion, as a user types it."""

import re

from grammar_ls.base.errors import GrammarError
from grammar_ls.base.lookalikes import appearance
from grammar_ls.ide.grammar_file import bare_name
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted, quoted_list


class OrderError(GrammarError):
    """An order that cannot be used. The message does not name the file."""


def _words(snapshot: Snapshot, order: str) -> list[str]:
    parts = filter(None, map(str.strip, re.split("[,，、]", order)))
    rules = snapshot.tree.definitions
    return [
        word for part in parts for word in ([part] if bare_name(part) in rules else part.split())
    ]


def named_rules(snapshot: Snapshot, order: str) -> dict[str, str | None]:
    """Each word of the order, with the rule that it names."""
    rules = snapshot.tree.definitions
    known = {appearance(name): name for name in rules} | {name: name for name in rules}
    names = {word: bare_name(word) or word for word in _words(snapshot, order)}
    return {word: known.get(name) or known.get(appearance(name)) for word, name in names.items()}


def parser_rules(snapshot: Snapshot) -> list[str]:
    tokens = snapshot.analysis.forms.tokens
    definitions = snapshot.tree.definitions.items()
    return [name for name, rules in definitions if name not in tokens and not rules[0].parameters]


def rule_order(snapshot: Snapshot, order: str) -> list[str]:
    """The rules that the text lists. It may leave out only those that are not left-recursive."""
    named, allowed = named_rules(snapshot, order), set(parser_rules(snapshot))
    found: dict[str, None] = {}
    for word in _words(snapshot, order):
        if (rule := named[word]) is None:
            raise OrderError(f"the order names {quoted(word)}, which has no rule")
        if rule not in allowed:
            raise OrderError(f"the order names {quoted(word)}, which is a token or a template")
        if rule in found:
            raise OrderError(f"the order names {quoted(word)} twice")
        found[rule] = None
    recursive = (name for one in snapshot.analysis.left_recursions for name in one.rules)
    if missing := [name for name in recursive if name in allowed and name not in found]:
        raise OrderError(
            f"the order must name every left-recursive rule, so add {quoted_list(missing)}"
        )
    return list(found)
