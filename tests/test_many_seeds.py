import gzip
from pathlib import Path

import pandas as pd
import pytest
from rdkit import Chem
from support import canonical, command

import rdkit_bib2aug as bib

SEEDS = {"ethanol": "CCO", "nicotine": canonical("CN1CCCC1c1cccnc1")}
CLEAN = "name,smiles\n" + "".join(f"{name},{smiles}\n" for name, smiles in SEEDS.items())
SMI = "".join(f"{smiles} {name}\n" for name, smiles in SEEDS.items())


def molblock(name):
    mol = Chem.AddHs(Chem.MolFromSmiles(SEEDS[name]))
    mol.SetProp("_Name", name)
    return Chem.MolToMolBlock(mol)


SDF = "".join(f"{molblock(name)}> <note>\nx\n\n$$$$\n" for name in SEEDS)


def read(source):
    found = bib.generate_many(source, slack=0)
    return {row["seed"]: row["smiles"] for row in found.rows()}, found.errors


FILES = {
    "clean.csv": CLEAN.encode(),
    "mark.csv": CLEAN.encode("utf-8-sig"),
    "utf16.tsv": CLEAN.replace(",", "\t").encode("utf-16"),
    "unmarked utf16.csv": CLEAN.encode("utf-16-le"),
    "crlf.csv": CLEAN.replace("\n", "\r\n").encode(),
    "cr.csv": CLEAN.replace("\n", "\r").encode(),
    "semicolons.csv": ("sep=;\n" + CLEAN.replace(",", ";")).encode(),
    "header case.csv": CLEAN.replace("name,smiles", ' Name ,"Canonical SMILES"').encode(),
    "title.csv": ("SMILES of my seeds,\n\n" + CLEAN).encode(),
    "blank rows.csv": CLEAN.replace("\n", "\n,\n\n").encode(),
    "joined.csv": CLEAN.replace("nicotine", "name,smiles\nnicotine").encode(),
    "no header.csv": CLEAN.partition("\n")[2].encode(),
    "cids.csv": b"Name,PubChem CID\nethanol,702\nnicotine,942.0\n",
    "decimal commas.csv": b"name;cid\nethanol;702,0\nnicotine;942,00\n",
    "plain.smi": SMI.encode(),
    "header.smi": ("# seeds\nSMILES Name\n" + SMI).encode(),
    "packed.smi.gz": gzip.compress(SMI.encode()),
    "records.sdf": SDF.encode(),
    "crlf.sdf.gz": gzip.compress(("\n" + SDF).replace("\n", "\r\n").encode("utf-8-sig")),
}


@pytest.mark.parametrize("name", FILES)
def test_files_as_people_save_them(name):
    Path(name).write_bytes(FILES[name])
    assert read(name) == (SEEDS, [])


def test_a_molfile_a_frame_and_a_list():
    Path("one.mol").write_text(molblock("ethanol"))
    assert read(Path("one.mol")) == ({"ethanol": "CCO"}, [])
    assert read(pd.DataFrame({"Name": [*SEEDS, None], "CID": [702, 942, None]})) == (SEEDS, [])
    assert read(["CCO", 942])[0] == {"CCO": "CCO", "CID 942": SEEDS["nicotine"]}


def test_bad_rows_are_reported_by_line_and_the_rest_go_on():
    rows = 'a,C1C\nb,\n"c,CC.O\n1,2-d,CC\ne,999999\nnicotine'
    Path("in.csv").write_text(CLEAN.replace("nicotine", rows))
    found, errors = read("in.csv")
    assert found == SEEDS
    assert [error.place for error in errors] == [f"line {number}" for number in range(3, 8)]
    for error, cause in zip(
        errors, ("SMILES", "no structure", "salt", "quotes", "CID"), strict=True
    ):
        assert cause in error.cause


def test_an_ambiguous_cid_is_not_guessed():
    Path("in.csv").write_text("cid;name\n702.000;a\n7.02E+02;b\n")
    assert [error.cause.endswith("plain digits") for error in read("in.csv")[1]] == [True, True]


def test_a_record_that_is_cut_short():
    Path("in.sdf").write_text(SDF[:-600])
    found, errors = read("in.sdf")
    assert (list(found), len(errors)) == (["ethanol"], 1)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\n", "no compounds"),
        (b"PK\3\4\0\0", "not text"),
        (gzip.compress(b"CC", mtime=0)[:-4], "gzip"),
    ],
)
def test_unreadable_files(data, cause):
    Path("in.csv").write_bytes(data)
    with pytest.raises(bib.Bib2AugError, match=cause):
        bib.generate_many("in.csv")


def test_a_bad_option_fails_once():
    with pytest.raises(bib.Bib2AugError, match="slack"):
        bib.generate_many(["CC"], slack=-1)


def test_the_command_reads_stdin():
    done = command("generate", "--seeds", "-", "--slack", 0, input="C1C\n" + SMI)
    assert done.stdout == SMI.replace(" ", "\t")
    assert done.returncode == 2
    assert "line 1" in done.stderr
    assert command("nearest", "--seeds", "-", "-n", 1, input=SMI).stdout.startswith(
        "COC\t4\tethanol"
    )
    assert '"N": [0, 2]' in command("bounds", "--seeds", "-", input=SMI).stdout
