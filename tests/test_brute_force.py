import oracle
import pytest
from hypothesis import given, settings
from strategies import graphs, to_bounds, written_bounds
from support import search_with

import rdkit_bib2aug as bib
from rdkit_bib2aug._core import Effort


def assert_equals_oracle(written):
    bounds, expected = to_bounds(written), oracle.solve(**written)
    for effort in (Effort.NONE, Effort.STEADY, Effort.FULL):
        found, _ = search_with(bounds, effort)
        assert sorted(map(oracle.identity_of, found)) == expected
    assert bib.count_graphs(bounds) == len(expected)


@settings(max_examples=250)
@given(written_bounds(graphs(max_atoms=6)))
def test_random_bounds(written):
    assert_equals_oracle(written)


@settings(max_examples=60)
@given(written_bounds(graphs(7, 7, max_rings=2, colours=["C"] * 9 + ["O"]), max_atoms=7))
def test_random_bounds_on_seven_atoms(written):
    assert_equals_oracle(written)


@settings(max_examples=100)
@given(graphs(max_atoms=7), graphs(max_atoms=7))
def test_graphs_are_equal_when_isomorphic(first, second):
    last = len(first) - 1
    mirrored = bib.ChemicalGraph(
        first.atoms[::-1], [(last - a, last - b, order) for a, b, order in first.bonds]
    )
    assert mirrored == first
    assert hash(mirrored) == hash(first)
    assert (first == second) == (oracle.identity_of(first) == oracle.identity_of(second))


@pytest.mark.parametrize("size", range(1, 8))
def test_topology_of_every_small_skeleton(size):
    for skeleton in oracle.skeletons(size):
        graph = bib.ChemicalGraph(["[Sv6]"] * size, [(a, b, 1) for a, b in skeleton.edges])
        assert graph.topology == oracle.ring_class(skeleton)
