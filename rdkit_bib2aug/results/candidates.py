"""The main job: bounds or a seed in, a lazy set of molecules out."""

import contextlib
import warnings
from collections.abc import Generator, Iterator
from typing import Any

from rdkit import Chem

from .. import _core
from ..bounds.bounds import Bounds, as_bounds
from ..errors import log, seconds, whole_number
from ..filters.selection import Patterns, RingSizes, Selection, stereoisomers_of
from ..search.progress import in_notebook, progress_bar
from ..search.stream import (
    PartLike,
    Status,
    Stopped,
    Watch,
    batches,
    parse_part,
    share_of,
    thread_count,
)
from ..seeds.reading import Seed
from .files import Row
from .molecules import Molecules
from .sieve import Sieve, selective_plan
from .sifting import sift_batches

PREVIEW_SECONDS = 2
MAX_REJECTED_KEPT = 100


class RejectedGraphWarning(UserWarning):
    """Some graphs met the bounds but gave no molecule, because RDKit does not accept them."""


class Candidates(Molecules):
    """The molecules within some bounds. Nothing is stored: each pass searches again.

    `status` says why the search stopped. `rejected_count` is the number of graphs that RDKit
    could not sanitize, and `rejected` holds the SMILES of the first of them.
    """

    def __init__(
        self,
        bounds: Bounds,
        selection: Selection,
        *,
        limit: int | None = None,
        timeout: float | None = None,
        threads: int | None = None,
        part: PartLike | None = None,
        progress: bool = False,
        hint: str | None = None,
    ) -> None:
        """`hint` is logged if there turns out to be no molecule."""
        self.bounds = bounds
        self.status = Status.RUNNING
        self.rejected: list[str] = []
        self.rejected_count = 0
        self._watch = Watch()  # of the latest pass
        self._limit = None if limit is None else whole_number("limit", limit)
        self._timeout = seconds("timeout", timeout)
        self._threads = thread_count(threads)
        self._part = parse_part(part)
        self._progress, self._hint, self._selection = progress, hint, selection
        self._sieve = Sieve(bounds, selection)
        self._plan = selective_plan(bounds, selection)
        # Set by the first pass that ends by itself, so that later ones repeat it, timeout or not.
        self._total: int | None = None

    def __iter__(self) -> Iterator[Chem.Mol]:
        return self._pass(keep_mols=True)

    def smiles(self) -> Iterator[str]:
        return self._pass(keep_mols=False)

    def rows(self) -> Iterator[Row]:
        return ({"smiles": smiles, "seeds": self.bounds.seeds} for smiles in self.smiles())

    def preview(self, count: int) -> tuple[list[Row], str]:
        limits = [limit for limit in (count + 1, self._limit, self._total) if limit is not None]
        start = Candidates(
            self.bounds,
            self._selection,
            limit=min(limits),
            timeout=PREVIEW_SECONDS,
            threads=self._threads,
            part=self._part,
        )
        rows = list(start.rows())
        if start.status == Status.COMPLETE:
            caption = f"all {len(rows)} candidates" if rows else f"no candidates; {self._hint}"
        elif self._total is not None:
            caption = f"{self._total:,} candidates ({self.status})"
        elif start.status == Status.TIMEOUT:
            caption = f"the candidates found in {PREVIEW_SECONDS} s; there may be more"
        else:
            caption = "the first candidates; iterate, or call to_frame() or write(), for the rest"
        return rows[:count], caption

    def cancel(self) -> None:
        """End the pass under way, from any thread."""
        self._watch.cancelled = True

    def __repr__(self) -> str:
        count = "" if self._total is None else f"{self._total} "
        return f"<{count}candidates for {self.bounds.formula}: {self.status}>"

    def _pass(self, keep_mols: bool) -> Generator[Any, None, None]:
        is_repeat = self._total is not None
        wanted = self._total if is_repeat else self._limit
        watch = self._watch = Watch(None if is_repeat else self._timeout)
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
            self._report(is_empty=status == Status.COMPLETE and not count)

    def _search(self, watch: Watch, keep_mols: bool, is_repeat: bool) -> Generator[Any, None, None]:
        plan, stereo = self._plan, self._selection.stereoisomers
        spans = share_of(plan, self._part)
        found = batches(plan, _core.Format.MOLECULES, self._threads, watch, spans)
        chunks = sift_batches(
            found, self._sieve, watch, keep_mols=keep_mols and not stereo, workers=self._threads
        )
        bar = progress_bar(self._progress, lambda: watch.sifted, lambda: plan, self._part)
        with bar, contextlib.closing(found), contextlib.closing(chunks):
            for chunk in chunks:
                if not is_repeat:
                    self.rejected_count += len(chunk.rejected)
                    self.rejected += chunk.rejected[: MAX_REJECTED_KEPT - len(self.rejected)]
                if stereo:
                    isomers = (isomer for flat in chunk.smiles for isomer in stereoisomers_of(flat))
                    yield from map(Chem.MolFromSmiles, isomers) if keep_mols else isomers
                else:
                    yield from chunk.mols if keep_mols else chunk.smiles

    def _report(self, is_empty: bool) -> None:
        if self.rejected:
            warn_of_rejected(self.rejected_count, self.rejected[0])
        elif is_empty and self._hint and not self._part:
            log.warning("no molecule fits; %s", self._hint)


def empty_hint(selection: Selection, how_to_explain: str) -> str:
    unfiltered = (
        "try without the filters, and if there is still none, " if selection.filters else ""
    )
    return f"{unfiltered}{how_to_explain} says which bounds conflict"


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
    require: Patterns | None = None,
    forbid: Patterns | None = None,
    ring_sizes: RingSizes | None = None,
    plausible: bool = False,
    stereoisomers: bool = False,
    part: PartLike | None = None,
    progress: bool | None = None,
    **seed_options: Any,
) -> Candidates:
    """Every molecule within the bounds, once, starting with the seed and its near relatives.

    Give `Bounds`, or a seed with any options of `Bounds.from_seed`. The search starts when the
    result is read, and ends after `limit` molecules or `timeout` seconds, if it is not complete.

    Molecules must match all SMARTS in `require` and none in `forbid`, have rings only of
    `ring_sizes`, and, if `plausible`, lack the unstable features listed in docs/filters.md.
    `stereoisomers` gives those of each molecule instead. `part=(i, n)` searches the i-th of n
    disjoint shares. `progress` shows a bar, by default in a notebook only.
    """
    selection = Selection.checked(require, forbid, ring_sizes, plausible, stereoisomers)
    return Candidates(
        as_bounds(bounds, seed_options),
        selection,
        limit=limit,
        timeout=timeout,
        threads=threads,
        part=part,
        progress=in_notebook() if progress is None else progress,
        hint=empty_hint(selection, "explain(found.bounds)"),
    )
