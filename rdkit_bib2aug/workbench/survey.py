"""The number of graphs around a seed for a grid of max_length and slack."""

import math
import time
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

from ..bounds.bounds import Bounds, as_bounds
from ..errors import OptionError, SeedError, whole_number
from ..search.plan import make_plan
from ..search.sizing import Size, measure
from ..seeds.reading import Seed, parse_compound
from .estimate import rounded, time_budget

if TYPE_CHECKING:
    import pandas as pd

_QUICK_SHARE = 0.1  # of a cell's time; enough to finish most, which leaves the rest to the others
_LEGEND = "Graphs within the bounds. ~ marks an estimate, and ≥ a lower bound."


class Cell(NamedTuple):
    max_length: int
    slack: int
    graphs: float
    kind: str  # "exact", "estimate" or "lower bound"
    low: float
    high: float

    def __str__(self) -> str:
        if self.kind == "estimate":
            return f"~{rounded(self.graphs)}"
        return f"{'' if self.kind == 'exact' else '≥'}{self.graphs:,.0f}"


class Survey:
    """Prints as a table, and shows in a notebook as a heat map."""

    def __init__(self, cells: list[Cell]) -> None:
        self.cells = cells

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(self.cells)

    def to_html(self) -> str:
        slacks, rows = self._grid()
        darkest = max(1.0, *(math.log10(1 + cell.graphs) for cell in self.cells))
        lines = ["<tr><th></th>" + "".join(f"<th>slack {slack}</th>" for slack in slacks) + "</tr>"]
        for row in rows:
            cells = ""
            for cell in row:
                light = 97 - 67 * math.log10(1 + cell.graphs) / darkest
                ink = "black" if light > 55 else "white"
                style = f"background:hsl(210,65%,{light:.0f}%);color:{ink};padding:8px 16px"
                cells += f'<td style="{style};text-align:right">{cell}</td>'
            lines.append(f"<tr><th>max_length {row[0].max_length}</th>{cells}</tr>")
        legend = _LEGEND.replace("≥", "&ge;")
        return f"<table>{''.join(lines).replace('≥', '&ge;')}</table><p>{legend}</p>"

    _repr_html_ = to_html

    def __repr__(self) -> str:
        slacks, rows = self._grid()
        lines = [" " * 14 + "".join(f"{f'slack {slack}':>15}" for slack in slacks)]
        for row in rows:
            lines.append(f"max_length {row[0].max_length:<3}" + "".join(f"{c!s:>15}" for c in row))
        return "\n".join([*lines, _LEGEND]).replace("≥", ">=")

    def _grid(self) -> tuple[list[int], list[list[Cell]]]:
        slacks = sorted({cell.slack for cell in self.cells})
        starts = range(0, len(self.cells), len(slacks))
        return slacks, [self.cells[start : start + len(slacks)] for start in starts]


def survey(
    seed: Seed,
    *,
    max_length: Iterable[int] | int = (2, 3, 4, 5),
    slack: Iterable[int] | int = (0, 1, 2, 3),
    timeout: float = 10,
    **seed_options: Any,
) -> Survey:
    """Count the graphs for each `max_length` and `slack`, in about `timeout` seconds in all."""
    deadline = time.monotonic() + time_budget(timeout)
    if isinstance(seed, Bounds):
        raise SeedError("survey takes a seed and varies its bounds; for Bounds use estimate")
    mol = parse_compound(seed)
    slacks = _values("slack", slack)
    plans = {
        (length, room): make_plan(
            as_bounds(mol, {**seed_options, "max_length": length, "slack": room})
        )
        for length in _values("max_length", max_length)
        for room in slacks
    }
    sizes = {key: measure(plan, _QUICK_SHARE * timeout / len(plans)) for key, plan in plans.items()}
    unfinished = sorted(
        (key for key in plans if not sizes[key].exact), key=lambda k: sizes[k].seconds
    )
    for done, key in enumerate(unfinished):
        budget = (deadline - time.monotonic()) / (len(unfinished) - done)
        if budget > _QUICK_SHARE * timeout / len(plans):
            sizes[key] = measure(plans[key], budget, may_finish=sizes[key].seconds < budget / 2)
    return Survey([_cell(*key, size) for key, size in sizes.items()])


def _values(name: str, given: Iterable[int] | int) -> list[int]:
    values = sorted(
        {whole_number(name, v) for v in (given if isinstance(given, Iterable) else [given])}
    )
    if not values:
        raise OptionError(f"{name} is empty; give at least one value")
    return values


def _cell(max_length: int, slack: int, size: Size) -> Cell:
    if math.isinf(size.high):
        return Cell(max_length, slack, size.found, "lower bound", size.low, size.high)
    kind = "exact" if size.exact else "estimate"
    return Cell(max_length, slack, size.graphs, kind, size.low, size.high)
