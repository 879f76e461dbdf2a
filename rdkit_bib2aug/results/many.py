"""Candidates for each of many seeds, with bad rows reported and the rest going on."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from rdkit import Chem

from ..atomic import FilePath
from ..errors import LimitError, SeedError, log
from ..search.stream import Status
from ..seeds.records import Record, read_records
from .candidates import generate
from .files import Row
from .molecules import Molecules

_PREVIEWED_SEEDS = 3


class BadRow(NamedTuple):
    place: str
    name: str
    cause: str


class ManyCandidates(Molecules):
    """The results of each seed in turn; the column `seed` names it.

    A molecule comes once for each seed that has it. `errors` lists the rows that gave no seed.
    """

    def __init__(self, records: list[Record], results_of: Callable[[Chem.Mol], Molecules]) -> None:
        # A bad option fails here, once, and not for every row.
        self.columns = (*results_of(Chem.MolFromSmiles("C")).columns, "seed")
        self.status = Status.RUNNING
        self.errors: list[BadRow] = []
        self._records, self._results_of = records, results_of
        # Only what was cut short is kept, since a second pass must stop at the same place.
        self._cut_short: dict[int, Molecules] = {}

    @property
    def seed_count(self) -> int:
        return len(self._records) - len(self.errors)

    def rows(self) -> Iterator[Row]:
        statuses = set()
        for index, record in enumerate(self._records):
            try:
                found = self._cut_short.get(index)
                if found is None:
                    found = self._results_of(record.mol())
            except (SeedError, LimitError) as error:
                self._report(BadRow(record.place, record.name, str(error)))
                continue
            yield from ({**row, "seed": record.name} for row in found.rows())
            statuses.add(found.status)
            if found.status == Status.TIMEOUT and index not in self._cut_short:
                self._cut_short[index] = found
                log.warning("%s: incomplete, stopped by the timeout", _where(record))
        worst = (status for status in (Status.TIMEOUT, Status.LIMIT) if status in statuses)
        self.status = next(worst, Status.COMPLETE)

    def preview(self, count: int) -> tuple[list[Row], str]:
        rows: list[Row] = []
        for record in self._records[:_PREVIEWED_SEEDS]:
            try:
                first, _ = self._results_of(record.mol()).preview(count // _PREVIEWED_SEEDS)
            except (SeedError, LimitError):
                continue
            rows += ({**row, "seed": record.name} for row in first)
        return rows, f"the first candidates for the first of {len(self._records):,} seeds"

    def __repr__(self) -> str:
        return f"<candidates for {len(self._records):,} seeds: {self.status}>"

    def _report(self, bad: BadRow) -> None:
        if bad not in self.errors:
            self.errors.append(bad)
            log.warning("%s skipped: %s", _where(bad), bad.cause)


def _where(row: Record | BadRow) -> str:
    return f"{row.place} ({row.name[:40]})" if row.name and row.name != row.place else row.place


def generate_many(seeds: FilePath | Iterable[Any], **options: Any) -> ManyCandidates:
    """`generate` for each seed of a file (.smi, .csv, .tsv, .sdf, .mol), DataFrame or list.

    The options are those of `generate`; `limit` and `timeout` hold for each seed on its own.
    """
    return ManyCandidates(read_records(seeds), lambda mol: generate(mol, **options))
