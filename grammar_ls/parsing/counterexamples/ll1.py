"""Examples of LL(1) conflicts."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice

from grammar_ls.analysis.ll1 import Ll1Conflict
from grammar_ls.analysis.lr.items import ItemId, Items
from grammar_ls.analysis.sets import Sets
from grammar_ls.analysis.shared_prefixes import ArcConflict
from grammar_ls.base.bits import members
from grammar_ls.base.budget import Budget
from grammar_ls.parsing.counterexamples.ambiguity import SearchStart
from grammar_ls.parsing.counterexamples.contexts import ANY_TOKEN
from grammar_ls.parsing.counterexamples.example import ConflictExample, Nature
from grammar_ls.parsing.counterexamples.finder import Decision, ExampleFinder
from grammar_ls.parsing.counterexamples.item_derivations import ItemDerivations
from grammar_ls.parsing.counterexamples.stacks import ANYWHERE, Stacks

TopDownConflict = Ll1Conflict | ArcConflict

_MOST_PAIRS = 45


def ll1_examples(
    useful: Sets, conflicts: Sequence[TopDownConflict], search: bool = True
) -> list[ConflictExample]:
    """Examples from the sets of the `useful` productions. `search` also looks for ambiguity."""
    items = Items(useful)
    return _Ll1Examples(ItemDerivations(items), Stacks(items)).examples(conflicts, search)


class _Ll1Examples(ExampleFinder[TopDownConflict]):
    shares_context = True

    def _rivals(self, conflict: TopDownConflict) -> list[ItemId]:
        """The competing items that some sentence uses; the empty ones first."""
        derivations = self._derivations
        if isinstance(conflict, ArcConflict):
            steps = [tuple(step) for step in conflict.steps]
        else:
            steps = [(production, 0) for production in conflict.by_follow + conflict.by_first]
        return [
            derivations.items.first_of[production] + position
            for production, position in steps
            if derivations.grammar.heads[production] in derivations.shortest.around
            and all(
                s in derivations.shortest.length for s in derivations.grammar.bodies[production]
            )
        ]

    def _illustrate(
        self, conflict: TopDownConflict, example: ConflictExample, budget: Budget
    ) -> None:
        derivations, rivals = self._derivations, self._rivals(conflict)
        wanted = twice = 0
        for rest in map(derivations.rest, rivals):
            selected = rest.first | derivations.sets.follow[rest.head] * rest.nullable
            twice, wanted = twice | wanted & selected, wanted | selected
        if not (tokens := self._some_tokens(conflict.tokens & twice)):
            example.nature = Nature.UNREACHABLE
            return
        token, spine = tokens[0], None
        witnesses = []
        for item in rivals:
            rest = derivations.rest(item)
            is_inside = rest.first >> token & 1
            if not (
                is_inside or (rest.nullable and derivations.sets.follow[rest.head] >> token & 1)
            ):
                continue
            # The second witness takes the place that was found for the first.
            if spine is None or isinstance(conflict, ArcConflict) or not is_inside:
                after = ANY_TOKEN if is_inside else token
                spine = self._contexts.spine(ANYWHERE, rest.head, after, budget)
            witnesses.append(self._witness_along(item, spine or [], token, budget))
            if len(witnesses) == 2:
                break
        if isinstance(conflict, ArcConflict):
            # The rule's automaton is where it has the choice after the longer of the two.
            witnesses.sort(key=lambda witness: -witness.form.at)
        example.witnesses = tuple(witnesses)

    def _starts(self, conflict: TopDownConflict, budget: Budget) -> tuple[list[SearchStart], bool]:
        if isinstance(conflict, ArcConflict):
            return [], False
        pairs = list(islice(combinations(self._rivals(conflict), 2), _MOST_PAIRS))
        starts = [SearchStart(pair, ANYWHERE, conflict.tokens) for pair in pairs]
        return starts, len(pairs) < _MOST_PAIRS

    def _decisions(self, conflict: TopDownConflict) -> Iterator[Decision]:
        actions = [[item] for item in self._rivals(conflict)]
        return (Decision(ANYWHERE, token, actions) for token in members(conflict.tokens))
