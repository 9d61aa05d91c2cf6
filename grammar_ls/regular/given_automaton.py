"""The language of an automaton that a file gives, under the file's own state names."""

from collections.abc import Callable
from functools import cached_property
from itertools import count

from grammar_ls.base.budget import Budget
from grammar_ls.grammar.rule_table import RuleTable
from grammar_ls.regular.automata.automaton import Automaton, Edge
from grammar_ls.regular.automata.elimination import term_of_automaton
from grammar_ls.regular.automata.linear_grammars import state_name, without_empty_moves
from grammar_ls.regular.automata.subsets import Subsets, subset_construction
from grammar_ls.regular.expressions.rule_terms import RuleTerms
from grammar_ls.regular.expressions.spelling import Spelling
from grammar_ls.regular.expressions.terms import NOTHING, Letter, Letters, Term
from grammar_ls.regular.language import STEPS, RegularLanguage
from grammar_ls.syntax.written_automaton import WrittenAutomaton


class GivenAutomaton(RegularLanguage):
    """Its NFA is the automaton as written, with any unreachable and dead states."""

    def __init__(
        self, name: str, written: WrittenAutomaton, table: RuleTable, start: str | None
    ) -> None:
        """A `start` that is a state overrules the file's start states."""
        super().__init__(name, NOTHING, None, None)
        terms = RuleTerms(table, False, Budget(STEPS, "reading the automaton"))
        numbers = {state: number for number, state in enumerate(written.states)}
        edges: list[dict[Edge, None]] = [{} for _ in numbers]
        for source, symbol, target in written.moves:
            term = symbol and terms.term(symbol, table.rules[0])
            letters = term.ranges if isinstance(term, Letters) else None
            edges[numbers[source.name]][letters, numbers[target.name]] = None
        starts = [start] if start in numbers else [state.name for state in written.starts]
        self.nfa = Automaton(
            list(map(list, edges)),
            frozenset(numbers[state.name] for state in written.finals),
            tuple(numbers),
            tuple(dict.fromkeys(numbers[state] for state in starts)),
        )
        terminals = terms.alphabet.terminals
        self.spelling = Spelling(terminals, all(t.ranges for t in terminals[1:]), False)

    @cached_property
    def subsets(self) -> Subsets:
        """The states of a DFA keep their names and their order."""
        nfa = self.nfa
        kept = sorted(nfa.reached) if nfa.is_deterministic else []
        subsets = subset_construction(nfa, Budget(STEPS, "the DFA"), kept)
        if kept:
            subsets.dfa.names = tuple(nfa.names[min(subset)] for subset in subsets.members)
        else:
            subsets.dfa.names = _new_names(subsets.dfa.states, set(nfa.names))
        return subsets

    def letters_of(self, text: str) -> list[tuple[str, Letter]]:
        """Spaces only part the symbols, and `ε` is the empty string, unless they are symbols."""
        symbols = {terminal.text for terminal in self.spelling.terminals}
        pieces = super().letters_of(text)
        return [piece for piece in pieces if piece[0] in symbols or piece[0] not in (" ", "ε")]

    def accepts(self, text: str) -> bool:
        return self.nfa.accepts([letter for _, letter in self.letters_of(text)])

    @property
    def source_of_grammars(self) -> Automaton:
        return without_empty_moves(self.nfa, Budget(STEPS, "the grammars"))

    def _term_as_written(self, steps: int, longest: int) -> Term:
        return term_of_automaton(self.nfa, self._simplifier(steps, longest))


def _new_names(states: range, taken: set[str]) -> tuple[str, ...]:
    """A, B, C, unless the file has such names. Then T0, T1, T2."""
    namer: Callable[[int], str] = state_name
    stems = (letter + "'" * primes for primes in count() for letter in "TDI")
    while not taken.isdisjoint(map(namer, states)):
        namer = f"{next(stems)}{{}}".format
    return tuple(map(namer, states))
