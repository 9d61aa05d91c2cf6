"""Reads a text under rival conventions, and keeps the reading that hangs together best.

The doubts are settled one at a time, in the order of the stages. A rival is tried only if its
handicap leaves it a chance, so a tidy file is read once.
"""

from dataclasses import replace
from typing import NamedTuple

from grammar_ls.syntax.bnf.coherence import fault_points
from grammar_ls.syntax.bnf.conventions import Conventions, pinned_conventions
from grammar_ls.syntax.bnf.doubts import CLOSE, Doubt, Rival
from grammar_ls.syntax.bnf.reader import Reading, read_under
from grammar_ls.syntax.directives import Directive
from grammar_ls.syntax.notations import Notation
from grammar_ls.syntax.tree import Convention, Guess, SyntaxTree

_MOST_REREAD = 40_000
"""Characters other than spaces, for all the rivals of one file."""


def read(text: str, notation: Notation | None, directives: tuple[Directive, ...]) -> SyntaxTree:
    """The tree of a text. With no `notation`, the content decides."""
    return _Comparison(text, pinned_conventions(notation, directives)).best_tree()


class _Trial(NamedTuple):
    points: float
    rival: Rival
    reading: Reading


class _Comparison:
    def __init__(self, text: str, conventions: Conventions) -> None:
        self.text = text
        self.pinned_keys = conventions.directive_keys
        self.conventions = conventions
        """The user's pins, and those of the rivals that have won."""
        self.best = read_under(text, conventions)
        self.points: dict[SyntaxTree, int] = {}
        self.rereads = _MOST_REREAD // (len(text) - text.count(" ") + 1)

    def best_tree(self) -> SyntaxTree:
        settled: dict[str, Convention] = {}
        guesses: list[Guess] = []
        while doubt := next((d for d in self.best.doubts if d.key not in settled), None):
            is_pinned = doubt.key in self.pinned_keys
            winner, is_close = (doubt.rivals[0], False) if is_pinned else self._settle(doubt)
            pins = tuple(dict.fromkeys(rival.pin for rival in (winner, *doubt.rivals)))
            settled[doubt.key] = Convention(doubt.subject, pins, is_pinned, is_close)
            if is_close:
                guesses.append(Guess(winner.message, doubt.span, pins))
        tree = self.best.tree
        return replace(
            tree, guesses=(*_merged(guesses), *tree.guesses), conventions=tuple(settled.values())
        )

    def _settle(self, doubt: Doubt) -> tuple[Rival, bool]:
        """The rival that wins, and whether the user should hear of it."""
        likely, *others = doubt.rivals
        trials: list[_Trial] = []
        is_untried = False
        for rival in others:
            if not self.rereads:
                is_untried |= rival.handicap <= CLOSE
            elif rival.handicap <= CLOSE or rival.handicap <= CLOSE + self._points(self.best):
                self.rereads -= 1
                reading = read_under(self.text, self.conventions.with_setting(rival.pin))
                if _rules(reading.tree) != _rules(self.best.tree):
                    trials.append(_Trial(rival.handicap + self._points(reading), rival, reading))
        if not trials:
            return likely, is_untried
        challenger = min(trials, key=lambda trial: trial.points)
        lead = challenger.points - self._points(self.best)
        if lead >= 0:
            return likely, is_untried or lead <= CLOSE
        # The look of the text says one thing and its rules another, which is always worth a word.
        self.conventions = self.conventions.with_setting(challenger.rival.pin)
        self.best = challenger.reading
        return challenger.rival, True

    def _points(self, reading: Reading) -> int:
        if reading.tree not in self.points:
            self.points[reading.tree] = fault_points(reading.tree)
        return self.points[reading.tree]


def _rules(tree: SyntaxTree) -> object:
    """All that an answer depends on."""
    return tree.start, [(rule.name, rule.shape) for rule in tree.rules]


def _merged(guesses: list[Guess]) -> list[Guess]:
    """One note for the file, with a line for each guess."""
    if not guesses:
        return []
    guesses = sorted(guesses, key=lambda guess: guess.span)
    message = "\n".join(guess.message for guess in guesses)
    return [Guess(message, guesses[0].span, tuple(pin for g in guesses for pin in g.pins))]
