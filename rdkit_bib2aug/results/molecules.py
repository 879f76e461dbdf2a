"""What every set of resulting molecules can do."""

import logging
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import TYPE_CHECKING

from rdkit import Chem

from ..atomic import FilePath
from ..search.stream import Status
from .files import Row, write_rows

if TYPE_CHECKING:
    import pandas as pd

log = logging.getLogger("rdkit_bib2aug")


class Molecules(ABC):
    """Iterates over sanitized RDKit Mols. Every pass gives the same ones, in the same order."""

    status: Status
    columns: tuple[str, ...] = ("smiles",)

    @abstractmethod
    def rows(self) -> Iterator[Row]:
        """For each molecule, a mapping with the `columns`."""

    def __iter__(self) -> Iterator[Chem.Mol]:
        return (Chem.MolFromSmiles(smiles) for smiles in self.smiles())

    def smiles(self) -> Iterator[str]:
        """RDKit's canonical SMILES of each molecule."""
        return (row["smiles"] for row in self.rows())

    def to_frame(self) -> "pd.DataFrame":
        """A row for each molecule. `attrs["status"]` says whether these are all."""
        import pandas as pd

        frame = pd.DataFrame(list(self.rows()), columns=list(self.columns))
        frame.insert(1, "mol", [Chem.MolFromSmiles(smiles) for smiles in frame["smiles"]])
        frame.attrs["status"] = str(self.status)
        self._warn_if_cut_short("the table")
        return frame

    def write(self, path: FilePath) -> int:
        """Write a .smi, .csv or .sdf file, gzipped if .gz follows; return the number written."""
        count = write_rows(path, self.rows(), self.columns)
        self._warn_if_cut_short(str(path))
        return count

    def _warn_if_cut_short(self, what: str) -> None:
        if self.status in (Status.TIMEOUT, Status.CANCELLED):
            log.warning("%s is incomplete: the search ended with status '%s'", what, self.status)
