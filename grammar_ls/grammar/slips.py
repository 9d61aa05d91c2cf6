"""Names with no rule that are probably slips for another name."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property, lru_cache

from grammar_ls.grammar.rule_table import RuleTable
from grammar_ls.syntax.dialects import built_in_rules
from grammar_ls.syntax.expressions import Name, uses_by_name
from grammar_ls.syntax.token_layer.hints import suggests_keyword, suggests_token, words_of

_LONGEST_NAME = 80
_MOST_NAMES, _MOST_ALIKE = 300, 20
"""The rarest undefined names are searched, each against a few others for each key."""
_SHORTEST, _SHORTEST_TERMINAL = 4, 6
"""In letters. Shorter names are alike by chance."""
_ENDING = re.compile(r"\w*(tion|sion|ment|ifier|eter|able|eger|ant|eral|acter|ean)|ber")
_ABBREVIATIONS = {
    ("stmt", "statement"),
    ("id", "identifier"),
    ("op", "operator"),
}


class Slips:
    def __init__(self, table: RuleTable) -> None:
        self._table = table

    @cached_property
    def _uses(self) -> dict[str, list[tuple[str, Name]]]:
        """For each name, its uses, each after the rule that it stands in."""
        found: dict[str, list[tuple[str, Name]]] = {}
        for rule in self._table.tree.rules:
            for name, uses in uses_by_name(rule.shape).items():
                if name not in rule.parameters:
                    found.setdefault(name, []).extend([(rule.name, use) for use in uses])
        return found

    @cached_property
    def _known(self) -> set[str]:
        library = (rule.name for rule in built_in_rules(self._table.tree.notation))
        return {*self._table.by_name, *self._table.declared_tokens, *library}

    @cached_property
    def _undefined(self) -> list[str]:
        known = self._table.by_name.keys() | self._table.declared_tokens
        names = [name for name in self._uses if name not in known]
        return sorted(names, key=lambda name: len(self._uses[name]))[:_MOST_NAMES]

    def _users(self, name: str) -> set[str]:
        return {user for user, _ in self._uses.get(name, ())}

    @cached_property
    def meant(self) -> dict[str, str]:
        """For each slip, the name that was probably meant."""
        found = {name: next(self._candidates(name), None) for name in self._undefined}
        return {name: other for name, other in found.items() if other}

    @cached_property
    def mended_uses(self) -> list[set[int]]:
        """`RuleTable.uses`, as it would be without the slips."""
        places = self._table.places
        uses = list(self._table.uses)
        for name, other in self.meant.items():
            for user in self._users(name) if other in places else ():
                uses[places[user]] = uses[places[user]] | {places[other]}
        return uses

    def is_unused(self, name: str) -> bool:
        """Whether the name is that of a rule which no other rule uses."""
        return name in self._table.tree.definitions and self._users(name) <= {name}

    def _candidates(self, name: str) -> Iterator[str]:
        near = {
            other for key in _keys(name) for other in self._by_key.get(key, [])[:_MOST_ALIKE]
        } - {name}
        ranked = sorted(
            near, key=lambda o: (letters_of(o) != letters_of(name), not self.is_unused(o), o)
        )
        return (other for other in ranked if self._is_slip(name, other))

    @cached_property
    def _by_key(self) -> dict[str, list[str]]:
        wanted = frozenset[str]().union(*map(_keys, self._undefined))
        alike = [name for name in self._known if not wanted.isdisjoint(_keys(name))]
        index: dict[str, list[str]] = defaultdict(list)
        for name in (*sorted(alike), *self._undefined):
            for key in _keys(name):
                index[key].append(name)
        return index

    def _is_slip(self, name: str, other: str) -> bool:
        one, two = letters_of(name), letters_of(other)
        if suggests_keyword(name):
            return False
        # In `Return → return Value` and `items → item items`, the likeness is meant.
        is_orphan = self.is_unused(other) and other not in self._users(name)
        size = max(len(one), len(two))
        is_typo = _is_typo(one, two) and (is_orphan or not _are_relatives(one, two))
        if size == _SHORTEST == min(len(one), len(two)) and not is_orphan:
            # Many short words differ in one letter, as `step` and `stop` do.
            is_typo &= sorted(one) == sorted(two)
        if self._is_terminal(name):
            # A keyword has one word, and may well differ from a rule only by its capitals.
            is_compound = len(words_of(name)) > 1 and name.isupper() == other.isupper()
            if is_orphan and is_compound and (one == two or _is_abbreviation(name, other)):
                return True
            return is_typo and other in self._known and size >= _SHORTEST_TERMINAL - is_orphan
        if other not in self._known:
            is_rarer = len(self._uses[name]) == 1 < len(self._uses[other])
            is_odd = suggests_token(other) and not suggests_token(name)
            return is_typo and (is_rarer or is_odd) and size > _SHORTEST_TERMINAL + 2
        return one == two or (size >= _SHORTEST and (is_typo or _is_abbreviation(name, other)))

    def _is_terminal(self, name: str) -> bool:
        """Whether the file's habits make the name a terminal, so that a slip needs more proof."""
        _, use = self._uses[name][0]
        return self._table.is_bare_terminal(use) or self._table.is_implicit_token(name)


