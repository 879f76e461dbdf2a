"""The commands generate, count and bounds."""

import argparse
import sys
import time
from contextlib import AbstractContextManager

from ..bounds.bounds import Bounds
from ..errors import OptionError, SeedError
from ..filters.selection import Selection
from ..results.candidates import Candidates, empty_hint
from ..results.files import file_format, open_output, write_rows
from ..results.many import ManyCandidates
from ..search.graphs import GraphText, count_until_stopped
from ..search.plan import make_plan
from ..search.progress import progress_bar
from ..search.stream import Status, Watch, parse_part, thread_count
from ..seeds.adapters import to_graph
from ..seeds.records import read_records
from . import options
from .terminal import EXIT_OK, conclude, conclude_seeds, deliver


def register(commands: options.Commands) -> None:
    generating = options.add_command(
        commands,
        "generate",
        run_generate,
        "942",
        "'CC(=O)Oc1ccccc1C(=O)O' --slack 2 -o aspirin.sdf",
        "--seeds library.sdf --ring-sizes 5,6 --plausible -o out.csv",
        "--formula C7H10 --topology any --graphs",
    )
    counting = options.add_command(
        commands, "count", run_count, "942 --slack 2", "--formula C9H11NO3 --topology 2 --graphs"
    )
    for parser in (generating, counting):
        options.add_source(parser)
        options.add_filters(parser)
        options.add_search_options(parser)
        parser.add_argument("--limit", type=int, metavar="N", help="stop after N results")
    options.add_many_seeds(generating)
    options.add_output(generating)

    bounding = options.add_command(commands, "bounds", run_bounds, "942 --slack 0 -o nicotine.json")
    options.add_source(bounding)
    options.add_many_seeds(bounding)
    bounding.add_argument("-o", "--output", metavar="FILE", help="the JSON file (default: stdout)")


def run_generate(args: argparse.Namespace) -> int:
    """List every molecule within the bounds, one canonical SMILES a line.

    With --seeds, each result names its seed, and --limit and --timeout hold for each seed.
    A bad row is reported and skipped, and the exit status is then 2.
    """
    started = time.monotonic()
    if args.seeds is not None:
        return _generate_for_many(args)
    bounds = options.read_bounds(args)
    selection = _selection(args)
    if args.graphs:
        watch = Watch(args.timeout)
        text = GraphText(bounds, watch, args.limit, args.threads, args.part)
        with _graph_progress(args, bounds, watch):
            _deliver_graphs(text, args.output)
        return conclude(text.count, "graph", text.status, time.monotonic() - started)
    found = _candidates(args, bounds, selection)
    count = deliver(args.output, found.rows(), found.columns)
    return conclude(count, "molecule", found.status, time.monotonic() - started)


def run_count(args: argparse.Namespace) -> int:
    """Print the number of molecules within the bounds.

    After a timeout nothing is printed on stdout, since the number would look complete.
    """
    started = time.monotonic()
    bounds = options.read_bounds(args)
    selection = _selection(args)
    if args.graphs:
        watch, threads = Watch(args.timeout), thread_count(args.threads)
        with _graph_progress(args, bounds, watch):
            status = count_until_stopped(bounds, threads, watch, args.limit, args.part)
        count = watch.graphs
    else:
        found = _candidates(args, bounds, selection)
        count = sum(1 for _ in found.smiles())
        status = found.status
    if status != Status.TIMEOUT:
        print(count, flush=True)
    return conclude(
        count, "graph" if args.graphs else "molecule", status, time.monotonic() - started
    )


def run_bounds(args: argparse.Namespace) -> int:
    """Write the bounds as JSON, to edit and pass back with --bounds.

    With --seeds they are the envelope of all the seeds.
    """
    bounds = options.read_bounds(args) if args.seeds is None else _envelope(args)
    if args.output in (None, "-"):
        print(bounds.to_json(), end="", flush=True)
    else:
        bounds.save(args.output)
    return EXIT_OK


def _envelope(args: argparse.Namespace) -> Bounds:
    options.require_seeds_alone(args)
    mols = []
    for record in read_records(args.seeds):
        try:
            mols.append(record.mol())
            to_graph(mols[-1], kekule="as-given", largest_fragment="largest_fragment" in args)
        except SeedError as error:
            raise SeedError(f"{args.seeds}, {record.place}: {error}") from error
    return Bounds.from_seeds(mols, **options.seed_options(args))


def _generate_for_many(args: argparse.Namespace) -> int:
    options.require_seeds_alone(args)
    if args.graphs:
        raise OptionError("--graphs takes one seed, not --seeds")
    selection = _selection(args)
    many = ManyCandidates(
        read_records(args.seeds),
        lambda mol: _candidates(
            args, Bounds.from_seed(mol, **options.seed_options(args)), selection
        ),
    )
    return conclude_seeds(deliver(args.output, many.rows(), many.columns), many)


def _selection(args: argparse.Namespace) -> Selection:
    selection = Selection.checked(**options.filter_options(args))
    selection.refuse_if(args.graphs)
    return selection


def _candidates(args: argparse.Namespace, bounds: Bounds, selection: Selection) -> Candidates:
    return Candidates(
        bounds,
        selection,
        limit=args.limit,
        timeout=args.timeout,
        threads=args.threads,
        part=args.part,
        progress=_shows_progress(args),
        hint=empty_hint(selection, "'bib2aug explain' with the same bounds"),
    )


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


def _graph_progress(
    args: argparse.Namespace, bounds: Bounds, watch: Watch
) -> AbstractContextManager[None]:
    shown, part = _shows_progress(args), parse_part(args.part)
    return progress_bar(shown, lambda: watch.graphs, lambda: make_plan(bounds), part)


def _shows_progress(args: argparse.Namespace) -> bool:
    # Results that scroll past on the same terminal would tear the bar apart.
    scrolling = getattr(args, "output", "") in (None, "-") and sys.stdout.isatty()
    return sys.stderr.isatty() and not scrolling
