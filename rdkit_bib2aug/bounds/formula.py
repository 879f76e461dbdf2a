"""Molecular formulas, whose counts may be ranges: C9N2O2, C6H6, C8-10N1-2[Sv6]."""

import re
from collections.abc import Mapping

from ..errors import BoundsError, quoted
from ..graphs.colour import COLOUR_PATTERN, parse_colour

_TERM = re.compile(rf"\s*({COLOUR_PATTERN})(?:([0-9]{{1,9}})(?:-([0-9]{{1,9}}))?)?\s*")


def parse_formula(formula: object) -> dict[str, tuple[int, int]]:
    """The range of each atom's count, with the hydrogens under "H" if they are given."""
    if not isinstance(formula, str) or not formula.strip() or _TERM.sub("", formula):
        raise BoundsError(
            f"cannot read the formula {quoted(formula)}; write it like C9N2O2, C6H6 or C8-10N1-2"
        )
    counts: dict[str, tuple[int, int]] = {}
    for symbol, first, last in _TERM.findall(formula):
        name = symbol if symbol == "H" else str(parse_colour(symbol))
        lower, upper = int(first or 1), int(last or first or 1)
        if lower > upper:
            raise BoundsError(f"the range {symbol}{first}-{last} runs backwards")
        earlier = counts.get(name, (0, 0))
        counts[name] = earlier[0] + lower, earlier[1] + upper
    return counts


def format_formula(
    atoms: Mapping[str, tuple[int, int]], hydrogens: tuple[int, int] | None = None
) -> str:
    counts = {**atoms, "H": hydrogens} if hydrogens else atoms
    terms = []
    for name in sorted(counts, key=lambda name: (name != "C", name != "H", name)):
        lower, upper = counts[name]
        terms.append(f"{name}{lower}-{upper}" if lower != upper else f"{name}{lower}")
    return "".join(re.sub(r"(?<![0-9-])1$", "", term) for term in terms)
