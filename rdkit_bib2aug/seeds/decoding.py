"""The text of a file as people save it: gzipped or not, in any Unicode encoding."""

import codecs
import gzip
import re
import sys
import zlib

from ..atomic import FilePath, as_path
from ..errors import FileError, log

STDIN = "-"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_lines(path: FilePath) -> list[str]:
    try:
        data = sys.stdin.buffer.read() if path == STDIN else as_path(path).read_bytes()
        if data.startswith(b"\x1f\x8b"):
            data = gzip.decompress(data)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise FileError(f"cannot read {path}: its gzip data is damaged or cut short") from error
    except OSError as error:
        raise FileError(f"cannot read {path}: {error.strerror}") from error
    text = _decode(data, path)
    if "\0" in text:
        raise FileError(f"{path} is not text; save it as .smi, .csv, .tsv or .sdf")
    # Marks turn up inside files that were joined, and old tools end a file with Ctrl-Z.
    return re.split(r"\r*\n|\r", text.replace("\ufeff", "").rstrip("\x1a"))


def _decode(data: bytes, path: FilePath) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data[:2].count(0) == 1:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise FileError(f"{path} is not valid {encoding}; it may be cut short") from error
    # Structures are ASCII, so a wrong guess can only misspell a name.
    if b"\0" not in data:
        log.warning(
            "%s is not UTF-8 and was read as Windows-1252; check any accents in names", path
        )
    return data.decode("cp1252", errors="replace")
