"""The main job: bounds or a seed in, a lazy set of molecules out."""

import contextlib
import warnings
from collections.abc import Generator, Iterator
from typing import Any

from rdkit import Chem

from .. import _core
from ..bounds.bounds import Bounds, as_bounds
from ..errors import seconds, whole_number
from ..search.plan import make_plan
from ..search.stream import Status, Stopped, Watch, batches, thread_count
from ..seeds.reading import Seed
from .files import Row
from .molecules import Molecules
from .sieve import Sieve
from .sifting import sift_batches

MAX_REJECTED_KEPT = 100


class RejectedGraphWarning(UserWarning):
    """Some graphs met the bounds but gave no molecule, because RDKit does not accept them."""


class Candidates(Molecules):
    """The molecules within some bounds. Nothing is stored: each pass searches again.

    `status` says why the search stopped. `rejected_count` is the number of graphs that RDKit
    could not sanitize, and `rejected` holds the SMILES of the first of them.
    """

    def __init__(
        self, bounds: Bounds, *, limit: int | None, timeout: float | None, threads: int | None
    ) -> None:
        self.bounds = bounds
        self.status = Status.RUNNING
        self.rejected: list[str] = []
        self.rejected_count = 0
        self.watch = Watch()  # of the latest pass
        self._limit = None if limit is None else whole_number("limit", limit)
        self._timeout = seconds("timeout", timeout)
        self._threads = thread_count(threads)
        self._sieve = Sieve(bounds)
        self._plan = make_plan(bounds)
        # Set by the first pass that ends by itself, so that later ones repeat it, timeout or not.
        self._total: int | None = None

    def __iter__(self) -> Iterator[Chem.Mol]:
        return self._pass(keep_mols=True)

    def smiles(self) -> Iterator[str]:
        return self._pass(keep_mols=False)

    def rows(self) -> Iterator[Row]:
        return ({"smiles": smiles} for smiles in self.smiles())

    def cancel(self) -> None:
        """End the pass under way, from any thread."""
        self.watch.cancelled = True

    def __repr__(self) -> str:
        count = "" if self._total is None else f"{self._total} "
        return f"<{count}candidates for {self.bounds.formula}: {self.status}>"

    def _pass(self, keep_mols: bool) -> Generator[Any, None, None]:
        is_repeat = self._total is not None
        wanted = self._total if is_repeat else self._limit
        watch = self.watch = Watch(None if is_repeat else self._timeout)
        if not is_repeat:
            self.status, self.rejected, self.rejected_count = Status.RUNNING, [], 0
        count, status = 0, Status.CANCELLED
        try:
            with contextlib.closing(self._search(watch, keep_mols, is_repeat)) as found:
                while count != wanted and (molecule := next(found, None)) is not None:
                    count += 1
                    yield molecule
                    watch.check()
            status = Status.LIMIT if count == wanted else Status.COMPLETE
        except Stopped as stop:
            status = stop.status
            if is_repeat:
                self.status, self._total = status, None
        finally:
            if self._total is None:
                self.status = status
        if self._total is None and status != Status.CANCELLED:
            self._total = count
            self._report()

    def _search(self, watch: Watch, keep_mols: bool, is_repeat: bool) -> Generator[Any, None, None]:
        found = batches(self._plan, _core.Format.MOLECULES, self._threads, watch)
        chunks = sift_batches(found, self._sieve, watch, keep_mols=keep_mols, workers=self._threads)
        with contextlib.closing(found), contextlib.closing(chunks):
            for chunk in chunks:
                if not is_repeat:
                    self.rejected_count += len(chunk.rejected)
                    self.rejected += chunk.rejected[: MAX_REJECTED_KEPT - len(self.rejected)]
                yield from chunk.mols if keep_mols else chunk.smiles

    def _report(self) -> None:
        if self.rejected:
            warn_of_rejected(self.rejected_count, self.rejected[0])


def warn_of_rejected(count: int, example: str) -> None:
    warnings.warn(
        f"RDKit cannot sanitize {count:,} of the graphs as they stand, such as {example}; "
        "they are left out of the molecules, and iter_graphs (--graphs) gives them",
        RejectedGraphWarning,
        stacklevel=4,
    )


def generate(
    bounds: Bounds | Seed,
    *,
    limit: int | None = None,
    timeout: float | None = None,
    threads: int | None = None,
    **seed_options: Any,
) -> Candidates:
    """Every molecule within the bounds, once, starting with the seed and its near relatives.

    Give `Bounds`, or a seed with any options of `Bounds.from_seed`. The search starts when the
    result is read, and ends after `limit` molecules or `timeout` seconds, if it is not complete.
    """
    return Candidates(
        as_bounds(bounds, seed_options), limit=limit, timeout=timeout, threads=threads
    )
