"""Checks the ranges that a user writes for atoms and paths, and puts them in one form."""

import numbers
from collections.abc import Mapping, Sequence

from ..errors import BoundsError, quoted
from ..graphs.paths import Path, forwards, parse_path, reading_order

# No upper bound is written None.
Range = tuple[int, int | None]
RangeLike = int | Sequence[int | None]


def parse_range(name: str, given: object) -> Range:
    pair = tuple(given) if isinstance(given, list | tuple) else (given, given)
    if len(pair) != 2 or not _is_whole(pair[0]) or not (pair[1] is None or _is_whole(pair[1])):
        raise BoundsError(
            f"the bound on {name} must be a whole number or a (lower, upper) pair of them, "
            f"not {quoted(given)}"
        )
    lower, upper = int(pair[0]), None if pair[1] is None else int(pair[1])
    if min(lower, upper or 0) < 0:
        raise BoundsError(f"the bound on {name} is negative: {quoted(given)}")
    if upper is not None and lower > upper:
        raise BoundsError(f"the bounds on {name} contradict: lower {lower} is above upper {upper}")
    return lower, upper


def parse_closed_range(name: str, given: object) -> tuple[int, int]:
    lower, upper = parse_range(name, given)
    if upper is None:
        raise BoundsError(f"the number of {name} atoms needs an upper bound")
    return lower, upper


def parse_path_ranges(given: object) -> dict[Path, Range]:
    """Bounds by path. Where two spellings name one path, both must hold."""
    if not isinstance(given, Mapping):
        raise BoundsError(f"expected a mapping like {{'C=O': (1, 2)}}, not {quoted(given)}")
    ranges: dict[Path, Range] = {}
    for text, bound in given.items():
        path = forwards(parse_path(text))
        lower, upper = parse_range(text, bound)
        if path in ranges:
            other_lower, other_upper = ranges[path]
            uppers = [limit for limit in (upper, other_upper) if limit is not None]
            both = max(lower, other_lower), min(uppers, default=None)
            lower, upper = parse_range(f"{text} and its other spelling", both)
        ranges[path] = lower, upper
    return {path: ranges[path] for path in sorted(ranges, key=reading_order)}


def _is_whole(value: object) -> bool:
    return isinstance(value, numbers.Integral) and not isinstance(value, bool)
