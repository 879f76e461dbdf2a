import pickle
from pathlib import Path

import pandas as pd
import pytest
from rdkit import Chem
from support import BARREN, ENDLESS, NICOTINE

import rdkit_bib2aug as bib
from rdkit_bib2aug.results import candidates
from rdkit_bib2aug.views import gallery
from rdkit_bib2aug.views.drawing import differences

HOSTILE = '"><script>alert(1)</script>$$$$'


def test_results_display_without_an_endless_search(monkeypatch):
    found = bib.generate(ENDLESS)
    assert found._repr_html_().count("<svg") == 12
    assert found.status == "running"
    monkeypatch.setattr(candidates, "PREVIEW_SECONDS", 0.1)
    assert "there may be more" in bib.generate(BARREN)._repr_html_()


def test_bounds_display_their_paths():
    page = bib.Bounds.from_seed(NICOTINE)._repr_html_()
    assert "<code>C-N=C</code>" in page
    assert "<svg" in page


def test_differences_from_the_seed():
    assert differences(*map(Chem.MolFromSmiles, ("CCCN", "CCCO"))) == ([3], [2])
    assert differences(*map(Chem.MolFromSmiles, ("CCO", "OCC"))) == ([], [])


def test_the_frame_has_descriptors_and_draws_its_mols():
    frame = bib.generate(NICOTINE).to_frame()
    seed = frame.iloc[0]
    assert (seed["formula"], seed["similarity"], seed["mol_weight"]) == ("C10H14N2", 1, 162.24)
    assert frame["similarity"][1:].max() < 1
    assert frame.sort_values("logp").head(3)._repr_html_().count("<svg") == 3
    assert list(pickle.loads(pickle.dumps(frame))["smiles"]) == list(frame["smiles"])


def test_names_stay_text():
    found = bib.generate_many(pd.DataFrame({"smiles": ["CCO", "CCN"], "name": [HOSTILE, "=1+1"]}))
    for name in ("out.html", "out.csv", "out.sdf", "out.parquet"):
        found.write(name)
    for page in (Path("out.html").read_text(), found._repr_html_(), found.to_frame()._repr_html_()):
        assert "<script>alert" not in page
    assert list(pd.read_csv("out.csv")["seed"]) == [HOSTILE, "'=1+1"]
    assert list(pd.read_parquet("out.parquet")["seed"]) == [HOSTILE, "=1+1"]
    assert len(Chem.SDMolSupplier("out.sdf")) == 2


def test_the_gallery_is_self_contained_and_never_cut_short(monkeypatch):
    bib.generate(NICOTINE).write("out.html")
    page = Path("out.html").read_text()
    assert page.count("<figure") == 17
    assert " src=" not in page
    assert " href=" not in page
    monkeypatch.setattr(gallery, "MAX_MOLECULES", 16)
    with pytest.raises(bib.Bib2AugError, match="at most"):
        bib.generate(NICOTINE).write("out.html")
    assert Path("out.html").read_text() == page
