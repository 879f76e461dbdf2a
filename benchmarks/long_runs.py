"""Memory, the cost of checkpoints and the speed-up of runs, with a projection for clusters."""

import heapq
import tempfile
from pathlib import Path

from common import in_fresh_process, print_machine, print_row, print_table, timed

import rdkit_bib2aug as bib
from rdkit_bib2aug import _core
from rdkit_bib2aug.filters.selection import Selection
from rdkit_bib2aug.runs.driver import UNITS_PER_WORKER, cut
from rdkit_bib2aug.runs.job import Job, run_unit
from rdkit_bib2aug.search.stream import WHOLE_TREE, Span

GRAPHS = bib.Bounds.from_seed("N#CC1=CC=NC(OC2CNC2)=C1", max_length=2, slack=3, topology="1-3")
MOLECULES = bib.Bounds.from_seed(942, max_length=2, slack=2)

# A unit's time, and the units into which what it left undone was split.
Unit = tuple[float, list["Unit"]]


def run(
    bounds: bib.Bounds, graphs: bool, workers: int, timeout: float | None = None
) -> tuple[int, float]:
    with tempfile.TemporaryDirectory() as folder:
        result, seconds = timed(
            bib.run, bounds, folder, graphs=graphs, threads=workers, timeout=timeout
        )
    return result.count, seconds


def write_in_one_go(bounds: bib.Bounds) -> float:
    with tempfile.TemporaryDirectory() as folder:
        return timed(bib.generate(bounds, threads=1).write, Path(folder, "all.parquet"))[1]


def measure_units(bounds: bib.Bounds, workers: int, seconds: float) -> list[Unit]:
    """Run here, one after another, the units that a cluster short of work would run."""
    job = Job.new(bounds, Selection(), graphs=True, part=None)
    fields = job.to_fields()
    run_unit(fields, WHOLE_TREE, 0)  # starting up is not a unit's time

    def measure(span: Span) -> Unit:
        (part, _), took = timed(run_unit, fields, span, seconds)
        rest = [] if part.span[1] == span[1] else _core.split((part.span[1], span[1]))
        return took, list(map(measure, rest))

    return list(map(measure, cut([WHOLE_TREE], job.plan(), UNITS_PER_WORKER * workers)))


def makespan(units: list[Unit], workers: int) -> float:
    """Each unit goes to the first free worker once it exists. Sending and saving are free."""
    ready = [(0.0, id(unit), unit) for unit in units]
    heapq.heapify(ready)
    free = [0.0] * workers
    while ready:
        exists_at, _, (seconds, rest) = heapq.heappop(ready)
        end = max(exists_at, free[0]) + seconds
        heapq.heapreplace(free, end)
        for unit in rest:
            heapq.heappush(ready, (end, id(unit), unit))
    return max(free)


def main() -> None:
    print_machine()
    print_table(["Work", "Measured"])
    (count, one), _ = in_fresh_process(run, GRAPHS, True, 1)
    (early, _), early_peak = in_fresh_process(run, GRAPHS, True, 2, one / 8)
    (_, two), peak = in_fresh_process(run, GRAPHS, True, 2)
    print_row(
        [
            "Largest process",
            f"{early_peak:.0f} MB after {early:,} graphs, {peak:.0f} MB after {count:,}",
        ]
    )
    print_row([f"Two workers over one, {count:,} graphs", f"{one / two:.2f}x ({two:.0f} s)"])
    plain, (molecules, alone), (_, shared) = (
        write_in_one_go(MOLECULES),
        *(run(MOLECULES, False, n) for n in (1, 2)),
    )
    print_row(
        [
            f"Two workers over one, {molecules:,} molecules",
            f"{alone / shared:.2f}x ({shared:.0f} s)",
        ]
    )
    print_row(["Checkpoints, over writing one Parquet file", f"{alone / plain - 1:+.1%}"])
    for workers in (64, 1024):
        units = measure_units(GRAPHS, workers, 0.02)
        speed_up = makespan(units, 1) / makespan(units, workers)
        print_row([f"PROJECTION for {workers:,} workers, from unit times", f"{speed_up:.0f}x"])


if __name__ == "__main__":
    main()
