"""The count by limbs, against the oracle and against growth; and the switch to it."""

import oracle
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from strategies import graphs, to_bounds, written_bounds
from support import NICOTINE, count_with

import rdkit_bib2aug as bib
from rdkit_bib2aug._core import Format, Route, Search
from rdkit_bib2aug.search import graphs as counting
from rdkit_bib2aug.search.plan import make_plan
from rdkit_bib2aug.search.stream import Watch, batches

UNFUSED = {"acyclic", "monocyclic", "biblock"}
LOOSE = bib.Bounds.from_seed(NICOTINE, max_length=3, slack=2, cutoff=2)


def plan_of(bounds):
    return make_plan(bounds, seed_first=False, route=Route.GROWTH)


def suited(written):
    return written | {
        "atoms": {colour: (upper, upper) for colour, (_, upper) in written["atoms"].items()},
        "topology": written["topology"] & UNFUSED or {"biblock"},
        "unlisted": "ban-short",
    }


def assert_equals_growth(bounds):
    plan = plan_of(bounds)
    count = count_with(plan.by_limbs())
    assert count == count_with(plan)
    return count


@settings(max_examples=200)
@given(written_bounds(graphs(3, 6, max_rings=2)).map(suited))
def test_written_bounds_against_the_oracle(written):
    plan = plan_of(to_bounds(written)).by_limbs()
    assume(plan)
    assert count_with(plan) == len(oracle.solve(**written))


@settings(max_examples=200)
@given(graphs(5, 11, max_rings=2), st.integers(1, 6), st.integers(0, 2), st.booleans(), st.data())
def test_random_seeds_against_growth(graph, length, slack, same_formula, data):
    cutoff = data.draw(st.integers(min(2, length), length))
    options = {"slack": slack, "cutoff": cutoff, "same_formula": same_formula, "kekule": "all"}
    bounds = bib.Bounds.from_seed(bib.to_mol(graph), max_length=length, **options)
    assume(plan_of(bounds).by_limbs())
    assert assert_equals_growth(bounds)


@pytest.mark.parametrize(
    "seed", ["CCC1(c2ccccc2)CCC(=O)NC1=O", "CC(C)(C)NCC(O)c1ccc(O)c(CO)c1", "CN(C)C(=O)SCCCCOC=CC"]
)
@pytest.mark.parametrize("slack", [0, 1])
def test_outlays_lose_no_graph_where_lower_bounds_bind(seed, slack):
    assert assert_equals_growth(bib.Bounds.from_seed(seed, slack=slack, same_formula=True))


@pytest.mark.parametrize("topology", [*sorted(UNFUSED), "0-1"])
@pytest.mark.parametrize("formula", ["C3", "C4", "C11", "C12", "C8N2", "C4[Sv6]2F4"])
def test_symmetric_hubs_and_equal_limbs(formula, topology):
    bounds = bib.Bounds.from_formula(formula, topology=topology, max_bond_order=1)
    assert_equals_growth(bounds.with_paths({"C-C-C-C": (0, 200)}))


def test_a_far_lane_that_wraps_round_stays_overdrawn():
    bonds = {"[Sv10]-F": 16, "C-[Sv10]": 4, "C-C": 8}
    forks = {"F-[Sv10]-F": 112, "C-[Sv10]-F": 32, "C-[Sv10]-C": 4, "C-C-[Sv10]": 4, "C-C-C": 12}
    bounds = bib.Bounds(
        atoms={"C": 5, "[Sv10]": 2, "F": 16}, paths=bonds | forks, cutoff=2, topology="biblock"
    )
    # A spiro pair of squares with 8 F on each far corner has 256 of these.
    banned = bounds.with_paths({"F-[Sv10]-C-C-C-[Sv10]-F": 0})
    assert assert_equals_growth(banned) < assert_equals_growth(bounds)


def test_a_count_can_be_stopped_and_resumed():
    plan = plan_of(LOOSE)
    search, start, counts = Search(plan.by_limbs(), Format.COUNT), [], []
    while start is not None:
        batch = search.run((start, []), 0, 2**40)
        start = batch.resume
        counts.append(batch.graphs)
    assert len(counts) > 50
    assert sum(counts) == count_with(plan)


def test_threads_share_the_limbs():
    plan = plan_of(bib.Bounds.from_seed("N#CC1=CC=NC(OC2COC2)=C1", slack=2, cutoff=2))
    found = batches(plan.by_limbs(), Format.COUNT, 4, Watch())
    assert sum(batch.graphs for batch in found) == count_with(plan)


@pytest.mark.parametrize(
    "bounds",
    [
        bib.Bounds.from_seed("C1CC2CC1CO2"),
        bib.Bounds.from_seed("C1CC1C1CC1C1CO1"),
        bib.Bounds.from_seed(NICOTINE, unlisted="ban-long"),
        bib.Bounds.from_seed("C" * 25),
        bib.Bounds.from_seed("CO"),
        bib.Bounds.from_formula("C5O", topology=1),
        bib.Bounds.from_formula("C18N3O3", topology="biblock"),
        LOOSE.with_paths({"N": (1, 2)}),
        LOOSE.with_paths({"C-C": (2, None)}),
    ],
    ids=["fused", "rings", "ban-long", "long", "short", "painted", "limbs", "range", "unbounded"],
)
def test_unsuited_bounds_are_declined(bounds):
    assert plan_of(bounds).by_limbs() is None


@pytest.fixture
def searches_started(monkeypatch):
    """Switches at the first chance, and lists the plans that are searched."""
    plans = []
    monkeypatch.setattr(counting, "seconds_before_limbs", lambda _: 0)
    monkeypatch.setattr(
        counting, "batches", lambda plan, *rest: plans.append(plan) or batches(plan, *rest)
    )
    return plans


@pytest.mark.parametrize(("topology", "searches"), [("biblock", 2), ("monoblock", 1)])
def test_the_switch_counts_nothing_twice(searches_started, topology, searches):
    bounds = bib.Bounds.from_seed(NICOTINE, slack=2, cutoff=2, topology=topology)
    assert bib.count_graphs(bounds) == count_with(plan_of(bounds))
    assert len(searches_started) == searches


def test_shares_do_not_switch(searches_started):
    shares = [bib.count_graphs(LOOSE, part=(index, 2)) for index in (1, 2)]
    assert sum(shares) == count_with(plan_of(LOOSE))
    assert len(searches_started) == 2
