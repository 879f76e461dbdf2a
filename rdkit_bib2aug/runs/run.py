"""Starting, resuming and reading a run."""

import contextlib
from collections.abc import Iterator
from typing import Any

from ..atomic import FilePath
from ..bounds.bounds import Bounds, as_bounds
from ..errors import FileError, OptionError, WorkerDied, log, seconds
from ..filters.selection import Selection
from ..results.files import Row
from ..results.molecules import Molecules
from ..search.progress import in_notebook, progress_bar
from ..search.stream import PartLike, Status, Stopped, Watch, parse_part, thread_count
from ..seeds.reading import Seed
from .driver import fill
from .folder import RunFolder
from .job import Job
from .parts import read_part
from .workers import cluster_workers, connected, local_workers

_ATTEMPTS = 3


class Run(Molecules):
    """A run folder as it was when opened; its results come in the order of `generate`.

    `count` results are saved, from `graphs` graphs of which RDKit rejected `rejected_count`.
    `spans_left` are still to search, and `damaged` names the parts that will be redone.
    """

    def __init__(self, folder: RunFolder, partial: bool, stopped: Status | None = None) -> None:
        self.path, self.bounds = folder.path, folder.job.bounds
        self.count = sum(part.rows for part in folder.parts)
        self.graphs = sum(part.graphs for part in folder.parts)
        self.rejected_count = sum(part.rejected for part in folder.parts)
        self.spans_left, self.damaged = len(folder.gaps), folder.damaged
        if not folder.gaps:
            self.status = Status.COMPLETE
        else:
            self.status = stopped or (Status.RUNNING if folder.has_writer() else Status.CANCELLED)
        self._folder, self._partial = folder, partial

    def rows(self) -> Iterator[Row]:
        if self.spans_left and not self._partial:
            cause = "has damaged parts" if self.damaged else "is not finished"
            raise FileError(
                f"the run in {self.path} {cause}; run the same command again to finish it, "
                "or ask for what is there with partial=True (--partial)"
            )
        return self._saved_rows()

    def preview(self, count: int) -> tuple[list[Row], str]:
        return Molecules.preview(Run(self._folder, True, self.status), count)

    def __repr__(self) -> str:
        noun = "graphs" if self._folder.job.graphs else "molecules"
        state = {Status.COMPLETE: "complete", Status.RUNNING: "running"}.get(
            self.status, "unfinished"
        )
        return f"<run in {self.path}: {self.count:,} {noun}, {state}>"

    def _saved_rows(self) -> Iterator[Row]:
        for part in self._folder.parts:
            for smiles in read_part(self._folder.parts_path / part.name):
                yield {"smiles": smiles, "seeds": self.bounds.seeds}


def open_run(dir: FilePath, *, partial: bool = False) -> Run:
    """Read a run folder. The results of an unfinished run are refused unless `partial`."""
    return Run(RunFolder(dir), partial)


def run(
    bounds: Bounds | Seed,
    dir: FilePath,
    *,
    graphs: bool = False,
    threads: int | None = None,
    client: Any = None,
    scheduler: str | None = None,
    part: PartLike | None = None,
    timeout: float | None = None,
    checkpoint_seconds: float = 10,
    progress: bool | None = None,
    **options: Any,
) -> Run:
    """Save every molecule (or graph) within the bounds in a folder; the same call resumes.

    It runs on `threads` local processes, or on the Dask cluster of a `client` or a `scheduler`
    address. A kill loses about `checkpoint_seconds` of each worker's time. The other options are
    those of `generate`.
    """
    watch, checkpoint_seconds = Watch(timeout), seconds("checkpoint_seconds", checkpoint_seconds)
    selection = Selection.taken_from(options)
    selection.refuse_if(graphs)
    if [threads, client, scheduler].count(None) < 2:
        raise OptionError("give at most one of threads, client and scheduler")
    job = Job.new(as_bounds(bounds, options), selection, bool(graphs), parse_part(part))
    processes = thread_count(threads)
    shown = in_notebook() if progress is None else progress
    stopped = None
    with contextlib.ExitStack() as stack:
        if scheduler is not None:
            client = stack.enter_context(connected(scheduler))
        folder = stack.enter_context(RunFolder.writing(dir, job))
        watch.graphs = sum(part.graphs for part in folder.parts)
        stack.enter_context(progress_bar(shown, lambda: watch.graphs, folder.job.plan, job.part))
        for attempts_left in reversed(range(_ATTEMPTS if folder.gaps else 0)):
            workers = local_workers(processes) if client is None else cluster_workers(client)
            try:
                with workers as available, contextlib.suppress(Stopped):
                    fill(folder, available, watch, checkpoint_seconds)
                stopped = Status.TIMEOUT
                break
            except WorkerDied:
                if not attempts_left:
                    raise
            finally:
                folder.take_stock()
    result = Run(folder, partial=False, stopped=stopped)
    if result.rejected_count:
        log.warning(
            "RDKit cannot sanitize %d of the graphs; they are left out", result.rejected_count
        )
    return result
