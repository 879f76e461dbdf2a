"""Reads the native search's results in order, staying awake for Ctrl-C and the clock."""

import contextlib
import enum
import re
import time
from collections.abc import Generator, Iterator, Sequence

import loky

from .. import _core
from ..errors import LimitError, OptionError, quoted, seconds, whole_number

# From a position in the search tree up to another; an empty end is the end of the tree.
Span = tuple[list[int], list[int]]
WHOLE_TREE: Span = ([], [])
PartLike = str | tuple[int, int]

POLL_SECONDS = 0.02
MAX_THREADS = 1024
MAX_PARTS = 10_000


class Status(str, enum.Enum):
    """Why a search stopped, if it has."""

    RUNNING = "running"
    COMPLETE = "complete"
    LIMIT = "limit"
    TIMEOUT = "timeout"
    CANCELLED = "cancelled"

    def __str__(self) -> str:
        return self.value


class Stopped(Exception):
    """Unwinds a search that ends before its last result."""

    def __init__(self, status: Status) -> None:
        self.status = status


class Watch:
    """Says when one pass of a search must stop, and keeps count of its progress."""

    def __init__(self, timeout: float | None = None) -> None:
        self.deadline = time.monotonic() + seconds("timeout", timeout)
        self.cancelled = False
        self.graphs = 0  # handed over by the search
        self.sifted = 0  # of those, handed on to RDKit

    def check(self) -> None:
        if self.cancelled:
            raise Stopped(Status.CANCELLED)
        if time.monotonic() >= self.deadline:
            raise Stopped(Status.TIMEOUT)


def share_of(plan: _core.Plan, part: tuple[int, int] | None) -> list[Span]:
    """The spans of part I of N. They depend on nothing but the plan, so parts never overlap."""
    if part is None:
        return [WHOLE_TREE]
    index, parts = part
    # Dealing out many small spans evens out the few that are heavy.
    return plan.cut_into_spans(max(4096, 32 * parts))[index - 1 :: parts]


def parse_part(part: PartLike | None) -> tuple[int, int] | None:
    """(I, N), from that or from "I/N"."""
    if part is None:
        return None
    match = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", part) if isinstance(part, str) else None
    pair = (int(match[1]), int(match[2])) if match else part
    if not isinstance(pair, tuple | list) or len(pair) != 2:
        raise OptionError(f"part must be I/N with I from 1 to N, such as 3/8, not {quoted(part)}")
    parts = whole_number("N in part I/N", pair[1], 1, MAX_PARTS)
    return whole_number("I in part I/N", pair[0], 1, parts), parts


def thread_count(threads: int | None) -> int:
    if threads is None:
        return min(int(loky.cpu_count()), MAX_THREADS)
    return whole_number("threads", threads, 1, MAX_THREADS)


@contextlib.contextmanager
def native_limits() -> Iterator[None]:
    try:
        yield
    except _core.TooSymmetric as error:
        raise LimitError(
            f"the search met a partial graph with over {_core.MAX_SYMMETRIES:,} symmetries; "
            "bound the branching, for instance with paths of two bonds"
        ) from error


def batches(
    plan: _core.Plan,
    format: _core.Format,
    threads: int,
    watch: Watch,
    spans: Sequence[Span] = (WHOLE_TREE,),
) -> Generator[_core.Batch, None, None]:
    """Batches in search order. While nothing is found, empty ones keep coming."""
    stream = _core.Stream(plan, format, threads, spans)
    with contextlib.closing(stream), native_limits():
        while not stream.finished():
            watch.check()
            if batch := stream.next(POLL_SECONDS):
                watch.graphs += batch.graphs
                yield batch
