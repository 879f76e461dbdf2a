"""Random graphs, and random hand-written bounds that some graph is likely to meet."""

from collections import Counter

import oracle
from hypothesis import strategies as st

import rdkit_bib2aug as bib

CLASSES = ["acyclic", "monocyclic", "biblock", "monoblock", 3, 4, 5]
COLOURS = ["C"] * 8 + ["N", "N", "O", "O", "F", "[N+]", "[Sv6]"]


@st.composite
def graphs(draw, min_atoms=1, max_atoms=6, max_rings=4, colours=COLOURS):
    random = draw(st.randoms(use_true_random=True))
    size = random.randint(min_atoms, max_atoms)
    atoms = [random.choice(colours)]
    spare = [oracle.VALENCE[atoms[0]]]
    orders = {}

    def bond(a, b):
        orders[a, b] = orders.get((a, b), 0) + 1
        spare[a] -= 1
        spare[b] -= 1

    while len(atoms) < size and any(spare):
        parent = random.choice([atom for atom, room in enumerate(spare) if room])
        atoms.append(random.choice(colours))
        spare.append(oracle.VALENCE[atoms[-1]])
        bond(parent, len(atoms) - 1)
    for raises in [False] * random.randint(0, max_rings) + [True] * random.randint(0, size // 3):
        pairs = [
            (a, b)
            for b in range(len(atoms))
            for a in range(b)
            if spare[a] and spare[b] and ((a, b) in orders) == raises and orders.get((a, b)) != 3
        ]
        if pairs:
            bond(*random.choice(pairs))
    return bib.ChemicalGraph(atoms, [(a, b, order) for (a, b), order in orders.items()])


@st.composite
def written_bounds(draw, source, max_atoms=6):
    """The oracle's arguments. The listed paths are a random few, not closed under sub-paths."""
    graph, random = draw(source), draw(st.randoms(use_true_random=True))
    colours = [str(atom) for atom in graph.atoms]
    counts = oracle.frequencies(colours, {(a, b): order for a, b, order in graph.bonds})
    atoms = {colour: (count, count) for colour, count in Counter(colours).items()}
    if random.random() < 0.3:
        atoms = {c: (random.randint(max(0, n - 1), n), n) for c, (n, _) in atoms.items()}
        if len(graph) < max_atoms:
            atoms.setdefault("O", (0, 1))
    unlisted = random.choice(["ban-short", "ban-short", "ban-long"])
    cutoff, longest = random.randint(0, 4), random.randint(0, 5)
    share, slack = random.choice([0, 0.2, 0.6, 1, 1]), random.choice([0, 0, 1, 2, 4])
    paths = {}
    for word in sorted({min(word, word[::-1]) for word in counts}):
        needed = (len(word) // 2 > cutoff) == (unlisted == "ban-long")
        if (needed and random.random() < 0.99) or (
            len(word) // 2 <= longest and random.random() < share
        ):
            upper = None if random.random() < 0.1 else counts[word] + random.randint(0, slack)
            paths[word] = max(0, counts[word] - random.randint(0, slack)), upper
    if random.random() < 0.2:
        word = (random.choice(colours), random.choice("-="), random.choice(COLOURS))
        paths[min(word, word[::-1])] = random.choice([(0, 0), (1, 2), (0, None)])
    hydrogens = graph.hydrogens
    return {
        "atoms": atoms,
        "paths": paths,
        "topology": {graph.topology, *random.sample(CLASSES, random.choice([0, 0, 1, 3]))},
        "max_bond_order": max([random.randint(1, 2), *(order for *_, order in graph.bonds)]),
        "unlisted": unlisted,
        "cutoff": cutoff,
        "hydrogens": random.choice(
            [None, None, (hydrogens, hydrogens), (hydrogens, hydrogens + 3)]
        ),
    }


def to_bounds(written):
    paths = {"".join(word): bound for word, bound in written["paths"].items()}
    return bib.Bounds(**{**written, "paths": paths})
