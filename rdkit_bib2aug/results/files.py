"""Writes rows of results to a file whose name gives the format."""

import contextlib
import csv
import gzip
import io
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import IO, Any, cast

from rdkit import Chem, rdBase
from rdkit.Chem import rdDepictor

from ..atomic import FilePath, as_path, replacing
from ..errors import FileError
from ..seeds.reading import KEEP_KEKULE

_PARQUET_GROUP = 50_000

# "smiles" and any other columns; "seeds" may hold the SMILES that similarity is measured against.
Row = Mapping[str, Any]
Writer = Callable[[IO[bytes], Iterable[Row], Sequence[str]], None]


def write_rows(path: FilePath, rows: Iterable[Row], columns: Sequence[str] = ("smiles",)) -> int:
    """Return the number written. A bad path fails before the first row is asked for."""
    writer = WRITERS[file_format(path)]
    count = 0

    def counted() -> Iterator[Row]:
        nonlocal count
        for row in rows:
            count += 1
            yield row

    with open_output(path) as stream:
        writer(stream, counted(), columns)
    return count


def file_format(path: FilePath) -> str:
    file = as_path(path)
    suffix = "." + file.name.lower().removesuffix(".gz").rpartition(".")[2]
    if suffix in WRITERS:
        return suffix
    with contextlib.suppress(OSError):
        if file.exists() and not file.is_file():
            return ".smi"  # such as /dev/stdout
    raise FileError(
        f"cannot tell the format of {file}; end its name in {', '.join(WRITERS)}, "
        "with .gz after it to compress"
    )


@contextlib.contextmanager
def open_output(path: FilePath) -> Iterator[IO[bytes]]:
    with replacing(path) as stream:
        if as_path(path).suffix.lower() != ".gz":
            yield stream
            return
        with gzip.GzipFile("", "wb", compresslevel=4, fileobj=stream, mtime=0) as packed:
            yield cast(IO[bytes], packed)


def smi_line(row: Row, columns: Sequence[str]) -> str:
    if len(columns) == 1:
        return f"{row['smiles']}\n"
    return "\t".join(_one_line(row[column]) for column in columns) + "\n"


def _one_line(value: object) -> str:
    return " ".join(str(value).split())


def _write_smi(stream: IO[bytes], rows: Iterable[Row], columns: Sequence[str]) -> None:
    for row in rows:
        stream.write(smi_line(row, columns).encode())


def _write_csv(stream: IO[bytes], rows: Iterable[Row], columns: Sequence[str]) -> None:
    text = io.TextIOWrapper(stream, encoding="utf-8", newline="")
    try:
        table = csv.writer(text, lineterminator="\n")
        table.writerow(columns)
        table.writerows([_inert(row[column]) for column in columns] for row in rows)
    finally:
        text.detach()


def _inert(value: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    risky = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if risky else value


def _write_sdf(stream: IO[bytes], rows: Iterable[Row], columns: Sequence[str]) -> None:
    for number, row in enumerate(rows):
        # Not perceiving aromaticity keeps the Kekulé form of a graph, and a graph is written even
        # if RDKit objects to a valence in it.
        with rdBase.BlockLogs():
            mol = Chem.MolFromSmiles(row["smiles"], sanitize=False)
            mol.UpdatePropertyCache(strict=False)
            Chem.SanitizeMol(mol, KEEP_KEKULE ^ Chem.SANITIZE_PROPERTIES, catchErrors=True)
            Chem.SetBondStereoFromDirections(mol)
            rdDepictor.Compute2DCoords(mol)
            mol.SetProp("_Name", row["smiles"])
            for column in columns:
                # A line that starts with $$$$ would end the record.
                mol.SetProp(column, _one_line(row[column]).replace("$$$$", "$ $ $ $"))
            record = Chem.SDWriter.GetText(mol, molid=number)
        stream.write(record.encode())


def _write_parquet(stream: IO[bytes], rows: Iterable[Row], columns: Sequence[str]) -> None:
    import pyarrow as pa
    import pyarrow.parquet as pq

    schema = pa.schema(
        (name, pa.int64() if name == "distance" else pa.string()) for name in columns
    )
    remaining = iter(rows)
    with pq.ParquetWriter(stream, schema) as file:
        while group := list(islice(remaining, _PARQUET_GROUP)):
            file.write_table(pa.Table.from_pylist(group, schema))


def _write_html(stream: IO[bytes], rows: Iterable[Row], columns: Sequence[str]) -> None:
    from ..views.gallery import gallery

    stream.write(gallery(rows, columns).encode())


WRITERS: dict[str, Writer] = {
    ".smi": _write_smi,
    ".csv": _write_csv,
    ".sdf": _write_sdf,
    ".parquet": _write_parquet,
    ".html": _write_html,
}
