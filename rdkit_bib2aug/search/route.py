"""Chooses between the native searches. All are exact; they differ in speed and order."""

import math

from .._core import Route
from ..bounds.bounds import Bounds
from ..graphs.paths import Path

_LONGEST_PATH_OF_PARTS = 4
_FEWEST_LIKE_ATOMS = 12


def choose_route(bounds: Bounds) -> Route:
    """Growth slows with the number of like atoms, and the search by parts with loose bounds.

    The line between them was fitted to timings of both; docs/search.md has the method.
    """
    if bounds.unlisted != "ban-short" or bounds.cutoff < 3:
        return Route.GROWTH
    like_atoms = max(upper for _, upper in bounds.atoms.values())
    freedom = sum(
        _room(path, *limits) for path, limits in bounds.listed.items() if _bonds(path) <= 3
    )
    # Longer paths prune a growing graph, but only the last stage of the search by parts.
    longest = max(map(_bonds, bounds.listed), default=0)
    if freedom and max(longest, bounds.cutoff) > _LONGEST_PATH_OF_PARTS:
        return Route.GROWTH
    is_tight = like_atoms >= max(_FEWEST_LIKE_ATOMS, 3 + 2 * math.sqrt(freedom))
    return Route.PARTS if is_tight else Route.GROWTH


def seconds_before_limbs(bounds: Bounds) -> float:
    """How long one thread keeps to its search, whose look-ahead wins where bounds are tight.

    The cost of a count by limbs about doubles with each atom.
    """
    atoms = sum(upper for _, upper in bounds.atoms.values())
    return min(0.005 * 2.0 ** (atoms - 13), 0.5)


def _bonds(path: Path) -> int:
    return len(path) // 2


def _room(path: Path, lower: int, upper: int | None) -> float:
    """By how many occurrences a path may vary; a palindrome is read twice for each."""
    if upper is None:
        return math.inf
    return max(upper // 2 - (lower + 1) // 2, 0) if path == path[::-1] else upper - lower
