"""Whether T + xy has a pendent tree with half the vertices; if not, it can have no child."""

from itertools import pairwise

from .trees import MIDDLE, RootedTree


def has_big_pendent_tree(tree: RootedTree, x: int, y: int) -> bool:
    """Procedure 6, for a tree rooted at any vertex."""
    n = tree.size[tree.root]
    _, *branches = tree.fork(x, y)
    sizes = [n - sum(tree.size[branch[0]] for branch in branches if branch)]
    for branch in filter(None, branches):
        sizes += [tree.size[upper] - tree.size[lower] for upper, lower in pairwise(branch)]
        sizes.append(tree.size[branch[-1]])
    return 2 * max(sizes) >= n


def has_big_pendent_tree_at_centroid(tree: RootedTree, x: int, y: int) -> bool:
    """Procedure 7: the same for a tree rooted at its centroid, where one size decides."""
    lca, to_x, to_y = tree.fork(x, y)
    if tree.root == MIDDLE:
        return lca != MIDDLE or len(to_x) == 1 or len(to_y) == 1
    if lca != tree.root or lca in (x, y):
        return True
    n = tree.size[tree.root]
    return 2 * (n - tree.size[to_x[0]] - tree.size[to_y[0]]) >= n
