"""The language of one rule or expression, and each form of it when that is first asked for."""

from contextlib import suppress
from enum import StrEnum
from functools import cached_property

from grammar_ls.base import charsets
from grammar_ls.base.budget import Budget, BudgetSpentError
from grammar_ls.base.lookalikes import PLAIN_MARKS
from grammar_ls.grammar.rule_table import RuleTable
from grammar_ls.regular.automata.automaton import Automaton
from grammar_ls.regular.automata.elimination import Substitution, term_of_automaton
from grammar_ls.regular.automata.minimal import Minimal, minimised
from grammar_ls.regular.automata.subsets import Subsets, subset_construction
from grammar_ls.regular.automata.thompson import thompson_nfa
from grammar_ls.regular.automata.transition_diagram import transition_diagram
from grammar_ls.regular.expressions.linearity import Linearity, Side, first_obstacle
from grammar_ls.regular.expressions.patterns import read_expression
from grammar_ls.regular.expressions.rule_terms import RuleTerms
from grammar_ls.regular.expressions.simplifier import Simplifier
from grammar_ls.regular.expressions.spelling import Spelling
from grammar_ls.regular.expressions.terms import (
    FIRST_WORD,
    Concat,
    Letter,
    Letters,
    Minus,
    NotRegularError,
    RuleCall,
    Term,
    is_reluctant,
    is_word,
    subterms,
)
from grammar_ls.regular.scanning.matcher import Matcher

STEPS = 1_000_000
"""The budget of each construction."""
_LONGEST_EXPRESSION = 4_000


class AutomatonStage(StrEnum):
    NFA = "nfa"
    DFA = "dfa"
    MIN = "min"


class RegularLanguage:
    """A language with its automata and expressions. Each may raise `BudgetSpentError`."""

    def __init__(
        self, name: str, term: Term, rules: Linearity | None, terms: RuleTerms | None
    ) -> None:
        self.name = name
        self.term = term
        self.rules = rules
        parts = terms.parts_under(term) if terms else list(subterms(term))
        self.stops_early = (
            terms is not None and name in terms.table.lexical and any(map(is_reluctant, parts))
        )
        """It is a token with a non-greedy loop, which ends at the first place that it can."""
        has_classes = any(isinstance(p, Letters) and charsets.size(p.ranges) > 1 for p in parts)
        terminals = terms.alphabet.terminals if terms else []
        self.spelling = Spelling(terminals, not terms or terms.as_text, has_classes)

    @cached_property
    def linear_side(self) -> Side:
        """Which kind of linear grammar this is, if it is one as a book has them."""
        side = self.rules.plain_side() if self.rules else Side.NEITHER
        return Side.RIGHT if side is Side.BOTH else side

    @cached_property
    def nfa(self) -> Automaton:
        budget = Budget(STEPS, "the NFA")
        if self.rules and self.stops_early:
            return Matcher([self.term], self.rules, budget).automaton(0, budget)
        if self.rules and self.linear_side:
            return transition_diagram(self.rules, self.linear_side, budget)
        return thompson_nfa(self.term, self.rules, budget)

    @cached_property
    def subsets(self) -> Subsets:
        return subset_construction(self.nfa, Budget(STEPS, "the DFA"))

    @cached_property
    def minimal(self) -> Minimal:
        dfa = self.subsets.dfa.without_dead_ends()
        return minimised(dfa, Budget(4 * STEPS, "the minimal DFA"))

    @property
    def source_of_grammars(self) -> Automaton:
        """The automaton whose states are the rules of the linear grammars."""
        return self.minimal.dfa

    def automaton(self, stage: AutomatonStage) -> Automaton:
        if stage is AutomatonStage.NFA:
            return self.nfa
        return self.subsets.dfa if stage is AutomatonStage.DFA else self.minimal.dfa

    def expression_as_written(self, steps: int = STEPS, longest: int = _LONGEST_EXPRESSION) -> str:
        """The expression that comes from putting bodies in place of rules, with no automaton."""
        return self.spelling.expression(self._term_as_written(steps, longest))

    def _term_as_written(self, steps: int, longest: int) -> Term:
        return Substitution(self.rules, self._simplifier(steps, longest)).simplified(self.term)

    @cached_property
    def expression(self) -> str:
        """The shorter of what substitution and the minimal DFA give."""
        found: list[str] = []
        if not self.stops_early:
            with suppress(BudgetSpentError):
                found.append(self.expression_as_written())
        try:
            simplifier = self._simplifier(
                STEPS, len(found[0]) * 4 if found else _LONGEST_EXPRESSION
            )
            found.append(self.spelling.expression(term_of_automaton(self.minimal.dfa, simplifier)))
        except BudgetSpentError:
            if not found:
                raise
        return min(found, key=len)

    def _simplifier(self, steps: int, longest: int) -> Simplifier:
        budget = Budget(steps, "the regular expression")
        return Simplifier(budget, longest, makes_classes=self.spelling.as_text)

    def letters_of(self, text: str) -> list[tuple[str, Letter]]:
        """A string to run, as pieces with their letters. Terminals are found by longest match."""
        text = "".join(map(self._as_meant, text))
        if self.spelling.as_text and not any(t.ranges is None for t in self.spelling.terminals[1:]):
            return [(character, ord(character)) for character in text]
        known: dict[str, int] = {}
        for number, terminal in enumerate(self.spelling.terminals[1:], FIRST_WORD + 1):
            letter = terminal.ranges[0][0] if terminal.ranges else number
            known |= dict.fromkeys(filter(None, (terminal.spelling, terminal.text)), letter)
        longest_first = sorted(known, key=len, reverse=True)
        pieces: list[tuple[str, int]] = []
        at = 0
        while at < len(text):
            piece = next((word for word in longest_first if text.startswith(word, at)), text[at])
            if piece in known or self.spelling.as_text or not piece.isspace():
                pieces.append((piece, known.get(piece) or ord(piece[0])))
            at += len(piece)
        return pieces

    def _as_meant(self, character: str) -> str:
        """The plain mark for a full-width one that the language does not have."""
        if character not in PLAIN_MARKS:
            return character
        is_in_word = any(character in terminal.spelling for terminal in self.spelling.terminals)
        is_own = is_in_word or charsets.contains(self._letters, ord(character))
        return character if is_own else PLAIN_MARKS[character]

    @cached_property
    def _letters(self) -> charsets.Ranges:
        return charsets.normalized(one for _, on, _ in self.nfa.transitions() for one in on or ())


