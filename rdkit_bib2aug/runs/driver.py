"""Hands out the gaps of a run folder as units, and saves each result as it comes back."""

import time
from bisect import bisect_right
from collections import deque
from concurrent.futures import FIRST_COMPLETED, Future, wait

from .. import _core
from ..errors import log
from ..search.stream import Span, Watch
from .folder import RunFolder
from .job import run_unit
from .parts import Part
from .workers import Workers

UNITS_PER_WORKER = 4
_FIRST_UNIT_SECONDS = 0.25  # units start short, so that heavy ones are soon found and split
_RECOUNT_SECONDS = 2


def fill(folder: RunFolder, workers: Workers, watch: Watch, checkpoint_seconds: float) -> None:
    """Return when there are no gaps. Only this process writes, so workers need no shared disk."""
    count, counted_at = workers.size(), time.monotonic()
    if not count:
        log.warning("the scheduler has no workers yet; waiting for some")
    waiting = deque(folder.gaps)
    if count > 1 and len(waiting) < UNITS_PER_WORKER * count:
        waiting = deque(cut(folder.gaps, folder.job.plan(), UNITS_PER_WORKER * count))
    running: dict[Future[tuple[Part, bytes]], Span] = {}
    started = time.monotonic()
    while waiting or running:
        watch.check()
        if time.monotonic() - counted_at > _RECOUNT_SECONDS:
            count, counted_at = workers.size(), time.monotonic()
        seconds = min(checkpoint_seconds, _FIRST_UNIT_SECONDS + (time.monotonic() - started) / 8)
        # Two each, so that a worker has its next unit while its last is being saved.
        while waiting and len(running) < 2 * max(count, 1):
            span = waiting.popleft()
            running[workers.executor.submit(run_unit, folder.fields, span, seconds)] = span
        for future in wait(running, 0.05, FIRST_COMPLETED).done:
            _, end = running.pop(future)
            part, data = future.result()
            folder.add(part, data)
            watch.graphs += part.graphs
            if part.span[1] != end:
                rest = part.span[1], end
                is_short_of_work = len(waiting) + len(running) + 1 < 2 * count and count > 1
                waiting += _core.split(rest) if is_short_of_work else [rest]


def cut(spans: list[Span], plan: _core.Plan, wanted: int) -> list[Span]:
    """Cut the spans wherever an even cut of the whole tree falls within them."""
    marks = [start for start, _ in plan.cut_into_spans(wanted)]
    pieces = []
    for start, end in spans:
        inner = [mark for mark in marks[bisect_right(marks, start) :] if not end or mark < end]
        pieces += list(zip([start, *inner], [*inner, end], strict=True))
    return pieces
