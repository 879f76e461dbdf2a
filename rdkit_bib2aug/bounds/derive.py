"""The ranges that span the atoms and paths of some graphs."""

from collections.abc import Sequence

from ..graphs.graph import ChemicalGraph
from ..graphs.paths import count_paths, forwards, length_of


def spanning_ranges(
    graphs: Sequence[ChemicalGraph], max_length: int, slack: int, atom_slack: int
) -> tuple[dict[str, tuple[int, int]], dict[str, tuple[int, int]]]:
    """(atoms, paths): from the least frequency in any graph to the greatest, plus the slack."""
    tables = [count_paths(graph, max_length) for graph in graphs]
    atoms: dict[str, tuple[int, int]] = {}
    paths: dict[str, tuple[int, int]] = {}
    for path in {forwards(path) for table in tables for path in table}:
        counts = [table[path] for table in tables]
        ranges, room = (paths, slack) if length_of(path) else (atoms, atom_slack)
        ranges["".join(path)] = max(0, min(counts) - room), max(counts) + room
    return atoms, paths
