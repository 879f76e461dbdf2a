"""The smallest known graph on which each printed procedure, or other reading, goes wrong.

The labels are those of the table in docs/paper.md.
"""

import itertools

import pytest

import rdkit_bib2aug as bib
from rdkit_bib2aug import Bounds, paper
from rdkit_bib2aug.paper.multigraph import with_edge
from rdkit_bib2aug.paper.restricted import has_big_pendent_tree, has_big_pendent_tree_at_centroid
from rdkit_bib2aug.paper.trees import MIDDLE, RootedTree, rooted_at_centroid


def graph(smiles):
    return bib.to_graph(smiles, kekule="as-given")


@pytest.mark.parametrize(
    ("label", "smiles"),
    [
        ("E1", "C1CC12CC2"),
        ("E2", "C1CC2(C1)CC2"),
        ("E3, A2", "C1=C(C2CC2)C1"),
        ("E4", "CC1CC12CC2"),
        ("E5", "CN1CC12CC2"),
        ("E11", "CC[SH]12(CC1)CC2"),
        ("A1", "C1CC1CNC1CC1"),
        ("A1", "CC(CC1CC1)C1CC1"),
        ("A2", "C1=CC1C1CC1"),
        ("A3", "C=CC1(CC)CCC12CC2"),
    ],
)
def test_neither_missed_nor_repeated(label, smiles):
    wanted = graph(smiles)
    bounds = Bounds.from_seed(smiles, max_length=2, slack=0)
    assert list(paper.iter_graphs(bounds)).count(wanted) == 1


def test_e5_a_subtree_of_the_big_tree_is_ranked():
    assert graph("CN1CC12CC2") in paper.children(graph("CNCC1CC1"))


def test_e6_procedure_6():
    assert has_big_pendent_tree(RootedTree(graph("CCCC"), 3), 1, 3)
    assert has_big_pendent_tree(RootedTree(graph("CCCCC"), 4), 2, 4)


def test_e7_e8_admissible_pairs():
    assert paper.admissible_pairs(RootedTree(graph("CCC"), 1)) == [(0, 2)]
    branched = graph("CC(C)N")
    rings = [with_edge(branched, *p, 1) for p in paper.admissible_pairs(RootedTree(branched, 1))]
    assert rings.count(graph("CC1CN1")) == 1


def test_e9_pairs_are_distinct_as_rooted_graphs_only():
    chain = graph("CCCC")
    rings = [with_edge(chain, *pair, 1) for pair in paper.admissible_pairs(RootedTree(chain, 3))]
    assert rings.count(graph("CC1CC1")) == 2


def test_e10_parents_keep_the_upper_bounds():
    bounds = Bounds.from_seed("C1=CC12C=C2", max_length=1, slack=1)
    assert dict(paper.relaxed_bounds(bounds).paths) == {"C-C": (5, 9), "C=C": (1, 5)}
    assert graph("C1=CC12C=C2") in paper.iter_graphs(bounds)


def test_e11_potential_edges_stay_in_one_branch_and_skip_neighbours():
    assert paper.potential_edges(graph("CCC1CC1")) == [(2, 0)]
    # The ethyl's pair is potential only where it leaves the old ring no larger a share.
    assert set(paper.potential_edges(graph("CCCC1(CC)CCC1"))) == {(3, 1), (3, 0)}


def test_a3_siblings_are_ordered_by_multiplicity_too():
    given = graph("CCC(C=C)(CC)C1CC1")
    for order in itertools.islice(itertools.permutations(range(len(given))), 0, None, 100_003):
        atoms = [given.atoms[order.index(i)] for i in range(len(given))]
        shuffled = bib.ChemicalGraph(atoms, [(order[a], order[b], q) for a, b, q in given.bonds])
        assert list(paper.children(shuffled)).count(graph("C=CC1(CC)CCC12CC2")) == 1


def test_a4_siblings_are_sorted_by_their_own_signatures():
    delta, _ = RootedTree(graph("CCCN"), 1).signature
    assert [(colour[1], depth) for colour, depth in delta] == [
        ("C", 0),
        ("C", 1),
        ("N", 2),
        ("C", 1),
    ]


def test_a5_children_are_held_against_the_bounds():
    bounds = Bounds.from_seed("C1=CC12C=C2", max_length=1, slack=0)
    assert list(paper.iter_graphs(bounds)) == [graph("C1=CC12C=C2")]


def test_a6_a_bicentroid_is_an_edge():
    chain = graph("CCCC")
    tree = rooted_at_centroid(chain)
    assert tree.root == MIDDLE
    assert has_big_pendent_tree_at_centroid(tree, 0, 2)
    rings = [with_edge(chain, *pair, 1) for pair in paper.admissible_pairs(tree)]
    assert rings.count(graph("CC1CC1")) == 1


def test_a7_long_paths_are_banned_past_max_length_too():
    bounds = Bounds.from_seed("C1CC12CC2", max_length=3, cutoff=3, slack=0, unlisted="ban-long")
    assert list(paper.iter_graphs(bounds)) == list(bib.iter_graphs(bounds)) == []


@pytest.mark.parametrize(
    ("formula", "max_bond_order", "count"),
    [("C9", 1, 163), ("C7[Sv6]", 1, 295), ("C5[Sv6]", 2, 196), ("C7", 3, 282), ("C4NO", 3, 111)],
)
def test_counts_agree_with_brute_force(formula, max_bond_order, count):
    found = list(paper.iter_graphs(Bounds.from_formula(formula, max_bond_order=max_bond_order)))
    assert len(found) == len(set(found)) == count