def language_of_regex(regex: str) -> RegularLanguage:
    """The language of an expression. Raises `PatternError` or `NotRegularError`."""
    term = read_expression(regex)
    if obstacle := first_obstacle(term):
        raise NotRegularError(f"it has {obstacle}")
    return RegularLanguage(regex, term, None, None)


def language_of_rule(table: RuleTable, name: str, steps: int = STEPS) -> RegularLanguage:
    """The language of a rule, over text unless it is made of words. Raises `NotRegularError`."""
    if table.by_name[name][0].parameters:
        raise NotRegularError("it is a template, which has no language until it is used")
    budget = Budget(steps, "reading the rules")
    terms = RuleTerms(table, _is_text(table, name), budget)
    rules = Linearity(terms, [name])
    if not terms.as_text and reads_as_text(terms, name):
        terms = RuleTerms(table, True, Budget(steps, budget.task))
        rules = Linearity(terms, [name])
    rules.require_regular()
    if unknown := _unknown_in_difference(terms, name):
        raise NotRegularError(f"a difference in it has `{unknown}`, whose text is not defined")
    return RegularLanguage(name, RuleCall(name), rules, terms)


def regular_rules(table: RuleTable) -> list[str]:
    """The file's own rules that are regular by their form, in the order of the text."""
    budget = Budget(4 * STEPS, "reading the rules")
    names = [name for name in table.tree.definitions if not table.by_name[name][0].parameters]
    found: set[str] = set()
    for as_text in (False, True):
        own = {name for name in names if _is_text(table, name) == as_text}
        found |= own & Linearity(RuleTerms(table, as_text, budget), own).regular_rules()
    return [name for name in names if name in found]


def _is_text(table: RuleTable, name: str) -> bool:
    return name in table.lexical or table.tree.traits.strings_are_characters


def reads_as_text(terms: RuleTerms, name: str) -> bool:
    """Whether a rule seems to spell text: `"0x" digit` does, and `"if" test` is two words."""
    if terms.has_words():
        return _unknown_in_difference(terms, name) is not None
    if terms.has_signs_of_text(name):
        return True
    rows = (part.parts for part in terms.parts_under(RuleCall(name)) if isinstance(part, Concat))
    words = (p for row in rows for p in row if isinstance(p, Letters) and is_word(p))
    terminals = terms.alphabet.terminals
    # In `('a' | 'b')* 'abb'` the letters are terminals too, so `abb` is no keyword.
    letters = {terminal.text for terminal in terminals}
    texts = (terms.word(word.ranges[0][0]).text or "" for word in words)
    has_keyword = any(text.isalpha() and not letters.issuperset(text) for text in texts)
    return not has_keyword and not any(terminal.token for terminal in terminals)


def _unknown_in_difference(terms: RuleTerms, name: str) -> str | None:
    """A terminal that may overlap with others, so that to take it as one letter is not exact."""
    for difference in terms.parts_under(RuleCall(name)):
        for part in terms.parts_under(difference) if isinstance(difference, Minus) else ():
            if isinstance(part, Letters) and is_word(part):
                word = terms.word(part.ranges[0][0])
                if word.token or word.text is None or word.ignores_case:
                    return word.spelling
    return None
