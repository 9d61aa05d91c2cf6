"""Sets of sentences of one length, as graphs that share their common ends.

Equal sets are one node, so to compare two is to compare numbers, and a set of billions of
sentences may take a few hundred nodes. Recursion goes only as deep as the sentences are long.
"""

from grammar_ls.base.bits import lowest
from grammar_ls.base.budget import Budget

NO_SENTENCE, EMPTY_SENTENCE = 0, 1

_Branches = tuple[tuple[int, int], ...]
"""Each set of rests, with the bit set of the first letters that it follows."""


class SentenceSets:
    """The store of the sets. A set is the number of its node."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._branches: list[_Branches] = [(), ()]
        self._firsts = [0, 0]
        self._numbers: dict[_Branches, int] = {(): NO_SENTENCE}
        self._joined: dict[tuple[int, int], int] = {}
        self._united: dict[tuple[int, int], int] = {}
        self._subtracted: dict[tuple[int, int], int] = {}

    def one_letter(self, letters: int) -> int:
        return self._node({EMPTY_SENTENCE: letters})

    def _node(self, letters_by_rest: dict[int, int]) -> int:
        self._budget.spend(2 + len(letters_by_rest))
        branches = tuple(sorted([pair for pair in letters_by_rest.items() if pair[0] and pair[1]]))
        number = self._numbers.setdefault(branches, len(self._branches))
        if number == len(self._branches):
            self._branches.append(branches)
            self._firsts.append(sum([letters for _, letters in branches]))
        return number

    def joined(self, starts: int, ends: int) -> int:
        """Each sentence of `starts`, followed by each of `ends`."""
        if not starts or not ends:
            return NO_SENTENCE
        if EMPTY_SENTENCE in (starts, ends):
            return max(starts, ends)
        if (known := self._joined.get((starts, ends))) is None:
            rests = {self.joined(rest, ends): letters for rest, letters in self._branches[starts]}
            known = self._joined[starts, ends] = self._node(rests)
        return known

    def union(self, one: int, other: int) -> int:
        if one == other or not one or not other:
            return one or other
        key = (one, other) if one < other else (other, one)
        if (known := self._united.get(key)) is None:
            rests = {rest: on & ~self._firsts[one] for rest, on in self._branches[other]}
            for own, others, letters in self._side_by_side(one, other):
                rest = self.union(own, others)
                rests[rest] = rests.get(rest, 0) | letters
            known = self._united[key] = self._node(rests)
        return known

    def difference(self, kept: int, removed: int) -> int:
        if kept == removed or not kept or not removed:
            return NO_SENTENCE if kept == removed else kept
        if (known := self._subtracted.get((kept, removed))) is None:
            rests: dict[int, int] = {}
            for own, others, letters in self._side_by_side(kept, removed):
                rest = self.difference(own, others)
                rests[rest] = rests.get(rest, 0) | letters
            known = self._subtracted[kept, removed] = self._node(rests)
        return known

    def _side_by_side(self, one: int, other: int) -> list[tuple[int, int, int]]:
        """The rests of both sets, for each group of the first letters of `one`."""
        found = []
        others, shared = self._branches[other], self._firsts[other]
        for rest, letters in self._branches[one]:
            if alone := letters & ~shared:
                found.append((rest, NO_SENTENCE, alone))
            if alone != letters:
                found += [(rest, theirs, on & letters) for theirs, on in others if on & letters]
        self._budget.spend(len(found) + len(found) * len(others) // 32)
        return found

    def first_sentence(self, sentences: int) -> list[int]:
        letters = []
        while sentences != EMPTY_SENTENCE:
            letter, sentences = min((lowest(on), rest) for rest, on in self._branches[sentences])
            letters.append(letter)
        return letters
