"""The rules of two files over one alphabet, with bounds where a language is not known exactly."""

from collections.abc import Hashable, Iterator
from functools import partial

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.base import charsets
from grammar_ls.base.budget import Budget
from grammar_ls.base.charsets import Ranges
from grammar_ls.grammar.model import Terminal
from grammar_ls.regular.expressions.linearity import alternatives_of, parts_of
from grammar_ls.regular.expressions.rule_terms import Rules, RuleTerms, identity
from grammar_ls.regular.expressions.terms import (
    END_OF_TEXT,
    EPSILON,
    FIRST_WORD,
    NOTHING,
    Concat,
    Foreign,
    Guard,
    Letters,
    Loop,
    Minus,
    RuleCall,
    Term,
    Union,
    is_reluctant,
    is_word,
    letter,
    with_children,
)
from grammar_ls.regular.language import reads_as_text
from grammar_ls.regular.scanning.lexicon import Lexicon
from grammar_ls.regular.shared_letters import SharedLetters

_ANYTHING = Loop(Letters((*charsets.ANY, (FIRST_WORD, 2 * FIRST_WORD))), 0, None)
_AT_LEAST, _AT_MOST = "-", "+"


class ComparedRules(Rules):
    """The rules of both files, each with a lower (`-`) and an upper (`+`) bound on its language.

    A rule is named by its bound, its side and its own name, as in `+0expr`.
    """

    def __init__(
        self, files: tuple[Analysis, Analysis], budget: Budget, as_text: bool = False
    ) -> None:
        super().__init__()
        self._files = files
        self._budget = budget
        self._starts = [file.start or "" for file in files]
        self._bodies: dict[str, Term] = {}
        self._words: dict[str, Term] = {}
        self._word_spellings: list[str] = []
        self.notes: list[str] = []
        self.doubts: list[str] = []
        """What is not known exactly, as noun phrases."""
        self.is_provable = True
        """Whether rules that look the same must mean the same."""
        by_terminal = (self._by_terminal(files[0]), self._by_terminal(files[1]))
        self.as_text = as_text or self._is_text(by_terminal)
        self.may_be_text = any(map(_is_over_characters, by_terminal)) or (
            not any(terms.has_words() for terms in by_terminal)
            and any(map(reads_as_text, by_terminal, self._starts, strict=False))
        )
        """Whether `'ab'` and `'a' 'b'` may well be meant to say the same."""
        self._letters = None if self.as_text else SharedLetters(by_terminal, budget)
        self.sides = [
            RuleTerms(file.forms.table, self.as_text, budget, partial(self._terminal_term, side))
            for side, file in enumerate(files)
        ]
        self.roots = [
            _without_end(t.body(s)) for t, s in zip(self.sides, self._starts, strict=True)
        ]
        self._look_for_doubts()

    def _by_terminal(self, file: Analysis) -> RuleTerms:
        table = file.forms.table
        terms = RuleTerms(table, False, self._budget)
        ordinary = (n for n, (rule, *_) in table.by_name.items() if not rule.parameters)
        terms.reached(name for name in ordinary if name not in table.lexical)
        return terms

    def _is_text(self, by_terminal: tuple[RuleTerms, RuleTerms]) -> bool:
        files = self._files
        if any(
            f.tree.traits.strings_are_characters or f.start in f.forms.table.lexical for f in files
        ):
            return True
        if any(terms.has_words() for terms in by_terminal):
            return False
        return any(t.has_signs_of_text(s) for t, s in zip(by_terminal, self._starts, strict=True))

    def _terminal_term(self, side: int, terminal: Terminal) -> Term:
        if self._letters:
            return self._letters.term(side, terminal)
        if identity(terminal) not in self._words:
            self._words[identity(terminal)] = letter(FIRST_WORD + len(self._words))
            self._word_spellings.append(terminal.spelling)
        return self._words[identity(terminal)]

    def _look_for_doubts(self) -> None:
        parts = [
            terms.parts_under(root) for terms, root in zip(self.sides, self.roots, strict=True)
        ]
        words = [{part for part in own if is_word(part)} for own in parts]
        self._unshared = words[0] ^ words[1] if self.as_text else set()
        for part in (*parts[0], *parts[1]):
            if isinstance(part, Guard | Foreign):
                self.doubts.append(part.description)
                self.is_provable &= isinstance(part, Guard)
            elif is_reluctant(part):
                self.doubts.append("a non-greedy loop")
            elif isinstance(part, Letters) and part in self._unshared:
                self.doubts.append(f"the undefined text of `{self.spelling(0, part.ranges)}`")
        self._skipped = [self._first_of_skipped(file) for file in self._files]
        if any(self._skipped):
            self.doubts.append("the text that is skipped between tokens")
            self.is_provable = False
        if letters := self._letters:
            if letters.modes_differ:
                self.doubts.append("the lexer modes and commands, which differ")
                self.is_provable = False
            if letters.by_name_only:
                names = ", ".join(f"`{name}`" for name in letters.by_name_only)
                self.notes.append(f"Only one file has rules for {names}: the names were compared.")
            if not letters.skip_alike and all(file.tree.skipped for file in self._files):
                self.notes.append("The files do not skip the same text between tokens.")
        self.doubts = list(dict.fromkeys(self.doubts))

    def _first_of_skipped(self, file: Analysis) -> Ranges:
        """As text, the characters with which something that the file skips may begin."""
        if not self.as_text or not file.tree.skipped or not file.forms.tokens:
            return ()
        lexicon = Lexicon(file.forms.table, [], self._budget)
        skipped = tuple(number for number, kind in enumerate(lexicon.kinds) if kind.is_skipped)
        if not all(lexicon.is_exact(lexicon.kinds[number]) for number in skipped):
            return charsets.ANY
        firsts = lexicon.matcher.choices(lexicon.matcher.start(skipped, self._budget), self._budget)
        return charsets.normalized(span for letters in firsts for span in letters)

    def at_least(self, side: int) -> Term:
        """The sentences that a file surely has."""
        return self._bounded(self.roots[side], _AT_LEAST if self.doubts else _AT_MOST, side)

    def at_most(self, side: int) -> Term:
        """The sentences that a file may have."""
        term = self._bounded(self.roots[side], _AT_MOST, side)
        if firsts := self._skipped[side]:
            return Union((term, Concat((_ANYTHING, Letters(firsts), _ANYTHING))))
        return term

    def whole(self, side: int) -> str:
        """The name of a rule whose body is `at_most`."""
        self._bodies[f"{_AT_MOST}{side}"] = self.at_most(side)
        return f"{_AT_MOST}{side}"

    def body(self, name: str) -> Term:
        if name not in self._bodies:
            bound, side = name[0], int(name[1])
            self._bodies[name] = self._bounded(self.sides[side].body(name[2:]), bound, side)
        return self._bodies[name]

    def _bounded(self, term: Term, bound: str, side: int) -> Term:
        if isinstance(term, RuleCall):
            return RuleCall(f"{bound}{side}{term.rule}")
        if isinstance(term, Minus) and self.doubts:
            opposite = _AT_LEAST if bound == _AT_MOST else _AT_MOST
            kept = self._bounded(term.kept, bound, side)
            return Minus(kept, self._bounded(term.removed, opposite, side))
        is_unknown = isinstance(term, Foreign) or (is_word(term) and term in self._unshared)
        if bound == _AT_LEAST and (is_unknown or isinstance(term, Guard) or is_reluctant(term)):
            return NOTHING
        if is_unknown or isinstance(term, Guard):
            return _ANYTHING if is_unknown else EPSILON
        return with_children(term, lambda child: self._bounded(child, bound, side))

    def spelling(self, side: int, letters: Ranges) -> str:
        """One of some letters, for a sentence of that side."""
        if self._letters:
            return self._letters.spelling(side, letters[0][0])
        if letters[0][0] < FIRST_WORD:
            return charsets.example(tuple(span for span in letters if span[0] < FIRST_WORD))
        return self._word_spellings[letters[0][0] - FIRST_WORD]

    def text(self, letters: Ranges) -> str:
        return self._letters.example(letters[0][0]) if self._letters else self.spelling(0, letters)

    def changes(self) -> Iterator[tuple[str, Term]]:
        """Alternatives that only one of two rules of the same name has, each with its rule."""
        names = [
            terms.reached([start]) for terms, start in zip(self.sides, self._starts, strict=True)
        ]
        shared = set(names[1])
        for name in filter(shared.__contains__, names[0]):
            alternatives = [alternatives_of(terms.body(name)) for terms in self.sides]
            for side, own in enumerate(alternatives):
                others = set(alternatives[1 - side])
                for alternative in (one for one in own if one not in others):
                    yield f"{_AT_MOST}{side}{name}", self._bounded(alternative, _AT_MOST, side)

    def look_the_same(self) -> bool:
        """Whether the rules are the same but for their names and the order of alternatives."""
        if not self.is_provable:
            return False
        rules = [
            (side, name)
            for side, terms in enumerate(self.sides)
            for name in terms.reached([self._starts[side]])
        ]
        kinds = dict.fromkeys(rules, 0)

        def shape(term: Term, side: int) -> Hashable:
            self._budget.spend()
            match term:
                case RuleCall():
                    return kinds[side, term.rule]
                case Concat():
                    return tuple([shape(part, side) for part in parts_of(term)])
                case Union():
                    return frozenset([shape(option, side) for option in term.options])
                case Loop():
                    return Loop, shape(term.item, side), term.least, term.most, term.greedy
                case Minus():
                    return Minus, shape(term.kept, side), shape(term.removed, side)
            return term

        while shape(self.roots[0], 0) == shape(self.roots[1], 1):
            numbers: dict[Hashable, int] = {}
            shapes = {
                (side, name): shape(self.sides[side].body(name), side) for side, name in rules
            }
            finer = {r: numbers.setdefault((kinds[r], shapes[r]), len(numbers)) for r in rules}
            if len(numbers) == len(set(kinds.values())):
                return True
            kinds = finer
        return False


def _is_over_characters(terms: RuleTerms) -> bool:
    """Whether the file is an automaton that reads one character at a time."""
    return terms.table.tree.traits.is_automaton and not terms.has_words()


def _without_end(term: Term) -> Term:
    """`EOF` says nothing at the end of the start symbol."""
    if isinstance(term, Concat) and term.parts:
        parts = [*term.parts[:-1], *parts_of(_without_end(term.parts[-1]))]
        return parts[0] if len(parts) == 1 else Concat(tuple(parts))
    if isinstance(term, Union) or (isinstance(term, Loop) and term.most == 1):
        return with_children(term, _without_end)
    return EPSILON if term == END_OF_TEXT else term
