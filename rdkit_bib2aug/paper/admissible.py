"""A(T): one pair of non-adjacent vertices from each class that the tree's symmetries make."""

from itertools import combinations

from .trees import MIDDLE, RootedTree


def admissible_pairs(tree: RootedTree) -> list[tuple[int, int]]:
    vertices = [vertex for vertex in tree.order if vertex != MIDDLE]
    return [(u, v) for u, v in combinations(vertices, 2) if is_admissible(tree, u, v)]


def is_admissible(tree: RootedTree, u: int, v: int) -> bool:
    """For u before v in depth-first order."""
    if v in tree.neighbours[u]:
        return False
    lca, to_u, to_v = tree.fork(u, v)
    # (a-1) and (a-2): no step into a copy, except perhaps the first step from lca towards v.
    if any(tree.copy[w] for w in (*tree.path_from_root(lca), *to_u, *to_v[1:])):
        return False
    if not tree.copy[to_v[0]]:
        return True
    # (a-3): then u is in the subtree that it copies, and v comes no earlier than u's twin.
    siblings = tree.children[lca]
    left = siblings[siblings.index(to_v[0]) - 1]
    return to_u[:1] == [left] and tree.dfs[v] >= tree.dfs[u] + tree.size[left]
