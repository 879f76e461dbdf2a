"""The commands run, status and export."""

import argparse
import math
import sys
import time

from ..runs.folder import RunFolder
from ..runs.run import Run, open_run, run
from ..search.sizing import measure
from ..search.stream import Status
from ..workbench.estimate import rounded
from . import options
from .terminal import EXIT_OK, conclude, deliver, plural, say


def register(commands: options.Commands) -> None:
    starting = options.add_command(
        commands,
        "run",
        run_run,
        "942 --max-length 2 --slack 2 --dir nicotine",
        "--bounds big.json --graphs --dir big --scheduler tcp://head:8786",
    )
    options.add_source(starting)
    starting.add_argument("--dir", required=True, metavar="RUN", help="the run folder")
    options.add_filters(starting)
    options.add_search_options(starting)
    starting.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    starting.add_argument(
        "--checkpoint-seconds",
        type=float,
        default=10,
        metavar="SECONDS",
        help="how long a worker goes without saving (default 10)",
    )

    status = options.add_command(commands, "status", run_status, "nicotine")
    exporting = options.add_command(commands, "export", run_export, "nicotine -o all.sdf.gz")
    for parser in (status, exporting):
        parser.add_argument("dir", metavar="RUN", help="the run folder")
    options.add_output(exporting)
    exporting.add_argument("--partial", action="store_true", help="allow an unfinished run")


def run_run(args: argparse.Namespace) -> int:
    """Save all results in a folder, with checkpoints. The same command again resumes."""
    started = time.monotonic()
    names = ("graphs", "threads", "scheduler", "part", "timeout", "checkpoint_seconds")
    result = run(
        options.read_bounds(args),
        args.dir,
        progress=sys.stderr.isatty(),
        **{name: getattr(args, name) for name in names},
        **options.filter_options(args),
    )
    noun = "graph" if args.graphs else "molecule"
    return conclude(result.count, noun, result.status, time.monotonic() - started)


def run_status(args: argparse.Namespace) -> int:
    """Show how far a run has come."""
    folder = RunFolder(args.dir)
    result = Run(folder, partial=True)
    print(repr(result).strip("<>"))
    print(f"{plural(len(folder.parts), 'part')} saved, from {plural(result.graphs, 'graph')}")
    if result.rejected_count:
        print(f"{plural(result.rejected_count, 'graph')} that RDKit cannot sanitize")
    if result.damaged:
        print(f"{plural(len(result.damaged), 'damaged part')}, which the next run will redo")
    if result.spans_left:
        size = measure(folder.job.plan(), 1)
        total = size.graphs / (folder.job.part or (1, 1))[1]
        print(f"{plural(result.spans_left, 'span')} left to search")
        if total and math.isfinite(size.high):
            print(f"about {min(result.graphs / total, 0.99):.0%} of {rounded(total)} graphs done")
    sys.stdout.flush()
    return EXIT_OK


def run_export(args: argparse.Namespace) -> int:
    """Write the results of a run as one file, in the order of generate."""
    result = open_run(args.dir, partial=args.partial)
    count = deliver(args.output, result.rows(), result.columns)
    ending = "" if result.status == Status.COMPLETE else ", INCOMPLETE: the run is not finished"
    say(f"{plural(count, 'result')} exported{ending}")
    return EXIT_OK
