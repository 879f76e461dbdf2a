"""Classes of ring system, and the ways in which a user may name a set of them."""

import numbers
import re
from collections.abc import Iterable

from .. import _core
from ..errors import LimitError, OptionError, quoted

# A name for up to two rings, a ring count from three on.
RingClass = str | int
Topology = RingClass | tuple[RingClass, ...]
TopologyLike = RingClass | Iterable[RingClass]

ANY = "any"
_NAMED = {"acyclic": 0, "monocyclic": 1, "biblock": 2, "monoblock": 2}


def ring_count(ring_class: RingClass) -> int:
    return ring_class if isinstance(ring_class, int) else _NAMED[ring_class]


def classes_with(rings: int) -> list[RingClass]:
    if rings > _core.MAX_RINGS:
        raise LimitError(f"{rings} rings are too many; the limit is {_core.MAX_RINGS}")
    named: list[RingClass] = [name for name, count in _NAMED.items() if count == rings]
    return named or [rings]


def normalize_topology(topology: TopologyLike) -> Topology:
    """One class, a sorted tuple of several, or "any"."""
    several = isinstance(topology, Iterable) and not isinstance(topology, str)
    items = list(topology) if several else [topology]  # type: ignore[arg-type]
    classes = {ring_class for item in items for ring_class in _expand(item)}
    if not classes:
        raise OptionError("topology is empty; name at least one class or ring count")
    if ANY in classes:
        return ANY
    ordered = sorted(classes, key=lambda ring_class: (ring_count(ring_class), str(ring_class)))
    return ordered[0] if len(ordered) == 1 else tuple(ordered)


def _expand(item: object) -> list[RingClass]:
    if isinstance(item, numbers.Integral) and not isinstance(item, bool) and int(item) >= 0:
        return classes_with(int(item))
    if isinstance(item, str):
        if "," in item:
            return [ring_class for part in item.split(",") for ring_class in _expand(part)]
        name = item.strip().lower()
        if name in _NAMED or name == ANY:
            return [name]
        span = re.fullmatch(r"([0-9]{1,6})(?:-([0-9]{1,6}))?", name)
        if span and int(span[1]) <= int(span[2] or span[1]):
            counts = range(int(span[2] or span[1]), int(span[1]) - 1, -1)
            return [ring_class for rings in counts for ring_class in classes_with(rings)]
    raise OptionError(
        f"unknown topology {quoted(item)}; use {', '.join(_NAMED)}, any, "
        "a ring count such as 3, or a range such as 0-2"
    )
