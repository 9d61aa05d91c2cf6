"""One alphabet for the terminals of two files, by what the terminals match.

The strings that any terminal matches fall into groups that both scanners treat alike. Each group is
a letter, and a terminal is a set of those. A terminal that no automaton describes is a letter of
its own if both files have it, and is unknown if only one has.
"""

from collections import defaultdict
from collections.abc import Hashable
from typing import NamedTuple

from grammar_ls.base import charsets
from grammar_ls.base.budget import Budget
from grammar_ls.grammar.model import SymbolId, Terminal
from grammar_ls.regular.automata.subsets import columns_of
from grammar_ls.regular.expressions.rule_terms import RuleTerms, identity
from grammar_ls.regular.expressions.terms import (
    END_OF_TEXT,
    FIRST_WORD,
    Foreign,
    Letter,
    Letters,
    Term,
    is_word,
    letter,
)
from grammar_ls.regular.scanning.lexicon import Lexicon, Origin, TokenKind, asks_the_parser
from grammar_ls.regular.scanning.matcher import MatchState

_HARMLESS_COMMANDS = ("skip", "channel")
_LITERALS = (Origin.LITERAL, Origin.CASELESS_LITERAL)


class _NameOnly(NamedTuple):
    """A token that is matched with the other file's by its name alone."""

    name: str


class _FileTerminals:
    """One file's terminals, with the shared letters of each."""

    def __init__(self, terms: RuleTerms, budget: Budget) -> None:
        self.terms = terms
        self.terminals = terms.alphabet.terminals
        self.lexicon = lexicon = Lexicon(terms.table, self.terminals, budget)
        self.kind_of = {kind.terminal: kind for kind in reversed(lexicon.kinds)}
        commands = (command for kind in lexicon.kinds for command, _ in kind.commands)
        self.has_modes = any(command not in _HARMLESS_COMMANDS for command in commands)
        self.letters: dict[SymbolId, list[int]] = defaultdict(list)
        self.keys: dict[SymbolId, Hashable] = {}
        """For the terminals that are not taken apart, what they are known by."""

    def bare_names(self) -> set[str]:
        """The tokens of which nothing but the name is known."""
        only_named = (n for n, kind in self.kind_of.items() if n and kind.origin is Origin.NAME)
        return {token for n in only_named if (token := self.terminals[n].token)}

    def definition(self, kind: TokenKind) -> Hashable:
        terms = self.lexicon.terms
        if kind.terminal and kind.origin is Origin.NAME and not kind.rule:
            return identity(self.terminals[kind.terminal])
        parts = [
            identity(terms.word(part.ranges[0][0]))
            if isinstance(part, Letters) and is_word(part)
            else part
            for part in terms.parts_under(kind.term)
        ]
        return kind.name, kind.mode, kind.native, kind.rule and kind.rule.shape, *parts


