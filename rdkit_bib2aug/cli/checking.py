"""The command validate."""

import argparse
import re
import sys

from rdkit import Chem

from ..checks.validation import validate
from ..errors import OptionError, SeedError
from ..results.files import WRITERS, file_format, write_rows
from ..seeds.records import Record, read_records
from . import options
from .terminal import EXIT_FAILED_CHECK, EXIT_OK, plural, say


def register(commands: options.Commands) -> None:
    parser = options.add_command(
        commands,
        "validate",
        run_validate,
        "candidates.smi 942",
        "library.sdf --bounds nicotine.json -o report.csv",
    )
    parser.add_argument("file", metavar="FILE", help=options.FILE_HELP)
    options.add_source(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="a .csv file (default: stdout)")


def run_validate(args: argparse.Namespace) -> int:
    """Check a file of molecules against bounds, with RDKit alone.

    Prints a CSV table that names each failure. The exit status is 1 if any molecule fails.
    """
    bounds = options.read_bounds(args)
    if args.output and file_format(args.output) != ".csv":
        raise OptionError("the report is a table; end its name in .csv")
    records = read_records(args.file)
    parsed = list(map(_parsed, records))
    report = validate([None if isinstance(mol, str) else mol for mol in parsed], bounds)
    report["reasons"] = [
        mol if isinstance(mol, str) else _with_places(reasons, records)
        for mol, reasons in zip(parsed, report["reasons"], strict=True)
    ]
    report.insert(0, "name", [record.name for record in records])
    report.insert(0, "place", [record.place for record in records])
    columns = list(report.columns)
    rows = (dict(zip(columns, row, strict=True)) for row in report.itertuples(index=False))
    if args.output:
        write_rows(args.output, rows, columns)
    else:
        WRITERS[".csv"](sys.stdout.buffer, rows, columns)
        sys.stdout.buffer.flush()
    valid = int(report["valid"].sum())
    say(f"{valid:,} of {plural(len(report), 'molecule')} valid")
    return EXIT_OK if valid == len(report) else EXIT_FAILED_CHECK


def _parsed(record: Record) -> Chem.Mol | str:
    """The molecule, or why there is none."""
    try:
        return record.mol()
    except SeedError as error:
        return str(error)


def _with_places(reasons: str, records: list[Record]) -> str:
    return re.sub(r"(?<=duplicate of )row (\d+)", lambda row: records[int(row[1])].place, reasons)
