"""Between RDKit Mols and chemical graphs, with the choice of a Kekulé form."""

from rdkit import Chem, rdBase

from .. import _core
from ..errors import LimitError, SeedError, one_of, quoted, whole_number
from ..graphs.colour import Colour
from ..graphs.graph import ChemicalGraph
from ..graphs.paths import count_paths, reading_order
from .reading import KEEP_KEKULE, Seed, checked_fragment, parse_compound

KEKULE_POLICIES = ("canonical", "as-given", "all")
MAX_KEKULE_FORMS = 1024
_DECIDING_LENGTH = 8
_BOND_TYPES = {1: Chem.BondType.SINGLE, 2: Chem.BondType.DOUBLE, 3: Chem.BondType.TRIPLE}


def to_graph(
    mol: Seed, *, kekule: str = "canonical", largest_fragment: bool = False
) -> ChemicalGraph:
    """The chemical graph of a compound. Heavy atoms keep their order."""
    one_of("kekule", kekule, KEKULE_POLICIES[:2])
    return kekule_forms(mol, kekule, largest_fragment=largest_fragment)[0]


def to_mol(graph: ChemicalGraph) -> Chem.Mol:
    """A sanitized Mol with the graph's atoms in the graph's order."""
    if not isinstance(graph, ChemicalGraph):
        raise SeedError(f"expected a ChemicalGraph, not {quoted(graph)}")
    return _build_mol(graph, Chem.SANITIZE_ALL)


def path_frequencies(
    mol: Seed | ChemicalGraph,
    max_length: int = 3,
    *,
    kekule: str = "canonical",
    largest_fragment: bool = False,
) -> dict[str, int]:
    """How often each path of up to `max_length` bonds occurs, counted once from each end."""
    if not isinstance(mol, ChemicalGraph):
        mol = to_graph(mol, kekule=kekule, largest_fragment=largest_fragment)
    counts = count_paths(mol, whole_number("max_length", max_length))
    return {"".join(path): counts[path] for path in sorted(counts, key=reading_order)}


def kekule_smiles(graph: ChemicalGraph) -> str:
    """A SMILES with the graph's own bond orders, the same for all isomorphic graphs."""
    return str(Chem.MolToSmiles(_build_mol(graph.canonical(), KEEP_KEKULE), canonical=False))


def kekule_forms(seed: Seed, kekule: str, *, largest_fragment: bool = False) -> list[ChemicalGraph]:
    """The forms that a policy keeps, the preferred one first."""
    one_of("kekule", kekule, KEKULE_POLICIES)
    written = parse_compound(seed)
    aromatic = Chem.BondType.AROMATIC
    is_given = not any(bond.GetBondType() == aromatic for bond in written.GetBonds())
    if is_given:
        # A kekulized Mol may keep its aromatic flags, and RDKit would then kekulize it anew.
        for part in (*written.GetAtoms(), *written.GetBonds()):
            part.SetIsAromatic(False)
    mol = checked_fragment(written, largest_fragment=largest_fragment)
    heavy = [atom.GetIdx() for atom in mol.GetAtoms() if atom.GetAtomicNum() != 1]
    index = {atom: place for place, atom in enumerate(heavy)}
    graph = _read_graph(mol, index)
    if kekule == "as-given" and is_given:
        return [graph]
    Chem.SetAromaticity(mol)
    forms = _all_forms(graph, [(index[a], index[b]) for a, b in _aromatic_bonds(mol)])
    if len(forms) > 1:
        forms.sort(key=_preference, reverse=True)
    return forms if kekule == "all" else forms[:1]


def _read_graph(mol: Chem.Mol, index: dict[int, int]) -> ChemicalGraph:
    atoms = [mol.GetAtomWithIdx(atom) for atom in index]
    return ChemicalGraph(
        [
            Colour(atom.GetSymbol(), atom.GetFormalCharge(), atom.GetTotalValence())
            for atom in atoms
        ],
        [
            (index[a], index[b], int(bond.GetBondTypeAsDouble()))
            for bond in mol.GetBonds()
            if (a := bond.GetBeginAtomIdx()) in index and (b := bond.GetEndAtomIdx()) in index
        ],
    )


def _aromatic_bonds(mol: Chem.Mol) -> list[tuple[int, int]]:
    """Ring bonds between aromatic atoms, so also azulene's middle one, which is not aromatic."""
    return [
        (bond.GetBeginAtomIdx(), bond.GetEndAtomIdx())
        for bond in mol.GetBonds()
        if bond.IsInRing()
        and bond.GetBondType() != Chem.BondType.TRIPLE
        and bond.GetBeginAtom().GetIsAromatic()
        and bond.GetEndAtom().GetIsAromatic()
    ]


def _all_forms(graph: ChemicalGraph, movable: list[tuple[int, int]]) -> list[ChemicalGraph]:
    palette = tuple(sorted(set(graph.atoms)))
    packed = _core.other_kekule_forms(graph.numbered(palette), movable, MAX_KEKULE_FORMS)
    others = list(ChemicalGraph.unpack_all(packed, palette))
    if len(others) >= MAX_KEKULE_FORMS:
        raise LimitError(
            f"the compound has over {MAX_KEKULE_FORMS} Kekulé forms; "
            "write it in one of them and pass kekule='as-given'"
        )
    forms = list(dict.fromkeys([graph, *others]))
    if len(forms) == 1:
        return forms
    # Moving double bonds can make another molecule, where RDKit's aromaticity depends on them.
    smiles = [Chem.MolToSmiles(to_mol(form)) for form in forms]
    return [form for form, text in zip(forms, smiles, strict=True) if text == smiles[0]]


def _preference(form: ChemicalGraph) -> tuple[object, ...]:
    """The form with less of the first path, in reading order, on which two differ is greater."""
    counts = count_paths(form, _DECIDING_LENGTH)
    table = sorted((reading_order(path), -count) for path, count in counts.items())
    return table, form.canonical_key()


def _build_mol(graph: ChemicalGraph, sanitize: int) -> Chem.Mol:
    mol = Chem.RWMol()
    for colour, bonded in zip(graph.atoms, graph.neighbours(), strict=True):
        atom = Chem.Atom(colour.element)
        hydrogens = colour.valence - sum(bonded.values())
        if colour.smiles(hydrogens) != colour.element:
            atom.SetFormalCharge(colour.charge)
            atom.SetNumExplicitHs(hydrogens)
            atom.SetNoImplicit(True)
        mol.AddAtom(atom)
    for a, b, order in graph.bonds:
        mol.AddBond(a, b, _BOND_TYPES[order])
    with rdBase.BlockLogs():
        try:
            Chem.SanitizeMol(mol, sanitize)
        except Chem.MolSanitizeException as error:
            raise SeedError(f"RDKit cannot sanitize the graph: {error}") from error
    return mol.GetMol()
