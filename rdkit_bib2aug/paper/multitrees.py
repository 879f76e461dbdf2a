"""The first stage: every multi-tree within bounds once, by branch and bound.

A tree is built in depth-first order from its centroid, and kept only in its left-heavy order.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import product

from ..bounds.bounds import Bounds
from ..graphs.colour import Colour, parse_colour
from ..graphs.graph import Bond, ChemicalGraph
from ..graphs.paths import BOND_SYMBOLS, Path, length_of
from .feasibility import exceeds, is_feasible, longest_relevant, require_bounds
from .trees import MIDDLE, ColourRank, RootedTree, colour_rank


def iter_trees(bounds: Bounds) -> Iterator[ChemicalGraph]:
    """The acyclic graphs that meet the bounds, whatever topology those name."""
    require_bounds(bounds)
    colours = list(map(parse_colour, bounds.atoms))
    for counts in product(*(range(lower, upper + 1) for lower, upper in bounds.atoms.values())):
        n = sum(counts)
        for has_bicentroid in (False, True)[: 2 - n % 2] if n else ():
            stock = Counter(dict(zip(colours, counts, strict=True)))
            yield from _TreeBuilder(bounds, stock, has_bicentroid).extend([])


class _TreeBuilder:
    def __init__(self, bounds: Bounds, stock: Counter[Colour], has_bicentroid: bool) -> None:
        self.bounds, self.stock, self.has_bicentroid = bounds, stock, has_bicentroid
        self.n = stock.total()
        self.longest = longest_relevant(bounds)
        self.required_edges = {
            path: lower for path, (lower, _) in bounds.listed.items() if length_of(path) == 1
        }
        self.atoms: list[Colour] = []
        self.names: list[str] = []
        self.bonds: list[Bond] = []
        self.neighbours: list[dict[int, int]] = []
        self.delta: list[tuple[ColourRank, int]] = []
        self.left_sibling: list[int | None] = []
        self.frequencies: Counter[Path] = Counter()

    def extend(self, spine: list[int]) -> Iterator[ChemicalGraph]:
        """`spine` is the path from the root to the newest vertex; the next one hangs from it."""
        vertex = len(self.atoms)
        if vertex == self.n:
            yield from self._finish()
            return
        for depth in self._depths(spine):
            # The second end of a bicentroid has depth 0 too, and is bonded to the first.
            above = spine[max(0, depth - 1)] if spine else None
            self.left_sibling.append(spine[depth] if depth < len(spine) else None)
            for colour in +self.stock:
                self.delta.append((colour_rank(colour), depth))
                new_spine = [*spine[:depth], vertex]
                if self._is_left_heavy(new_spine):
                    yield from self._attach(colour, above, new_spine)
                self.delta.pop()
            self.left_sibling.pop()

    def _depths(self, spine: list[int]) -> range:
        vertex = len(self.atoms)
        if vertex == 0 or (self.has_bicentroid and 2 * vertex == self.n):
            return range(1)
        # Every branch of a unicentroid holds fewer than n/2 vertices.
        is_full = not self.has_bicentroid and 2 * (vertex - spine[:2][-1] + 1) >= self.n
        if is_full:
            return range(1, 2 if self.n > 2 else 1)
        return range(1, len(spine) + 1)

    def _is_left_heavy(self, spine: list[int]) -> bool:
        """Whether no subtree that is still growing has a greater δ than its left sibling."""
        return all(
            self.delta[v:] <= self.delta[left:v]
            for v in spine
            if (left := self.left_sibling[v]) is not None
        )

    def _attach(
        self, colour: Colour, above: int | None, spine: list[int]
    ) -> Iterator[ChemicalGraph]:
        vertex = len(self.atoms)
        self.stock[colour] -= 1
        self.atoms.append(colour)
        self.names.append(str(colour))
        self.neighbours.append({})
        if above is None:
            yield from self.extend(spine)
        else:
            residual = self.atoms[above].valence - sum(self.neighbours[above].values())
            for q in range(1, min(self.bounds.max_bond_order, colour.valence, residual) + 1):
                self.neighbours[vertex][above] = self.neighbours[above][vertex] = q
                self.bonds.append((above, vertex, q))
                paths = list(self._paths_from(vertex, vertex, (self.names[vertex],)))
                both_ways = [*paths, *(path[::-1] for path in paths)]
                self.frequencies.update(both_ways)
                if self._may_become_feasible(paths):
                    yield from self.extend(spine)
                self.frequencies.subtract(both_ways)
                self.bonds.pop()
            self.neighbours[above].pop(vertex, None)
        self.neighbours.pop()
        self.names.pop()
        self.atoms.pop()
        self.stock[colour] += 1

    def _paths_from(self, vertex: int, previous: int, path: Path) -> Iterator[Path]:
        if length_of(path) < self.longest:
            for other, q in self.neighbours[vertex].items():
                if other != previous:
                    longer = (*path, BOND_SYMBOLS[q], self.names[other])
                    yield longer
                    yield from self._paths_from(other, vertex, longer)

    def _may_become_feasible(self, new_paths: list[Path]) -> bool:
        """The bound: no frequency is too high, and enough edges are left for those too low."""
        if any(exceeds(self.bounds, path, self.frequencies[path]) for path in new_paths):
            return False
        missing = sum(
            max(0, lower - self.frequencies[path]) / (2 if path[0] == path[-1] else 1)
            for path, lower in self.required_edges.items()
        )
        return missing <= self.n - len(self.atoms)

    def _finish(self) -> Iterator[ChemicalGraph]:
        """δ has settled the order of siblings but for ties, which M breaks."""
        graph = ChemicalGraph(self.atoms, self.bonds)
        tree = RootedTree(graph, (0, self.n // 2) if self.has_bicentroid else 0)
        is_canonical = [v for v in tree.order if v != MIDDLE] == list(range(self.n))
        if is_canonical and is_feasible(graph, self.bounds):
            yield graph
