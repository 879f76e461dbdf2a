"""Groups of options that several commands share, and what they turn into."""

import argparse
from collections.abc import Callable
from typing import Any, NoReturn, TypeAlias

from ..bounds.bounds import UNLISTED_RULES, Bounds
from ..errors import OptionError
from ..filters.selection import OPTION_NAMES
from ..seeds.adapters import KEKULE_POLICIES

Commands: TypeAlias = "argparse._SubParsersAction[Parser]"
SEED_HELP = "a SMILES, an InChI, or a PubChem CID (digits alone)"
FILE_HELP = "a .smi, .csv, .tsv, .sdf or .mol file, gzipped or not; - for stdin"


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise OptionError(f"{message}; see {self.prog} --help")


def add_command(
    commands: Commands, name: str, run: Callable[[argparse.Namespace], int], *examples: str
) -> Parser:
    """The command's help is the docstring of its function."""
    summary = run.__doc__ or ""
    parser = commands.add_parser(
        name,
        help=summary.partition("\n")[0],
        description=summary.replace("\n    ", "\n"),
        epilog="examples:" + "".join(f"\n  bib2aug {name} {example}" for example in examples),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.set_defaults(run=run)
    return parser


# Each is left out of the call unless it was given, so that the defaults live in Bounds alone.
_SEED_OPTIONS: dict[str, dict[str, Any]] = {
    "max_length": {"type": int, "metavar": "N", "help": "list paths of up to N bonds (default 3)"},
    "slack": {"type": int, "metavar": "S", "help": "let each frequency vary by S (default 1)"},
    "unlisted": {
        "choices": UNLISTED_RULES,
        "help": "ban the paths that the seed lacks up to the cutoff (default), or past it",
    },
    "cutoff": {
        "type": int,
        "metavar": "L",
        "help": "in bonds (default N; for ban-long the smaller of N and 3)",
    },
    "kekule": {
        "choices": KEKULE_POLICIES,
        "help": "which Kekulé form of an aromatic seed sets the bounds (default canonical)",
    },
    "topology": {
        "metavar": "T",
        "help": "acyclic, monocyclic, biblock, monoblock, a ring count, a range such as 0-2, "
        "several with commas, or any (default: the seed's; biblock for a formula)",
    },
    "max_bond_order": {"type": int, "metavar": "D", "help": "1 to 3 (default: the seed's, or 3)"},
    "atom_slack": {
        "type": int,
        "metavar": "A",
        "help": "let each atom count vary by A (default 0)",
    },
    "same_formula": {"action": "store_true", "help": "keep the seed's number of hydrogens"},
    "largest_fragment": {"action": "store_true", "help": "take the largest part of a salt"},
}


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def add_seed_options(parser: Parser, *, without: tuple[str, ...] = ()) -> None:
    group = parser.add_argument_group("bounds around a seed")
    for name, settings in _SEED_OPTIONS.items():
        if name not in without:
            group.add_argument(flag(name), default=argparse.SUPPRESS, **settings)


def seed_options(args: argparse.Namespace) -> dict[str, Any]:
    return {name: value for name, value in vars(args).items() if name in _SEED_OPTIONS}


def add_source(parser: Parser) -> None:
    parser.add_argument("seed", nargs="?", metavar="SEED", help=SEED_HELP)
    parser.add_argument("--formula", metavar="F", help="instead of a seed: C9N2O2, C6H6, C8-10N1-2")
    parser.add_argument("--bounds", metavar="FILE", help="instead of a seed: a bounds file")
    add_seed_options(parser)


def require_seeds_alone(args: argparse.Namespace) -> None:
    if [args.seed, args.formula, args.bounds].count(None) != 3:
        raise OptionError("--seeds takes the place of a SEED, --formula and --bounds")


def read_bounds(args: argparse.Namespace) -> Bounds:
    if [args.seed, args.formula, args.bounds].count(None) != 2:
        raise OptionError("give exactly one of a SEED, --formula and --bounds")
    options = seed_options(args)
    if args.seed is not None:
        return Bounds.from_seed(args.seed, **options)
    for name in options:
        if name not in ("topology", "max_bond_order"):
            raise OptionError(f"{flag(name)} needs a SEED; it cannot change a formula or a file")
    if args.formula is not None:
        return Bounds.from_formula(args.formula, **options)
    return Bounds.load(args.bounds).replace(**options)


def add_output(parser: Parser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help=".smi, .csv, .sdf, .parquet or .html; add .gz to compress (default: stdout)",
    )


def add_threads(parser: Parser) -> None:
    parser.add_argument("--threads", type=int, metavar="N", help="cores to use (default: all)")


def add_many_seeds(parser: Parser) -> None:
    parser.add_argument("--seeds", metavar="FILE", help=f"many seeds, from {FILE_HELP}")


def add_filters(parser: Parser) -> None:
    group = parser.add_argument_group("filters")
    for name, verb in (("--require", "must"), ("--forbid", "must not")):
        group.add_argument(
            name,
            action="append",
            metavar="SMARTS",
            help=f"results {verb} match it; may be repeated",
        )
    group.add_argument("--ring-sizes", metavar="SIZES", help="the only ring sizes, as 5,6 or 5-7")
    group.add_argument(
        "--plausible",
        action="store_true",
        help="drop strained and unstable features that the seed lacks",
    )
    group.add_argument(
        "--stereoisomers", action="store_true", help="expand each result into its own"
    )


def filter_options(args: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(args, name) for name in OPTION_NAMES}


def add_search_options(parser: Parser) -> None:
    add_threads(parser)
    parser.add_argument(
        "--timeout", type=float, metavar="SECONDS", help="stop then, with exit status 3"
    )
    parser.add_argument("--part", metavar="I/N", help="search only share I of N, for I from 1 to N")
    parser.add_argument(
        "--graphs",
        action="store_true",
        help="graphs rather than molecules: Kekulé forms count apart, and it is far faster",
    )
