"""The codes of a bi-block graph, which single out its parent; and ChildCheck (Procedure 4)."""

from itertools import pairwise
from typing import Any

from ..graphs.graph import ChemicalGraph
from .multigraph import core_of, follow, require_topology, with_edge, without_edge
from .trees import RootedTree, colour_rank, ranking

# The vertices of a cycle in order, starting at its anchor.
Cycle = list[int]


class BiBlock:
    """A graph H taken apart into two cycles, the path that links them, and pendent trees."""

    def __init__(self, graph: ChemicalGraph) -> None:
        self._atoms, self._neighbours = graph.atoms, graph.neighbours()
        core = core_of(self._neighbours)
        self._trees = {v: RootedTree(graph, v, outside=core) for v in core}
        ranks = ranking(tree.signature for tree in self._trees.values())
        self._rank = {v: ranks[tree.signature] for v, tree in self._trees.items()}
        anchors = [v for v in core if len(core & self._neighbours[v].keys()) > 2]
        walks = [
            follow(self._neighbours, core, anchor, second)
            for anchor in anchors
            for second in core & self._neighbours[anchor].keys()
        ]
        self.cycles = [walk[:-1] for walk in walks if walk[0] == walk[-1] and walk[1] < walk[-2]]
        # From each anchor to the other; in a spiro graph, the shared vertex alone.
        self._links = {walk[0]: walk for walk in walks if walk[0] != walk[-1]}

    def path_code(self, path: list[int]) -> tuple[int, ...]:
        """code_P: ranks of pendent trees and multiplicities of edges, by turns."""
        steps = ((self._neighbours[u][v], self._rank[v]) for u, v in pairwise(path))
        return (self._rank[path[0]], *(entry for step in steps for entry in step))

    def least_walk(self, cycle: Cycle) -> Cycle:
        """The direction round the cycle with the smaller code_P, which is then code_C."""
        return min(cycle, reverse_walk(cycle), key=self.path_code)

    def anchor_code(self, cycle: Cycle) -> tuple[Any, ...]:
        """code*: the anchor, then its two neighbours on the cycle."""
        anchor, first, second = (
            (colour_rank(self._atoms[v]), sum(self._neighbours[v].values()), self._rank[v])
            for v in (cycle[0], cycle[1], cycle[-1])
        )
        pairs = zip(*sorted((first, second)), strict=True)
        return (*anchor, *(entry for pair in pairs for entry in pair))

    def heuristic_code(self, cycle: Cycle) -> tuple[Any, ...]:
        """code*_C. Its first entry is n - |Q|, where Q is the cycle with its pendent trees."""
        return (
            len(self._atoms) - sum(self._trees[v].size[v] for v in cycle),
            len(cycle),
            self.anchor_code(cycle),
            self.path_code(self._links.get(cycle[0], cycle[:1])),
            self.path_code(self.least_walk(cycle)),
        )


def reverse_walk(cycle: Cycle) -> Cycle:
    return [cycle[0], *cycle[:0:-1]]


def parent(graph: ChemicalGraph) -> ChemicalGraph:
    """The one-ring graph that a bi-block graph is generated from."""
    require_topology(graph, "biblock")
    parts = BiBlock(graph)
    x, y, *_ = parts.least_walk(min(parts.cycles, key=parts.heuristic_code))
    return without_edge(graph, x, y)


def child_check(graph: ChemicalGraph, x: int, y: int, multiplicity: int = 1) -> bool:
    """Procedure 4: whether G + q·xy is a child of G, with x as the anchor of the new cycle."""
    augmented = with_edge(graph, x, y, multiplicity)
    if augmented.topology != "biblock":
        return False
    parts = BiBlock(augmented)
    old, new = sorted(parts.cycles, key=lambda cycle: x in cycle and y in cycle)
    walk = new if new[1] == y else reverse_walk(new)
    return (
        walk[:2] == [x, y]
        and parts.heuristic_code(new) <= parts.heuristic_code(old)
        and parts.path_code(walk) <= parts.path_code(reverse_walk(walk))
    )
