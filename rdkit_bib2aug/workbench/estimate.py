"""How many graphs there are within bounds, and how long they would take."""

import math
import time
from dataclasses import dataclass
from typing import Any

from .. import _core
from ..bounds.bounds import Bounds, as_bounds
from ..errors import OptionError, seconds
from ..filters.selection import Selection
from ..results.sieve import Sieve
from ..search.plan import make_plan
from ..search.sizing import Size, measure
from ..search.stream import WHOLE_TREE, native_limits
from ..seeds.reading import Seed

_TIMED_LINES = 100
_UNITS = (("years", 31_557_600), ("days", 86_400), ("hours", 3600), ("minutes", 60))


@dataclass(frozen=True, repr=False)
class Estimate(Size):
    """`graphs`, with `low` and `high` as its error bar, and the time to list them on one core.

    `seconds` is for graphs and `molecule_seconds` for molecules; both err as `graphs` does.
    """

    molecule_seconds: float

    def __repr__(self) -> str:
        times = (
            f"{duration(self.seconds)} as graphs, {duration(self.molecule_seconds)} as molecules"
        )
        if self.exact:
            return f"exactly {self.found:,} graphs; on one core {times}"
        if math.isinf(self.high):
            return (
                f"at least {self.found:,} graphs, too rare to estimate; on one core roughly {times}"
            )
        spread = f"{rounded(self.low)} to {rounded(self.high)}"
        return f"about {rounded(self.graphs)} graphs ({spread}); on one core about {times}"


def estimate(bounds: Bounds | Seed, *, timeout: float = 2, **seed_options: Any) -> Estimate:
    """The size of a search and its run time, from about `timeout` seconds of probing it."""
    bounds = as_bounds(bounds, seed_options)
    plan = make_plan(bounds)
    size = measure(plan, time_budget(timeout))
    with native_limits():
        start = _core.Search(plan, _core.Format.MOLECULES).run(WHOLE_TREE, 0.02, 10_000)
    lines = start.data.decode().splitlines()[:_TIMED_LINES]
    sieve = Sieve(bounds, Selection())
    sieve.sift(lines[:1])  # RDKit's first call is slow
    began = time.perf_counter()
    sieve.sift(lines)
    per_graph = (time.perf_counter() - began) / max(len(lines), 1)
    return Estimate(**vars(size), molecule_seconds=size.seconds + size.graphs * per_graph)


def time_budget(timeout: float) -> float:
    """For the tools that use all the time they are given."""
    if math.isinf(budget := seconds("timeout", timeout)):
        raise OptionError("timeout is the time to spend here, so it must be a number of seconds")
    return budget


def rounded(count: float) -> str:
    """To two figures, since an estimate has no more."""
    return (
        f"{float(f'{count:.2g}'):,.0f}"
        if count < 1e9
        else f"{count:.1e}".replace("e+0", "e").replace("e+", "e")
    )


def duration(span: float) -> str:
    for unit, length in _UNITS:
        if span >= 2 * length:
            return f"{rounded(span / length)} {unit}"
    return f"{span:.0f} s" if span >= 10 else f"{span:.2g} s"
