"""The words by which people write the symbols of a grammar in a sentence."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from grammar_ls.base import charsets
from grammar_ls.base.lookalikes import with_plain_marks
from grammar_ls.grammar.model import END, END_NAME, Grammar, SymbolId, Terminal
from grammar_ls.syntax.expressions import Span

UNKNOWN = -1

_WORD = re.compile(r"\S+")


class Word(NamedTuple):
    symbol: SymbolId
    """UNKNOWN for text that is no symbol of the grammar."""
    span: Span


class TextMatch(NamedTuple):
    symbol: SymbolId
    end: int


class Vocabulary:
    """Finds symbols in text: a terminal by spelling, name or characters, a rule by name."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._terminals = list(enumerate(grammar.terminals))[1:]

    @cached_property
    def texts(self) -> WordIndex:
        return WordIndex(self._grammar, self._terminal_texts())

    @cached_property
    def names(self) -> WordIndex:
        rules = [*self._grammar.rule_symbols.items()]
        rules += [(plain, s) for name, s in rules if (plain := with_plain_marks(name)) != name]
        return WordIndex(
            self._grammar,
            [
                *((terminal.spelling, symbol) for symbol, terminal in self._terminals),
                *self._terminal_texts(),
                *((f"<{name}>", symbol) for name, symbol in self._grammar.token_symbols.items()),
                *((word, symbol) for name, symbol in rules for word in (name, f"<{name}>")),
            ],
        )

    def _terminal_texts(self) -> Iterator[tuple[str, SymbolId]]:
        tokens = self._grammar.token_symbols
        yield from tokens.items()
        for symbol, terminal in self._terminals:
            if terminal.text or terminal.ranges is None:
                yield terminal.text or terminal.spelling, symbol
        for spelling, token in self._grammar.tree.aliases.items():
            if token in tokens and spelling[0] in "'\"":
                yield from ((word, tokens[token]) for word in (spelling[1:-1], spelling))

    @cached_property
    def classes(self) -> list[tuple[SymbolId, charsets.Ranges]]:
        return [(symbol, t.ranges) for symbol, t in self._terminals if t.ranges]

    @cached_property
    def _class_by_character(self) -> dict[str, list[SymbolId]]:
        return {}

    def _classes_with(self, character: str) -> list[SymbolId]:
        if character not in self._class_by_character:
            self._class_by_character[character] = [
                symbol for symbol, own in self.classes if charsets.contains(own, ord(character))
            ]
        return self._class_by_character[character]

    def has_character(self, character: str) -> bool:
        """Whether a sentence may hold the character."""
        return character in self._characters or bool(self._classes_with(character))

    @cached_property
    def _characters(self) -> set[str]:
        words = (word for own in self.names.by_initial.values() for word, _, _ in own)
        return set().union(*words, *self.end_marks)

    def words(self, text: str, split: bool) -> list[Word]:
        """Words between spaces. With `split`, an unknown one is cut up by longest match."""
        found, at = [], 0
        while word := _WORD.search(text, at):
            start = word.start()
            matches = self.names.at(text, start)
            matches += [TextMatch(symbol, start + 1) for symbol in self._classes_with(text[start])]
            whole = [m for m in matches if m.end == len(text) or text[m.end].isspace()]
            symbol, at = (whole or (split and matches) or [TextMatch(UNKNOWN, word.end())])[0]
            found.append(Word(symbol, (start, at)))
        if found and self._is_mark(text, found[-1], alone=len(found) == 1):
            found.pop()
        return found

    def _is_mark(self, text: str, word: Word, alone: bool) -> bool:
        """Whether the last word only marks the end, or the empty sentence, as books do."""
        written = text[slice(*word.span)]
        return word.symbol == UNKNOWN and (written in self.end_marks or (alone and written in "ελ"))

    @cached_property
    def end_marks(self) -> list[str]:
        tree = self._grammar.tree
        return sorted({END_NAME, self._grammar.name(END), *tree.end_tokens, *tree.traits.end_marks})

    def terminals_at(self, text: str, at: int) -> list[TextMatch]:
        """Every terminal whose own text starts at the offset, with its end, longest first."""
        single = (TextMatch(symbol, at + 1) for symbol in self._classes_with(text[at]))
        return list(dict.fromkeys([*self.texts.at(text, at), *single]))

    @cached_property
    def matches_space(self) -> bool:
        texts = (terminal.text or "" for _, terminal in self._terminals)
        return any(map(self._classes_with, " \t\n")) or any(text[:1].isspace() for text in texts)

    @cached_property
    def spells_out_space(self) -> bool:
        """Whether some terminal is white space and nothing else."""
        return any(plain_text(terminal).isspace() for _, terminal in self._terminals)


class WordIndex:
    """Words by their first letter, longest first."""

    def __init__(self, grammar: Grammar, words: Iterable[tuple[str, SymbolId]]) -> None:
        self.by_initial: dict[str, list[tuple[str, int, bool]]] = defaultdict(list)
        for word, symbol in words:
            caseless = grammar.is_terminal(symbol) and grammar.terminals[symbol].ignores_case
            self.by_initial[word[:1].lower()].append((word, symbol, caseless))
        for entries in self.by_initial.values():
            entries.sort(key=lambda entry: (-len(entry[0]), entry[2]))

    def at(self, text: str, at: int) -> list[TextMatch]:
        return [
            TextMatch(symbol, at + len(word))
            for word, symbol, caseless in self.by_initial.get(text[at].lower(), ())
            if text.startswith(word, at)
            or (caseless and text[at : at + len(word)].lower() == word.lower())
        ]


def unknown_word(text: str, at: int) -> Word:
    """The text at which a scanner is stuck: up to the next space, or that space."""
    word = _WORD.match(text, at)
    return Word(UNKNOWN, (at, word.end() if word else at + 1))


def plain_text(terminal: Terminal) -> str:
    """What one would type for the terminal: its text, a member of its class, or its name."""
    if terminal.text:
        return terminal.text
    return charsets.example(terminal.ranges) if terminal.ranges else terminal.spelling


def is_character_level(grammar: Grammar) -> bool:
    """Whether sentences are plain text in which every character counts, spaces included."""
    tree = grammar.tree
    start = tree.definitions.get(grammar.name(grammar.start), ())
    if tree.traits.strings_are_characters or (start and all(rule.lexical for rule in start)):
        return True
    if not tree.traits.may_spell_out_space or any(rule.lexical for rule in tree.rules):
        return False
    return Vocabulary(grammar).spells_out_space


def sentence_text(grammar: Grammar, terminals: Iterable[SymbolId], as_characters: bool) -> str:
    """A sentence as one would hand it to `parse`."""
    typed = [grammar.terminals[terminal] for terminal in terminals if terminal != END]
    if as_characters:
        return "".join(map(plain_text, typed))
    return " ".join(t.spelling if plain_text(t).isspace() else plain_text(t) for t in typed)
