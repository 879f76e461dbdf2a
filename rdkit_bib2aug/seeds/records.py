"""Many compounds from a file, a table or a list, each with its name and where it stood."""

import csv
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from rdkit import Chem, rdBase

from ..atomic import FilePath
from ..errors import FileError, SeedError, quoted
from .decoding import read_lines
from .reading import parse_compound

# Header cells, in lower case without punctuation; the first that a row fills in is taken.
_STRUCTURE_COLUMNS = (
    *("smiles", "isomericsmiles", "smilesisomeric", "isosmiles", "canonicalsmiles"),
    *("connectivitysmiles", "mol", "romol", "seed", "structure", "inchi"),
)
_CID_COLUMNS = ("cid", "pubchemcid", "compoundcid", "pubchemcompoundcid")
_NAME_COLUMNS = ("name", "compoundname", "cmpdname", "title", "id", "compound", "iupacname")
_DELIMITERS = "\t,;|"
# 942.0 is a CID, but 2.000 could as well be two thousand.
_CID = re.compile(r"(?:CID[ :]?)?'?([0-9]{1,12})(?:[.,](?!000$)0*)?", re.IGNORECASE)
_HEADER_WITHIN = 20  # lines


class Record(NamedTuple):
    place: str  # "line 7" or "row 3"
    name: str
    compound: Any  # a seed, or the SeedError that says why the record gives none

    def mol(self) -> Chem.Mol:
        """Unsanitized, as it was written."""
        if isinstance(self.compound, SeedError):
            raise self.compound
        return parse_compound(self.compound)


def read_records(source: FilePath | Iterable[Any]) -> list[Record]:
    """From a .smi, .csv, .tsv, .sdf or .mol file ("-" for stdin), a DataFrame, or any seeds."""
    if isinstance(source, str | os.PathLike):
        records = list(_file_records(source))
        if not records:
            raise FileError(f"{source} holds no compounds")
        return records
    if hasattr(source, "columns"):
        return list(_frame_records(source))
    if not isinstance(source, Iterable):
        raise SeedError(f"expected a file's name, a DataFrame or a list, not {quoted(source)}")
    return [_record(f"item {index}", "", seed) for index, seed in enumerate(source)]


def _file_records(path: FilePath) -> Iterator[Record]:
    lines = read_lines(path)
    kind = str(path).lower().removesuffix(".gz").rpartition(".")[2]
    if kind in ("sdf", "sd", "mol") or any(line.startswith("M  END") for line in lines):
        return _molfile_records(lines)
    for number, line in enumerate(lines[:_HEADER_WITHIN]):
        # Only in a .smi file do spaces part the cells, or a title could pass for a header.
        for delimiter in _DELIMITERS + (" " if kind not in ("csv", "tsv") else ""):
            header = list(map(_column_key, _cells(line, delimiter)))
            is_title = delimiter == " " and header[:1] != ["smiles"]
            is_whole = len(header) > 1 or not set(line) & set(_DELIMITERS)
            if _has_structures(header) and not is_title and is_whole:
                rows = _rows(lines, number + 1, delimiter)
                return _table_records(header, rows, delimiter)
    return _headless_records(lines, is_table=kind in ("csv", "tsv"))


def _column_key(cell: object) -> str:
    return re.sub(r"[^a-z0-9]", "", str(cell).lower())


def _has_structures(header: Sequence[str]) -> bool:
    return any(key in header for key in _STRUCTURE_COLUMNS + _CID_COLUMNS)


def _cells(line: str, delimiter: str) -> list[str]:
    return next((cells for _, cells in _rows([line], 0, delimiter)), [])


