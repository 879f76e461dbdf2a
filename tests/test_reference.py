import json

import pytest
from support import PATH_CASES, ROOT, by_seed, canonical, case_bounds, count_with, table

import rdkit_bib2aug as bib
from rdkit_bib2aug.search.plan import make_plan

SEEDS = by_seed(PATH_CASES)
MOLECULES = json.loads((ROOT / "data/reference/molecules.json").read_text())
DRUGS = by_seed(case for case in table("reference/drug_cases.csv") if case["graphs"])


@pytest.mark.parametrize("seed", SEEDS)
def test_path_cases(seed):
    for case in SEEDS[seed]:
        bounds = case_bounds(case)
        assert str(bounds.topology) == case["topology"]
        plan = make_plan(bounds, seed_first=False)
        counts = {count_with(each) for each in (plan, plan.by_limbs()) if each}
        assert counts == {bib.count_graphs(bounds)} == {int(case["graphs"])}, case["case"]
        if case["molecules"]:
            found = list(bib.generate(bounds, threads=1).smiles())
            assert len(found) == len(set(found)) == int(case["molecules"]), case["case"]
        if case["case"] in MOLECULES:
            assert set(found) == set(map(canonical, MOLECULES[case["case"]])), case["case"]


@pytest.mark.parametrize("seed", DRUGS)
def test_drug_cases(seed):
    for case in DRUGS[seed]:
        # The one counted case that takes many seconds is left to the benchmarks.
        if case["case"] != "cid100930150/A-N4-L4-s1":
            assert bib.count_graphs(case_bounds(case)) == int(case["graphs"]), case["case"]


@pytest.mark.parametrize("row", table("reference/skeleton_counts.csv"), ids=lambda r: r["carbons"])
def test_skeleton_counts(row):
    for column in list(row)[1:]:
        topology = 3 if column == "three_rings" else column
        bounds = bib.Bounds.from_formula(f"C{row['carbons']}", topology=topology, max_bond_order=1)
        assert bib.count_graphs(bounds) == int(row[column]), column


@pytest.mark.parametrize(
    ("formula", "topology", "isomers"),
    [
        ("C2H5NO2", "any", 84),
        ("C6H6", "any", 217),
        ("C7H10", "any", 575),
        ("C6H12O2", "any", 1313),
        ("C6H6O", "any", 2237),
        ("C10H16", "any", 24938),
        ("C5H9N3", "any", 46125),
        ("C9H16N2O2", 2, 271_611_495),
        ("C9H11NO3", 2, 375_723_651),
        ("C9H10N2O2", 2, 968_298_857),
    ],
)
def test_isomer_counts(formula, topology, isomers):
    bounds = bib.Bounds.from_formula(formula, topology=topology)
    assert bib.count_graphs(bounds) == isomers
    if isomers < 10**5:
        assert len(set(bib.iter_graphs(bounds))) == isomers


@pytest.mark.parametrize(("carbons", "cubic_graphs"), [(4, 1), (6, 2), (8, 5), (10, 19), (12, 85)])
def test_cages_are_the_connected_cubic_graphs(carbons, cubic_graphs):
    cages = bib.Bounds({"N": carbons}, topology=carbons // 2 + 1, max_bond_order=1)
    assert bib.count_graphs(cages) == cubic_graphs


@pytest.mark.parametrize(
    "core",
    [
        "C12C3C4C1C5C2C3C45",  # cubane
        "C1C2CC3CC1CC(C2)C3",  # adamantane
        "C1C23CC12C3",  # [1.1.1]propellane
        "C1CC23CCC12CC3",  # [2.2.2]propellane
        "C1CC12CC23CC34CC4",  # a spiro chain
        "C1CC12C3(CC3)C24CC4",  # [3]rotane
        "CC(C)(C)C(C(C)(C)C)(C(C)(C)C)C(C)(C)C",
    ],
)
def test_symmetric_cores_and_their_aza_analogues_come_once(core):
    graph = bib.to_graph(core)
    assert list(bib.iter_graphs(core, max_length=4, slack=0)).count(graph) == 1
    if len(graph) > 10:
        return
    sites = [i for i, bonded in enumerate(graph.neighbours()) if len(bonded) < 4]
    analogues = {
        bib.ChemicalGraph(["N" if i in (a, b) else "C" for i in range(len(graph))], graph.bonds)
        for a in sites
        for b in sites
        if a < b
    }
    bounds = bib.Bounds.from_seeds(map(bib.to_mol, analogues), max_length=2, slack=0)
    found = list(bib.iter_graphs(bounds))
    assert len(found) == len(set(found))
    assert analogues <= set(found)
