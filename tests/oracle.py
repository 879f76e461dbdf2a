"""A naive enumerator for up to seven atoms, which shares no logic with the package.

It tries every colouring and every choice of bond orders on every graph of the atlas.
"""

import functools
import itertools
from collections import Counter

import networkx as nx

VALENCE = {"C": 4, "N": 3, "O": 2, "F": 1, "[N+]": 4, "[Sv6]": 6}
SYMBOL = {1: "-", 2: "=", 3: "#"}


def ring_class(skeleton):
    rings = skeleton.number_of_edges() - len(skeleton) + 1
    if rings == 2:
        blocks = [block for block in nx.biconnected_components(skeleton) if len(block) > 2]
        return "biblock" if len(blocks) == 2 else "monoblock"
    return {0: "acyclic", 1: "monocyclic"}.get(rings, rings)


@functools.cache
def skeletons(size):
    return [g for g in nx.graph_atlas_g() if len(g) == size and nx.is_connected(g)]


@functools.cache
def _numberings(size, edges):
    """The skeleton's place in the atlas, and every way of laying that entry over it."""
    skeleton = nx.empty_graph(size)
    skeleton.add_edges_from(edges)
    for place, entry in enumerate(skeletons(size)):
        if nx.faster_could_be_isomorphic(entry, skeleton):
            maps = list(nx.isomorphism.GraphMatcher(entry, skeleton).isomorphisms_iter())
            if maps:
                return place, list(entry.edges), maps
    raise AssertionError("not a connected graph")


def identity(colours, orders):
    """Equal for isomorphic graphs only. `orders` maps pairs of atoms to bond orders."""
    place, edges, maps = _numberings(len(colours), tuple(sorted(orders)))
    both_ways = orders | {(b, a): order for (a, b), order in orders.items()}
    return place, min(
        (
            tuple(colours[image[atom]] for atom in range(len(colours))),
            tuple(both_ways[image[a], image[b]] for a, b in edges),
        )
        for image in maps
    )


def identity_of(graph):
    return identity([str(atom) for atom in graph.atoms], {(a, b): q for a, b, q in graph.bonds})


def frequencies(colours, orders):
    bonded = {atom: {} for atom in range(len(colours))}
    for (a, b), order in orders.items():
        bonded[a][b] = bonded[b][a] = order
    counts = Counter()

    def walk(visited, word):
        for other, order in bonded[visited[-1]].items():
            if other not in visited:
                longer = (*word, SYMBOL[order], colours[other])
                counts[longer] += 1
                walk([*visited, other], longer)

    for atom, colour in enumerate(colours):
        walk([atom], (colour,))
    return counts


def _order_choices(edges, spare, max_order):
    if not edges:
        yield {}
        return
    (a, b), rest = edges[0], edges[1:]
    for extra in range(min(max_order - 1, spare[a], spare[b]) + 1):
        left = [room - extra * (atom in (a, b)) for atom, room in enumerate(spare)]
        for orders in _order_choices(rest, left, max_order):
            yield {(a, b): extra + 1, **orders}


@functools.cache
def all_graphs(atoms, wanted_class, max_order):
    """identity -> (hydrogens, frequencies), for a sorted tuple of colours."""
    found = {}
    for skeleton in skeletons(len(atoms)):
        if ring_class(skeleton) != wanted_class:
            continue
        for colours in sorted(set(itertools.permutations(atoms))):
            spare = [VALENCE[colour] - skeleton.degree[i] for i, colour in enumerate(colours)]
            if min(spare) < 0:
                continue
            for orders in _order_choices(list(skeleton.edges), spare, max_order):
                key = identity(colours, orders)
                if key not in found:
                    hydrogens = sum(map(VALENCE.get, colours)) - 2 * sum(orders.values())
                    found[key] = hydrogens, frequencies(colours, orders)
    return found


def _meets(counts, paths, unlisted, cutoff):
    for word, (lower, upper) in paths.items():
        if counts[word] < lower or (upper is not None and counts[word] > upper):
            return False
    for word in counts:
        is_long = len(word) // 2 > cutoff
        if word not in paths and word[::-1] not in paths and is_long == (unlisted == "ban-long"):
            return False
    return True


def solve(atoms, paths, topology, max_bond_order, unlisted, cutoff, hydrogens):
    """The identities of all graphs within bounds. Paths are tuples of atoms and bond symbols."""
    found = []
    for numbers in itertools.product(*(range(low, high + 1) for low, high in atoms.values())):
        chosen = tuple(sorted(Counter(dict(zip(atoms, numbers, strict=True))).elements()))
        for wanted_class in topology if chosen else ():
            for key, (count, counts) in all_graphs(chosen, wanted_class, max_bond_order).items():
                fits = hydrogens is None or hydrogens[0] <= count <= hydrogens[1]
                if fits and _meets(counts, paths, unlisted, cutoff):
                    found.append(key)
    return sorted(found)
