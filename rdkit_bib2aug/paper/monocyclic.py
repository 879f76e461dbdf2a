"""The second stage: every one-ring graph within bounds once, each from its one parent tree."""

import itertools
from collections.abc import Iterator
from typing import Any

from ..bounds.bounds import Bounds
from ..graphs.graph import ChemicalGraph
from .admissible import admissible_pairs
from .feasibility import is_feasible, relaxed_bounds, require_bounds
from .multigraph import residual_valences, with_edge
from .multitrees import iter_trees
from .restricted import has_big_pendent_tree_at_centroid
from .trees import MIDDLE, RootedTree, rooted_at_centroid


def iter_monocyclic(bounds: Bounds, *, restricted: bool = False) -> Iterator[ChemicalGraph]:
    """The one-ring graphs that meet the bounds, whatever topology those name.

    If `restricted`, only those with a pendent tree of half the vertices, as parents must have.
    """
    require_bounds(bounds)
    for graph in iter_trees(relaxed_bounds(bounds.replace(topology="monocyclic"))):
        tree, residual = rooted_at_centroid(graph), residual_valences(graph)
        for x, y in admissible_pairs(tree):
            most = min(bounds.max_bond_order, residual[x], residual[y])
            if not most or (restricted and not has_big_pendent_tree_at_centroid(tree, x, y)):
                continue
            lca, to_x, to_y = tree.fork(x, y)
            cycle = [v for v in (*to_x[::-1], lca, *to_y) if v != MIDDLE]
            pendent = [RootedTree(graph, v, outside=cycle).signature for v in cycle]
            inner = [tree.neighbours[u][v] for u, v in itertools.pairwise(cycle)]
            for q in range(1, most + 1):
                if _last_edge_is_canonical(pendent, [*inner, q]):
                    child = with_edge(graph, x, y, q)
                    if is_feasible(child, bounds):
                        yield child


def _last_edge_is_canonical(pendent: list[Any], multiplicities: list[int]) -> bool:
    """The parent tree lacks the edge that the greatest walk round the cycle crosses last.

    `multiplicities[i]` is that of the edge after vertex i. The paper takes this stage from Suzuki
    et al. without stating a rule, and any that depends on the graph alone will do.
    """
    forwards = list(zip(pendent, multiplicities, strict=True))
    backwards = list(zip(pendent[::-1], [*multiplicities[-2::-1], multiplicities[-1]], strict=True))
    walks = [walk[i:] + walk[:i] for walk in (forwards, backwards) for i in range(len(pendent))]
    return max(forwards, backwards) == max(walks)