def letters_of(name: str) -> str:
    """A name without what people often vary: capitals, and the marks between words."""
    return re.sub(r"[\s_-]", "", name.casefold()).translate(str.maketrans("′’", "''"))


@lru_cache(maxsize=4_096)
def _keys(name: str) -> frozenset[str]:
    """Names that are alike share a key: by a typing mistake, or by their words' first letters."""
    if len(name) > _LONGEST_NAME:
        return frozenset()
    letters = letters_of(name)
    # `expr1` and `expr2`, or `E` and `E'`, differ on purpose.
    marks = re.sub(r"[^\d']", "", letters)
    beginnings = " ".join(["", *(word[:2] for word in words_of(name))])
    return frozenset(f"{marks} {key}" for key in (*_typo_keys(letters), beginnings))


def _typo_keys(letters: str) -> set[str]:
    """One letter too many, wrong or moved leaves two names the same without one letter each."""
    return {letters, *(letters[:at] + letters[at + 1 :] for at in range(len(letters)))}


def _is_typo(one: str, other: str) -> bool:
    """Whether one letter is wrong, missing or swapped. In a long name it may have moved further."""
    if one == other or _typo_keys(one).isdisjoint(_typo_keys(other)):
        return False
    if len(one) != len(other) or len(one) > _SHORTEST_TERMINAL:
        return True
    wrong = [at for at in range(len(one)) if one[at] != other[at]]
    return len(wrong) == 1 or (wrong[-1] - wrong[0] == 1 and sorted(one) == sorted(other))


def _are_relatives(one: str, other: str) -> bool:
    """`lvalue`, `rvalue`, `value` and `values` are often meant to differ."""
    short, long = sorted((one, other), key=len)
    return long[1:] in (short, short[1:]) or long == f"{short}s"


def _is_abbreviation(name: str, other: str) -> bool:
    """Whether the names have the same words, some cut short, as `if_stmt` and `if_statement`."""
    one, two = words_of(name), words_of(other)
    pairs = [sorted(pair, key=len) for pair in zip(one, two, strict=False) if pair[0] != pair[1]]
    return (
        len(one) == len(two)
        and bool(pairs)
        and all((short, long) in _ABBREVIATIONS or _is_cut(short, long) for short, long in pairs)
    )


def _is_cut(short: str, long: str) -> bool:
    """`expr` is `expression` cut short, but `type` is not `typechain`."""
    return long.startswith(short) and len(short) > 2 and bool(_ENDING.fullmatch(long[len(short) :]))
