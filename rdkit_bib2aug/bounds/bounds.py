"""Bounds: the whole statement of which graphs are wanted."""

import functools
from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from .. import _core
from ..atomic import FilePath, as_path, replacing
from ..errors import (
    Bib2AugError,
    BoundsError,
    FileError,
    LimitError,
    SeedError,
    one_of,
    quoted,
    whole_number,
)
from ..graphs.colour import parse_colour
from ..graphs.graph import ChemicalGraph, check_size
from ..graphs.paths import MAX_LISTED_PATHS, Path, length_of, too_many_paths
from ..graphs.topology import (
    ANY,
    RingClass,
    Topology,
    TopologyLike,
    classes_with,
    normalize_topology,
)
from ..seeds.adapters import kekule_forms, kekule_smiles, to_graph
from ..seeds.reading import Seed
from . import storage
from .derive import spanning_ranges
from .formula import format_formula, parse_formula
from .ranges import Range, RangeLike, parse_closed_range, parse_path_ranges

if TYPE_CHECKING:
    import pandas as pd

UNLISTED_RULES = ("ban-short", "ban-long")


class Bounds:
    """Immutable bounds on atoms, path frequencies and topology.

    Most come from `from_seed` or `from_formula`. Written by hand, `atoms` and `paths` map a
    spelling to a count or a (lower, upper) pair; a path's upper bound may be None. A path that is
    not listed is banned if it has at most `cutoff` bonds ("ban-short") or more ("ban-long").
    `seeds` are Kekulé SMILES: they bound nothing, but the search starts at the first.
    """

    atoms: Mapping[str, tuple[int, int]]
    paths: Mapping[str, Range]
    topology: Topology
    max_bond_order: int
    unlisted: str
    cutoff: int
    hydrogens: tuple[int, int] | None
    seeds: tuple[str, ...]
    # The same, in the form that other modules work with.
    listed: Mapping[Path, Range]
    ring_classes: tuple[RingClass, ...]
    seed_graphs: tuple[ChemicalGraph, ...]

    def __init__(
        self,
        atoms: Mapping[str, RangeLike],
        paths: Mapping[str, RangeLike] = MappingProxyType({}),
        *,
        topology: TopologyLike = "biblock",
        max_bond_order: int = 3,
        unlisted: str = "ban-short",
        cutoff: int = 0,
        hydrogens: RangeLike | None = None,
        seeds: Iterable[str] = (),
    ) -> None:
        listed = _checked_paths(paths)
        seeds = _checked_seeds(seeds)
        vars(self).update(
            atoms=MappingProxyType(_checked_atoms(atoms)),
            paths=MappingProxyType({"".join(path): bound for path, bound in listed.items()}),
            topology=normalize_topology(topology),
            max_bond_order=whole_number("max_bond_order", max_bond_order, 1, 3),
            unlisted=one_of("unlisted", unlisted, UNLISTED_RULES),
            cutoff=whole_number("cutoff", cutoff),
            hydrogens=None if hydrogens is None else parse_closed_range("H", hydrogens),
            seeds=seeds,
            listed=MappingProxyType(listed),
            seed_graphs=tuple(map(_seed_graph, seeds)),
        )
        vars(self)["ring_classes"] = self._resolve_topology()

    @classmethod
    def from_seed(
        cls,
        seed: Seed,
        *,
        max_length: int = 3,
        slack: int = 1,
        cutoff: int | None = None,
        unlisted: str = "ban-short",
        kekule: str = "canonical",
        topology: TopologyLike | None = None,
        max_bond_order: int | None = None,
        same_formula: bool = False,
        atom_slack: int = 0,
        largest_fragment: bool = False,
    ) -> "Bounds":
        """Bounds around a Mol, a SMILES, an InChI or a PubChem CID.

        Each path of 1 to `max_length` bonds that the seed holds f times may occur f - `slack` to
        f + `slack` times. The atoms are the seed's, give or take `atom_slack` of each kind;
        hydrogens are free unless `same_formula`. docs/bounds.md explains the other options.
        """
        return cls.from_seeds(
            [seed],
            max_length=max_length,
            slack=slack,
            cutoff=cutoff,
            unlisted=unlisted,
            kekule=kekule,
            topology=topology,
            max_bond_order=max_bond_order,
            same_formula=same_formula,
            atom_slack=atom_slack,
            largest_fragment=largest_fragment,
        )

    @classmethod
    def from_seeds(
        cls,
        seeds: Iterable[Seed],
        *,
        max_length: int = 3,
        slack: int = 1,
        cutoff: int | None = None,
        unlisted: str = "ban-short",
        kekule: str = "canonical",
        topology: TopologyLike | None = None,
        max_bond_order: int | None = None,
        same_formula: bool = False,
        atom_slack: int = 0,
        largest_fragment: bool = False,
    ) -> "Bounds":
        """The envelope of a series: each range runs from its least value in a seed to its most."""
        if isinstance(seeds, str) or not isinstance(seeds, Iterable):
            raise SeedError("from_seeds takes a list of seeds; for one seed use from_seed")
        max_length = whole_number("max_length", max_length)
        slack, atom_slack = whole_number("slack", slack), whole_number("atom_slack", atom_slack)
        forms = [kekule_forms(seed, kekule, largest_fragment=largest_fragment) for seed in seeds]
        if not forms:
            raise SeedError("the list of seeds is empty")
        graphs = [graph for of_seed in forms for graph in of_seed]
        if topology is None:
            topology = [of_seed[0].topology for of_seed in forms]
        topology = normalize_topology(topology)
        if max_bond_order is None:
            max_bond_order = max((bond[2] for graph in graphs for bond in graph.bonds), default=1)
        if cutoff is None:
            cutoff = min(3, max_length) if unlisted == "ban-long" else max_length
        hydrogens = [graph.hydrogens for graph in graphs]
        return cls(
            *spanning_ranges(graphs, max_length, slack, atom_slack),
            topology=topology,
            max_bond_order=max_bond_order,
            unlisted=unlisted,
            cutoff=cutoff,
            hydrogens=(min(hydrogens), max(hydrogens)) if same_formula else None,
            seeds=dict.fromkeys(kekule_smiles(of_seed[0]) for of_seed in forms),
        )

    @classmethod
    def from_formula(
        cls, formula: str, *, topology: TopologyLike = "biblock", max_bond_order: int = 3
    ) -> "Bounds":
        """All graphs of a formula such as C9N2O2 or C8-10N1-2. With H in it, H is bounded too."""
        atoms = parse_formula(formula)
        hydrogens = atoms.pop("H", None)
        return cls(atoms, topology=topology, max_bond_order=max_bond_order, hydrogens=hydrogens)

    @classmethod
    def load(cls, path: FilePath) -> "Bounds":
        file = as_path(path)
        try:
            return cls(**storage.decode(file.read_bytes()))
        except OSError as error:
            raise FileError(f"cannot read the bounds file {file}: {error.strerror}") from error
        except Bib2AugError as error:
            raise FileError(f"bounds file {file}: {error}") from error

    def save(self, path: FilePath) -> None:
        with replacing(path) as stream:
            stream.write(self.to_json().encode())

    def to_json(self) -> str:
        return storage.encode(self._fields())

    def replace(self, **changes: Any) -> "Bounds":
        """A copy with other values for some of the constructor's arguments."""
        fields = self._fields()
        for name in changes:
            one_of("the argument of replace", name, fields)
        return Bounds(**{**fields, **changes})

    def with_paths(self, paths: Mapping[str, RangeLike]) -> "Bounds":
        """A copy in which these paths, or atoms, have these bounds instead of their old ones."""
        atoms: dict[str, Range] = dict(self.atoms)
        listed = dict(self.paths)
        for path, bound in parse_path_ranges(paths).items():
            (listed if length_of(path) else atoms)["".join(path)] = bound
        return self.replace(atoms=atoms, paths=listed)

    def to_frame(self) -> "pd.DataFrame":
        """A row for each atom and listed path: path, length, lower, upper."""
        import pandas as pd

        rows = [(name, 0, *bound) for name, bound in self.atoms.items()]
        paths = [("".join(path), length_of(path), *bound) for path, bound in self.listed.items()]
        frame = pd.DataFrame([*rows, *paths], columns=["path", "length", "lower", "upper"])
        return frame.astype({"upper": "Int64"}) if frame["upper"].hasnans else frame

    @property
    def formula(self) -> str:
        return format_formula(self.atoms, self.hydrogens)

    def bans_unlisted(self, length: int) -> bool:
        """Whether a path of this many bonds is banned unless it is listed."""
        return (length > self.cutoff) == (self.unlisted == "ban-long")

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"Bounds are immutable; use bounds.replace({name}=...)")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Bounds) and self._fields() == other._fields()

    def __hash__(self) -> int:
        return hash(self.to_json())

    def __reduce__(self) -> tuple[object, ...]:
        return functools.partial(Bounds, **self._fields()), ()

    def __repr__(self) -> str:
        return (
            f"<Bounds {self.formula}, topology {self.topology}, {len(self.paths)} listed paths, "
            f"{self.unlisted} at cutoff {self.cutoff}>"
        )

    def _repr_html_(self) -> str:
        from ..views.notebook import bounds_html

        return bounds_html(self)

    def _fields(self) -> dict[str, Any]:
        return {
            "seeds": self.seeds,
            "topology": self.topology,
            "max_bond_order": self.max_bond_order,
            "unlisted": self.unlisted,
            "cutoff": self.cutoff,
            "hydrogens": self.hydrogens,
            "atoms": dict(self.atoms),
            "paths": dict(self.paths),
        }

    def _resolve_topology(self) -> tuple[RingClass, ...]:
        if self.topology != ANY:
            return self.topology if isinstance(self.topology, tuple) else (self.topology,)
        most = self._most_rings()
        if most > _core.MAX_RINGS:
            raise LimitError(
                f"{self.formula} allows up to {most} rings and the limit is {_core.MAX_RINGS}, so "
                f"topology 'any' would miss graphs; give hydrogens or a range such as 0-4"
            )
        return tuple(name for rings in range(most + 1) for name in classes_with(rings))

    def _most_rings(self) -> int:
        """An upper bound, from the valences and, where all bonds are bounded, from those."""
        fewest, largest = (sum(bound[end] for bound in self.atoms.values()) for end in (0, 1))

        def spare_ends(max_degree: int) -> int:
            excess = {name: min(parse_colour(name).valence, max_degree) - 2 for name in self.atoms}
            return 2 + sum(more * self.atoms[name][more > 0] for name, more in excess.items())

        least_hydrogens = self.hydrogens[0] if self.hydrogens else 0
        most = min(spare_ends(largest - 1), spare_ends(_core.MAX_VALENCE) - least_hydrogens) // 2
        bonds = {path: upper for path, (_, upper) in self.listed.items() if length_of(path) == 1}
        if self.bans_unlisted(1) and None not in bonds.values():
            total = sum((upper or 0) // (1 + (a == b)) for (a, _, b), upper in bonds.items())
            most = min(most, total - fewest + 1)
        return max(0, most)


def as_bounds(source: Bounds | Seed, options: Mapping[str, Any]) -> Bounds:
    """Bounds as they are, or those of a seed under the options of `from_seed`."""
    for name in options:
        one_of("an option", name, Bounds.from_seed.__kwdefaults__ or ())
    if not isinstance(source, Bounds):
        return Bounds.from_seed(source, **options)
    if options:
        raise BoundsError(f"{', '.join(options)} can only be given with a seed, not with Bounds")
    return source


def _checked_atoms(given: object) -> dict[str, tuple[int, int]]:
    atoms = {}
    for path, bound in parse_path_ranges(given).items():
        if length_of(path):
            raise BoundsError(f"{''.join(path)} is a path, not an atom; list it under paths")
        if bound != (0, 0):
            atoms[path[0]] = parse_closed_range(path[0], bound)
    if not atoms:
        raise BoundsError("the bounds allow no heavy atom; give at least one")
    check_size(sum(upper for _, upper in atoms.values()), len(atoms))
    return atoms


def _checked_paths(given: object) -> dict[Path, Range]:
    if isinstance(given, Mapping) and len(given) > MAX_LISTED_PATHS:
        raise too_many_paths()
    listed = parse_path_ranges(given)
    for path in listed:
        if not length_of(path):
            raise BoundsError(f"{path[0]} is an atom, not a path; list it under atoms")
    return listed


def _checked_seeds(given: object) -> tuple[str, ...]:
    seeds = tuple(given) if isinstance(given, Iterable) and not isinstance(given, str) else None
    if seeds is None or not all(isinstance(s, str) and not s.strip().isdigit() for s in seeds):
        raise BoundsError(f"seeds must be a list of SMILES, not {quoted(given)}")
    return seeds


@functools.lru_cache(maxsize=64)
def _seed_graph(smiles: str) -> ChemicalGraph:
    return to_graph(smiles, kekule="as-given")
