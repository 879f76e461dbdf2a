import pickle

import pytest
from rdkit import Chem
from support import NICOTINE, canonical, table

import rdkit_bib2aug as bib

KNOWN = [row for row in table("known_compounds.csv") if "." not in row["smiles"]]


def flat(smiles):
    return Chem.MolToSmiles(Chem.MolFromSmiles(smiles), isomericSmiles=False)


@pytest.mark.parametrize("row", KNOWN, ids=lambda row: row["name"])
def test_known_compound_is_its_own_first_candidate_however_it_is_spelled(row):
    bounds = bib.Bounds.from_seed(int(row["cid"]), max_length=7, slack=0)
    assert list(bib.generate(bounds, limit=1).smiles()) == [canonical(flat(row["smiles"]))]
    loose = bib.generate(int(row["cid"]), kekule="all", slack=2)
    assert next(loose.smiles()) == canonical(flat(row["smiles"]))
    mol = Chem.MolFromSmiles(row["smiles"])
    for kekule in (False, True):
        for spelling in Chem.MolToRandomSmilesVect(mol, 3, randomSeed=1, kekuleSmiles=kekule):
            assert bib.Bounds.from_seed(spelling, max_length=7, slack=0) == bounds


@pytest.mark.parametrize(
    "smiles",
    [
        "O",
        "[NH4+]",
        "[He]",
        "[Na+]",
        "ClCl",
        "[C-]#[O+]",
        "C[N+](=O)[O-]",
        "CS(=O)(=O)N",
        "C[SH](=O)=O",
        "OP(=O)(O)O",
        "F[S](F)(F)(F)(F)F",
        "C[Hg]C",
        "CC[Pb](CC)(CC)CC",
        "C[SiH2]B(O)O",
        "c1cc[se]c1",
        "C[n+]1ccccc1",
        "[O-][Cl+3]([O-])([O-])O",
        "c1ccc2cccc2cc1",
    ],
)
def test_any_element_charge_and_valence(smiles):
    graph = bib.to_graph(smiles)
    assert Chem.MolToSmiles(bib.to_mol(graph)) == canonical(smiles)
    assert pickle.loads(pickle.dumps(graph)) == graph
    assert next(bib.generate(smiles, slack=0).smiles()) == canonical(smiles)


def test_every_kind_of_seed_gives_the_same_bounds():
    mol = Chem.MolFromSmiles(NICOTINE)
    seeds = [mol, Chem.AddHs(mol), Chem.MolToInchi(mol), 942, "942", 89594, f" {NICOTINE}\n"]
    seeds.append("[2H]C([2H])([2H])N1CCC[C@H]1c1ccc[n:7][13cH]1")
    assert len({bib.Bounds.from_seed(seed) for seed in seeds}) == 1


def test_the_callers_mol_is_not_changed():
    mol = Chem.MolFromSmiles("C[C@H](O)c1ccccc1")
    before = mol.ToBinary()
    list(bib.generate(mol))
    assert mol.ToBinary() == before


def test_kekule_policies():
    forms = ["CC1=C(C)C=CC=C1", "CC1=CC=CC=C1C"]
    given = [bib.Bounds.from_seed(form, slack=0, kekule="as-given") for form in forms]
    assert given[0] != given[1]
    assert {bib.Bounds.from_seed(form, slack=0) for form in forms} < set(given)
    spanning = bib.Bounds.from_seed(forms[0], slack=0, kekule="all")
    assert {bib.to_graph(f, kekule="as-given") for f in forms} <= set(bib.iter_graphs(spanning))


def test_as_given_keeps_the_bonds_of_a_kekulized_mol():
    for form in ("CC1=C(C)C=CC=C1", "CC1=CC=CC=C1C"):
        mol = Chem.MolFromSmiles(form, sanitize=False)
        block = Chem.MolFromMolBlock(Chem.MolToMolBlock(mol, kekulize=False), sanitize=False)
        assert bib.to_graph(block, kekule="as-given") == bib.to_graph(form, kekule="as-given")


