import _thread
import gzip
import itertools
import threading
from pathlib import Path

import pandas as pd
import pytest
from rdkit import Chem
from support import BARREN, ENDLESS, NICOTINE, canonical

import rdkit_bib2aug as bib
from rdkit_bib2aug.results import sifting


def test_results_are_sanitized_and_every_pass_is_the_same():
    found = bib.generate(NICOTINE)
    assert found.status == "running"
    mols = list(found)
    assert found.status == "complete"
    assert [Chem.MolToSmiles(mol) for mol in mols] == list(found.smiles())
    assert Chem.MolToSmiles(mols[0]) == canonical(NICOTINE)
    assert mols[0].GetRingInfo().NumRings() == 2


@pytest.mark.parametrize(
    "bounds",
    [
        bib.Bounds.from_formula("C7H7N", topology="1-2"),
        bib.Bounds.from_formula("C8H4", topology="1-2"),  # arynes and cumulenes
        bib.Bounds.from_formula("C6H4N2", topology="monoblock"),
        bib.Bounds.from_seed("Cc1cccc2ccncc12", max_length=2, slack=1),
        bib.Bounds.from_seed("c1ccc2c(c1)ccc1ccccc12", max_length=3, slack=0, kekule="all"),
        bib.Bounds.from_seed("Cc1cccc[n+]1[O-]", max_length=2, slack=2, kekule="all"),
    ],
    ids=repr,
)
def test_one_molecule_for_each_canonical_smiles(bounds):
    of_graphs = [Chem.MolToSmiles(bib.to_mol(graph)) for graph in bib.iter_graphs(bounds)]
    assert len(set(of_graphs)) < len(of_graphs)
    assert sorted(bib.generate(bounds, threads=1).smiles()) == sorted(set(of_graphs))


@pytest.mark.parametrize(
    "bounds",
    [bib.Bounds.from_seed(NICOTINE, max_length=2, slack=2), bib.Bounds.from_formula("C7NO")],
    ids=repr,
)
def test_order_is_the_same_for_any_number_of_threads(bounds):
    def listed(threads):
        return [graph._packed for graph in bib.iter_graphs(bounds, threads=threads)]

    assert listed(1) == listed(2) == listed(7)


def test_worker_processes_keep_the_order(monkeypatch):
    monkeypatch.setattr(sifting, "_SECONDS_BEFORE_WORKERS", 0)
    alone, spread = (list(bib.generate(NICOTINE, slack=2, threads=n).smiles()) for n in (1, 2))
    assert alone == spread


@pytest.mark.parametrize("limit", [0, 1, 100])
def test_limit(limit):
    found = bib.generate(ENDLESS, limit=limit)
    assert len(list(found)) == limit
    assert found.status == "limit"


def test_a_second_pass_repeats_a_timed_out_one():
    found = bib.generate(ENDLESS, timeout=0.3)
    first = list(found.smiles())
    assert list(found.smiles()) == first
    assert found.status == found.to_frame().attrs["status"] == "timeout"


def test_a_search_that_finds_nothing_can_be_stopped():
    found = bib.generate(BARREN, timeout=0.1)
    assert (list(found), found.status) == ([], "timeout")
    with pytest.raises(bib.SearchTimeout):
        bib.count_graphs(BARREN, timeout=0.1)

    found = bib.generate(BARREN)
    threading.Timer(0.3, found.cancel).start()
    assert (list(found), found.status) == ([], "cancelled")

    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.3, _thread.interrupt_main).start()
        list(found)
    assert found.status == "cancelled"


def test_an_abandoned_pass_does_not_shorten_the_next():
    found = bib.generate(NICOTINE)
    assert len(list(itertools.islice(found, 2))) == 2
    assert found.status == "cancelled"
    assert len(list(found)) == 17


def test_unsanitizable_graphs_are_reported():
    bounds = bib.Bounds.from_formula("C[Ov3]0-1", topology=0)
    found = bib.generate(bounds)
    with pytest.warns(bib.RejectedGraphWarning, match="3 of the graphs"):
        assert list(found.smiles()) == ["C"]
    assert found.rejected_count == len(found.rejected) == 3


def test_rewritten_graphs_never_repeat_a_molecule():
    found = bib.generate(bib.Bounds.from_formula("C[Nv5]0-1[N+]0-1[O-]0-1O0-2", topology=0))
    with pytest.warns(bib.RejectedGraphWarning):
        smiles = list(found.smiles())
    assert len(smiles) == len(set(smiles))
    assert "C[N+](=O)[O-]" in smiles


@pytest.mark.parametrize("suffix", ["", ".gz"])
def test_files(suffix):
    found = bib.generate(NICOTINE)
    expected = list(found.smiles())
    opener = gzip.open if suffix else open
    for kind in ("smi", "csv", "sdf"):
        assert found.write(f"out.{kind}{suffix}") == len(expected)
    with opener(f"out.smi{suffix}", "rt") as file:
        assert file.read().split() == expected
    assert list(pd.read_csv(f"out.csv{suffix}")["smiles"]) == expected
    with opener(f"out.sdf{suffix}", "rb") as file:
        mols = list(Chem.ForwardSDMolSupplier(file))
    assert [Chem.MolToSmiles(mol) for mol in mols] == expected
    assert all(mol.GetConformer().GetPositions().std() > 0.5 for mol in mols)


def test_frame():
    frame = bib.generate(NICOTINE).to_frame()
    assert [Chem.MolToSmiles(mol) for mol in frame["mol"]] == list(frame["smiles"])
    assert list(bib.generate(NICOTINE, limit=0).to_frame().columns) == list(frame.columns)


def test_an_interrupted_write_keeps_the_old_file():
    Path("out.smi").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.3, _thread.interrupt_main).start()
        bib.generate(ENDLESS, threads=1).write("out.smi")
    assert {file.name: file.read_text() for file in Path().iterdir()} == {"out.smi": "old"}


@pytest.mark.parametrize(("name", "cause"), [("no/out.smi", "folder"), ("out.txt", ".sdf")])
def test_a_bad_output_fails_before_the_search(name, cause):
    with pytest.raises(bib.Bib2AugError, match=cause):
        bib.generate(BARREN).write(name)


@pytest.mark.parametrize("option", [{"limit": -1}, {"timeout": float("nan")}, {"threads": 0}])
def test_bad_options(option):
    with pytest.raises(bib.Bib2AugError, match=next(iter(option))):
        bib.generate("CC", **option)


@pytest.mark.parametrize(("formula", "rings"), [("C64", 8), ("C40H20", 4), ("C60H10N2O2", 2)])
def test_large_formulas_give_results_from_the_start(formula, rings):
    bounds = bib.Bounds.from_formula(formula, topology=rings)
    assert bib.validate(bib.generate(bounds, limit=3), bounds)["valid"].sum() == 3
