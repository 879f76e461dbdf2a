"""A DataFrame that draws its Mols. RDKit's PandasTools would patch pandas for everyone."""

import secrets
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd
from rdkit import Chem

from .descriptors import DESCRIPTOR_NAMES, describe
from .drawing import svg

_ROWS_DRAWN = 20


class MoleculeFrame(pd.DataFrame):
    @property
    def _constructor(self) -> type["MoleculeFrame"]:
        return MoleculeFrame

    def _repr_html_(self) -> str:
        # pandas escapes every cell, so drawings go in afterwards, in place of unguessable marks.
        drawings: dict[str, str] = {}

        def mark(cell: Any) -> Any:
            if not isinstance(cell, Chem.Mol):
                return cell
            # Jupyter shrinks a picture to its cell, so the cell is held open.
            token = secrets.token_hex(8)
            drawings[token] = f'<div style="width:170px">{svg(cell, size=(170, 110))}</div>'
            return token

        shown = pd.DataFrame(self.head(_ROWS_DRAWN))
        for position, dtype in enumerate(shown.dtypes):
            if pd.api.types.is_object_dtype(dtype):
                shown.isetitem(position, shown.iloc[:, position].map(mark).to_numpy())
        page = shown.to_html(border=0)
        for token, drawing in drawings.items():
            page = page.replace(token, drawing)
        rest = f"<p>The first {len(shown)} of {len(self):,} rows.</p>"
        return page + (rest if len(self) > len(shown) else "")


def molecule_frame(
    rows: Iterable[Mapping[str, Any]], columns: Sequence[str], descriptors: bool
) -> MoleculeFrame:
    records = []
    for row in rows:
        mol = Chem.MolFromSmiles(row["smiles"])
        figures = describe(mol, row.get("seeds", ())) if descriptors and mol else {}
        records.append({**row, "mol": mol, **figures})
    names = ["smiles", "mol", *columns[1:], *(DESCRIPTOR_NAMES if descriptors else ())]
    return MoleculeFrame(records, columns=names)
