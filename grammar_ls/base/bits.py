"""Sets of small numbers, kept in Python integers."""

from collections.abc import Iterable


def members(bits: int) -> list[int]:
    """The numbers in the set, in rising order."""
    found = []
    # Taking off the top bit makes the rest shorter, so sparse sets go quickly.
    while bits:
        found.append(top := bits.bit_length() - 1)
        bits ^= 1 << top
    found.reverse()
    return found


def bit_set(numbers: Iterable[int]) -> int:
    bits = 0
    for number in numbers:
        bits |= 1 << number
    return bits


def lowest(bits: int) -> int:
    return (bits & -bits).bit_length() - 1
