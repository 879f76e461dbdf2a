"""From a one-ring graph to its children: potential edges (Procedure 5) and Procedure 1."""

from collections.abc import Iterator

from ..bounds.bounds import Bounds
from ..errors import whole_number
from ..graphs.graph import ChemicalGraph
from .admissible import is_admissible
from .codes import child_check
from .feasibility import is_feasible, require_bounds
from .multigraph import core_of, require_topology, residual_valences, with_edge
from .trees import RootedTree


def children(
    graph: ChemicalGraph, bounds: Bounds | None = None, *, max_bond_order: int = 3
) -> Iterator[ChemicalGraph]:
    """Procedure 1: each bi-block graph whose parent this is, once; within `bounds` if given."""
    require_topology(graph, "monocyclic")
    if bounds is not None:
        require_bounds(bounds)
    return _children(graph, bounds, whole_number("max_bond_order", max_bond_order, 1, 3))


def _children(graph: ChemicalGraph, bounds: Bounds | None, d: int) -> Iterator[ChemicalGraph]:
    if not (tree := big_pendent_tree(graph)):
        return
    residual = residual_valences(graph)
    for x, y in potential_edges(graph):
        if not is_admissible(tree, x, y):
            continue
        for q in range(1, min(d, residual[x], residual[y]) + 1):
            child = with_edge(graph, x, y, q)
            if (bounds is None or is_feasible(child, bounds)) and child_check(graph, x, y, q):
                yield child


def big_pendent_tree(graph: ChemicalGraph) -> RootedTree | None:
    """The pendent tree with over half the vertices. All children close their new cycle in it."""
    cycle = core_of(graph.neighbours())
    trees = (RootedTree(graph, v, outside=cycle) for v in cycle)
    return next((tree for tree in trees if 2 * len(tree.order) > len(graph)), None)


def potential_edges(graph: ChemicalGraph) -> list[tuple[int, int]]:
    """Procedure 5: the pairs (x, y) whose cycle holds up on the first two entries of code*_C."""
    require_topology(graph, "monocyclic")
    if not (tree := big_pendent_tree(graph)):
        return []
    old_length = len(core_of(graph.neighbours()))
    edges = []
    for y in tree.order[1:]:
        path = tree.path_from_root(y)
        old_size = len(graph) - tree.size[path[1]]
        for x in path[:-2]:
            new_length = tree.depth[y] - tree.depth[x] + 1
            if (tree.size[x], -new_length) >= (old_size, -old_length):
                edges.append((x, y))
    return edges
