"""The steps from an NFA to the minimal DFA, as the tables of a book."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from grammar_ls.base.budget import Budget
from grammar_ls.base.charsets import Ranges
from grammar_ls.ide.wording import counted, shortened
from grammar_ls.regular.automata.automaton import Automaton
from grammar_ls.regular.automata.linear_grammars import state_name
from grammar_ls.regular.automata.minimal import Partition, refinement_rounds
from grammar_ls.regular.expressions.linearity import Side
from grammar_ls.regular.given_automaton import GivenAutomaton
from grammar_ls.regular.language import STEPS, AutomatonStage, RegularLanguage
from grammar_ls.views.render.tables import EMPTY, Cell, Entry, Table, cell

STAGE_TITLES = {
    AutomatonStage.NFA: "NFA",
    AutomatonStage.DFA: "DFA",
    AutomatonStage.MIN: "Minimal DFA",
}
_LONGEST_LABEL = 28
_LEGEND = "→ marks the start, and * an accepting state."


class RegularTables:
    """The tables and state names of one language. Each method may raise `BudgetSpentError`."""

    def __init__(self, language: RegularLanguage) -> None:
        self.language = language
        self.is_given = isinstance(language, GivenAutomaton)
        self.is_given_dfa = self.is_given and language.nfa.is_deterministic
        """The file gives a DFA, so there are no subsets to show."""

    @property
    def has_own_dfa(self) -> bool:
        """Whether the DFA is another automaton than the first."""
        nfa = self.language.nfa
        return not self.is_given_dfa or len(nfa.reached) < len(nfa.states)

    def title(self, stage: AutomatonStage) -> str:
        return "DFA" if self.is_given_dfa and stage is AutomatonStage.NFA else STAGE_TITLES[stage]

    def label(self, letters: Ranges | None, longest: int = _LONGEST_LABEL) -> str:
        if letters is None:
            return "ε"
        label = self.language.spelling.label(letters)
        return {" ": "␣", "ε": "'ε'"}.get(label) or shortened(label, longest)

    def name(self, stage: AutomatonStage, state: int) -> str:
        """As in the Dragon Book, a state of the minimal DFA is called after its first member."""
        if stage is AutomatonStage.NFA:
            return self.language.nfa.names[state] if self.language.nfa.names else str(state)
        if stage is AutomatonStage.MIN:
            state = self.language.minimal.groups[state][0]
        names = self.language.subsets.dfa.names
        return names[state] if names else state_name(state)

    def set_of(self, stage: AutomatonStage, states: Iterable[int]) -> str:
        names = ", ".join(self.name(stage, state) for state in sorted(states))
        return f"{{{names}}}" if names else "∅"

    def caption(self, stage: AutomatonStage) -> str:
        language, title = self.language, self.title(stage)
        if stage is AutomatonStage.DFA:
            title = "DFA without unreachable states" if self.is_given_dfa else "DFA by subsets"
        elif stage is AutomatonStage.NFA and self.is_given:
            title += " as given"
        elif stage is AutomatonStage.NFA and language.stops_early:
            title = "Automaton of the token, which ends at the first place that it can"
        elif stage is AutomatonStage.NFA and language.linear_side:
            kind = "left" if language.linear_side is Side.LEFT else "right"
            title = f"NFA, the transition diagram of the {kind}-linear grammar"
        elif stage is AutomatonStage.NFA:
            title = "NFA by Thompson's construction"
        return f"{title}: {counted(len(language.automaton(stage).states), 'state')}"

    def _heading(self, stage: AutomatonStage, state: int) -> Cell:
        automaton = self.language.automaton(stage)
        accepts = state in automaton.accepting
        text = f"{'→ ' * (state in automaton.starts)}{self.name(stage, state)}{' *' * accepts}"
        return Cell((Entry(text),), "accepting" if accepts else "")

    def transitions(self, stage: AutomatonStage, states: Sequence[int]) -> Table:
        edges = self.language.automaton(stage).edges
        labels = {on for state in states for on, _ in edges[state]}
        columns = sorted(labels, key=lambda on: (on is None, on))
        Budget(20 * STEPS, "the table").spend(len(columns) * len(states))
        rows = []
        for state in states:
            targets: dict[Ranges | None, list[str]] = defaultdict(list)
            for letters, target in edges[state]:
                targets[letters].append(self.name(stage, target))
            moves = (cell(*targets[on]) if on in targets else EMPTY for on in columns)
            rows.append([self._heading(stage, state), *self._origin(stage, state), *moves])
        origin = {
            AutomatonStage.NFA: [],
            AutomatonStage.DFA: [] if self.is_given_dfa else ["NFA states"],
            AutomatonStage.MIN: ["DFA states"],
        }[stage]
        headings = ["State", *origin, *map(self.label, columns)]
        notes = [_LEGEND, *self._left_out(stage)]
        return Table(self.caption(stage), headings, rows, joiner=", ", notes=notes)

    def _left_out(self, stage: AutomatonStage) -> Iterator[str]:
        """The states of a given automaton that a stage no longer has."""
        if not self.is_given or stage is AutomatonStage.NFA:
            return
        nfa, dfa = self.language.nfa, self.language.subsets.dfa
        if stage is AutomatonStage.DFA and (unreachable := set(nfa.states) - nfa.reached):
            states = self.set_of(AutomatonStage.NFA, unreachable)
            yield f"Unreachable states are left out: {states}."
        if stage is AutomatonStage.MIN and dfa.dead and dfa.accepting:
            yield (
                f"Dead states are left out: {self.set_of(AutomatonStage.DFA, dfa.dead)}. "
                "A DFA with a move in every cell needs one more state for them."
            )

    def _origin(self, stage: AutomatonStage, state: int) -> list[Cell]:
        if stage is AutomatonStage.DFA and not self.is_given_dfa:
            return [cell(self.set_of(AutomatonStage.NFA, self.language.subsets.members[state]))]
        if stage is AutomatonStage.MIN:
            return [cell(self.set_of(AutomatonStage.DFA, self.language.minimal.groups[state]))]
        return []

    @cached_property
    def has_empty_moves(self) -> bool:
        return any(on is None for _, on, _ in self.language.nfa.transitions())

    def closures_of(self, states: Sequence[int]) -> list[frozenset[int]]:
        budget = Budget(STEPS, "the ε-closures")
        closures = []
        for state in states:
            closures.append(self.language.nfa.closure([state]))
            budget.spend(len(closures[-1]))
        return closures

    def closures(self, states: Sequence[int]) -> Table:
        rows = [
            [
                cell(self.name(AutomatonStage.NFA, state)),
                cell(self.set_of(AutomatonStage.NFA, closure)),
            ]
            for state, closure in zip(states, self.closures_of(states), strict=True)
        ]
        return Table("ε-closures", ["State", "ε-closure"], rows)

    def moves(self, states: Sequence[int]) -> Table:
        """Each step of the subset construction."""
        subsets = self.language.subsets
        budget = Budget(STEPS, "the steps of the subset construction")
        rows = []

        def add(source: str, label: str, move: Iterable[int], target: int) -> None:
            budget.spend(5 + len(subsets.members[target]))
            sets = (self.set_of(AutomatonStage.NFA, s) for s in (move, subsets.members[target]))
            rows.append(list(map(cell, (source, label, *sets, self._dfa_name(target)))))

        if 0 in states:
            add("start", "", self.language.nfa.starts, 0)
        for state in states:
            for (on, to), move in zip(subsets.dfa.edges[state], subsets.moves[state], strict=True):
                add(self._dfa_name(state), self.label(on), move, to)
        return Table("Subset construction", ["From", "On", "Move", "ε-closure", "To"], rows)

    def _dfa_name(self, state: int) -> str:
        return self.name(AutomatonStage.DFA, state)

    @cached_property
    def _refined(self) -> Automaton:
        """Where some moves are missing, a move to a dead state must count as missing too."""
        dfa = self.language.subsets.dfa
        is_complete = len({tuple(on for on, _ in edges) for edges in dfa.edges}) == 1
        return dfa if is_complete else dfa.without_dead_ends()

    @cached_property
    def partitions(self) -> list[Partition]:
        budget = Budget(STEPS // 4, "the rounds of refinement")
        return refinement_rounds(self._refined, budget)

    def rounds(self) -> Table:
        rows = []
        for number, partition in enumerate(self.partitions):
            groups = " ".join(self.set_of(AutomatonStage.DFA, group) for group in partition)
            reasons = self._splits(self.partitions[number - 1], partition) if number else []
            first = "accepting states from the others" if len(partition) > 1 else "nothing"
            rows.append([cell(f"Π{number}"), cell(groups), cell(*reasons or [first])])
        notes = ["Another round splits no group. A missing transition differs from any other."]
        if self._refined.edges != self.language.subsets.dfa.edges:
            notes.append("A transition to a dead state counts as missing.")
        return Table("Partition refinement", ["Round", "Groups", "Splits"], rows, notes=notes)

    def _splits(self, before: Partition, after: Partition) -> list[str]:
        edges = self._refined.edges
        old = {state: number for number, group in enumerate(before) for state in group}
        reasons = []
        for group in after:
            own, first = group[0], before[old[group[0]]][0]
            if own != first:
                moves = [{(on, old[target]) for on, target in edges[s] if on} for s in (own, first)]
                label = self.label(min(moves[0] ^ moves[1])[0])
                reasons.append(f"{self._dfa_name(own)} from {self._dfa_name(first)} on {label}")
        return reasons

    def run(self, stage: AutomatonStage, text: str) -> Table:
        """The states that the automaton passes on a string. The table's note is the verdict."""
        automaton, letters = self.language.automaton(stage), self.language.letters_of(text)
        visited = automaton.run([letter for _, letter in letters])
        has_sets = stage is AutomatonStage.NFA and not self.is_given_dfa

        def shown(states: frozenset[int]) -> str:
            if has_sets or not states:
                return self.set_of(stage, states)
            return self.name(stage, min(states))

        read = ["", *(written.replace(" ", "␣") for written, _ in letters)]
        rows = [
            [cell(str(step)), cell(read[step]), cell(shown(states))]
            for step, states in enumerate(visited)
        ]
        if not automaton.accepting.isdisjoint(visited[-1]):
            verdict = "Accepted."
        elif visited[-1]:
            verdict = f"Rejected: the string ends in {shown(visited[-1])}, which does not accept."
        else:
            verdict = f"Rejected: {shown(visited[-2])} has no move on `{read[len(visited) - 1]}`."
        columns = ["Step", "Read", "States" if has_sets else "State"]
        return Table(
            f"Run of the {self.title(stage).replace('M', 'm')}", columns, rows, notes=[verdict]
        )
