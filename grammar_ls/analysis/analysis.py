"""All the analyses of one syntax tree, each computed when it is first asked for."""

from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from grammar_ls.analysis import ll1, recursion, useless
from grammar_ls.analysis.ll1 import Ll1Conflict
from grammar_ls.analysis.lr.analysis import LrAnalysis
from grammar_ls.analysis.lr.conflicts import (
    ConflictCounts,
    LrConflict,
    conflicts_by_cause,
    count_conflicts,
)
from grammar_ls.analysis.lr.neighbourhood import neighbourhood, new_productions
from grammar_ls.analysis.methods import Method
from grammar_ls.analysis.recursion import Recursion
from grammar_ls.analysis.sets import Sets
from grammar_ls.base.bits import members
from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.base.graphs import propagate
from grammar_ls.grammar.forms import Forms
from grammar_ls.grammar.model import Approximation, Caveat, Grammar, HelperKind, SymbolId, TokenSet
from grammar_ls.syntax.expressions import Choice, Name, Sequence
from grammar_ls.syntax.tree import ErrorKind, Rule, SyntaxTree

_NOT_CONTEXT_FREE = (ErrorKind.CONTEXT_SENSITIVE, ErrorKind.UNRESTRICTED)


class ReusableAnalysis(NamedTuple):
    """Work on an earlier version of the file, which is used again where it still holds."""

    lr: LrAnalysis | None = None


