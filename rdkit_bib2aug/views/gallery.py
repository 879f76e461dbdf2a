"""A page of structures that sorts and filters, and loads nothing from anywhere.

mols2grid does more, but its pages fetch their scripts from the network.
"""

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from itertools import islice
from pathlib import Path
from string import Template
from typing import Any

from rdkit import Chem

from ..errors import LimitError
from .descriptors import describe
from .drawing import svg

MAX_MOLECULES = 5000


def gallery(rows: Iterable[Mapping[str, Any]], columns: Sequence[str]) -> str:
    taken = list(islice(rows, MAX_MOLECULES + 1))
    if len(taken) > MAX_MOLECULES:
        raise LimitError(
            f"a gallery holds {MAX_MOLECULES:,} molecules at most; set a limit, or write .sdf"
        )
    template = Template(Path(__file__).with_suffix(".html").read_text(encoding="utf-8"))
    return template.substitute(cards="\n".join(_card(row, columns) for row in taken))


def _card(row: Mapping[str, Any], columns: Sequence[str]) -> str:
    mol = Chem.MolFromSmiles(row["smiles"])
    values = {column: row[column] for column in columns}
    values |= describe(mol, row.get("seeds", ())) if mol else {}
    if math.isnan(values.get("similarity", 0)):
        del values["similarity"]
    drawing = svg(mol, size=(220, 160)) if mol else ""
    return (
        f'<figure data-values="{escape(json.dumps(values))}">{drawing}'
        f"<figcaption><code>{escape(row['smiles'])}</code><span></span></figcaption></figure>"
    )
