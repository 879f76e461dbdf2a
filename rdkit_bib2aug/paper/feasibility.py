"""Holding a graph against bounds, and the relaxed lower bound g†."""

from collections import Counter
from collections.abc import Mapping

from ..bounds.bounds import Bounds
from ..errors import BoundsError, quoted
from ..graphs.graph import ChemicalGraph
from ..graphs.paths import Path, count_paths, forwards, length_of


def require_bounds(bounds: object) -> None:
    if not isinstance(bounds, Bounds):
        raise BoundsError(f"expected Bounds, as from Bounds.from_seed, not {quoted(bounds)}")


def relaxed_bounds(bounds: Bounds) -> Bounds:
    """(g†, g_u): bounds that a graph within `bounds` still meets after losing one ring edge.

    Upper bounds and bans stay, since losing an edge makes no new path.
    """
    require_bounds(bounds)
    paths = {}
    for path, (lower, upper) in bounds.listed.items():
        lost = 2 if path[0] == path[-1] else 1
        paths["".join(path)] = max(0, lower - lost) if length_of(path) == 1 else 0, upper
    one_ring_less = "acyclic" if bounds.topology == "monocyclic" else "monocyclic"
    return bounds.replace(paths=paths, hydrogens=None, topology=one_ring_less, seeds=())


def longest_relevant(bounds: Bounds) -> int:
    """Longer paths are free, or else begin with a path of this length that is already banned."""
    longest = max([bounds.cutoff, *map(length_of, bounds.listed)])
    return longest + (bounds.unlisted == "ban-long")


def exceeds(bounds: Bounds, path: Path, frequency: int) -> bool:
    listed = bounds.listed.get(forwards(path))
    if listed is None:
        return bounds.bans_unlisted(length_of(path))
    return listed[1] is not None and frequency > listed[1]


def is_feasible(graph: ChemicalGraph, bounds: Bounds) -> bool:
    """Whether the graph meets every bound but the topology."""
    hydrogens = bounds.hydrogens
    if hydrogens and not hydrogens[0] <= graph.hydrogens <= hydrogens[1]:
        return False
    if any(multiplicity > bounds.max_bond_order for *_, multiplicity in graph.bonds):
        return False
    counts = count_paths(graph, longest_relevant(bounds))
    return (
        _has_the_atoms(Counter(map(str, graph.atoms)), bounds.atoms)
        and all(counts[path] >= lower for path, (lower, _) in bounds.listed.items())
        and not any(exceeds(bounds, path, f) for path, f in counts.items() if length_of(path))
    )


def _has_the_atoms(counts: Counter[str], ranges: Mapping[str, tuple[int, int]]) -> bool:
    return counts.keys() <= ranges.keys() and all(
        lower <= counts[name] <= upper for name, (lower, upper) in ranges.items()
    )
