import io
from pathlib import Path

import pandas as pd
import pytest
from rdkit import Chem
from support import NICOTINE, PATH_CASES, case_bounds

import rdkit_bib2aug as bib
from rdkit_bib2aug import Bounds
from rdkit_bib2aug.cli.main import main


@pytest.mark.parametrize(
    "case",
    [c for c in PATH_CASES if 0 < int(c["graphs"]) < 300 and c["slack"] == "2"][::3],
    ids=lambda case: case["case"],
)
def test_what_the_search_finds_is_valid(case):
    bounds = case_bounds(case)
    report = bib.validate(bib.generate(bounds), bounds)
    assert report["valid"].sum() == len(report) == int(case["molecules"])


def test_screening_a_library_finds_what_the_search_finds():
    bounds = Bounds.from_seed("Oc1ccccc1C", max_length=2, slack=2, same_formula=True)
    library = bib.generate(Bounds.from_formula("C7H8O", topology=1, max_bond_order=2))
    report = bib.validate(library.smiles(), bounds)
    assert set(report["smiles"][report["valid"]]) == set(bib.generate(bounds).smiles())


ANY = Bounds.from_formula("C3-8O0-1", topology="0-2")


@pytest.mark.parametrize(
    ("molecule", "bounds", "check", "reason"),
    [
        ("C1CC2CC12", Bounds.from_formula("C5"), "topology", "monoblock, not biblock"),
        ("C1C2C3C1C23", ANY, "topology", "3 rings"),
        ("CC.CC", ANY, "topology", "2 fragments"),
        ("CC", ANY, "within_bounds", "atom C: 2 is below the lower bound 3"),
        ("CCCN", ANY, "within_bounds", "atom N: 1 is above the upper bound 0"),
        ("CCC[O-]", ANY, "within_bounds", "atom [O-]"),
        ("CCC", ANY.replace(hydrogens=6), "within_bounds", "hydrogens: 8 is above"),
        ("CC#C", ANY.replace(max_bond_order=2), "within_bounds", "bond order: 3"),
        ("CCC", ANY.with_paths({"C-O": 1}), "within_bounds", "path C-O: 0 is below"),
        ("CCC", ANY.with_paths({"C-C": (0, 3)}), "within_bounds", "path C-C: 4 is above"),
        ("CCC", ANY.replace(cutoff=1), "within_bounds", "path C-C: not listed"),
        ("CCC", ANY.replace(cutoff=1, unlisted="ban-long"), "within_bounds", "C-C-C: not listed"),
    ],
)
def test_each_failure_is_named(molecule, bounds, check, reason):
    row = bib.validate([molecule], bounds).iloc[0]
    assert {name for name in row.index[1:-1] if not row[name]} == {"valid", check}
    assert reason in row["reasons"]


def test_duplicates_in_any_spelling():
    report = bib.validate(["Cc1ccccc1C", "CCC", Chem.MolFromSmiles("CC1=C(C)C=CC=C1")], ANY)
    assert list(report["reasons"]) == ["", "", "duplicate of row 0"]


def test_what_is_no_molecule_is_a_row_too():
    report = bib.validate([None, "", "C1C", "CC O", "C(C)(C)(C)(C)C", float("nan")], ANY)
    assert not report["sanitizes"].any()
    assert "valence" in report["reasons"][4]


@pytest.mark.parametrize("form", ["CC1=C(C)C=CC=C1", "CC1=CC=CC=C1C"])
def test_any_kekule_form_will_do(form):
    bounds = Bounds.from_seed(form, slack=0, kekule="as-given")
    assert bib.validate(["Cc1ccccc1C"], bounds)["valid"].all()


def test_the_command(capsys):
    Path("in.smi").write_text(f"{NICOTINE} =cmd\n")
    assert main(["validate", "in.smi", "942"]) == 0
    assert ",'=cmd," in capsys.readouterr().out
    Path("in.smi").write_text(f"\n{NICOTINE}\nC1C\n{NICOTINE}\n")
    assert main(["validate", "in.smi", "942"]) == 1
    report = pd.read_csv(io.StringIO(capsys.readouterr().out))
    assert list(report["place"]) == ["line 2", "line 3", "line 4"]
    assert report["reasons"][2] == "duplicate of line 2"
