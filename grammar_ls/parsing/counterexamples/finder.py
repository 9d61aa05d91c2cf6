"""What the searches for LL(1) and LR examples share: their order, their budgets, their checks."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from grammar_ls.analysis.lr.items import ItemId
from grammar_ls.base.bits import members
from grammar_ls.base.budget import Budget, BudgetSpentError
from grammar_ls.grammar.model import END, SymbolId, TokenSet
from grammar_ls.parsing.counterexamples.ambiguity import (
    AmbiguitySearch,
    SearchStart,
    UnifyingExample,
)
from grammar_ls.parsing.counterexamples.contexts import ANY_TOKEN, Contexts
from grammar_ls.parsing.counterexamples.example import ConflictExample, MarkedForm, Nature, Witness
from grammar_ls.parsing.counterexamples.item_derivations import ItemDerivations
from grammar_ls.parsing.counterexamples.lookahead import SecondTokens
from grammar_ls.parsing.counterexamples.stacks import Places, Stacks
from grammar_ls.parsing.parsers.earley import Earley
from grammar_ls.parsing.trees import Tree, leaves, productions_in

LONGEST_EXAMPLE = 1_000
"""In tokens."""
MOST_TOKENS = 6
"""How many of a conflict's tokens are tried in its examples."""


class SearchLimits(NamedTuple):
    """The steps of one round of the search."""

    each: int
    """For one conflict."""
    in_all: int
    """For all the conflicts of one kind in a file."""


SENTENCE_STEPS = SearchLimits(150_000, 3_000_000)
QUICK_SEARCH_STEPS = SearchLimits(3_000, 4_000_000)
LOOKAHEAD_STEPS = SearchLimits(20_000, 500_000)
DEEPER_SEARCH_STEPS = (SearchLimits(20_000, 600_000), SearchLimits(200_000, 400_000))
_CHECK_STEPS = 100_000

_TASK = "examples of conflicts"


class Decision(NamedTuple):
    """One token on which a parser has several actions."""

    where: Places
    token: SymbolId
    actions: list[list[ItemId]]
    """The items of each competing action."""


