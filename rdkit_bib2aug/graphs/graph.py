"""The chemical graph: connected, hydrogen-suppressed, with coloured atoms and bond orders."""

from collections.abc import Iterable, Iterator, Sequence

from .. import _core
from ..errors import LimitError, SeedError, quoted
from .colour import Colour, parse_colour
from .topology import RingClass

Bond = tuple[int, int, int]
Palette = tuple[Colour, ...]
_MAX_BONDS = 255


class ChemicalGraph:
    """An immutable graph. Two are equal when they are isomorphic.

    `atoms` are colours or their spellings; `bonds` are (atom index, atom index, order).
    """

    # Kept as the search packs it, so that a stream of graphs costs no decoding until it is read.
    __slots__ = ("_key", "_packed", "_palette")
    _key: tuple[Palette, bytes] | None

    def __init__(self, atoms: Iterable[Colour | str], bonds: Iterable[Bond] = ()) -> None:
        colours = [parse_colour(str(atom)) for atom in atoms]
        ordered = sorted((min(a, b), max(a, b), order) for a, b, order in bonds)
        self._palette = tuple(sorted(set(colours)))
        check_size(len(colours), len(self._palette))
        _check_bonds(colours, ordered)
        self._packed = _pack(self._palette, colours, ordered)
        self._key = None
        if len(self._reachable(0)) < len(colours):
            raise SeedError("a chemical graph must be connected")

    @classmethod
    def unpack_all(cls, data: bytes, palette: Palette) -> Iterator["ChemicalGraph"]:
        """Read the graphs that the native code packed, without checking them again."""
        start = 0
        while start < len(data):
            end = start + 2 + data[start] + 3 * data[start + 1]
            graph = object.__new__(cls)
            graph._palette, graph._packed, graph._key = palette, data[start:end], None
            yield graph
            start = end

    @property
    def atoms(self) -> tuple[Colour, ...]:
        return tuple(self._palette[index] for index in self._packed[2 : 2 + len(self)])

    @property
    def bonds(self) -> tuple[Bond, ...]:
        flat = self._packed[2 + len(self) :]
        return tuple(zip(flat[::3], flat[1::3], flat[2::3], strict=True))

    @property
    def rings(self) -> int:
        return self._packed[1] - len(self) + 1

    @property
    def hydrogens(self) -> int:
        return sum(atom.valence for atom in self.atoms) - 2 * sum(bond[2] for bond in self.bonds)

    @property
    def topology(self) -> RingClass:
        """acyclic, monocyclic, biblock, monoblock, or the ring count from three on."""
        if self.rings != 2:
            return {0: "acyclic", 1: "monocyclic"}.get(self.rings, self.rings)
        # Two fused rings have two junctions, and stay connected whichever of their bonds is cut.
        ring_ends = [
            end for a, b, _ in self.bonds if b in self._reachable(a, avoid=b) for end in (a, b)
        ]
        return "monoblock" if any(ring_ends.count(end) == 3 for end in ring_ends) else "biblock"

    def neighbours(self) -> list[dict[int, int]]:
        """For each atom, the order of its bond to each neighbour."""
        neighbours: list[dict[int, int]] = [{} for _ in range(len(self))]
        for a, b, order in self.bonds:
            neighbours[a][b] = neighbours[b][a] = order
        return neighbours

    def numbered(self, palette: Palette) -> tuple[list[int], tuple[Bond, ...]]:
        """The graph as the native code takes it."""
        return [palette.index(atom) for atom in self.atoms], self.bonds

    def canonical_key(self) -> tuple[Palette, bytes]:
        """A value that is equal for isomorphic graphs only, and that sorts."""
        if self._key is None:
            atoms = self.atoms
            palette = tuple(sorted(set(atoms)))
            order = _core.canonical_order(self.numbered(palette))
            place = {atom: index for index, atom in enumerate(order)}
            bonds = sorted(
                (min(place[a], place[b]), max(place[a], place[b]), q) for a, b, q in self.bonds
            )
            self._key = palette, _pack(palette, [atoms[atom] for atom in order], bonds)
        return self._key

    def canonical(self) -> "ChemicalGraph":
        """The same graph, numbered in a way that does not depend on how it was given."""
        palette, packed = self.canonical_key()
        return next(self.unpack_all(packed, palette))

    def __len__(self) -> int:
        return self._packed[0]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ChemicalGraph) and self.canonical_key() == other.canonical_key()

    def __hash__(self) -> int:
        return hash(self.canonical_key())

    def __reduce__(self) -> tuple[object, ...]:
        return ChemicalGraph, ([str(atom) for atom in self.atoms], self.bonds)

    def __repr__(self) -> str:
        return f"ChemicalGraph({[str(atom) for atom in self.atoms]}, {list(self.bonds)})"

    def _reachable(self, start: int, avoid: int | None = None) -> set[int]:
        """The atoms connected to `start` without its bond to `avoid`."""
        neighbours = self.neighbours()
        pending = [atom for atom in neighbours[start] if atom != avoid]
        seen = {start, *pending}
        while pending:
            fresh = neighbours[pending.pop()].keys() - seen
            seen |= fresh
            pending += fresh
        return seen


def check_size(atoms: int, colours: int) -> None:
    if atoms > _core.MAX_ATOMS:
        raise LimitError(f"{atoms} heavy atoms are too many; the limit is {_core.MAX_ATOMS}")
    if colours > _core.MAX_COLOURS:
        raise LimitError(f"{colours} kinds of atom are too many; the limit is {_core.MAX_COLOURS}")


def _check_bonds(colours: Sequence[Colour], bonds: Sequence[Bond]) -> None:
    if not colours:
        raise SeedError("a chemical graph needs at least one heavy atom")
    if len(bonds) > _MAX_BONDS:
        raise LimitError(f"{len(bonds)} bonds are too many; the limit is {_MAX_BONDS}")
    spare = [colour.valence for colour in colours]
    for a, b, order in bonds:
        if not 0 <= a < b < len(colours) or order not in (1, 2, 3):
            raise SeedError(f"{quoted((a, b, order))} is not a bond of order 1 to 3 in this graph")
        spare[a] -= order
        spare[b] -= order
    if len({bond[:2] for bond in bonds}) < len(bonds):
        raise SeedError("two atoms are bonded twice; give one bond of a higher order")
    if min(spare) < 0:
        raise SeedError(f"atom {spare.index(min(spare))} has more bonds than its valence allows")


def _pack(palette: Palette, colours: Sequence[Colour], bonds: Sequence[Bond]) -> bytes:
    flat = (number for bond in bonds for number in bond)
    return bytes((len(colours), len(bonds), *map(palette.index, colours), *flat))
