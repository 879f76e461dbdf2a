import json
import pickle
from pathlib import Path

import pytest
from support import NICOTINE, canonical

import rdkit_bib2aug as bib
from rdkit_bib2aug import Bounds


def molecules(bounds):
    return set(bib.generate(bounds).smiles())


def test_bounds_of_a_seed():
    bounds = Bounds.from_seed("CC=O", max_length=2, slack=1)
    assert dict(bounds.atoms) == {"C": (2, 2), "O": (1, 1)}
    assert dict(bounds.paths) == {"C-C": (1, 3), "C=O": (0, 2), "C-C=O": (0, 2)}
    assert (bounds.topology, bounds.max_bond_order, bounds.cutoff) == ("acyclic", 2, 2)
    assert Bounds.from_seed("CC=O", max_length=5, unlisted="ban-long").cutoff == 3
    assert bounds.to_frame().to_numpy().tolist()[1:3] == [["O", 0, 1, 1], ["C-C", 1, 1, 3]]


def test_same_formula():
    free, fixed = (Bounds.from_seed(NICOTINE, slack=2, same_formula=same) for same in (False, True))
    expected = {graph for graph in bib.iter_graphs(free) if graph.hydrogens == 14}
    assert set(bib.iter_graphs(fixed)) == expected
    assert fixed.formula == "C10H14N2"


def test_with_paths_copies_and_reads_every_spelling():
    plain = Bounds.from_formula("C2NO", topology=0)
    changed = plain.with_paths({"O2C1N": (1, 2), "O-N": 0})
    assert not plain.paths
    assert changed == plain.with_paths({"N-C=O": [1, 2], "N1O": (0, 0)})
    assert molecules(changed) == {"CC(N)=O", "CNC=O", "C=NC=O"}
    assert changed.with_paths({"N-O": (0, None)}).paths["N-O"] == (0, None)
    with pytest.raises(AttributeError, match="immutable"):
        plain.cutoff = 3


@pytest.mark.parametrize("paths", [{"C-C": 3}, {"C-Br": 1}, {"C#O": 1}, {"C-C": (10**30, None)}])
def test_bounds_that_nothing_meets_are_valid(paths):
    assert bib.count_graphs(Bounds.from_formula("C6O").with_paths(paths)) == 0


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("C0H2O", ["O"]),
        ("CH4", ["C"]),
        ("C2", ["CC", "C=C", "C#C"]),
        ("CH3CH2OH", ["CCO", "COC"]),
        ("C1-2H4-6O0-1", ["C", "CC", "C=C", "CO", "CCO", "COC", "C=CO", "CC=O", "C1CO1"]),
        ("H3[O+]", ["[OH3+]"]),
    ],
)
def test_small_formulas(formula, expected):
    assert molecules(Bounds.from_formula(formula, topology="any")) == set(map(canonical, expected))


def test_a_range_is_the_sum_of_its_formulas():
    def count(formula):
        return bib.count_graphs(Bounds.from_formula(formula, topology="1-2"))

    parts = [f"C{c}N{n}O{o}" for c in (4, 5) for n in (1, 2) for o in (0, 1)]
    assert count("C4-5N1-2O0-1") == sum(map(count, parts))


def test_atom_slack_reaches_homologues():
    assert {"CCCO", "CCCCCO"} < molecules(Bounds.from_seed("CCCCO", slack=2, atom_slack=1))


def test_envelope_contains_every_seed():
    series = ["Cc1ccccc1O", "NCc1ccncc1", "OC1CC1C1CC1", "CCN"]
    bounds = Bounds.from_seeds(series, slack=0, max_length=4)
    assert bounds.topology == ("acyclic", "monocyclic", "biblock")
    assert set(map(bib.to_graph, series)) <= set(bib.iter_graphs(bounds))


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("3", 3),
        (2, ("biblock", "monoblock")),
        ("monoblock, biblock", ("biblock", "monoblock")),
        ("0-1", ("acyclic", "monocyclic")),
        (range(3, 5), (3, 4)),
        ({"Acyclic", 4}, ("acyclic", 4)),
    ],
)
def test_topology_spellings(given, expected):
    assert Bounds.from_formula("C6", topology=given).topology == expected