def _rows(lines: list[str], start: int, delimiter: str) -> Iterator[tuple[str, list[str]]]:
    """The rows that are neither blank nor comments. Cells in quotes may span lines."""
    while start < len(lines):
        following = (lines[index] + "\n" for index in range(start, len(lines)))
        reader = csv.reader(following, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            cells, taken = next(reader), reader.line_num
        except csv.Error:
            # A stray quote must not swallow the rows after it.
            cells, taken = [cell.strip().strip('"') for cell in lines[start].split(delimiter)], 1
        cells = [cell.strip() for cell in cells]
        if any(cells) and not lines[start].lstrip().startswith("#"):
            yield f"line {start + 1}", cells
        start += taken


def _table_records(
    header: list[str], rows: Iterable[tuple[str, Sequence[Any]]], delimiter: str = ""
) -> Iterator[Record]:
    for place, cells in rows:
        if list(map(_column_key, cells)) == header:
            continue  # files were joined
        if delimiter == " ":
            cells = [*cells[: len(header) - 1], " ".join(cells[len(header) - 1 :])]
        if any(cells[len(header) :]):
            cause = (
                f"it has more cells than the header; put quotes round any that hold {delimiter!r}"
            )
            yield Record(place, "", SeedError(cause))
            continue
        row = {key: cell for key, cell in zip(header, cells, strict=False) if cell != ""}
        structure, cid, name = (
            next((row[key] for key in keys if key in row), "")
            for keys in (_STRUCTURE_COLUMNS, _CID_COLUMNS, _NAME_COLUMNS)
        )
        number = _CID.fullmatch(str(cid))
        label = str(name) or (f"CID {int(number[1])}" if number else "")
        if structure != "" or number:
            yield _record(place, label, cid if structure == "" else structure)
        else:
            cause = (
                f"{quoted(cid)} is not a CID in plain digits"
                if cid
                else "it has no structure or CID"
            )
            yield Record(place, label, SeedError(cause))


def _frame_records(frame: Any) -> Iterator[Record]:
    header = list(map(_column_key, frame.columns))
    if not _has_structures(header):
        raise SeedError("the table needs a column named smiles, mol, inchi or cid")
    filled = frame.astype(object).where(frame.notna(), "")
    rows = ((f"row {row[0]}", row[1:]) for row in filled.itertuples(name=None))
    return _table_records(header, (row for row in rows if any(cell != "" for cell in row[1])))


def _headless_records(lines: list[str], is_table: bool) -> Iterator[Record]:
    """A compound and then its name; in a table, the first column that holds SMILES."""
    delimiter = max(_DELIMITERS, key=lambda mark: sum(mark in line for line in lines))
    if not is_table:
        for number, line in enumerate(map(str.strip, lines), start=1):
            if line and not line.startswith("#"):
                marks = r"\s+" if line.startswith("InChI=") else r"[\s,;]+"
                compound, *name = re.split(marks, line, maxsplit=1)
                yield _record(f"line {number}", "".join(name), compound.strip('"'))
        return
    rows = list(_rows(lines, 0, delimiter))
    with rdBase.BlockLogs():
        hits = [i for _, row in rows[:50] for i, c in enumerate(row) if c and Chem.MolFromSmiles(c)]
    column = max(sorted(hits), key=hits.count, default=0)
    for place, cells in rows:
        others = cells[:column] + cells[column + 1 :]
        yield _record(place, "".join(others[:1]), "".join(cells[column : column + 1]))


def _molfile_records(lines: list[str]) -> Iterator[Record]:
    ends = [index for index, line in enumerate(lines) if line.strip() == "$$$$"]
    for start, end in zip([0, *(index + 1 for index in ends)], [*ends, len(lines)], strict=True):
        block = lines[start:end]
        if not any(map(str.strip, block)):
            continue
        # The three lines before the counts are the header, whatever blank lines came or went.
        counts = next((i for i, line in enumerate(block) if re.search(r"V[23]000\s*$", line)), 3)
        block = (["", "", "", *block])[counts:]
        place, name = f"line {start + max(0, counts - 3) + 1}", block[0].strip()
        with rdBase.BlockLogs():
            text = "\n".join(["", *block[1:], ""]).encode("ascii", "replace").decode()
            mol = Chem.MolFromMolBlock(text, sanitize=False, removeHs=False)
        if mol is None:
            yield Record(place, name, SeedError("the molfile record is damaged or cut short"))
        else:
            yield Record(place, name or place, mol)


def _record(place: str, name: str, seed: Any) -> Record:
    if isinstance(seed, Chem.Mol):
        title = seed.GetProp("_Name") if seed.HasProp("_Name") else ""
        return Record(place, name or title or Chem.MolToSmiles(seed), seed)
    if number := _CID.fullmatch(str(seed).strip()):
        return Record(place, name or f"CID {int(number[1])}", int(number[1]))
    return Record(place, name or str(seed), seed)
