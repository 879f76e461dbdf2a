import os
from collections import Counter

import oracle
import pytest
from hypothesis import given, settings
from rdkit import Chem
from strategies import graphs, to_bounds, written_bounds
from support import PATH_CASES, case_bounds

import rdkit_bib2aug as bib
from rdkit_bib2aug import _core, paper
from rdkit_bib2aug.paper.multigraph import core_of, with_edge
from rdkit_bib2aug.paper.restricted import has_big_pendent_tree, has_big_pendent_tree_at_centroid
from rdkit_bib2aug.paper.trees import RootedTree, ranking, rooted_at_centroid

SMALL_CASES = [c for c in PATH_CASES if c["topology"] == "biblock" and int(c["atoms"]) <= 11]
QUICK_CASES = [c for c in SMALL_CASES if int(c["atoms"]) <= 9 or int(c["cutoff"]) >= 4]
BIBLOCKS = graphs(5, 8, max_rings=2).filter(lambda graph: graph.topology == "biblock")


@pytest.mark.parametrize(
    "case", SMALL_CASES if os.getenv("BIB2AUG_SLOW_TESTS") else QUICK_CASES, ids=lambda c: c["case"]
)
def test_reference_cases(case):
    bounds = case_bounds(case)
    found = Counter(paper.iter_graphs(bounds))
    assert found == Counter(bib.iter_graphs(bounds))
    assert found.total() == int(case["graphs"])


@settings(max_examples=40)
@given(written_bounds(BIBLOCKS.filter(lambda graph: len(graph) <= 7), max_atoms=7))
def test_random_bounds(written):
    bounds = to_bounds({**written, "topology": "biblock"})
    assert Counter(paper.iter_graphs(bounds)) == Counter(bib.iter_graphs(bounds))


@settings(max_examples=60)
@given(written_bounds(graphs(1, 6, max_rings=1)))
def test_the_earlier_stages(written):
    for stage, topology in ((paper.iter_trees, "acyclic"), (paper.iter_monocyclic, "monocyclic")):
        found = sorted(map(oracle.identity_of, stage(to_bounds(written))))
        assert found == oracle.solve(**{**written, "topology": [topology]})


@settings(max_examples=60)
@given(BIBLOCKS)
def test_a_graph_is_a_child_of_its_parent_once(graph):
    siblings = list(paper.children(paper.parent(graph)))
    assert siblings.count(graph) == 1
    assert {paper.parent(sibling) for sibling in siblings} == {paper.parent(graph)}


@settings(max_examples=60)
@given(graphs(3, 10, max_rings=0, colours=["[Sv6]"]))
def test_restricted_tests_match_the_pendent_trees(tree):
    centred = rooted_at_centroid(tree)
    for x, y in paper.admissible_pairs(centred):
        try:
            graph = with_edge(tree, x, y, 1)
        except bib.Bib2AugError:
            continue
        ring = core_of(graph.neighbours())
        big = any(2 * len(RootedTree(graph, v, ring).order) >= len(graph) for v in ring)
        assert has_big_pendent_tree_at_centroid(centred, x, y) == big
        assert all(has_big_pendent_tree(RootedTree(tree, r), x, y) == big for r in range(len(tree)))


def test_ranks_follow_signatures():
    signatures = [RootedTree(bib.to_graph(s), 0).signature for s in ("CO", "C=O", "CN", "C(O)")]
    assert [ranking(signatures)[signature] for signature in signatures] == [1, 2, 3, 1]


def test_the_native_search_is_not_called(monkeypatch):
    bounds = bib.Bounds.from_formula("C6", max_bond_order=2)
    for name in ("Plan", "Stream", "Search", "canonical_order"):
        monkeypatch.delattr(_core, name)
    assert sum(1 for _ in paper.iter_graphs(bounds)) == 25


def test_the_formal_problem():
    bounds = bib.Bounds.from_seed("c1ccccc1C1CO1", max_length=2, slack=1)
    parents = bib.generate(paper.relaxed_bounds(bounds))
    found = [Chem.MolToSmiles(mol) for mol in paper.augment(parents, bounds)]
    assert sorted(found) == sorted(bib.generate(bounds).smiles())


@pytest.mark.parametrize(
    "call",
    [
        lambda: paper.iter_graphs(bib.Bounds.from_seed("CCO")),
        lambda: paper.parent(bib.to_graph("C1CC2CC12")),
        lambda: paper.children(bib.to_graph("CCCC")),
        lambda: paper.children("C1CC1"),
        lambda: paper.augment(["CCCCC"], bib.Bounds.from_formula("C5")),
    ],
)
def test_other_topologies_are_refused(call):
    with pytest.raises(bib.Bib2AugError):
        call()
