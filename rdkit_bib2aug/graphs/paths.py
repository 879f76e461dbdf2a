"""Labelled paths: how they are spelled, and how often a graph holds each."""

import re
from collections import Counter
from collections.abc import Iterator

from .. import _core
from ..errors import BoundsError, LimitError, quoted
from .colour import COLOUR_PATTERN, parse_colour
from .graph import ChemicalGraph

# Atoms and bonds by turns, each as it is spelled: ("C", "-", "[N+]").
Path = tuple[str, ...]

BOND_SYMBOLS = {1: "-", 2: "=", 3: "#"}
BOND_ORDERS = {symbol: order for order, symbol in BOND_SYMBOLS.items()}
MAX_LISTED_PATHS = 10_000
MAX_WALKED_PATHS = 500_000

_PAPER_BONDS = {str(order): symbol for order, symbol in BOND_SYMBOLS.items()}
_TOKEN = re.compile(rf"{COLOUR_PATTERN}|[-=#123]")
_PATH = re.compile(rf"(?:{COLOUR_PATTERN})(?:[-=#123](?:{COLOUR_PATTERN}))*")


def parse_path(text: object) -> Path:
    """Read C-N=C or the paper's C1N2C."""
    if not isinstance(text, str) or not _PATH.fullmatch(compact := "".join(text.split())):
        raise BoundsError(
            f"cannot read the path {quoted(text)}; write atoms in capitals with -, = or # "
            "between them, like C-N=C or [N+]-[O-]"
        )
    tokens = _TOKEN.findall(compact)
    if len(tokens) >= 2 * _core.MAX_ATOMS:
        raise LimitError(f"the path {quoted(text)} has more than {_core.MAX_ATOMS} atoms")
    return tuple(
        _PAPER_BONDS.get(token, token) if index % 2 else str(parse_colour(token))
        for index, token in enumerate(tokens)
    )


def forwards(path: Path) -> Path:
    """A path and its reverse always have one frequency; this picks the one that is listed."""
    return min(path, path[::-1])


def length_of(path: Path) -> int:
    return len(path) // 2


def reading_order(path: Path) -> tuple[int, Path]:
    return len(path), path


def walk_paths(graph: ChemicalGraph, max_length: int) -> Iterator[tuple[Path, tuple[int, ...]]]:
    """Every simple path of up to `max_length` bonds, once from each end, with its atoms."""
    names = [str(atom) for atom in graph.atoms]
    steps = [
        [(other, (BOND_SYMBOLS[order], names[other])) for other, order in bonded.items()]
        for bonded in graph.neighbours()
    ]
    pending: list[tuple[Path, tuple[int, ...]]] = [((name,), (i,)) for i, name in enumerate(names)]
    for _ in range(MAX_WALKED_PATHS):
        if not pending:
            return
        path, atoms = found = pending.pop()
        yield found
        if len(atoms) <= max_length:
            for other, step in steps[atoms[-1]]:
                if other not in atoms:
                    pending.append((path + step, (*atoms, other)))
    raise LimitError(f"the compound has over {MAX_WALKED_PATHS:,} paths; lower max_length")


def count_paths(graph: ChemicalGraph, max_length: int) -> Counter[Path]:
    """The frequency of each path, under both of its readings."""
    counts: Counter[Path] = Counter()
    for path, _ in walk_paths(graph, max_length):
        counts[path] += 1
        if len(counts) > 2 * MAX_LISTED_PATHS:
            raise too_many_paths()
    return counts


def too_many_paths() -> LimitError:
    return LimitError(f"over {MAX_LISTED_PATHS:,} paths would be listed; lower max_length")