def test_any_topology_around_a_seed_is_capped_by_its_bonds():
    any_rings = Bounds.from_seed("CCCCCCCCCCCC1CC1", topology="any", slack=0)
    assert any_rings.ring_classes == ("acyclic", "monocyclic")


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Bounds.from_formula("C6Xx"), "unknown element 'Xx'"),
        (lambda: Bounds.from_formula("c6"), "cannot read the formula"),
        (lambda: Bounds.from_formula(""), "cannot read the formula"),
        (lambda: Bounds.from_formula("H2"), "no heavy atom"),
        (lambda: Bounds.from_formula("C9-8"), "backwards"),
        (lambda: Bounds.from_formula("C60-65"), "limit is 64"),
        (lambda: Bounds.from_formula("CFe"), r"\[Fev2\]"),
        (lambda: Bounds.from_formula("C20", topology="any"), "21 rings"),
        (lambda: Bounds.from_formula("C20", topology=9), "limit is 8"),
        (lambda: Bounds.from_formula("C6", topology="spiro"), "unknown topology"),
        (lambda: Bounds.from_formula("C6", topology=[]), "empty"),
        (lambda: Bounds.from_formula("C6", max_bond_order=4), "1 to 3"),
        (lambda: Bounds.from_seed("CC", slack=-1), "slack"),
        (lambda: Bounds.from_seed("CC", max_length=2.5), "max_length"),
        (lambda: Bounds.from_seed("CC", unlisted="ban"), "ban-short"),
        (lambda: Bounds.from_seed("CC", kekule="first"), "canonical"),
        (lambda: Bounds.from_seeds("CC"), "list of seeds"),
        (lambda: Bounds.from_seeds([]), "empty"),
        (lambda: Bounds({"C": 6}, {"C-C": -1}), "negative"),
        (lambda: Bounds({"C": 6}, {"C-C": (4, 2)}), "contradict"),
        (lambda: Bounds({"C": 6}, {"C-N": 1, "N-C": 2}), "contradict"),
        (lambda: Bounds({"C": 6}, {"c:c": 1}), "cannot read the path"),
        (lambda: Bounds({"C": 6}, {"C-H": 1}), "hydrogens"),
        (lambda: Bounds({"C": 6}, {"C-C": 1.5}), "whole number"),
        (lambda: Bounds({"C": (1, None)}), "upper bound"),
        (lambda: bib.generate(Bounds({"C": 6}), slack=2), "only be given with a seed"),
        (lambda: bib.generate("CC", slak=2), "slak"),
    ],
)
def test_bad_bounds(make, cause):
    with pytest.raises(bib.Bib2AugError, match=cause):
        make()


EXAMPLE = Bounds.from_seed("[O-][N+](=O)c1ccccc1", same_formula=True, topology="1-3").with_paths(
    {"C-C": (2, None)}
)


def test_saving_and_pickling():
    EXAMPLE.save("bounds.json")
    assert Bounds.load("bounds.json") == pickle.loads(pickle.dumps(EXAMPLE)) == EXAMPLE
    assert '    "C-C": [2, null],' in Path("bounds.json").read_text().splitlines()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
def test_loading_what_an_editor_saved(encoding):
    Path("bounds.json").write_text(
        EXAMPLE.to_json().replace("[2,", "[2.0,"), encoding=encoding, newline="\r\n"
    )
    assert Bounds.load("bounds.json") == EXAMPLE


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("\n}\n", "", "not valid JSON at line"),
        ('"version": 1', '"version": 2', "version is 2"),
        ('"format"', '"form"', "not a bounds file"),
        ('"cutoff"', '"cutof"', "unknown key 'cutof'"),
        ('"cutoff": 3,', "", "missing"),
        ('"C=C"', '"C-C"', "2 times"),
        ("[2, null]", '"2"', "whole number"),
        ('"seeds": [', '"seeds": ["942", ', "SMILES"),
    ],
)
def test_damaged_files(old, new, cause):
    Path("bounds.json").write_text(EXAMPLE.to_json().replace(old, new))
    with pytest.raises(bib.Bib2AugError, match=f"bounds.json.*{cause}"):
        Bounds.load("bounds.json")


@pytest.mark.parametrize("value", [None, 1.5, "x", [], [[]], {"x": {}}, True])
def test_no_value_in_a_file_gives_a_raw_exception(value):
    fields = json.loads(EXAMPLE.to_json())
    refused = 0
    for key in fields:
        Path("bounds.json").write_text(json.dumps({**fields, key: value}))
        try:
            Bounds.load("bounds.json")
        except bib.Bib2AugError:
            refused += 1
    assert refused >= len(fields) - 1
