import re

from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.base import charsets

points = st.integers(0, 127)
range_sets = st.lists(st.tuples(points, points), max_size=4).map(charsets.normalized)


def spelled_out(ranges):
    return {point for point in range(130) if charsets.contains(ranges, point)}


@given(range_sets, range_sets)
def test_operations_agree_with_sets(one, other):
    a, b = ({p for low, high in ranges for p in range(low, high + 1)} for ranges in (one, other))
    assert spelled_out(charsets.difference(one, other)) == a - b
    assert spelled_out(charsets.intersection(one, other)) == a & b
    assert spelled_out(charsets.complement(one)) == set(range(130)) - a


@given(st.lists(range_sets, max_size=4))
def test_a_partition_is_disjoint_and_rebuilds_every_set(sets):
    blocks, blocks_of = charsets.partition(sets)
    assert sum(map(charsets.size, blocks)) == len(set().union(*map(spelled_out, sets)))
    for ranges, own in zip(sets, blocks_of, strict=True):
        assert charsets.normalized(r for block in own for r in blocks[block]) == ranges


@given(range_sets.filter(bool), st.booleans())
def test_a_class_reads_back_as_the_same_set(ranges, negated):
    ranges = charsets.complement(ranges) if negated else ranges
    pattern = re.compile(charsets.as_class(ranges))
    assert {p for p in range(130) if pattern.fullmatch(chr(p))} == spelled_out(ranges)
