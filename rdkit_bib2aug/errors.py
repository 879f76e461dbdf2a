"""The package's exceptions, and the checks of plain arguments that raise them."""

import logging
import math
import numbers
import reprlib
from collections.abc import Collection

# For what a user should hear of but need not stop for.
log = logging.getLogger("rdkit_bib2aug")


class Bib2AugError(ValueError):
    """Base of every error that bad input can cause."""


class SeedError(Bib2AugError):
    """A compound cannot be read, or cannot be a chemical graph."""


class BoundsError(Bib2AugError):
    """Bounds, a formula or a path are malformed or contradict themselves."""


class OptionError(Bib2AugError):
    """An option has a value that makes no sense."""


class LimitError(Bib2AugError):
    """The input is past one of the documented limits."""


class PubChemError(SeedError):
    """A CID could not be looked up."""


class FileError(Bib2AugError):
    """A file cannot be read or written."""


class WorkerDied(Bib2AugError):
    """A worker process was killed."""


class SearchTimeout(Bib2AugError):
    """Time ran out where only a complete answer would do."""


_SHORT = reprlib.Repr()
_SHORT.maxstring = _SHORT.maxother = 80


def quoted(value: object) -> str:
    """A user's value, fit for a one-line message."""
    return _SHORT.repr(value)


def whole_number(name: str, value: object, least: int = 0, most: int | None = None) -> int:
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        number = int(value)
        if number >= least and (most is None or number <= most):
            return number
    wanted = f"of {least} or more" if most is None else f"from {least} to {most}"
    raise OptionError(f"{name} must be a whole number {wanted}, not {quoted(value)}")


def seconds(name: str, value: object) -> float:
    """A time limit; None stands for none."""
    if value is None:
        return math.inf
    if isinstance(value, numbers.Real) and not isinstance(value, bool) and float(value) >= 0:
        return float(value)
    raise OptionError(f"{name} must be a number of seconds, 0 or more, not {quoted(value)}")


def one_of(name: str, value: object, choices: Collection[str]) -> str:
    if isinstance(value, str) and value in choices:
        return value
    raise OptionError(f"{name} must be one of {', '.join(choices)}, not {quoted(value)}")
