from collections import Counter
from pathlib import Path

import pytest
from rdkit import Chem
from support import BARREN, ENDLESS, NICOTINE, PATH_CASES, canonical, case_bounds

import rdkit_bib2aug as bib
from rdkit_bib2aug import Bounds, _core
from rdkit_bib2aug.cli.main import main
from rdkit_bib2aug.search.plan import make_plan
from rdkit_bib2aug.workbench import sample as sampling
from rdkit_bib2aug.workbench.distance import distance, fingerprint
from rdkit_bib2aug.workbench.nearest import LADDER


def test_nearest_are_the_closest_within_the_bounds_it_names():
    found = bib.nearest(NICOTINE, 10, timeout=None)
    assert (len(found), found.status, found.exhaustive) == (10, "complete", True)
    assert found.bounds == Bounds.from_seed(NICOTINE, **found.settings)
    own = fingerprint(Chem.MolFromSmiles(NICOTINE))
    ranked = sorted(distance(fingerprint(mol), own) for mol in bib.generate(found.bounds))
    assert [int(mol.GetProp("distance")) for mol in found] == ranked[1:11]
    assert canonical(NICOTINE) not in found.smiles()


def test_nearest_on_a_drug_with_filters():
    found = bib.nearest(3386, 50, timeout=None, require="C(F)(F)F", ring_sizes=[5, 6])
    assert len(set(found.smiles())) == 50
    assert all(mol.HasSubstructMatch(Chem.MolFromSmarts("C(F)(F)F")) for mol in found)


def test_nearest_says_why_there_are_too_few():
    assert (len(found := bib.nearest("CCO", 5)), found.status) == (1, "complete")
    assert bib.nearest(NICOTINE, 5, timeout=0).status == "timeout"


def test_each_step_of_the_ladder_holds_the_one_before():
    found = set()
    for max_length, slack, cutoff in LADDER:
        wider = set(
            bib.iter_graphs("CC(=O)NC1CC1", max_length=max_length, slack=slack, cutoff=cutoff)
        )
        assert found <= wider
        found = wider


def test_distance_counts_paths():
    ethanol, ether = (fingerprint(Chem.MolFromSmiles(smiles)) for smiles in ("CCO", "COC"))
    assert distance(ethanol, ether) == 4  # C-C, C-O, C-C-O and C-O-C


def test_survey_marks_what_it_did_not_finish():
    small = bib.survey(NICOTINE, max_length=[3], slack=[0, 1], timeout=600).to_frame()
    assert small[["graphs", "kind"]].to_numpy().tolist() == [[1, "exact"], [17, "exact"]]
    large = bib.survey(3386, max_length=1, slack=3, timeout=0.2)
    assert large.cells[0].kind != "exact"
    assert str(large.cells[0])[0] in "~≥"


@pytest.mark.parametrize(
    "case", [c for c in PATH_CASES if int(c["graphs"]) > 10_000][::4], ids=lambda case: case["case"]
)
def test_descents_estimate_the_count(case):
    search = _core.Search(make_plan(case_bounds(case)), _core.Format.COUNT)
    mean = sum(search.descend(1000, seed).graphs for seed in range(4)) / 4
    assert 0.5 < mean / int(case["graphs"]) < 2


def test_estimate():
    exact = bib.estimate(NICOTINE, timeout=600)
    assert (exact.exact, exact.graphs, exact.low, exact.high) == (True, 17, 17, 17)
    rough = bib.estimate(ENDLESS, timeout=0.3)
    assert not rough.exact
    assert rough.low <= rough.graphs <= rough.high
    assert rough.graphs > 1e12
    assert "years" in repr(rough)
    assert "at least 0" in repr(bib.estimate(BARREN, timeout=0.2))


