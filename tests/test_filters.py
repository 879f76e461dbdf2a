import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rdkit import Chem
from support import NICOTINE, PATH_CASES, canonical, case_bounds

import rdkit_bib2aug as bib
from rdkit_bib2aug import Bounds, _core
from rdkit_bib2aug.filters import plausibility
from rdkit_bib2aug.filters.selection import Selection
from rdkit_bib2aug.results.sieve import selective_plan

PATTERNS = """
    C=O [#6]=O c=O C#N C=C C=C-C=C cc c:c-C c1ccccc1 c1ccncc1 C(=O)N C1CC1 [OH] O [#8] [#7] n N Cl
    [#8][#8] OO [#7]~[#8] [#6][#7] [#6]-[#7] [#6]=[#7] [#6]~[#8]~[#6] CO cO CN(C)C C#C [N,O]C [!C]
    [$(C=O)]N C@C C!@C [#6;R]=[#6] [C;!$(C=O)]O C.O O.O [CH3] [#6]~[#6]#[#7] [#6]=,:[#6] C/C=C/C
""".split()  # noqa: SIM905
CASES = [case for case in PATH_CASES if 20 < int(case["graphs"]) < 1200]


def afterwards(bounds, require=(), forbid=(), ring_sizes=None):
    def passes(mol):
        def has(smarts):
            return mol.HasSubstructMatch(Chem.MolFromSmarts(smarts))

        sizes = {len(ring) for ring in mol.GetRingInfo().AtomRings()}
        return (
            all(map(has, require)) and not any(map(has, forbid)) and sizes <= (ring_sizes or sizes)
        )

    return sorted(Chem.MolToSmiles(mol) for mol in bib.generate(bounds) if passes(mol))


@settings(max_examples=150)
@given(
    st.sampled_from(CASES),
    st.lists(st.sampled_from(PATTERNS), max_size=2),
    st.lists(st.sampled_from(PATTERNS), max_size=2),
    st.none() | st.sets(st.integers(3, 8), min_size=1),
)
def test_filters_equal_filtering_afterwards(case, require, forbid, ring_sizes):
    bounds, filters = case_bounds(case), {"require": require, "forbid": forbid}
    found = bib.generate(bounds, ring_sizes=ring_sizes, **filters)
    assert sorted(found.smiles()) == afterwards(bounds, ring_sizes=ring_sizes, **filters)


@pytest.mark.parametrize("formula", ["C3-4H2-4N0-1O0-2", "C2[Pv5]O2"])
@pytest.mark.parametrize("pattern", PATTERNS)
def test_each_pattern_on_small_heteroaromatics(pattern, formula):
    bounds = Bounds.from_formula(formula, topology="0-1", max_bond_order=2 + (pattern == "C#N"))
    bounds = bounds.with_paths({"C=C=C": 0, "C=C=N": 0, "C=C=O": 0})
    for filters in ({"require": [pattern]}, {"forbid": [pattern]}):
        assert sorted(bib.generate(bounds, **filters).smiles()) == afterwards(bounds, **filters)


@pytest.mark.parametrize("sizes", [{3}, {4, 5}, {3, 6}, {5, 6, 7}])
def test_ring_sizes_in_cages(sizes):
    bounds = Bounds.from_formula("C8", topology="0-5", max_bond_order=1)
    found = bib.generate(bounds, ring_sizes=sizes)
    assert sorted(found.smiles()) == afterwards(bounds, ring_sizes=sizes)


@pytest.mark.parametrize(
    "filters",
    [{"ring_sizes": "5-6"}, {"require": "C(=O)N"}, {"forbid": "C#N"}, {"plausible": True}],
)
def test_filters_prune_the_search(filters):
    bounds = Bounds.from_formula("C5NO2", topology=1)

    def graphs(selection):
        search = _core.Search(selective_plan(bounds, selection), _core.Format.COUNT)
        return search.run(([], []), 1e6, 1).graphs

    assert graphs(Selection.checked(**filters)) < graphs(Selection())


IMPLAUSIBLE = {
    "bridgehead double bond": "C1=C2CCC(C1)C2",
    "small-ring alkyne": "C1#CCCCC1",
    "small-ring allene": "C1=C=CCCC1",
    "cumulene or ketene": "CC=C=O",
    "double bond in a three-ring": "CC1=NC1",
    "cyclobutadiene": "C1=CC=C1",
    "peroxide": "COOC",
    "halogen on N or O": "CNCl",
    "chain of three N or O": "CNNO",
    "enol": "CC=CO",
    "ynol or ynamine": "CC#CN",
    "gem-diol or the like": "CC(O)O",
}


@pytest.mark.parametrize("rule", plausibility.RULES)
def test_each_rule_rejects_its_feature_unless_the_seed_has_it(rule):
    smiles = canonical(IMPLAUSIBLE[rule])
    of_seed = Bounds.from_seed(smiles, slack=0)
    assert smiles in bib.generate(of_seed, plausible=True).smiles()
    assert smiles not in bib.generate(of_seed.replace(seeds=()), plausible=True).smiles()


@pytest.mark.parametrize(
    "smiles",
    ["C1=CC2CCC1C2", "C1CCC2=C(C1)CCCC2", "c1ccc2c(c1)CC2", "C1#CCCCCCC1", "C[N+](=O)[O-]"],
)
def test_known_stable_compounds_are_plausible(smiles):
    assert plausibility.rules_for([smiles]) == plausibility.RULES


def test_stereoisomers():
    found = bib.generate("CC(O)C(O)C", max_length=5, slack=0, stereoisomers=True)
    expected = ["C[C@H](O)[C@H](C)O", "C[C@@H](O)[C@@H](C)O", "C[C@H](O)[C@@H](C)O"]
    assert sorted(found.smiles()) == sorted(map(canonical, expected))
    assert [Chem.MolToSmiles(mol) for mol in found] == list(found.smiles())
    assert len(list(bib.generate("OC" + "C(O)" * 25 + "C", stereoisomers=True, limit=5))) == 5


@pytest.mark.parametrize(
    "filters",
    [{"require": "C("}, {"forbid": [""]}, {"require": 3}, {"ring_sizes": 2}, {"ring_sizes": "6-5"}],
)
def test_bad_filters(filters):
    with pytest.raises(bib.Bib2AugError):
        bib.generate(NICOTINE, **filters)