class SharedLetters:
    def __init__(self, terms: tuple[RuleTerms, RuleTerms], budget: Budget) -> None:
        """`terms` have translated their rules by whole terminals, and so know those terminals."""
        self._files = files = [_FileTerminals(own, budget) for own in terms]
        self._examples: list[str] = []
        self._letter_of_key: dict[Hashable, int] = {}
        self.skip_alike = True
        bare = files[0].bare_names() | files[1].bare_names()
        self.by_name_only = sorted(bare & (terms[0].table.lexical | terms[1].table.lexical))
        """Tokens that have a rule in one file and none in the other."""
        has_modes = any(file.has_modes for file in files)
        scanners = [[file.definition(k) for k in file.lexicon.kinds if k.rule] for file in files]
        self.modes_differ = has_modes and scanners[0] != scanners[1]
        for file in files:
            for number, kind in file.kind_of.items():
                if not number:
                    continue
                terminal = file.terminals[number]
                if names := bare & {terminal.token, terminal.text}:
                    file.keys[number] = _NameOnly(min(names))
                elif not file.lexicon.is_exact(kind) or (has_modes and kind.rule):
                    file.keys[number] = file.definition(kind)
        self._group_strings(budget)
        for key in [*files[0].keys.values(), *files[1].keys.values()]:
            if isinstance(key, _NameOnly) or all(key in file.keys.values() for file in files):
                self._letter_of_key.setdefault(key, len(self._examples) + len(self._letter_of_key))
        for file in files:
            for number, key in file.keys.items():
                file.letters[number] = (
                    [self._letter_of_key[key]] if key in self._letter_of_key else []
                )

    def _group_strings(self, budget: Budget) -> None:
        files = self._files
        matchers = [file.lexicon.matcher for file in files]
        asks = any(asks_the_parser(file.terms.table.tree) for file in files)
        starts = (f.lexicon.matcher.start(f.lexicon.exact_kinds.get("", ()), budget) for f in files)
        found = [(tuple(starts), "")]
        seen: set[tuple[MatchState, ...]] = set()
        groups: set[tuple[frozenset[int], ...]] = set()
        for match_states, text in found:
            sides = list(zip(matchers, match_states, strict=True))
            labels = [on for matcher, own in sides for on in matcher.choices(own, budget)]
            for character in map(charsets.example, columns_of(labels, budget)[0]):
                after = tuple(m.step(own, ord(character), budget) for m, own in sides)
                if after in seen:
                    continue
                seen.add(after)
                found.append((after, text + character))
                matched = [
                    [file.lexicon.kinds[number] for number in own.matched]
                    for file, own in zip(files, after, strict=True)
                ]
                self.skip_alike &= len({bool(m) and m[0].is_skipped for m in matched}) == 1
                group = tuple(_given(kinds, asks) for kinds in matched)
                if any(group) and group not in groups:
                    groups.add(group)
                    for file, terminals in zip(files, group, strict=True):
                        for terminal in terminals:
                            file.letters[terminal].append(len(self._examples))
                    self._examples.append(text + character)

    def term(self, side: int, terminal: Terminal) -> Term:
        file = self._files[side]
        tree, number = file.terms.table.tree, file.terms.alphabet.number(terminal)
        kind = file.kind_of.get(number)
        is_end = kind and kind.rule and file.lexicon.terms.body(kind.name) == END_OF_TEXT
        if is_end or terminal.token in tree.end_tokens:
            return END_OF_TEXT
        if file.terms.is_wildcard(terminal):
            if any(k.terminal is None and not k.is_skipped for k in file.lexicon.kinds):
                return Foreign(f"the wildcard `{terminal.spelling}`")
            others = (n for n in file.letters if not file.terms.is_wildcard(file.terminals[n]))
            return _any_of([letter for n in others for letter in file.letters[n]])
        if number in file.keys and not file.letters[number]:
            return Foreign(f"the exact text of `{terminal.spelling}`")
        return _any_of(file.letters[number])

    def example(self, number: Letter) -> str:
        """A string of the letter's group. A letter that is no group of strings has none."""
        own = number - FIRST_WORD
        return self._examples[own] if own < len(self._examples) else ""

    def spelling(self, side: int, number: Letter) -> str:
        """A letter as its terminal, or as a string if it is only a part of one."""
        file, own = self._files[side], number - FIRST_WORD
        for terminal, letters in file.letters.items():
            if letters == [own] and (
                file.terminals[terminal].token or file.terminals[terminal].text
            ):
                return file.terminals[terminal].spelling
        if example := self.example(number):
            return example
        return next(file.terminals[t].spelling for t, found in file.letters.items() if own in found)


def _any_of(letters: list[int]) -> Term:
    return Letters(charsets.normalized(letter(FIRST_WORD + n).ranges[0] for n in letters))


def _given(matched: list[TokenKind], asks_the_parser: bool) -> frozenset[SymbolId]:
    """The terminals that a scanner may give for a string that these kinds match."""
    if not asks_the_parser:
        # A class and a one-character literal overlap, and neither wins.
        matched = [kind for kind in matched if kind.origin in _LITERALS] or matched[:1]
    return frozenset(k.terminal for k in matched if k.terminal is not None and not k.is_skipped)
