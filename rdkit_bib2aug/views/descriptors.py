"""The figures shown beside each molecule."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

from rdkit import Chem, DataStructs
from rdkit.Chem import Crippen, Descriptors, rdFingerprintGenerator, rdMolDescriptors

_DESCRIPTORS: dict[str, Callable[[Chem.Mol], Any]] = {
    "mol_weight": Descriptors.MolWt,
    "logp": Crippen.MolLogP,
    "tpsa": rdMolDescriptors.CalcTPSA,
    "h_donors": rdMolDescriptors.CalcNumHBD,
    "h_acceptors": rdMolDescriptors.CalcNumHBA,
    "rotatable_bonds": rdMolDescriptors.CalcNumRotatableBonds,
    "aromatic_rings": rdMolDescriptors.CalcNumAromaticRings,
}
DESCRIPTOR_NAMES = ("formula", "similarity", *_DESCRIPTORS)
_MORGAN = rdFingerprintGenerator.GetMorganGenerator(radius=2, fpSize=2048)


def describe(mol: Chem.Mol, seeds: Sequence[str]) -> dict[str, Any]:
    """Similarity is the Tanimoto of Morgan fingerprints, to the closest seed; NaN without one."""
    fingerprint = _MORGAN.GetFingerprint(mol)
    similarities = (DataStructs.TanimotoSimilarity(fingerprint, _of_seed(seed)) for seed in seeds)
    return {
        "formula": rdMolDescriptors.CalcMolFormula(mol),
        "similarity": round(max(similarities, default=float("nan")), 3),
        **{name: round(compute(mol), 2) for name, compute in _DESCRIPTORS.items()},
    }


@functools.lru_cache(maxsize=256)
def _of_seed(smiles: str) -> Any:
    return _MORGAN.GetFingerprint(Chem.MolFromSmiles(smiles))