def test_sample_is_uniform_over_molecules():
    # Some of these molecules have two Kekulé graphs, and must not come twice as often.
    bounds = Bounds.from_seed("N#Cc1ccc(C#N)cc1", max_length=2, slack=0)
    molecules, draws = list(bib.generate(bounds).smiles()), 500
    assert (len(molecules), bib.count_graphs(bounds)) == (17, 18)
    seen = Counter(
        smiles
        for seed in range(draws)
        for smiles in bib.sample(bounds, 2, random_seed=seed).smiles()
    )
    expected = 2 * draws / len(molecules)
    chi_square = sum((seen[smiles] - expected) ** 2 / expected for smiles in molecules)
    assert chi_square < 32.0  # the 99th percentile at 16 degrees of freedom


def test_sample_is_repeatable_and_may_be_everything():
    first, again, other = (
        list(bib.sample(NICOTINE, 5, slack=2, random_seed=seed, threads=threads).smiles())
        for seed, threads in ((1, 1), (1, 2), (2, 1))
    )
    assert first == again != other
    whole = bib.sample(NICOTINE, 100)
    assert whole.uniform
    assert sorted(whole.smiles()) == sorted(bib.generate(NICOTINE).smiles())


def test_sample_passes_over_the_search_until_it_has_enough(monkeypatch):
    monkeypatch.setattr(sampling, "_FEWEST_LINES_KEPT", 10)
    options = {"slack": 2, "require": "c1ccncc1"}
    found = bib.sample(NICOTINE, 10, random_seed=0, timeout=600, **options)
    assert found.uniform
    assert len(set(found.smiles()) & set(bib.generate(NICOTINE, **options).smiles())) == 10


def test_a_large_space_is_sampled_by_descent_and_says_so():
    found = bib.sample(ENDLESS, 30, random_seed=1, timeout=3)
    assert not found.uniform
    assert "NOT uniform" in repr(found)
    assert bib.validate(found, ENDLESS)["valid"].sum() == 30


def test_explain_finds_a_smallest_conflict():
    paths = {"C=O": (1, None), "C-O-C": (2, None), "C-C": (2, 40), "C-N": (0, 5)}
    why = bib.explain(Bounds.from_formula("C6NO").with_paths(paths))
    assert why.fits is False
    assert set(why.reasons) == {"C=O at least 1", "C-O-C at least 2"}
    assert len(why.remedies) == 2


def test_explain_other_outcomes():
    odd = bib.explain(Bounds.from_formula("C6").with_paths({"C-C": 13}))
    assert "palindrome" in repr(odd)
    greedy = Bounds.from_seed(NICOTINE).with_paths({"C-N=C": (3, None)})
    assert bib.explain(greedy).reasons == ("C-N=C at least 3",)
    assert bib.explain(NICOTINE).fits is True
    assert bib.explain(BARREN, timeout=0.2).fits is None
    assert "valences" in bib.explain(Bounds.from_formula("F3")).summary
    assert bib.explain(NICOTINE, NICOTINE).fits is True
    assert "atom N: 1 is below the lower bound 2" in bib.explain(NICOTINE, "CN").reasons


def test_an_empty_result_points_to_explain(caplog, capsys):
    assert not list(bib.generate(Bounds.from_formula("C4")))
    assert "explain(" in caplog.text
    main(["generate", "--formula", "C4"])
    assert "bib2aug explain" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "printed"),
    [
        ("nearest 942 -n 3 --plausible", "CN1CCCC1c1ccncc1\t"),
        ("sample 942 -n 100 --ring-sizes 5-6", "CN1CCCC1c1cccnc1\n"),
        ("survey 942 --max-length 3 --slack 0 1 -o s.csv", "17"),
        ("survey 942 --max-length 3 --slack 1 -o s.html", "17"),
        ("estimate 942", "exactly 17 graphs"),
        ("explain --formula C4", "topology biblock"),
        ("explain 942 --mol CCO", "atom O"),
        ("count CCC(C)O --slack 0 --require CO --forbid C=O --stereoisomers", "2\n"),
    ],
)
def test_commands(arguments, printed, capsys):
    assert main(arguments.split()) == 0
    assert printed in capsys.readouterr().out
    assert all(printed in file.read_text() for file in Path().iterdir())
