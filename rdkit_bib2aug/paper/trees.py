"""Left-heavy rooted multi-trees, their signatures (Procedure 2) and ranking (Procedure 3)."""

from collections.abc import Collection, Iterable

from ..graphs.colour import Colour
from ..graphs.graph import ChemicalGraph

ColourRank = tuple[int, str, int]
# (δ, M): colour and depth of each vertex, and multiplicity of each edge, in depth-first order.
Signature = tuple[tuple[tuple[ColourRank, int], ...], tuple[int, ...]]

# The root of a tree with a bicentroid: an imaginary vertex in the middle of that edge.
MIDDLE = -1


def colour_rank(colour: Colour) -> ColourRank:
    """Any fixed order will do; this one has O < N < C."""
    return colour.valence, colour.element, colour.charge


class RootedTree:
    """What hangs from `root` in a graph, without entering the vertices in `outside`.

    The root is a vertex, or the two ends of an edge, which then become the children of MIDDLE.
    """

    def __init__(
        self, graph: ChemicalGraph, root: int | tuple[int, int], outside: Collection[int] = ()
    ) -> None:
        self.neighbours = graph.neighbours()
        self.root = root if isinstance(root, int) else MIDDLE
        self.parent: dict[int, int] = {}
        self.children: dict[int, list[int]] = {}  # from left to right
        self.depth = {self.root: 0}
        self.size: dict[int, int] = {}
        self.signatures: dict[int, Signature] = {}
        self.copy = {self.root: False}  # whether the left sibling's subtree is the same
        self._atoms = graph.atoms
        self._ends = () if isinstance(root, int) else root
        self._sign(self.root, {*outside, *self._ends})
        self.order = self.descendants(self.root)
        self.dfs = {vertex: index for index, vertex in enumerate(self.order)}

    @property
    def signature(self) -> Signature:
        return self.signatures[self.root]

    def descendants(self, vertex: int) -> list[int]:
        """The vertex and all below it, in depth-first order."""
        return [vertex, *(v for child in self.children[vertex] for v in self.descendants(child))]

    def path_from_root(self, vertex: int) -> list[int]:
        return (
            [*self.path_from_root(self.parent[vertex]), vertex] if vertex != self.root else [vertex]
        )

    def fork(self, u: int, v: int) -> tuple[int, list[int], list[int]]:
        """lca(u, v), and the paths from just below it down to u and to v."""
        to_u, to_v = self.path_from_root(u), self.path_from_root(v)
        shared = sum(a == b for a, b in zip(to_u, to_v, strict=False))
        return to_u[shared - 1], to_u[shared:], to_v[shared:]

    def _sign(self, vertex: int, outside: set[int]) -> None:
        """Procedure 2, SubTreeSignature: sign the children, then sort them in descending order."""
        if vertex == MIDDLE:
            colour, below = (0, "", 0), dict.fromkeys(self._ends, 0)
        else:
            colour = colour_rank(self._atoms[vertex])
            below = {
                child: multiplicity
                for child, multiplicity in self.neighbours[vertex].items()
                if child not in outside and child != self.parent.get(vertex)
            }
        planted: dict[int, Signature] = {}
        for child, multiplicity in below.items():
            self.parent[child], self.depth[child] = vertex, self.depth[vertex] + 1
            self._sign(child, outside)
            delta, multiplicities = self.signatures[child]
            planted[child] = tuple((c, d + 1) for c, d in delta), (multiplicity, *multiplicities)
        children = self.children[vertex] = sorted(below, key=planted.__getitem__, reverse=True)
        for index, child in enumerate(children):
            self.copy[child] = index > 0 and planted[child] == planted[children[index - 1]]
        self.size[vertex] = 1 + sum(self.size[child] for child in children)
        self.signatures[vertex] = (
            ((colour, 0), *(entry for child in children for entry in planted[child][0])),
            tuple(entry for child in children for entry in planted[child][1]),
        )


def ranking(signatures: Iterable[Signature]) -> dict[Signature, int]:
    """Procedure 3, TreeRanking: ranks from 1 up, in the order of the signatures."""
    return {signature: rank for rank, signature in enumerate(sorted(set(signatures)), start=1)}


def rooted_at_centroid(tree: ChemicalGraph) -> RootedTree:
    """At the vertex whose branches all hold under half the tree, or else at the halving edge."""
    trial = RootedTree(tree, 0)
    heavy = [vertex for vertex in trial.order if 2 * trial.size[vertex] >= len(tree)]
    lowest = heavy[-1]
    if 2 * trial.size[lowest] == len(tree):
        return RootedTree(tree, (trial.parent[lowest], lowest))
    return RootedTree(tree, lowest)
