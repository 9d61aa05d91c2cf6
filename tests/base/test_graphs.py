from hypothesis import given
from hypothesis import strategies as st

from grammar_ls.base.bits import bit_set, members
from grammar_ls.base.graphs import components, cyclic_components, propagate, shortest_path
from tests.support.oracle import transitive

graphs = st.integers(1, 7).flatmap(
    lambda size: st.lists(st.sets(st.integers(0, size - 1)), min_size=size, max_size=size)
)


def paths(graph):
    return transitive((node, other) for node, edges in enumerate(graph) for other in edges)


@given(graphs)
def test_components_are_the_classes_of_mutual_reach(graph):
    reach = paths(graph)
    nodes = range(len(graph))
    classes = {frozenset({a} | {b for b in nodes if {(a, b), (b, a)} <= reach}) for a in nodes}
    assert set(map(frozenset, components(graph))) == classes
    assert {n for c in cyclic_components(graph) for n in c} == {a for a, b in reach if a == b}


@given(graphs)
def test_propagation_gathers_all_that_a_node_reaches(graph):
    reach = paths(graph)
    found = propagate(graph, [1 << node for node in range(len(graph))])
    for node, bits in enumerate(found):
        assert set(members(bits)) == {node} | {b for a, b in reach if a == node}


def test_a_long_chain_needs_no_recursion():
    size = 20_000
    graph = [[(node + 1) % size] for node in range(size)]
    assert len(cyclic_components(graph)[0]) == size
    assert shortest_path([0], graph.__getitem__, lambda n: n == size - 1) == list(range(size))


@given(st.sets(st.integers(0, 300)))
def test_bit_sets_keep_their_members(numbers):
    assert list(members(bit_set(numbers))) == sorted(numbers)
