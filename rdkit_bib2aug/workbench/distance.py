"""How far apart two molecules' path frequencies are."""

from collections import Counter

from rdkit import Chem

from ..graphs.paths import Path

# One more bond than the default bounds fix, so that it tells their candidates apart.
LENGTH = 4


def fingerprint(mol: Chem.Mol) -> Counter[Path]:
    """Each path once. Aromatic bonds count as such, so that no Kekulé form has to be chosen."""
    atoms = map(mol.GetAtomWithIdx, range(mol.GetNumAtoms()))
    names = [f"{a.GetSymbol()}{a.GetFormalCharge()}v{a.GetTotalValence()}" for a in atoms]
    steps: list[list[tuple[int, Path]]] = [[] for _ in names]
    for bond in map(mol.GetBondWithIdx, range(mol.GetNumBonds())):
        a, b, kind = bond.GetBeginAtomIdx(), bond.GetEndAtomIdx(), bond.GetBondType().name
        steps[a].append((b, (kind, names[b])))
        steps[b].append((a, (kind, names[a])))
    level: list[tuple[tuple[int, ...], Path]] = [((i,), (name,)) for i, name in enumerate(names)]
    counts = Counter(path for _, path in level)
    for _ in range(LENGTH):
        level = [
            ((*visited, other), path + step)
            for visited, path in level
            for other, step in steps[visited[-1]]
            if other not in visited
        ]
        counts.update(min(path, path[::-1]) for visited, path in level if visited[0] < visited[-1])
    return counts


def distance(first: Counter[Path], second: Counter[Path]) -> int:
    """The sum of the differences in frequency."""
    return (first - second).total() + (second - first).total()
