"""The search by parts against growth, which shares none of its pruning and none of its symmetry."""

from collections import Counter
from itertools import islice

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from strategies import graphs, to_bounds, written_bounds
from support import NICOTINE, PATH_CASES, case_bounds, count_with, search_with

import rdkit_bib2aug as bib
from rdkit_bib2aug._core import Effort, Format, Route, Search
from rdkit_bib2aug.search.plan import make_plan

ESTRONE = "CC12CCC3C(CCC4=C3C=CC(O)=C4)C1CCC2=O"
ANDROSTERONE = "CC12CCC(O)CC1=CCC1C2CCC2(C)C(=O)CCC12"


def goes_by_parts(bounds):
    return make_plan(bounds, route=Route.PARTS).route == Route.PARTS


def assert_routes_agree(bounds):
    grown, _ = search_with(bounds, Effort.ADAPTIVE, route=Route.GROWTH)
    assembled, _ = search_with(bounds, Effort.ADAPTIVE, route=Route.PARTS)
    assert Counter(assembled) == Counter(grown)
    return assembled


@settings(max_examples=150)
@given(
    graphs(7, 11, max_rings=5, colours=["C"] * 12 + ["N", "O", "F", "[Sv6]"]),
    st.integers(3, 5),
    st.integers(0, 1),
)
def test_routes_agree_around_random_seeds(graph, max_length, slack):
    bounds = bib.Bounds.from_seed(
        bib.to_mol(graph), max_length=max_length, slack=slack * (graph.rings < 3), kekule="all"
    )
    assume(goes_by_parts(bounds))
    found = assert_routes_agree(bounds)
    assert graph in found
    assert found[0] == bounds.seed_graphs[0]


@settings(max_examples=60)
@given(graphs(7, 9, max_rings=8, colours=["C"]), st.integers(3, 4))
def test_routes_agree_on_cages(graph, max_length):
    bounds = bib.Bounds.from_seed(bib.to_mol(graph), max_length=max_length, slack=0, kekule="all")
    assume(goes_by_parts(bounds))
    assert graph in assert_routes_agree(bounds)


@settings(max_examples=80)
@given(written_bounds(graphs(6, 7, max_rings=3, colours=["C"] * 6 + ["O"]), max_atoms=7))
def test_routes_agree_on_written_bounds(written):
    assert_routes_agree(to_bounds(written))


@pytest.mark.parametrize(
    "seed",
    [
        "CC=C(CO)CCC(CC)C12C3C1C32CC",  # six pairs of triangles make only three squares
        "C12C3C14C23C41CC1",
        "C12C3C4C1C5C2C3C45",  # all atoms alike, so any can be the root
        "CC(C)(C)C(C(C)(C)C)(C(C)(C)C)C(C)(C)C",  # twins of twins
        "C1=CC=C1CCC1=CC=C1C",  # one pair of atoms can be joined by either of two bonds
        "CCCC1OC1CC1COC1CCC",  # walks that are banned as paths
        "FS(F)(F)(F)(F)CCC1CCC1C(F)(F)F",
        ESTRONE,
    ],
)
@pytest.mark.parametrize("max_length", [3, 4])
def test_routes_agree_on_awkward_seeds(seed, max_length):
    bounds = bib.Bounds.from_seed(seed, max_length=max_length + (seed == ESTRONE), slack=0)
    assert goes_by_parts(bounds)
    assert assert_routes_agree(bounds)[0] == bounds.seed_graphs[0]


# Under ban-long nothing prunes before the assembly, and a larger seed can take minutes.
@pytest.mark.parametrize(
    ("unlisted", "sizes"), [("ban-short", (9, 12, 3)), ("ban-long", (7, 9, 2))]
)
@settings(max_examples=50)
@given(max_length=st.integers(5, 7), data=st.data())
def test_counting_long_paths_while_assembling_loses_no_graph(unlisted, sizes, max_length, data):
    graph = data.draw(graphs(*sizes, colours=["C"] * 10 + ["N", "O"]))
    options = {"cutoff": 3 if unlisted == "ban-short" else max_length, "unlisted": unlisted}
    bounds = bib.Bounds.from_seed(bib.to_mol(graph), max_length=max_length, slack=0, **options)
    assume(goes_by_parts(bounds))
    assert_routes_agree(bounds)


