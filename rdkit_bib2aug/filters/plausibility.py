"""The rules behind plausible=True. Each names a feature that is rarely stable."""

import functools
from collections.abc import Iterable
from itertools import combinations

from rdkit import Chem

PATTERNS = {
    "small-ring alkyne": "[r{3-7}]#;@*",
    "small-ring allene": "[#6,#7]=;@[#6,#7;D2;r{3-8}]=;@[#6,#7]",
    "cumulene or ketene": "[$([#6](=[#6])=[#8,#7,#16]),$([#6](=[#6])=[#6]=*)]",
    "double bond in a three-ring": "*1=**1",
    "cyclobutadiene": "*1=**=*1",
    "peroxide": "[#8][#8]",
    "halogen on N or O": "[#7,#8][F,Cl,Br,I]",
    "chain of three N or O": "[#7X3+0,#8X2]-[#7X3+0,#8X2]-[#7X3+0,#8X2]",
    "enol": "[OX2H]C=C",
    "ynol or ynamine": "C#C[#7X3,#8X2]",
    "gem-diol or the like": "[OX2H][CX4][OX2H,NX3H2,F,Cl,Br,I]",
}
BREDT = "bridgehead double bond"
RULES = (BREDT, *PATTERNS)

_SMALLEST_TRANS_RING = 8


def rules_for(seeds: Iterable[str]) -> tuple[str, ...]:
    """Every rule but those that a seed itself breaks."""
    mols = [Chem.MolFromSmiles(seed) for seed in seeds]
    return tuple(rule for rule in RULES if not any(breaks(mol, rule) for mol in mols))


def breaks(mol: Chem.Mol, rule: str) -> bool:
    return _breaks_bredt(mol) if rule == BREDT else bool(mol.HasSubstructMatch(_query(rule)))


@functools.cache
def _query(rule: str) -> Chem.Mol:
    return Chem.MolFromSmarts(PATTERNS[rule])


def _breaks_bredt(mol: Chem.Mol) -> bool:
    """At a bridgehead of two small rings, or between two fused rings too small to flatten."""
    for first, second in combinations(map(set, mol.GetRingInfo().BondRings()), 2):
        shared = first & second
        sizes = len(first), len(second)
        is_bridged = len(shared) > 1 and max(sizes) < _SMALLEST_TRANS_RING
        if not is_bridged and not (len(shared) == 1 and sum(sizes) < _SMALLEST_TRANS_RING + 1):
            continue
        bridgeheads = _ends(mol, shared) & _ends(mol, first - shared) & _ends(mol, second - shared)
        for index in first | second:
            is_multiple = mol.GetBondWithIdx(index).GetBondType() != Chem.BondType.SINGLE
            if is_multiple and bridgeheads & _ends(mol, {index}):
                return True
    return False


def _ends(mol: Chem.Mol, bonds: set[int]) -> set[int]:
    found = map(mol.GetBondWithIdx, bonds)
    return {atom for bond in found for atom in (bond.GetBeginAtomIdx(), bond.GetEndAtomIdx())}
