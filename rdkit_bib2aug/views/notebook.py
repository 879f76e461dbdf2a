"""How bounds and results show themselves in a notebook."""

from collections.abc import Mapping, Sequence
from html import escape
from itertools import groupby
from typing import Any

from rdkit import Chem

from ..bounds.bounds import Bounds
from ..graphs.paths import length_of
from .drawing import svg

GRID_SIZE = 12
_PATHS_PER_LENGTH = 40
_ROW = '<div style="display:flex;flex-wrap:wrap;gap:8px;align-items:flex-start">{}</div>'
_CARD = (
    '<div style="width:200px;text-align:center;font-size:11px;overflow-wrap:anywhere">'
    "{}<br>{}</div>"
)


def grid_html(rows: Sequence[Mapping[str, Any]], caption: str, columns: Sequence[str]) -> str:
    cards = []
    for row in rows:
        labels = [row["smiles"], *(f"{column}: {row[column]}" for column in columns[1:])]
        mol = Chem.MolFromSmiles(row["smiles"])
        drawing = svg(mol, row.get("seeds", ())) if mol else ""
        cards.append(_CARD.format(drawing, "<br>".join(map(escape, labels))))
    if any(row.get("seeds") for row in rows):
        caption += f". Shown: {len(rows)}, in orange where they differ from the seed"
    return f"<p>{escape(caption[:1].upper() + caption[1:])}.</p>{_ROW.format(''.join(cards))}"


def bounds_html(bounds: Bounds) -> str:
    if bounds.unlisted == "ban-long":
        bans = f"unlisted paths of more than {bounds.cutoff} bonds are banned"
    elif bounds.cutoff:
        bans = f"unlisted paths of up to {bounds.cutoff} bonds are banned"
    else:
        bans = "unlisted paths are free"
    topology = ", ".join(f"{c} rings" if isinstance(c, int) else c for c in bounds.ring_classes)
    heading = f"{bounds.formula}; {topology}; bond orders up to {bounds.max_bond_order}; {bans}."
    blocks = [_CARD.format(svg(Chem.MolFromSmiles(seed)), "seed") for seed in bounds.seeds[:4]]
    for _, group in groupby(bounds.listed.items(), key=lambda item: length_of(item[0])):
        rows = [
            f"<tr><td><code>{escape(''.join(path))}</code></td><td>{lower}</td>"
            f"<td>{'any' if upper is None else upper}</td></tr>"
            for path, (lower, upper) in group
        ]
        if len(rows) > _PATHS_PER_LENGTH:
            rest = f'<tr><td colspan="3">{len(rows) - _PATHS_PER_LENGTH} more: to_frame()</td></tr>'
            rows[_PATHS_PER_LENGTH:] = [rest]
        head = "<tr><th>path</th><th>lower</th><th>upper</th></tr>"
        blocks.append(f'<table style="margin:0 8px">{head}{"".join(rows)}</table>')
    return f"<p><b>Bounds:</b> {escape(heading)}</p>{_ROW.format(''.join(blocks))}"
