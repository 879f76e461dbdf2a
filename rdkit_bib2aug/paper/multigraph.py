"""The few operations on a multigraph that the procedures take for granted."""

from collections.abc import Collection

from ..errors import SeedError, quoted
from ..graphs.graph import ChemicalGraph
from ..graphs.topology import RingClass

Neighbours = list[dict[int, int]]


def require_topology(graph: object, wanted: RingClass) -> None:
    if not isinstance(graph, ChemicalGraph):
        raise SeedError(f"expected a ChemicalGraph, as from to_graph, not {quoted(graph)}")
    if graph.topology != wanted:
        raise SeedError(f"expected a {wanted} graph, but this one's topology is {graph.topology}")


def with_edge(graph: ChemicalGraph, x: int, y: int, multiplicity: int) -> ChemicalGraph:
    """G + q·xy."""
    return ChemicalGraph(graph.atoms, [*graph.bonds, (x, y, multiplicity)])


def without_edge(graph: ChemicalGraph, x: int, y: int) -> ChemicalGraph:
    """G - xy."""
    return ChemicalGraph(graph.atoms, [bond for bond in graph.bonds if {*bond[:2]} != {x, y}])


def residual_valences(graph: ChemicalGraph) -> list[int]:
    """res(v) for each vertex."""
    pairs = zip(graph.atoms, graph.neighbours(), strict=True)
    return [atom.valence - sum(bonded.values()) for atom, bonded in pairs]


def core_of(neighbours: Neighbours) -> set[int]:
    """The vertices of the cycles and of the path that links them."""
    core = set(range(len(neighbours)))
    while leaves := {v for v in core if len(core & neighbours[v].keys()) < 2}:
        core -= leaves
    return core


def follow(neighbours: Neighbours, core: Collection[int], start: int, second: int) -> list[int]:
    """The walk along the core from `start` by `second`, up to the next junction or back home."""
    walk = [start, second]
    while walk[-1] != start:
        onward = [v for v in neighbours[walk[-1]] if v in core and v != walk[-2]]
        if len(onward) != 1:
            break
        walk += onward
    return walk
