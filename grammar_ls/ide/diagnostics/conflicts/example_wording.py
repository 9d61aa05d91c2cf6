"""The lines that an example adds to the message of a conflict."""

from collections.abc import Sequence
from functools import cached_property
from itertools import zip_longest

from grammar_ls.base.budget import Budget, BudgetSpentError
from grammar_ls.grammar.model import END, Grammar, SymbolId
from grammar_ls.ide.caveats import approximation_in, caveat_sentence
from grammar_ls.ide.diagnostics.conflicts.choices import bottom_up_choice, top_down_choice
from grammar_ls.ide.sentences.bracketings import sparse_bracketings
from grammar_ls.ide.sentences.tree_display import RemarkedTree, told_apart
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import INDENT, plain_name, quoted, shortened
from grammar_ls.parsing.counterexamples.example import ConflictExample, Witness
from grammar_ls.parsing.generation.shortest import ShortestDerivations
from grammar_ls.parsing.trees import spliced

_MOST_RULES_EXPANDED = 30
_LONGEST_EXPANDED = 16
_WIDEST_SIDE = 48
_LONGEST_BRACKETING = 200
_EXPANSION_STEPS = 20_000
_EMPTY_INPUT = "(the empty input)"


class ExampleWording:
    """Words for the examples of LL(1) conflicts if `top_down`, else of LR conflicts."""

    def __init__(self, snapshot: Snapshot, top_down: bool) -> None:
        self._snapshot, self._top_down = snapshot, top_down

    @cached_property
    def grammar(self) -> Grammar:
        analysis = self._snapshot.analysis
        return analysis.top_down if self._top_down else analysis.bottom_up

    @cached_property
    def _shortest(self) -> ShortestDerivations:
        return ShortestDerivations(self.grammar)

    def name(self, symbol: SymbolId) -> str:
        grammar = self.grammar
        if symbol == END:
            return self._snapshot.end_marker(grammar)
        name = plain_name(grammar, symbol) if grammar.is_terminal(symbol) else grammar.name(symbol)
        if symbol in grammar.helpers:
            return f"⟨{shortened(name, 40)}⟩"
        is_name = symbol >= grammar.accept or grammar.terminals[symbol].token == name
        is_bracketed = symbol >= grammar.accept and grammar.tree.style.name_brackets[0]
        return f"<{name}>" if is_bracketed or (is_name and " " in name) else name

    def _keeps_nonterminals(self, witness: Witness) -> bool:
        """Whether the example keeps its nonterminals, as a whole sentence would be too long."""
        is_large = len(self.grammar.rule_symbols) > _MOST_RULES_EXPANDED
        return is_large or not witness.sentence or len(witness.sentence.symbols) > _LONGEST_EXPANDED

    def _is_hidden(self, symbol: SymbolId) -> bool:
        """Whether a nonterminal is expanded even so: it is a helper, or can be empty."""
        return symbol in self.grammar.helpers or not self._shortest.length[symbol]

    def _inputs(self, witnesses: Sequence[Witness]) -> list[str]:
        """Each input with `•` at the conflict. Long ones are cut, but not before they differ."""
        keeps_nonterminals = any(map(self._keeps_nonterminals, witnesses))
        forms = [
            witness.form if keeps_nonterminals else witness.sentence or witness.form
            for witness in witnesses
        ]
        befores = [self._visible(form.symbols[: form.at])[::-1] for form in forms]
        afters = [self._visible(form.symbols[form.at :]) for form in forms]
        return [
            " ".join([*reversed(before), "•", *after]) if before or after else _EMPTY_INPUT
            for before, after in zip(_trimmed(befores), _trimmed(afters), strict=True)
        ]

    def _visible(self, symbols: tuple[SymbolId, ...]) -> list[str]:
        shortest, found, pending = self._shortest, list[int](), list(reversed(symbols))
        while pending and len(found) < _EXPANSION_STEPS:
            if not self._is_hidden(symbol := pending.pop()):
                found.append(symbol)
            elif shortest.length[symbol]:
                pending += reversed(self.grammar.bodies[shortest.production[symbol]])
        return [self.name(symbol) for symbol in found]

    def trees(self, example: ConflictExample) -> list[RemarkedTree]:
        """The two trees of an ambiguity, from the rule in which they differ."""
        added = () if self.grammar.goal else (self.grammar.accept,)
        roots = [spliced([tree], added)[0] for tree in example.trees]
        wanted = self._is_hidden if self._keeps_nonterminals(example.witnesses[0]) else bool
        try:
            self._shortest.unfold(roots, Budget(_EXPANSION_STEPS, "an example"), wanted)
        except BudgetSpentError:
            roots = [spliced([tree], added)[0] for tree in example.trees]
        shown = told_apart(self._snapshot, self.grammar, *roots)
        for root, _ in shown:
            root.symbol = self.grammar.rule_symbols[self.grammar.owner(root.symbol)]
        return shown

    def ambiguity(self, example: ConflictExample) -> tuple[list[str], bool]:
        """The lines that show two trees of a sentence, and whether the ambiguity is certain."""
        grammar, trees = self.grammar, self.trees(example)
        doubt = approximation_in(grammar, example.productions)
        [whole], rule = self._inputs(example.witnesses), grammar.name(trees[0].root.symbol)
        readings = sparse_bracketings(trees, self.name)
        if any("⟨" in line or len(line) > _LONGEST_BRACKETING for line in readings):
            readings = []
        if doubt:
            lines = ["In this input, two choices seem to be right at the mark •:", INDENT + whole]
        else:
            claim = "The grammar is ambiguous. In this input, two choices are right at the mark •:"
            lines = [claim, INDENT + whole]
        if readings:
            lines.append(
                f"These are the two ways to read {quoted(rule)}. Brackets show the groups:"
            )
            lines += [INDENT + reading for reading in readings]
        if doubt:
            lines.append(f"This example may be wrong. {caveat_sentence(grammar, doubt)}")
        return lines, not doubt

    def with_witnesses(self, lines: list[str], example: ConflictExample) -> list[str]:
        """A conflict's lines, with an input under each choice that has a witness."""
        lines = lines.copy()
        choose = top_down_choice if self._top_down else bottom_up_choice
        inputs = self._inputs(example.witnesses) if example.witnesses else []
        for witness, text in zip(example.witnesses, inputs, strict=True):
            choice = INDENT + choose(self._snapshot, witness.production, witness.dot)
            if choice not in lines:
                lines.insert(1, choice)
            lines.insert(lines.index(choice) + 1, f"{INDENT * 3}right for the input: {text}")
        if any(text != _EMPTY_INPUT for text in inputs):
            lines.append("The mark • shows where the parser must choose.")
        return lines


def _trimmed(sides: list[list[str]]) -> list[list[str]]:
    """Words that lead away from the point of conflict, cut off with `…` when there are many."""
    pairs = enumerate(zip_longest(sides[0], sides[-1]))
    alike = next((at for at, (one, other) in pairs if one != other), 0)
    found = []
    for words in sides:
        kept = min(alike + 1, _LONGEST_EXPANDED)
        while kept < len(words) and len(" ".join(words[: kept + 1])) <= _WIDEST_SIDE:
            kept += 1
        found.append([*words[:kept], "…"] if kept < len(words) else words)
    return found