class ExampleFinder[Conflict](ABC):
    """Runs rounds of searches over conflicts. A subclass says which items compete."""

    shares_context: bool
    """Whether the two parsers of a conflict agree on all that is above it."""

    def __init__(self, derivations: ItemDerivations, stacks: Stacks) -> None:
        self._derivations, self._stacks = derivations, stacks
        self._contexts = Contexts(derivations, stacks)
        self._earley = Earley(derivations.sets)
        self._second_tokens: dict[SymbolId, SecondTokens] = {}
        self._exhausted: dict[Conflict, bool] = {}
        """Conflicts whose search ran out of moves, and whether it left nothing out."""
        self._total = Budget(0, _TASK)

    @abstractmethod
    def _illustrate(self, conflict: Conflict, example: ConflictExample, budget: Budget) -> None:
        """Give the example its witnesses, and its nature if that is plain."""

    @abstractmethod
    def _starts(self, conflict: Conflict, budget: Budget) -> tuple[list[SearchStart], bool]:
        """Pairs of competing items, and whether they are all there are."""

    @abstractmethod
    def _decisions(self, conflict: Conflict) -> Iterable[Decision]:
        """Each place and token of the conflict, with the items of each competing action."""

    def examples(self, conflicts: Sequence[Conflict], search: bool = True) -> list[ConflictExample]:
        """An example of each conflict. All get a sentence before any gets a longer search."""
        examples = [ConflictExample() for _ in conflicts]
        rounds = [
            (self._illustrate, SENTENCE_STEPS),
            *[(self._prove_ambiguity, QUICK_SEARCH_STEPS)] * search,
            (self._try_two_tokens, LOOKAHEAD_STEPS),
            *[(self._prove_ambiguity, steps) for steps in DEEPER_SEARCH_STEPS if search],
        ]
        for attempt, (each, in_all) in rounds:
            self._total = Budget(in_all, _TASK)
            for conflict, example in zip(conflicts, examples, strict=True):
                if example.nature is Nature.UNKNOWN and self._total.left > 0:
                    self._within(each, partial(attempt, conflict, example))
        for conflict, example in zip(conflicts, examples, strict=True):
            if example.nature is Nature.UNKNOWN and self._exhausted.get(conflict):
                example.nature = Nature.NEVER_AMBIGUOUS
        return examples

    def _within(self, steps: int, work: Callable[[Budget], None]) -> None:
        """Do what can be done in so many steps, and charge them to the round."""
        budget = Budget(steps, _TASK)
        with suppress(BudgetSpentError):
            work(budget)
        with suppress(BudgetSpentError):
            self._total.spend(steps - max(budget.left, 0))

    def _some_tokens(self, tokens: TokenSet) -> list[SymbolId]:
        """A few of the tokens. Yacc's `error` comes last, as it makes a poor example."""
        return sorted(members(tokens), key=self._derivations.shortest.length.__getitem__)[
            :MOST_TOKENS
        ]

    def _witness(
        self, contexts: Contexts, where: Places, item: ItemId, token: SymbolId, budget: Budget
    ) -> Witness | None:
        """A sentence that goes on from the item with the token."""
        rest = self._derivations.rest(item)
        is_inside = token != ANY_TOKEN and rest.first >> token & 1
        if not (token == ANY_TOKEN or is_inside or rest.nullable):
            return None
        start = contexts.stacks.back(where, rest.dot, budget)
        spine = contexts.spine(start, rest.head, ANY_TOKEN if is_inside else token, budget)
        if spine is None:
            return None
        return self._witness_along(item, spine, token, budget)

    def _witness_along(
        self, item: ItemId, spine: list[ItemId], token: SymbolId, budget: Budget
    ) -> Witness:
        before, after = self._surroundings(spine)
        before += self._derivations.before(item)
        after = self._begun_with([*self._derivations.rest(item).symbols, *after], token, budget)
        return self._marked(item, before, after, budget)

    def _surroundings(self, spine: list[ItemId]) -> tuple[list[SymbolId], list[SymbolId]]:
        """The symbols before and after those that the items wait for."""
        before = [symbol for item in reversed(spine) for symbol in self._derivations.before(item)]
        return before, [
            symbol for item in spine for symbol in self._derivations.rest(item + 1).symbols
        ]

    def _begun_with(
        self, symbols: list[SymbolId], token: SymbolId, budget: Budget
    ) -> list[SymbolId]:
        """The symbols, expanded so that the token comes first."""
        if token == ANY_TOKEN or not self._derivations.sets.first_of(symbols) >> token & 1:
            return symbols
        nodes = [Tree(symbol) for symbol in symbols]
        self._derivations.begin_with(nodes, token, budget)
        return [leaf.symbol for node in nodes for leaf in leaves(node)]

    def _marked(
        self, item: ItemId, before: list[SymbolId], after: list[SymbolId], budget: Budget
    ) -> Witness:
        shortest = self._derivations.shortest
        form, sentence = MarkedForm((*before, *after), len(before)), None
        budget.spend(20 + len(form.symbols))
        if shortest.length_of(form.symbols) <= LONGEST_EXAMPLE:
            read = tuple(shortest.sentence(before, budget))
            sentence = MarkedForm((*read, *shortest.sentence(after, budget)), len(read))
        return Witness(
            self._derivations.items.production[item],
            self._derivations.rest(item).dot,
            form,
            sentence,
        )

    def _prove_ambiguity(
        self, conflict: Conflict, example: ConflictExample, budget: Budget
    ) -> None:
        if conflict in self._exhausted:
            return
        starts, is_complete = self._starts(conflict, budget)
        search = AmbiguitySearch(self._derivations, self._stacks, starts, self.shares_context)
        for unifying in search.unifying_examples(budget):
            # A unifying example is too good to lose to the search's own budget.
            self._within(_CHECK_STEPS, partial(self._check, unifying, example))
            if example.nature is Nature.AMBIGUOUS:
                return
            budget.spend(_CHECK_STEPS // 100)
            is_complete = False
        self._exhausted[conflict] = is_complete

    def _check(self, unifying: UnifyingExample, example: ConflictExample, budget: Budget) -> None:
        """Grow the example to a sentence, and have Earley's parser find two trees of it."""
        symbol, inside = unifying.trees[0].symbol, [n.symbol for n in leaves(unifying.trees[0])]
        witnesses = []
        for token in self._some_tokens(unifying.tokens) or [ANY_TOKEN]:
            if (spine := self._contexts.spine(unifying.where, symbol, token, budget)) is not None:
                before, after = self._surroundings(spine)
                after = inside[unifying.at :] + self._begun_with(after, token, budget)
                witnesses.append(
                    self._marked(unifying.item, before + inside[: unifying.at], after, budget)
                )
                if token != END:
                    break
        if not witnesses:
            return
        witness = min(
            witnesses, key=lambda one: self._derivations.shortest.length_of(one.form.symbols)
        )
        if (
            witness.sentence
            and len(trees := self._earley.parse(witness.sentence.symbols, budget).trees) > 1
        ):
            example.nature, example.witnesses = Nature.AMBIGUOUS, (witness,)
            example.trees, example.at = unifying.trees, unifying.at
            example.productions = productions_in([*trees, *unifying.trees])

    def _try_two_tokens(self, conflict: Conflict, example: ConflictExample, budget: Budget) -> None:
        for where, token, actions in self._decisions(conflict):
            if token == END:
                return
            if token not in self._second_tokens:
                self._second_tokens[token] = SecondTokens(self._derivations, token, budget)
            claimed = 0
            for items in actions:
                seconds = self._second_tokens[token].after(self._stacks, where, items, budget)
                if claimed & seconds:
                    return
                claimed |= seconds
        example.nature = Nature.TWO_TOKENS
