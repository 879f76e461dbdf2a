"""The commands nearest, sample, survey, estimate and explain."""

import argparse

from ..atomic import as_path, replacing
from ..errors import OptionError
from ..results.files import write_rows
from ..results.many import ManyCandidates
from ..seeds.records import read_records
from ..workbench.estimate import estimate
from ..workbench.explain import explain
from ..workbench.nearest import SET_BY_THE_LADDER, nearest
from ..workbench.sample import sample
from ..workbench.survey import Cell, survey
from . import options
from .terminal import EXIT_OK, EXIT_TIMEOUT, conclude_seeds, deliver, exit_status, say


def register(commands: options.Commands) -> None:
    near = options.add_command(
        commands, "nearest", run_nearest, "3386 -n 50 --plausible -o fluoxetine.html"
    )
    near.add_argument("seed", nargs="?", metavar="SEED", help=options.SEED_HELP)
    options.add_many_seeds(near)
    options.add_seed_options(near, without=SET_BY_THE_LADDER)

    drawing = options.add_command(commands, "sample", run_sample, "942 --slack 2 --random-seed 1")
    options.add_source(drawing)
    drawing.add_argument("--random-seed", type=int, metavar="R", help="for a repeatable sample")

    for parser in (near, drawing):
        parser.add_argument("-n", type=int, default=20, help="how many molecules (default 20)")
        options.add_filters(parser)
        options.add_output(parser)
        options.add_threads(parser)

    grid = options.add_command(commands, "survey", run_survey, "942", "942 --slack 0 1 -o map.html")
    grid.add_argument("seed", metavar="SEED", help=options.SEED_HELP)
    for name in ("max_length", "slack"):
        grid.add_argument(
            options.flag(name),
            type=int,
            nargs="+",
            default=argparse.SUPPRESS,
            metavar="N",
            help="values to try",
        )
    options.add_seed_options(grid, without=("max_length", "slack"))
    grid.add_argument("-o", "--output", metavar="FILE", help="a .csv table or an .html heat map")

    sizing = options.add_command(commands, "estimate", run_estimate, "3386 --slack 3")
    options.add_source(sizing)

    why = options.add_command(
        commands, "explain", run_explain, "--bounds mine.json", "942 --mol 'C1CCNC(C1)c1cccnc1'"
    )
    options.add_source(why)
    why.add_argument("--mol", metavar="COMPOUND", help="say why this compound is out instead")

    for parser, default in ((near, 10), (drawing, 20), (grid, 10), (sizing, 2), (why, 10)):
        parser.add_argument(
            "--timeout",
            type=float,
            default=default,
            metavar="SECONDS",
            help=f"time to spend (default {default})",
        )


def run_nearest(args: argparse.Namespace) -> int:
    """List the molecules closest to a seed. Start here: it chooses the bounds for you.

    Each line holds a SMILES and its distance from the seed in path frequencies.
    """
    if (args.seed is None) == (args.seeds is None):
        raise OptionError("give either a SEED or --seeds")
    given = options.seed_options(args) | options.filter_options(args)
    given |= {"n": args.n, "timeout": args.timeout, "threads": args.threads}
    if args.seeds is not None:
        many = ManyCandidates(read_records(args.seeds), lambda mol: nearest(mol, **given))
        return conclude_seeds(deliver(args.output, many.rows(), many.columns), many)
    found = nearest(args.seed, **given)
    deliver(args.output, found.rows(), found.columns)
    say(repr(found).strip("<>"))
    return exit_status(found.status)


def run_sample(args: argparse.Namespace) -> int:
    """Draw random molecules from within the bounds; uniformly, if they can all be listed."""
    found = sample(
        options.read_bounds(args),
        args.n,
        random_seed=args.random_seed,
        timeout=args.timeout,
        threads=args.threads,
        **options.filter_options(args),
    )
    deliver(args.output, found.rows(), found.columns)
    say(repr(found).strip("<>"))
    return exit_status(found.status)


def run_survey(args: argparse.Namespace) -> int:
    """Count the graphs around a seed for several values of --max-length and --slack."""
    kind = args.output and as_path(args.output).suffix.lower()
    if args.output and kind not in (".csv", ".html"):
        raise OptionError("a survey is written as .csv or .html")
    table = survey(args.seed, timeout=args.timeout, **options.seed_options(args))
    print(table, flush=True)
    if kind == ".csv":
        write_rows(args.output, (cell._asdict() for cell in table.cells), Cell._fields)
    elif kind == ".html":
        with replacing(args.output) as stream:
            stream.write(f"<!doctype html><title>Survey</title>{table.to_html()}\n".encode())
    return EXIT_OK


def run_estimate(args: argparse.Namespace) -> int:
    """Estimate how many graphs are within the bounds, and how long they would take."""
    print(estimate(options.read_bounds(args), timeout=args.timeout), flush=True)
    return EXIT_OK


def run_explain(args: argparse.Namespace) -> int:
    """Say which bounds conflict when nothing fits, or why one molecule is out."""
    explanation = explain(options.read_bounds(args), args.mol, timeout=args.timeout)
    print(explanation, flush=True)
    return EXIT_TIMEOUT if explanation.fits is None else EXIT_OK
