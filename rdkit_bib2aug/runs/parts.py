"""A part: the results of one span as a Parquet file that describes itself.

Its name holds a hash of its bytes, so damage shows, and its metadata holds its span. The parts
are thus the only record of progress, and no second file can disagree with them.
"""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ..errors import FileError
from ..search.stream import Span

_NAME = re.compile(r"part-[0-9a-f]{24}\.parquet")
_METADATA_KEY = b"rdkit-bib2aug"


class Part(NamedTuple):
    name: str
    span: Span
    rows: int
    graphs: int
    rejected: int


def encode_part(
    job: str, span: Span, blocks: Iterable[bytes], graphs: int, rejected: int
) -> tuple[Part, bytes]:
    """`blocks` hold a SMILES on each line."""
    import pyarrow as pa
    import pyarrow.csv
    import pyarrow.parquet as pq

    about = {"job": job, "span": span, "graphs": graphs, "rejected": rejected}
    schema = pa.schema([("smiles", pa.string())], metadata={_METADATA_KEY: json.dumps(about)})
    reading = pa.csv.ReadOptions(column_names=["smiles"], use_threads=False)
    converting = pa.csv.ConvertOptions(column_types=schema)
    tables = [pa.csv.read_csv(pa.py_buffer(b), reading, None, converting) for b in blocks if b]
    table = pa.concat_tables(tables).cast(schema) if tables else schema.empty_table()
    sink = pa.BufferOutputStream()
    pq.write_table(table, sink, use_dictionary=False, write_statistics=False)
    data = sink.getvalue().to_pybytes()
    return Part(_name_for(data), span, len(table), graphs, rejected), data


def is_part_name(name: str) -> bool:
    return bool(_NAME.fullmatch(name))


def inspect_part(file: Path, job: str) -> Part | None:
    """None if the file is damaged, or belongs to another job."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    data = file.read_bytes()
    if _name_for(data) != file.name:
        return None
    metadata = pq.read_metadata(pa.BufferReader(data))
    about = json.loads(metadata.metadata[_METADATA_KEY])
    if about["job"] != job:
        return None
    start, end = about["span"]
    return Part(file.name, (start, end), metadata.num_rows, about["graphs"], about["rejected"])


def read_part(file: Path) -> Iterator[str]:
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        data = file.read_bytes()
    except OSError as error:
        raise FileError(f"cannot read {file}: {error.strerror}") from error
    if _name_for(data) != file.name:
        raise FileError(f"{file} is damaged; run the same command again to redo it")
    for batch in pq.ParquetFile(pa.BufferReader(data)).iter_batches():
        yield from batch.column("smiles").to_pylist()


def chain(parts: Iterable[Part], wanted: list[Span]) -> tuple[list[Part], list[Span]]:
    """The parts in search order, without any that overlap; and what of `wanted` they leave."""
    pending = sorted(parts, key=lambda part: part.span[0], reverse=True)
    kept, gaps = [], []
    for start, end in wanted:
        reached: list[int] | None = start
        while pending and reached is not None and pending[-1].span[0] < _as_end(end):
            part = pending.pop()
            if part.span[0] < reached or _as_end(part.span[1]) > _as_end(end):
                continue
            if part.span[0] > reached:
                gaps.append((reached, part.span[0]))
            kept.append(part)
            reached = None if part.span[1] == end else part.span[1]
        if reached is not None:
            gaps.append((reached, end))
    return kept, gaps


def _as_end(position: list[int]) -> list[int]:
    return position or [2**32]


def _name_for(data: bytes) -> str:
    return f"part-{hashlib.sha256(data).hexdigest()[:24]}.parquet"
