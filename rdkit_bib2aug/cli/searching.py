"""The commands generate, count and bounds."""

import argparse
import contextlib
import sys
import time
from collections.abc import Callable

from ..results.candidates import Candidates, generate
from ..results.files import file_format, open_output, write_rows
from ..search.graphs import GraphText, count_until_stopped
from ..search.progress import progress_display
from ..search.stream import Status, Watch, thread_count
from . import options
from .terminal import EXIT_OK, conclude, deliver


def register(commands: options.Commands) -> None:
    generating = options.add_command(
        commands,
        "generate",
        run_generate,
        "942",
        "'CC(=O)Oc1ccccc1C(=O)O' --slack 2 -o aspirin.sdf",
        "--formula C7H10 --topology any --graphs",
    )
    counting = options.add_command(
        commands, "count", run_count, "942 --slack 2", "--formula C9H11NO3 --topology 2 --graphs"
    )
    for parser in (generating, counting):
        options.add_source(parser)
        options.add_graphs(parser)
        options.add_threads(parser)
        parser.add_argument("--limit", type=int, metavar="N", help="stop after N results")
        parser.add_argument(
            "--timeout", type=float, metavar="SECONDS", help="stop then, with exit status 3"
        )
    options.add_output(generating)

    bounding = options.add_command(commands, "bounds", run_bounds, "942 --slack 0 -o nicotine.json")
    options.add_source(bounding)
    bounding.add_argument("-o", "--output", metavar="FILE", help="the JSON file (default: stdout)")


def run_generate(args: argparse.Namespace) -> int:
    """List every molecule within the bounds, one canonical SMILES a line."""
    started = time.monotonic()
    if args.graphs:
        watch = Watch(args.timeout)
        text = GraphText(options.read_bounds(args), watch, args.limit, args.threads)
        with _progress(args, lambda: watch.graphs):
            _deliver_graphs(text, args.output)
        return conclude(text.count, "graph", text.status, time.monotonic() - started)
    found = _candidates(args)
    with _progress(args, lambda: found.watch.graphs):
        count = deliver(args.output, found.rows(), found.columns)
    return conclude(count, "molecule", found.status, time.monotonic() - started)


def run_count(args: argparse.Namespace) -> int:
    """Print the number of molecules within the bounds.

    After a timeout nothing is printed on stdout, since the number would look complete.
    """
    started = time.monotonic()
    if args.graphs:
        watch = Watch(args.timeout)
        bounds, threads = options.read_bounds(args), thread_count(args.threads)
        with _progress(args, lambda: watch.graphs):
            status = count_until_stopped(bounds, threads, watch, args.limit)
        count = watch.graphs
    else:
        found = _candidates(args)
        with _progress(args, lambda: found.watch.graphs):
            count = sum(1 for _ in found.smiles())
        status = found.status
    if status != Status.TIMEOUT:
        print(count, flush=True)
    return conclude(
        count, "graph" if args.graphs else "molecule", status, time.monotonic() - started
    )


def run_bounds(args: argparse.Namespace) -> int:
    """Write the bounds as JSON, to edit and pass back with --bounds."""
    bounds = options.read_bounds(args)
    if args.output in (None, "-"):
        print(bounds.to_json(), end="", flush=True)
    else:
        bounds.save(args.output)
    return EXIT_OK


def _candidates(args: argparse.Namespace) -> Candidates:
    bounds = options.read_bounds(args)
    return generate(bounds, limit=args.limit, timeout=args.timeout, threads=args.threads)


def _deliver_graphs(text: GraphText, output: str | None) -> None:
    if output is None or output == "-":
        for block in text:
            sys.stdout.buffer.write(block)
            sys.stdout.buffer.flush()
    elif file_format(output) == ".smi":
        with open_output(output) as stream:
            for block in text:
                stream.write(block)
    else:
        write_rows(output, ({"smiles": line} for block in text for line in block.decode().split()))


def _progress(
    args: argparse.Namespace, graphs_done: Callable[[], int]
) -> contextlib.AbstractContextManager[None]:
    # Results that scroll past on the same terminal would tear the display apart.
    scrolling = getattr(args, "output", "") in (None, "-") and sys.stdout.isatty()
    shown = sys.stderr.isatty() and not scrolling
    return progress_display(graphs_done) if shown else contextlib.nullcontext()
