"""The paper's answer: graphs, with Kekulé forms apart and no RDKit in the loop."""

import contextlib
import math
import time
from collections.abc import Iterator
from typing import Any

from .. import _core
from ..bounds.bounds import Bounds, as_bounds
from ..errors import SearchTimeout, whole_number
from ..graphs.graph import ChemicalGraph
from ..seeds.reading import Seed
from .plan import make_plan, palette_of
from .route import seconds_before_limbs
from .stream import PartLike, Status, Stopped, Watch, batches, parse_part, share_of, thread_count


def count_graphs(
    bounds: Bounds | Seed,
    *,
    threads: int | None = None,
    timeout: float | None = None,
    part: PartLike | None = None,
    **seed_options: Any,
) -> int:
    """The number of graphs within the bounds. Raises SearchTimeout rather than return too few."""
    watch = Watch(timeout)
    status = count_until_stopped(
        as_bounds(bounds, seed_options), thread_count(threads), watch, part=part
    )
    if status != Status.COMPLETE:
        raise SearchTimeout(f"timeout after {timeout:g} s, at {watch.graphs:,} graphs so far")
    return watch.graphs


def count_until_stopped(
    bounds: Bounds,
    threads: int,
    watch: Watch,
    limit: int | None = None,
    part: PartLike | None = None,
) -> Status:
    """Count into `watch.graphs`."""
    most = math.inf if limit is None else whole_number("limit", limit)
    try:
        for _ in _counted_batches(bounds, threads, watch, parse_part(part)):
            if watch.graphs >= most:
                watch.graphs = int(most)
                return Status.LIMIT
    except Stopped as stop:
        return stop.status
    return Status.COMPLETE


def _counted_batches(
    bounds: Bounds, threads: int, watch: Watch, part: tuple[int, int] | None
) -> Iterator[_core.Batch]:
    """Order is nothing to a count, unless it must match the listing of the same part.

    So a whole count that proves slow starts again by limbs, if the bounds suit that.
    """
    plan = make_plan(bounds, seed_first=part is not None)
    switch_at = math.inf if part else time.monotonic() + seconds_before_limbs(bounds) / threads
    found = batches(plan, _core.Format.COUNT, threads, watch, share_of(plan, part))
    for batch in found:
        yield batch
        if batch.resume is not None and time.monotonic() >= switch_at:
            switch_at = math.inf
            if by_limbs := plan.by_limbs():
                found.close()
                watch.graphs = 0
                yield from batches(by_limbs, _core.Format.COUNT, threads, watch)


def iter_graphs(
    bounds: Bounds | Seed,
    *,
    threads: int | None = None,
    part: PartLike | None = None,
    **seed_options: Any,
) -> Iterator[ChemicalGraph]:
    """Each graph within the bounds once, lazily, in the same order for any number of threads."""
    bounds = as_bounds(bounds, seed_options)
    palette, plan = palette_of(bounds), make_plan(bounds)
    spans = share_of(plan, parse_part(part))
    found = batches(plan, _core.Format.PACKED, thread_count(threads), Watch(), spans)
    return (graph for batch in found for graph in ChemicalGraph.unpack_all(batch.data, palette))


class GraphText:
    """Every graph as a line of Kekulé SMILES, in blocks of bytes; `status` says why they ended."""

    def __init__(
        self,
        bounds: Bounds,
        watch: Watch,
        limit: int | None,
        threads: int | None,
        part: PartLike | None,
    ) -> None:
        self.status = Status.RUNNING
        self.count = 0
        self._limit = math.inf if limit is None else whole_number("limit", limit)
        plan = make_plan(bounds)
        spans = share_of(plan, parse_part(part))
        self._batches = batches(plan, _core.Format.SMILES, thread_count(threads), watch, spans)

    def __iter__(self) -> Iterator[bytes]:
        try:
            with contextlib.closing(self._batches):
                while self.count < self._limit and (batch := next(self._batches, None)):
                    data, taken = batch.data, int(min(batch.graphs, self._limit - self.count))
                    self.count += taken
                    yield data if taken == batch.graphs else b"".join(data.splitlines(True)[:taken])
            self.status = Status.LIMIT if self.count == self._limit else Status.COMPLETE
        except Stopped as stop:
            self.status = stop.status
