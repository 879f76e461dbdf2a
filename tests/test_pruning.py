"""Each rule of growth that prunes, or that changes the route, against a search without it.

The rules that cannot be switched off (valences, hydrogens, room for rings, roots and symmetries)
are held against the oracle in test_brute_force.py.
"""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import graphs, to_bounds, written_bounds
from support import NICOTINE, search_with

import rdkit_bib2aug as bib
from rdkit_bib2aug._core import Effort, Format, Route, Search
from rdkit_bib2aug.search.plan import make_plan


def assert_look_ahead_changes_nothing(bounds):
    plain, _ = search_with(bounds, Effort.NONE, route=Route.GROWTH)
    for effort in (Effort.STEADY, Effort.ADAPTIVE, Effort.FULL):
        assert [g.bonds for g in search_with(bounds, effort, route=Route.GROWTH)[0]] == [
            g.bonds for g in plain
        ]
    return plain


@settings(max_examples=150)
@given(graphs(7, 12, colours=["C"] * 8 + ["N", "O"]), st.integers(3, 5), st.integers(0, 1))
def test_look_ahead_around_random_seeds(graph, max_length, slack):
    bounds = bib.Bounds.from_seed(
        bib.to_mol(graph), max_length=max_length, slack=slack * (graph.rings < 3), kekule="all"
    )
    assert graph in assert_look_ahead_changes_nothing(bounds)


@settings(max_examples=80)
@given(written_bounds(graphs(7, 8, max_rings=3, colours=["C"] * 6 + ["O", "F"]), max_atoms=8))
def test_look_ahead_on_written_bounds(written):
    assert_look_ahead_changes_nothing(to_bounds(written))


@pytest.mark.parametrize(
    "seed",
    [
        "CC1CC1CC(C)CC1CC1C",  # a walk round a triangle is no path
        "CC12C3C1(C)C23CCC",  # four triangles in three rings
        "CCC1C2C1C2C1OC1C",
        "CC(C)C1OC1C(=O)OCC1CN1CCCC(C)=O",
        "FC(F)(F)C(=O)OCC1CCC(CC1)S(=O)(=O)N",  # tips are counted with their stars
    ],
)
def test_census_loses_no_graph(seed):
    bounds = bib.Bounds.from_seed(seed, slack=0)
    assert bib.to_graph(seed) in assert_look_ahead_changes_nothing(bounds)


def test_each_look_ahead_does_prune():
    bounds = bib.Bounds.from_seed("CC1CC(C)C(=O)C(C(O)CC2CC(=O)NC2)C1", slack=0)
    none, reach, full = (
        search_with(bounds, e, route=Route.GROWTH)[1]
        for e in (Effort.NONE, Effort.STEADY, Effort.FULL)
    )
    assert none > 2 * reach > 4 * full


@settings(max_examples=100)
@given(
    graphs(4, 9, max_rings=3),
    st.integers(1, 4),
    st.integers(0, 2),
    st.integers(0, 2),
    st.booleans(),
)
def test_counting_the_last_atoms_equals_listing_them(graph, length, slack, cutoff, same_formula):
    options = {"slack": slack, "cutoff": min(cutoff + 1, length), "same_formula": same_formula}
    bounds = bib.Bounds.from_seed(bib.to_mol(graph), max_length=length, kekule="all", **options)
    plan = make_plan(bounds, seed_first=False)
    counted, listed = (
        Search(plan, form).run(([], []), 1e6, 2**40).graphs
        for form in (Format.COUNT, Format.SMILES)
    )
    assert counted == listed > 0


@pytest.mark.parametrize(
    ("formula", "topology"),
    [("C5N2O", 2), ("C6H7NO", "any"), ("C5F3Cl", "0-2"), ("C3[Sv6]3O", 1), ("C7N", 5)],
)
def test_painting_equals_growing(formula, topology):
    painted = bib.Bounds.from_formula(formula, topology=topology, max_bond_order=2)
    grown = painted.with_paths({"C-C": (0, 1000)})
    assert Counter(bib.iter_graphs(painted)) == Counter(set(bib.iter_graphs(grown)))
    assert bib.count_graphs(painted) == bib.count_graphs(grown)


@pytest.mark.parametrize("topology", ["biblock", "monoblock", "0-3"])
def test_one_pass_equals_two(topology):
    two_passes = bib.Bounds.from_seed(NICOTINE, max_length=2, slack=0, topology=topology)
    # Fluorines that nothing can bond to take the problem past the size for two passes.
    one_pass = two_passes.with_paths({"F": (0, 9)})
    assert Counter(bib.iter_graphs(one_pass)) == Counter(set(bib.iter_graphs(two_passes)))