def test_reference_counts_by_parts():
    cases = [c for c in PATH_CASES if c["slack"] != "2" and c["max_length"] == c["cutoff"] == "4"]
    assert len(cases) > 40
    for case in cases:
        plan = make_plan(case_bounds(case), route=Route.PARTS)
        assert plan.route == Route.PARTS
        assert count_with(plan) == int(case["graphs"])


def test_simplex_prunes_and_changes_nothing():
    bounds = bib.Bounds.from_seed(ESTRONE, max_length=4, slack=0)
    (plain, many), (pruned, few) = (
        search_with(bounds, effort, route=Route.PARTS) for effort in (Effort.NONE, Effort.FULL)
    )
    assert [g.bonds for g in plain] == [g.bonds for g in pruned]
    assert few < many


def test_stopping_at_every_result_changes_nothing():
    plan = make_plan(bib.Bounds.from_seed(ESTRONE, max_length=4, slack=0), route=Route.PARTS)
    whole = Search(plan, Format.SMILES).run(([], []), 1e6, 2**40).data
    pieces, position = [], []
    while position is not None:
        batch = Search(plan, Format.SMILES).run((position, []), 1e6, 1)
        pieces.append(batch.data)
        position = batch.resume
    assert len(pieces) > 20
    assert b"".join(pieces) == whole


def test_deals_too_large_to_tabulate():
    chain = "".join(
        f"C{group}" for group in ["(F)", "(Cl)", "(O)", "(N)", "(C)", "(=O)", "(=C)"] * 2
    )
    spaced = chain.replace(")", ")C") + "C(Br)CC(S)CC(F)(F)CC(C)(C)C"
    bounds = bib.Bounds.from_seed(spaced, slack=0)
    assert make_plan(bounds).route == Route.PARTS
    one, three = (list(islice(bib.iter_graphs(bounds, threads=n), 5000)) for n in (1, 3))
    assert one[0] == bounds.seed_graphs[0]
    assert len(set(one)) == 5000
    assert [g.bonds for g in one] == [g.bonds for g in three]


def test_a_steroid_on_threads_and_in_shares():
    bounds = bib.Bounds.from_seed(ANDROSTERONE, max_length=4, slack=0)
    assert make_plan(bounds).route == Route.PARTS
    found = list(bib.iter_graphs(bounds, threads=1))
    assert len(set(found)) == len(found) > 1000
    assert [g.bonds for g in bib.iter_graphs(bounds, threads=3)] == [g.bonds for g in found]
    shares = [list(bib.iter_graphs(bounds, part=(index, 3))) for index in (1, 2, 3)]
    assert Counter(graph for share in shares for graph in share) == Counter(found)
    wanted = bib.path_frequencies(ANDROSTERONE, max_length=4)
    assert all(bib.path_frequencies(graph, max_length=4) == wanted for graph in found[::20])


@pytest.mark.parametrize("sizes", [{5, 6}, {3, 6, 7}, {4, 5, 6}])
def test_ring_sizes_lose_no_molecule(sizes):
    bounds = bib.Bounds.from_seed("CC1CCC2CC(=O)CCC2C1CCC", slack=0)
    assert make_plan(bounds).route == Route.PARTS
    expected = [
        smiles
        for smiles, mol in zip(bib.generate(bounds).smiles(), bib.generate(bounds), strict=True)
        if {len(ring) for ring in mol.GetRingInfo().AtomRings()} <= sizes
    ]
    assert expected
    assert Counter(bib.generate(bounds, ring_sizes=sizes).smiles()) == Counter(expected)


def test_a_seed_outside_its_bounds_is_not_found():
    bounds = bib.Bounds.from_seed(ESTRONE, max_length=4, slack=0).with_paths({"C-C-C-C-C": (0, 30)})
    assert bounds.seed_graphs[0] not in assert_routes_agree(bounds)


@pytest.mark.parametrize(
    ("seed", "options"),
    [
        (NICOTINE, {"slack": 0}),
        (ESTRONE, {"max_length": 2}),
        (ESTRONE, {"max_length": 5, "slack": 1}),
        (ESTRONE, {"slack": 6}),
        (ESTRONE, {"slack": 0, "unlisted": "ban-long"}),
    ],
)
def test_small_loose_and_long_bounds_are_grown(seed, options):
    assert make_plan(bib.Bounds.from_seed(seed, **options)).route == Route.GROWTH