def test_the_canonical_form_is_part_of_the_contract():
    assert bib.to_graph(942) == bib.to_graph(NICOTINE, kekule="as-given")


def test_frequencies_count_from_each_end():
    assert bib.path_frequencies("CCN", max_length=1) == {
        "C": 2,
        "N": 1,
        "C-C": 2,
        "C-N": 1,
        "N-C": 1,
    }
    assert bib.path_frequencies("C1CC1", max_length=9) == {"C": 3, "C-C": 6, "C-C-C": 6}
    assert {"[N+]-[O-]", "[Sv6]=O"} <= bib.path_frequencies("[O-][N+](=O)CS(C)(=O)=O").keys()


def test_largest_fragment():
    salt = bib.Bounds.from_seed("[Na+].CC(=O)[O-]", largest_fragment=True)
    assert salt == bib.Bounds.from_seed("CC(=O)[O-]")


@pytest.mark.parametrize(
    ("seed", "cause"),
    [
        ("", "empty"),
        (Chem.Mol(), "empty"),
        ("[H][H]", "no heavy atom"),
        ("C1CC", "not a valid SMILES"),
        ("CC O", "space"),
        ("CCé", "not a valid SMILES"),
        ("nicotine", "CID 942"),
        ("c1cccc1", "kekulize"),
        ("C(C)(C)(C)(C)C", "valence"),
        ("CC(=O)[O-].[Na+]", r"\[Na\+\].*largest_fragment"),
        ("C[CH2]", "radical"),
        ("*CC", "dummy"),
        ("N->[Pt]", "dative"),
        ("C$C", "quadruple"),
        (Chem.MolFromSmarts("[C,N]O"), "query|dummy"),
        ("InChI=1S/x", "InChI"),
        ("C" * 65, "limit is 64"),
        ("C" * 5000, "limit is 64"),
        ("C1CC1" * 9, "limit is 8"),
        (0, "not a PubChem CID"),
        (None, "a seed is"),
        (True, "a seed is"),
    ],
    ids=lambda value: str(value)[:20] if isinstance(value, str) else type(value).__name__,
)
def test_bad_seeds(seed, cause, capfd):
    with pytest.raises(bib.Bib2AugError, match=cause) as caught:
        bib.generate(seed)
    assert "\n" not in str(caught.value)
    assert capfd.readouterr().err == ""


def test_the_largest_seed_allowed():
    assert list(bib.generate("C" * 64, slack=0).smiles()) == ["C" * 64]


def test_too_many_paths_are_refused():
    cage = "C1(N2)C(O3)C(S4)C(N5)C(O6)C(S7)C(N8)C1C(O)C8NC7C(F)C6OC5C(Cl)C4SC3C(Br)C2"
    with pytest.raises(bib.Bib2AugError, match="lower max_length"):
        bib.Bounds.from_seed(cage, max_length=40)


@pytest.mark.parametrize(
    ("atoms", "bonds"),
    [
        ([], []),
        ("CC", []),
        ("CC", [(0, 2, 1)]),
        ("CF", [(0, 1, 2)]),
        ("CC", [(0, 1, 1), (1, 0, 1)]),
    ],
)
def test_bad_graphs(atoms, bonds):
    with pytest.raises(bib.Bib2AugError):
        bib.ChemicalGraph(atoms, bonds)


def test_a_dendrimer_is_assembled_but_too_symmetric_to_grow():
    arm = "C(C(C)(C)C)(C(C)(C)C)C(C)(C)C"
    seed = f"C({arm})({arm})({arm}){arm}"
    found = list(bib.iter_graphs(seed, slack=0))
    assert found[0] == bib.to_graph(seed)
    assert len(set(found)) == len(found)
    with pytest.raises(bib.Bib2AugError, match="symmetries"):
        list(bib.generate(seed, max_length=2, slack=0, threads=1))
