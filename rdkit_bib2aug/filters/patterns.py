"""Turns as much of a SMARTS pattern as is certain into bounds, so that it prunes the search.

The bounds only have to hold for every graph whose molecule passes; RDKit still judges each result.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from rdkit import Chem

from ..bounds.bounds import Bounds
from ..bounds.ranges import Range
from ..graphs.colour import Colour, parse_colour
from ..graphs.paths import BOND_ORDERS, Path, forwards, length_of

_AROMATIC_TYPE = 1000  # RDKit's AtomType adds this to the atomic number
_LONGEST_REQUIRED = 4
_MOST_SPELLINGS = 200
# The usual valences past which RDKit may rewrite an atom, as N(=O)=O to [N+](=O)[O-].
_REWRITTEN_PAST = {"N": 3, "P": 3, "Cl": 1, "Br": 1, "I": 1}


def may_be_rewritten(colour: Colour) -> bool:
    return not colour.charge and colour.valence > _REWRITTEN_PAST.get(colour.element, 99)


@dataclass
class _QueryAtom:
    colours: list[Colour] | None  # those of the bounds that have its element; None if it is open
    is_aliphatic: bool  # it matches no aromatic atom
    is_plain: bool  # it asks for nothing else


def tightened(
    bounds: Bounds, required: Sequence[Chem.Mol], forbidden: Sequence[Chem.Mol]
) -> Bounds | None:
    """None if no graph within the bounds can pass."""
    changes: dict[Path, Range] = {}

    def narrow(path: Path, lower: int, upper: int | None) -> None:
        old_lower, old_upper = changes.get(path) or _range_of(bounds, path)
        uppers = [limit for limit in (upper, old_upper) if limit is not None]
        narrowed = max(lower, old_lower), min(uppers, default=None)
        if narrowed != (old_lower, old_upper):
            changes[path] = narrowed

    for query in required:
        for path, count in _required_paths(query, bounds).items():
            narrow(forwards(path), count, None)
    for query in forbidden:
        for path in _forbidden_paths(query, bounds):
            narrow(forwards(path), 0, 0)
    if any(upper is not None and lower > upper for lower, upper in changes.values()):
        return None
    if all(changes.get((name,)) == (0, 0) for name in bounds.atoms):
        return None
    return bounds.with_paths({"".join(path): bound for path, bound in changes.items()})


def _range_of(bounds: Bounds, path: Path) -> Range:
    if not length_of(path):
        return bounds.atoms[path[0]]
    return bounds.listed.get(path, (0, 0 if bounds.bans_unlisted(length_of(path)) else None))


def _read_atom(atom: Chem.Atom, bounds: Bounds) -> _QueryAtom:
    tests = [line.strip() for line in atom.DescribeQuery().splitlines()]
    tests = [test for test in tests if test != "AtomAnd"]
    named = [m for test in tests if (m := re.fullmatch(r"Atom(Type|AtomicNum) (\d+) = val", test))]
    if not named or any(test.startswith(("AtomOr", "AtomXor", "not ")) for test in tests):
        return _QueryAtom(None, False, False)
    kind, number = named[0][1], int(named[0][2])
    table = Chem.GetPeriodicTable()
    colours = [
        colour
        for colour in map(parse_colour, bounds.atoms)
        if table.GetAtomicNumber(colour.element) == number % _AROMATIC_TYPE
    ]
    if any(map(may_be_rewritten, colours)):
        return _QueryAtom(None, False, False)
    is_aromatic = number > _AROMATIC_TYPE
    return _QueryAtom(
        colours, kind == "Type" and not is_aromatic, len(tests) == 1 and not is_aromatic
    )


def _required_paths(query: Chem.Mol, bounds: Bounds) -> Counter[Path]:
    """The paths, from both ends, through atoms of one possible colour and bonds of one order."""
    atoms = [_read_atom(atom, bounds) for atom in query.GetAtoms()]
    known = ((index, atom.colours or []) for index, atom in enumerate(atoms))
    names = {index: str(colours[0]) for index, colours in known if len(colours) == 1}
    steps: dict[int, dict[int, str]] = {index: {} for index in names}
    for bond in query.GetBonds():
        a, b, symbol = bond.GetBeginAtomIdx(), bond.GetEndAtomIdx(), bond.GetSmarts()
        # An unmarked bond is single or aromatic, and an aromatic one may have either order.
        if not symbol and (atoms[a].is_aliphatic or atoms[b].is_aliphatic):
            symbol = "-"
        if symbol in BOND_ORDERS and a in names and b in names:
            steps[a][b] = steps[b][a] = symbol

    def walk(visited: list[int], path: Path) -> Iterator[Path]:
        yield path
        for other, symbol in steps[visited[-1]].items():
            if other not in visited and len(visited) <= _LONGEST_REQUIRED:
                yield from walk([*visited, other], (*path, symbol, names[other]))

    return Counter(path for start, name in names.items() for path in walk([start], (name,)))


def _forbidden_paths(query: Chem.Mol, bounds: Bounds) -> list[Path]:
    """For an unbranched pattern, the paths that match it whether or not they are aromatic."""
    size = query.GetNumAtoms()
    bonds = [query.GetBondBetweenAtoms(index, index + 1) for index in range(size - 1)]
    atoms = [_read_atom(atom, bounds) for atom in query.GetAtoms()]
    is_chain = query.GetNumBonds() == size - 1 and all(bonds)
    if not is_chain or size > _LONGEST_REQUIRED + 1 or not all(atom.is_plain for atom in atoms):
        return []
    symbols = [bond.GetSmarts() for bond in bonds]
    choices = [{"": "-", "~": "-=#"}.get(s, s if s in BOND_ORDERS else "") for s in symbols]
    paths: list[Path] = []
    for colours, spelled in product(product(*(a.colours or () for a in atoms)), product(*choices)):
        ringless = _outside_rings(colours, [BOND_ORDERS[symbol] for symbol in spelled], bounds)
        atoms_match = all(ringless[i] or not atom.is_aliphatic for i, atom in enumerate(atoms))
        bonds_match = all(s in ("", "~") or any(ringless[i : i + 2]) for i, s in enumerate(symbols))
        if atoms_match and bonds_match and len(paths) < _MOST_SPELLINGS:
            steps = zip(spelled, map(str, colours[1:]), strict=True)
            paths.append((str(colours[0]), *(token for step in steps for token in step)))
    return paths


def _outside_rings(colours: Sequence[Colour], orders: list[int], bounds: Bounds) -> list[bool]:
    """Which atoms of a path can be in no ring, and so are never aromatic."""
    if bounds.ring_classes == ("acyclic",):
        return [True] * len(colours)
    spare = [colour.valence for colour in colours]
    for index, order in enumerate(orders):
        if order in (colours[index].valence, colours[index + 1].valence):
            spare[index] -= order
            spare[index + 1] -= order
    return [valence < 2 for valence in spare]
