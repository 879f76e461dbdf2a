"""What the commands print: results on stdout, everything else on stderr."""

import sys
from collections.abc import Iterable, Sequence

from ..results.files import Row, smi_line, write_rows
from ..results.many import ManyCandidates
from ..search.stream import Status

EXIT_OK, EXIT_FAILED_CHECK, EXIT_BAD_INPUT, EXIT_TIMEOUT = range(4)


def say(message: str) -> None:
    """One line, with nothing in it that a terminal would obey."""
    line = "".join(letter if letter.isprintable() else " " for letter in message)
    if sys.stderr:
        print(f"bib2aug: {line}", file=sys.stderr, flush=True)


def deliver(output: str | None, rows: Iterable[Row], columns: Sequence[str]) -> int:
    """Write rows to the file, or as lines on stdout, and return their number."""
    if output not in (None, "-"):
        return write_rows(str(output), rows, columns)
    count = 0
    for row in rows:
        count += 1
        sys.stdout.write(smi_line(row, columns))
        if count < 1000:  # the first results may come slowly, and a reader may want only those
            sys.stdout.flush()
    sys.stdout.flush()
    return count


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def conclude(count: int, noun: str, status: Status, seconds: float) -> int:
    """Print the summary, and return the exit status."""
    ending = {
        Status.LIMIT: "stopped at the limit",
        Status.TIMEOUT: "INCOMPLETE: stopped by the timeout",
    }.get(status, str(status))
    say(f"{plural(count, noun)} in {seconds:.2f} s, {ending}")
    return exit_status(status)


def conclude_seeds(count: int, many: ManyCandidates) -> int:
    skipped = f"; {plural(len(many.errors), 'bad row')} skipped" if many.errors else ""
    ending = "; INCOMPLETE: the timeout stopped some" if many.status == Status.TIMEOUT else ""
    say(f"{plural(count, 'molecule')} for {plural(many.seed_count, 'seed')}{skipped}{ending}")
    return EXIT_BAD_INPUT if many.errors else exit_status(many.status)


def exit_status(status: Status) -> int:
    return EXIT_TIMEOUT if status == Status.TIMEOUT else EXIT_OK
