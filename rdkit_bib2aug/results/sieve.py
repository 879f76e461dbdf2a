"""From the search's lines to molecules: sanitized by RDKit, and one for each canonical SMILES."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from rdkit import Chem, rdBase

from ..bounds.bounds import Bounds
from ..graphs.colour import parse_colour

# RDKit rewrites these hypervalent atoms with charges, as in N(=O)=O to [N+](=O)[O-].
_REWRITTEN = {"N": 3, "P": 3, "Cl": 1, "Br": 1, "I": 1}


@dataclass
class Sifted:
    """What became of some lines of the search."""

    smiles: list[str] = field(default_factory=list)
    mols: list[Chem.Mol] = field(default_factory=list)  # only if they were asked for
    rejected: list[str] = field(default_factory=list)  # Kekulé SMILES that gave no molecule


class Sieve:
    """Judges each line on its own, so it needs no memory and can be sent to any process."""

    def __init__(self, bounds: Bounds) -> None:
        colours = list(map(parse_colour, bounds.atoms))
        cations = {colour.element for colour in colours if colour.charge > 0}
        # With both spellings among the atoms, a rewritten graph could repeat another's molecule.
        self._refuses_rewritten = any(
            colour.element in cations
            and not colour.charge
            and colour.valence > _REWRITTEN.get(colour.element, colour.valence)
            for colour in colours
        )

    def sift(self, lines: Iterable[str], keep_mols: bool = False) -> Sifted:
        sifted = Sifted()
        with rdBase.BlockLogs():
            for line in lines:
                written, _, greater_forms = line.partition("\t")
                mol = Chem.MolFromSmiles(written)
                if mol is None or (self._refuses_rewritten and _was_rewritten(mol, written)):
                    sifted.rejected.append(written)
                    continue
                smiles = Chem.MolToSmiles(mol)
                if greater_forms and _has_twin(mol, smiles, greater_forms):
                    continue
                sifted.smiles.append(smiles)
                if keep_mols:
                    sifted.mols.append(mol)
        return sifted


def _has_twin(mol: Chem.Mol, smiles: str, forms: str) -> bool:
    """Whether one of the forms is the same molecule; that form then stands for it instead."""
    if not mol.HasSubstructMatch(_AROMATIC_ATOM):
        return False
    twins = map(Chem.MolFromSmiles, forms.split("\t"))
    return any(twin is not None and Chem.MolToSmiles(twin) == smiles for twin in twins)


def _was_rewritten(mol: Chem.Mol, written: str) -> bool:
    as_written = Chem.MolFromSmiles(written, sanitize=False)
    pairs = zip(mol.GetAtoms(), as_written.GetAtoms(), strict=True)
    return any(after.GetFormalCharge() != before.GetFormalCharge() for after, before in pairs)


_AROMATIC_ATOM = Chem.MolFromSmarts("a")