class Analysis:
    def __init__(
        self, tree: SyntaxTree, start: str | None = None, reusable: ReusableAnalysis | None = None
    ) -> None:
        self._latest_lr = reusable.lr if reusable else None
        self.tree = tree
        self.forms = Forms(tree, start)
        self.start = self.forms.start.name

    @property
    def reusable(self) -> ReusableAnalysis:
        return ReusableAnalysis(self._latest_lr)

    @property
    def written(self) -> Grammar:
        return self.forms.written

    @property
    def top_down(self) -> Grammar:
        return self.forms.top_down

    @property
    def bottom_up(self) -> Grammar:
        return self.forms.bottom_up

    @cached_property
    def is_context_free(self) -> bool:
        return not any(error.kind in _NOT_CONTEXT_FREE for error in self.tree.errors)

    @property
    def from_every_start(self) -> Analysis:
        """The grammar that a generator builds for several `%start` symbols. For one, this."""
        return self._joined if self.tree.other_starts else self

    @cached_property
    def _joined(self) -> Analysis:
        # A token of its own before each start symbol keeps them apart, as in Bison.
        names = dict.fromkeys(start.name for start in self.tree.other_starts)
        entries = tuple(Sequence((Name(f"%start {name}"), Name(name))) for name in names)
        imported = (*self.tree.imported, Rule("%start", Choice(entries)))
        return Analysis(replace(self.tree, imported=imported, other_starts=()), "%start")

    # Over the written form.

    @cached_property
    def sets(self) -> Sets:
        return Sets(self.written)

    def is_nullable(self, rule: str) -> bool:
        return self.written.rule_symbols[rule] in self.sets.nullable

    def first(self, rule: str) -> TokenSet:
        return self.sets.first[self.written.rule_symbols[rule]]

    def follow(self, rule: str) -> TokenSet:
        """FOLLOW of a rule. For a lexical rule, what follows its token."""
        if rule in self.forms.tokens and rule in self.written.token_symbols:
            return self.sets.follow_of_terminal(self.written.token_symbols[rule])
        return self.sets.follow[self.written.rule_symbols[rule]]

    @cached_property
    def _productive(self) -> set[SymbolId]:
        return useless.productive(self.written)

    @cached_property
    def unproductive(self) -> list[str]:
        symbols = self.written.rule_symbols
        return [name for name in self.tree.definitions if symbols[name] not in self._productive]

    @cached_property
    def unreachable(self) -> list[str]:
        """The rules that the start symbol never uses. The scanner uses all lexical rules."""
        used, symbols = useless.used(self.sets), self.written.rule_symbols
        names = (name for name in self.tree.definitions if name not in self.forms.table.lexical)
        return [name for name in names if symbols[name] not in used]

    @cached_property
    def left_recursions(self) -> list[Recursion]:
        return recursion.left_recursions(self.sets)

    @cached_property
    def cycles(self) -> list[Recursion]:
        return recursion.cycles(self.sets, self.left_recursions)

    def approximations_under(self, rule: str) -> list[Approximation]:
        """The places that the rule reaches which are not analysed exactly as written."""
        found = self.written.approximations
        if not found:
            return []
        return [found[n] for n in members(self._approximated[self.written.rule_symbols[rule]])]

    @cached_property
    def _approximated(self) -> list[int]:
        own = [0] * self.written.symbol_count
        for number, approximation in enumerate(self.written.approximations):
            own[self.written.rule_symbols[approximation.rule.name]] |= 1 << number
        return propagate(self.sets.uses, own)

    # Over the top-down form. These may raise BudgetSpentError.

    @cached_property
    def ll1_sets(self) -> Sets:
        return self.sets if self.top_down is self.written else Sets(self.top_down)

    @cached_property
    def _parser_recursions(self) -> list[Recursion]:
        same = self.top_down is self.written
        return self.left_recursions if same else recursion.left_recursions(self.ll1_sets)

    @cached_property
    def ll1_conflicts(self) -> list[Ll1Conflict]:
        """The LL(1) conflicts, without those that left recursion causes."""
        return ll1.conflicts_beside(self.ll1_sets, self._parser_recursions)

    @cached_property
    def is_ll1(self) -> bool:
        return not self._parser_recursions and not ll1.has_ll1_conflict(self.ll1_sets)

    # Over the bottom-up form. These may raise BudgetSpentError.

    @cached_property
    def lr(self) -> LrAnalysis:
        grammar, earlier = self.bottom_up, self._latest_lr
        if earlier is None or not grammar.has_same_productions(earlier.sets.grammar):
            if grammar is self.written:
                sets = useless.without_useless(self.sets, self._productive)
            else:
                sets = useless.without_useless(Sets(grammar), useless.productive(grammar))
            earlier = self._latest_lr = LrAnalysis(sets)
        return earlier

    def near_edit(self) -> Analysis | None:
        """The same, with LR tables for only a part round what is new since the last tables."""
        if self._latest_lr is None:
            return None
        grammar = self.bottom_up
        new = new_productions(grammar, self._latest_lr.sets.grammar)
        if not new or not (productions := neighbourhood(grammar, new)):
            return None
        part = copy(self)
        part.lr, part._lr_conflicts = LrAnalysis(Sets(grammar, productions)), {}
        return part

    def lr_counts(self, method: Method) -> ConflictCounts:
        return count_conflicts(self.lr.table(method))

    def deciding_method(self, method: Method) -> Method:
        """The cheapest table with the same conflicts: LALR(1) adds only reduce/reduce to LR(1)."""
        if method is Method.LR1 and not self.lr_counts(Method.LALR1).reduce_reduce:
            return Method.LALR1
        return method

    def lr_conflicts(self, method: Method) -> list[LrConflict]:
        method = self.deciding_method(method)
        if method not in self._lr_conflicts:
            self._lr_conflicts[method] = conflicts_by_cause(self.lr.table(method), self.bottom_up)
        return self._lr_conflicts[method]

    @cached_property
    def _lr_conflicts(self) -> dict[Method, list[LrConflict]]:
        return {}

    def involves_rest_helper(self, conflict: LrConflict) -> bool:
        grammar = self.bottom_up
        helpers = (grammar.helpers.get(grammar.heads[p]) for p in conflict.reductions)
        return any(helper and helper.kind is HelperKind.REST for helper in helpers)

    # The verdicts.

    def is_in_class(self, method: Method) -> bool | None:
        """Whether the method parses the grammar. None if a budget ran out or a part is unread."""
        if not self.is_whole:
            return None
        try:
            if method is Method.LL1:
                return self.is_ll1
            if method is Method.LR1 and self.lr_counts(Method.LALR1).shift_reduce:
                return False
            counts = self.lr_counts(self.deciding_method(method))
            if counts.shift_reduce or not counts.reduce_reduce:
                return not counts.shift_reduce
            # States that a REST helper shares may merge lookaheads which the EBNF keeps apart.
            if method is Method.LALR1 and self._has_rest_helpers:
                conflicts = self.lr_conflicts(method)
                return None if all(map(self.involves_rest_helper, conflicts)) else False
        except BudgetSpentError:
            return None
        return False

    @cached_property
    def _has_rest_helpers(self) -> bool:
        return any(helper.kind is HelperKind.REST for helper in self.bottom_up.helpers.values())

    @cached_property
    def is_whole(self) -> bool:
        """Whether there is a context-free grammar here, all of which was read and lowered."""
        too_large = any(a.caveat is Caveat.TOO_LARGE for a in self.written.approximations)
        return self.start is not None and not self.tree.unread and not too_large
