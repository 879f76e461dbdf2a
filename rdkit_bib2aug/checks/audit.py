"""Finds the bounds that an RDKit Mol breaks, using RDKit's own rings, paths and Kekulé bonds.

It shares no code with the search, nor with the derivation of bounds, so that it can check both.
"""

import itertools
from collections import Counter
from collections.abc import Iterator

from rdkit import Chem

from ..bounds.bounds import Bounds
from ..graphs.colour import Colour

_SYMBOLS = {1: "-", 2: "=", 3: "#"}
_TYPES = {1: Chem.BondType.SINGLE, 2: Chem.BondType.DOUBLE}
_PLAIN_BONDS = {*_TYPES.values(), Chem.BondType.TRIPLE, Chem.BondType.AROMATIC}


def broken_topology(mol: Chem.Mol, bounds: Bounds) -> str | None:
    fragments = len(Chem.GetMolFrags(mol))
    if fragments != 1:
        return f"topology: {fragments} fragments, not one"
    rings = mol.GetNumBonds() - mol.GetNumAtoms() + 1
    found = {0: "acyclic", 1: "monocyclic", 2: "biblock"}.get(rings, rings)
    shared = (mol.GetRingInfo().NumBondRings(bond.GetIdx()) > 1 for bond in mol.GetBonds())
    if rings == 2 and any(shared):
        found = "monoblock"
    if found in bounds.ring_classes:
        return None
    wanted = " or ".join(map(_class_name, bounds.ring_classes))
    return f"topology: {_class_name(found)}, not {wanted}"


def broken_bounds(mol: Chem.Mol, bounds: Bounds) -> list[str]:
    """Those of the Kekulé form that breaks fewest. The Mol is sanitized, without H atoms."""
    for bond in mol.GetBonds():
        if bond.GetBondType() not in _PLAIN_BONDS:
            return [f"bond order: has a {str(bond.GetBondType()).lower()} bond"]
    names = [
        str(Colour(atom.GetSymbol(), atom.GetFormalCharge(), atom.GetTotalValence()))
        for atom in mol.GetAtoms()
    ]
    counts = Counter(names)
    broken = [
        _outside(f"atom {name}", counts[name], *bounds.atoms.get(name, (0, 0)))
        for name in sorted({*counts, *bounds.atoms})
    ]
    if bounds.hydrogens:
        hydrogens = sum(atom.GetTotalNumHs() for atom in mol.GetAtoms())
        broken.append(_outside("hydrogens", hydrogens, *bounds.hydrogens))
    paths = list(_simple_paths(mol, bounds))
    fewest: list[str] | None = None
    for orders in _kekule_forms(mol):
        of_form = _broken_by_form(names, orders, paths, bounds)
        if fewest is None or len(of_form) < len(fewest):
            fewest = of_form
        if not fewest:
            break
    return [*filter(None, broken), *(fewest or ())]


def _class_name(ring_class: str | int) -> str:
    return ring_class if isinstance(ring_class, str) else f"{ring_class} rings"


def _outside(what: str, count: int, lower: int, upper: int | None) -> str | None:
    if count < lower:
        return f"{what}: {count} is below the lower bound {lower}"
    if upper is not None and count > upper:
        return f"{what}: {count} is above the upper bound {upper}"
    return None


def _simple_paths(mol: Chem.Mol, bounds: Bounds) -> Iterator[tuple[list[int], list[int]]]:
    """The atoms and the bonds of each path, once."""
    longest = max([bounds.cutoff, *(len(path) // 2 for path in bounds.listed)])
    # One more bond shows any path that is too long to be allowed.
    longest += bounds.unlisted == "ban-long"
    for size in range(2, min(longest + 1, mol.GetNumAtoms()) + 1):
        for atoms in map(list, Chem.FindAllPathsOfLengthN(mol, size, useBonds=False)):
            if len(set(atoms)) == size:
                steps = itertools.pairwise(atoms)
                yield atoms, [mol.GetBondBetweenAtoms(a, b).GetIdx() for a, b in steps]


def _broken_by_form(
    names: list[str], orders: list[int], paths: list[tuple[list[int], list[int]]], bounds: Bounds
) -> list[str]:
    counts: Counter[tuple[str, ...]] = Counter()
    for atoms, bonds in paths:
        word = [names[atoms[0]]]
        for bond, atom in zip(bonds, atoms[1:], strict=True):
            word += _SYMBOLS[orders[bond]], names[atom]
        counts.update((tuple(word), tuple(word[::-1])))
    broken = [_outside("bond order", max(orders, default=0), 0, bounds.max_bond_order)]
    for path, (lower, upper) in bounds.listed.items():
        broken.append(_outside(f"path {''.join(path)}", counts[path], lower, upper))
    for path in sorted(counts, key=lambda path: (len(path), path)):
        unlisted = path not in bounds.listed and path[::-1] not in bounds.listed
        is_long = len(path) // 2 > bounds.cutoff
        if unlisted and path <= path[::-1] and is_long == (bounds.unlisted == "ban-long"):
            broken.append(f"path {''.join(path)}: not listed, so banned")
    return list(filter(None, broken))


def _kekule_forms(mol: Chem.Mol) -> Iterator[list[int]]:
    """The bond orders of each form that RDKit reads as this same molecule."""
    form = Chem.Mol(mol)
    Chem.Kekulize(form, clearAromaticFlags=True)
    first = [int(bond.GetBondTypeAsDouble()) for bond in form.GetBonds()]
    yield first
    movable = [
        (bond.GetIdx(), bond.GetBeginAtomIdx(), bond.GetEndAtomIdx())
        for bond in mol.GetBonds()
        if bond.IsInRing()
        and first[bond.GetIdx()] < 3
        and bond.GetBeginAtom().GetIsAromatic()
        and bond.GetEndAtom().GetIsAromatic()
    ]
    owed = Counter(atom for index, *ends in movable if first[index] == 2 for atom in ends)
    smiles = Chem.MolToSmiles(mol, isomericSmiles=False)
    for doubles in _pairings(movable, owed):
        orders = list(first)
        for index, _, _ in movable:
            orders[index] = 2 if index in doubles else 1
            form.GetBondWithIdx(index).SetBondType(_TYPES[orders[index]])
        perceived = Chem.Mol(form)
        Chem.SanitizeMol(perceived, catchErrors=True)
        if orders != first and Chem.MolToSmiles(perceived, isomericSmiles=False) == smiles:
            yield orders


def _pairings(bonds: list[tuple[int, int, int]], owed: Counter[int]) -> Iterator[set[int]]:
    """Each set of these bonds that gives every atom the double bonds it is owed."""
    if not owed:
        yield set()
        return
    atom = min(owed)
    untried = list(bonds)
    for bond in bonds:
        index, a, b = bond
        if atom in (a, b) and owed[a] and owed[b]:
            untried.remove(bond)
            for rest in _pairings(list(untried), owed - Counter((a, b))):
                yield {index, *rest}
