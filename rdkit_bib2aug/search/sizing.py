"""Estimates how large a search is, from a brief start and from random descents of its tree."""

import itertools
import math
import time
from dataclasses import dataclass

from .. import _core
from .stream import Stopped, Watch, batches, native_limits

_LISTING_SHARE = 0.25  # of the time; many searches simply finish in it
_FEWEST_DESCENTS = 3
_WIDEST_DESCENT = 20_000


@dataclass(frozen=True)
class Size:
    graphs: float
    low: float  # two standard errors either way, but never below what was actually found
    high: float
    seconds: float  # to list the graphs on one thread
    found: int
    exact: bool


def measure(
    plan: _core.Plan, budget: float, watch: Watch | None = None, *, may_finish: bool = False
) -> Size:
    """Takes about `budget` seconds at most. A cancelled watch ends it sooner.

    If the search `may_finish` in that time, most of it goes to trying.
    """
    started = time.monotonic()
    listing, nodes = (
        Watch(budget * (1 - _LISTING_SHARE if may_finish else _LISTING_SHARE) + 0.005),
        0,
    )
    try:
        for batch in batches(plan, _core.Format.SMILES, 1, listing):
            nodes += batch.nodes
            listing.cancelled = bool(watch and watch.cancelled)
    except Stopped:
        listing_seconds = time.monotonic() - started
    else:
        count = listing.graphs
        return Size(count, count, count, time.monotonic() - started, count, exact=True)

    widths, descents = _descents(plan, started + budget, watch)
    graphs, error = _mean_and_error([descent.graphs for descent in descents], widths)
    all_nodes, _ = _mean_and_error([descent.nodes for descent in descents], widths)
    found = listing.graphs
    if plan.route == _core.Route.GROWTH:
        share_listed = max(nodes, 1) / max(all_nodes, nodes, 1)
    else:
        share_listed = max(found, 1) / max(graphs, found, 1)
    # With too few hits there is no telling what the descents missed.
    is_blind = sum(descent.graphs > 0 for descent in descents) < 2 or graphs + 2 * error < found
    return Size(
        graphs=max(graphs, found),
        low=found if is_blind else max(graphs - 2 * error, found),
        high=math.inf if is_blind else graphs + 2 * error,
        seconds=listing_seconds / share_listed,
        found=found,
        exact=False,
    )


def descent_search(plan: _core.Plan, format: _core.Format) -> _core.Search:
    """Descents follow growth. The tree of parts is too uneven: a few branches hold most graphs."""
    return _core.Search(plan.by_growth(), format)


def _descents(
    plan: _core.Plan, deadline: float, watch: Watch | None
) -> tuple[list[int], list[_core.Descent]]:
    search = descent_search(plan, _core.Format.COUNT)
    budget, width = deadline - time.monotonic(), 8
    widths: list[int] = []
    descents = []
    for random_seed in itertools.count():
        began = time.monotonic()
        if len(widths) >= _FEWEST_DESCENTS and (began > deadline or (watch and watch.cancelled)):
            break
        with native_limits():
            descents.append(search.descend(width, random_seed))
        widths.append(width)
        # Wide descents are more precise, but the error bar needs several, and Ctrl-C short ones.
        if time.monotonic() - began < min(budget / 24, 0.05):
            width = min(2 * width, _WIDEST_DESCENT)
    return widths, descents


def _mean_and_error(values: list[float], weights: list[int]) -> tuple[float, float]:
    """A descent's variance falls with its width, so widths are the weights."""
    mean = math.fsum(v * w for v, w in zip(values, weights, strict=True)) / sum(weights)
    spread = sum(w * (v - mean) ** 2 for v, w in zip(values, weights, strict=True))
    return mean, math.sqrt(spread / (len(values) - 1) / sum(weights))
