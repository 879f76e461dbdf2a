"""What every set of resulting molecules can do."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from rdkit import Chem

from ..atomic import FilePath
from ..errors import log
from ..search.stream import Status
from .files import Row, write_rows

if TYPE_CHECKING:
    import pandas as pd


class Molecules(ABC):
    """Iterates over sanitized RDKit Mols. Every pass gives the same ones, in the same order."""

    status: Status
    columns: tuple[str, ...] = ("smiles",)

    @abstractmethod
    def rows(self) -> Iterator[Row]:
        """For each molecule, a mapping with the `columns`."""

    def __iter__(self) -> Iterator[Chem.Mol]:
        return map(self._to_mol, self.rows())

    def smiles(self) -> Iterator[str]:
        """RDKit's canonical SMILES of each molecule."""
        return (row["smiles"] for row in self.rows())

    def to_frame(self, *, descriptors: bool = True) -> "pd.DataFrame":
        """A row for each molecule, drawn in a notebook. `attrs["status"]` says if these are all."""
        from ..views.frames import molecule_frame

        frame = molecule_frame(self.rows(), self.columns, descriptors)
        frame.attrs["status"] = str(self.status)
        self._warn_if_cut_short("the table")
        return frame

    def write(self, path: FilePath) -> int:
        """Write .smi, .csv, .sdf, .parquet or .html, gzipped if .gz follows; return the count."""
        count = write_rows(path, self.rows(), self.columns)
        self._warn_if_cut_short(str(path))
        return count

    def preview(self, count: int) -> tuple[list[Row], str]:
        """The first few rows and a caption, without a long search."""
        return list(islice(self.rows(), count)), repr(self).strip("<>")

    def _repr_html_(self) -> str:
        from ..views.notebook import GRID_SIZE, grid_html

        return grid_html(*self.preview(GRID_SIZE), self.columns)

    def _to_mol(self, row: Row) -> Chem.Mol:
        mol = Chem.MolFromSmiles(row["smiles"])
        for column in self.columns[1:]:
            mol.SetProp(column, str(row[column]))
        return mol

    def _warn_if_cut_short(self, what: str) -> None:
        if self.status not in (Status.COMPLETE, Status.LIMIT):
            log.warning("%s is incomplete: the search has the status '%s'", what, self.status)


class MoleculeList(Molecules):
    """Molecules that are all at hand, so they have a length and can be indexed."""

    def __init__(self, rows: Sequence[Row], status: Status) -> None:
        self._rows, self.status = rows, status

    def rows(self) -> Iterator[Row]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, index: int | slice) -> Chem.Mol | list[Chem.Mol]:
        if isinstance(index, slice):
            return list(map(self._to_mol, self._rows[index]))
        return self._to_mol(self._rows[index])
