"""Runs a sieve over the search's batches, in this process or on several, keeping their order."""

import contextlib
import time
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, wait

from .. import _core
from ..processes import can_start_workers, worker_pool
from ..search.stream import POLL_SECONDS, Watch
from .sieve import Sieve, Sifted

_LINES_HERE = 32  # few enough to stay lazy and to notice a timeout
_LINES_AWAY = 512  # enough to hide the cost of sending them
_SECONDS_BEFORE_WORKERS = 0.4  # of RDKit's time; starting workers costs about as much


def sift_batches(
    batches: Iterable[_core.Batch], sieve: Sieve, watch: Watch, *, keep_mols: bool, workers: int
) -> Generator[Sifted, None, None]:
    """Mols are always made here, since unpickling one costs as much as parsing it."""
    may_spread = workers > 1 and not keep_mols and can_start_workers()
    pool: Executor | None = None
    started: Future[Sifted] = Future()
    away: deque[Future[Sifted]] = deque()
    busy_seconds = 0.0
    with contextlib.ExitStack() as stack:
        for batch in batches:
            lines = batch.data.decode().splitlines()
            start = 0
            while start < len(lines):
                watch.check()
                watch.sifted = watch.graphs - len(lines) + start
                if pool and started.done() and len(lines) - start > _LINES_HERE:
                    away.append(pool.submit(sieve.sift, lines[start : start + _LINES_AWAY]))
                    start += _LINES_AWAY
                    yield from _collect(away, watch, leave=4 * workers)
                    continue
                began = time.perf_counter()
                here: Future[Sifted] = Future()
                here.set_result(sieve.sift(lines[start : start + _LINES_HERE], keep_mols))
                away.append(here)
                start += _LINES_HERE
                busy_seconds += time.perf_counter() - began
                yield from _collect(away, watch, leave=4 * workers)
                if may_spread and not pool and busy_seconds > _SECONDS_BEFORE_WORKERS:
                    pool = stack.enter_context(worker_pool(workers))
                    started = pool.submit(sieve.sift, [])  # until then the work goes on here
            yield from _collect(away, watch, leave=len(away))
        yield from _collect(away, watch, leave=0)


def _collect(away: deque[Future[Sifted]], watch: Watch, leave: int) -> Iterator[Sifted]:
    """Yield what is ready, and wait until no more than `leave` are pending."""
    while away and (len(away) > leave or away[0].done()):
        if away[0].done():
            yield away.popleft().result()
        else:
            watch.check()
            wait([away[0]], POLL_SECONDS)
