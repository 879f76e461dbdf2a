"""The stages put together: from bounds alone, or from a user's one-ring molecules."""

from collections.abc import Iterable, Iterator

from rdkit import Chem

from ..bounds.bounds import Bounds
from ..errors import BoundsError, SeedError
from ..graphs.graph import ChemicalGraph
from ..results.candidates import warn_of_rejected
from ..seeds.adapters import kekule_forms, to_mol
from ..seeds.reading import Seed
from .children import children
from .feasibility import relaxed_bounds, require_bounds
from .monocyclic import iter_monocyclic
from .multigraph import require_topology


def iter_graphs(bounds: Bounds) -> Iterator[ChemicalGraph]:
    """Every bi-block graph within the bounds, once, with no store of past results."""
    _require_biblock(bounds)
    parents = iter_monocyclic(relaxed_bounds(bounds), restricted=True)
    return (child for graph in parents for child in children(graph, bounds))


def augment(
    molecules: Iterable[Seed | ChemicalGraph], bounds: Bounds, *, kekule: str = "all"
) -> list[Chem.Mol]:
    """The paper's formal problem: the children within `bounds` of some one-ring molecules.

    Each bi-block graph has one parent, so this is not every way of closing a second ring. It is
    every molecule within the bounds if `molecules` are all those within `relaxed_bounds(bounds)`.
    """
    _require_biblock(bounds)
    if isinstance(molecules, str) or not isinstance(molecules, Iterable):
        raise SeedError("augment takes a list of one-ring molecules")
    parents: dict[ChemicalGraph, None] = {}
    for molecule in molecules:
        forms = (
            [molecule] if isinstance(molecule, ChemicalGraph) else kekule_forms(molecule, kekule)
        )
        require_topology(forms[0], "monocyclic")
        parents.update(dict.fromkeys(forms))
    by_smiles: dict[str, Chem.Mol] = {}
    rejected = []
    for child in (child for graph in parents for child in children(graph, bounds)):
        try:
            mol = to_mol(child)
        except SeedError:
            rejected.append(child)
        else:
            by_smiles.setdefault(Chem.MolToSmiles(mol), mol)
    if rejected:
        warn_of_rejected(len(rejected), repr(rejected[0]))
    return list(by_smiles.values())


def _require_biblock(bounds: Bounds) -> None:
    require_bounds(bounds)
    if bounds.topology != "biblock":
        raise BoundsError(
            f"the paper's method covers biblock graphs only, not topology {bounds.topology}; "
            "rdkit_bib2aug.iter_graphs covers all"
        )
