"""The entry point: picks the command, and turns every failure into one line and an exit status."""

import argparse
import io
import logging
import os
import signal
import sys
import threading
import warnings
from collections.abc import Sequence

from .. import __version__
from ..errors import Bib2AugError, log
from . import checking, running, searching, workbench
from .options import Parser
from .terminal import EXIT_BAD_INPUT, say

_EPILOG = """\
Results go to stdout; progress, the summary and errors to stderr.
Exit status: 0 when complete or at --limit, 2 for bad input, 3 when a timeout cut
the run short, 130 on Ctrl-C. 'bib2aug COMMAND --help' lists a command's options.

New here? Try: bib2aug nearest 942"""


class _Terminated(BaseException):
    """SIGTERM as an exception, so that a half-written file is removed on the way out."""


class _Messages(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(record.getMessage())


def build_parser() -> Parser:
    parser = Parser(
        prog="bib2aug",
        description="List the molecules whose path frequencies are close to a seed compound's.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"bib2aug {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in (searching, workbench, checking, running):
        module.register(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, _terminate)
    log.addHandler(messages := _Messages())
    try:
        if sys.stdout is None:
            raise Bib2AugError("stdout is closed, so results have nowhere to go")
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")  # names, in an ASCII locale
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
            args = build_parser().parse_args(argv)
            return int(args.run(args))
    except Bib2AugError as error:
        say(f"error: {error}")
        return EXIT_BAD_INPUT
    except (KeyboardInterrupt, _Terminated) as stop:
        say("interrupted; the results are incomplete")
        return 128 + (signal.SIGTERM if isinstance(stop, _Terminated) else signal.SIGINT)
    except OSError as error:
        _discard_stdout()
        if isinstance(error, BrokenPipeError):
            say("the output pipe was closed before the end; --limit stops early without this")
            return 128 + signal.SIGPIPE
        say(f"error: {error.filename or 'cannot write the output'}: {error.strerror or error}")
        return EXIT_BAD_INPUT
    finally:
        log.removeHandler(messages)


def _terminate(*_: object) -> None:
    raise _Terminated


def _discard_stdout() -> None:
    """Otherwise Python tries the broken stream again as it exits, and prints that error."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
