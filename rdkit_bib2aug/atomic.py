"""Writing a file so that it is either whole or not there."""

import contextlib
import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from .errors import FileError, quoted

FilePath = str | os.PathLike[str]
PARTIAL_SUFFIX = ".partial"


def as_path(path: FilePath) -> Path:
    if not isinstance(path, str | os.PathLike) or not os.fspath(path) or "\0" in os.fspath(path):
        raise FileError(f"expected the name of a file, not {quoted(path)}")
    return Path(path).expanduser()


@contextlib.contextmanager
def replacing(path: FilePath) -> Iterator[BinaryIO]:
    """Yield a file that takes the place of `path` only if the block ends without an error."""
    target = as_path(path)
    try:
        if target.exists() and not target.is_file():
            # A device or a pipe must not be replaced; a folder fails here, with the right words.
            with target.open("wb") as stream:
                yield stream
        else:
            with _beside(target.resolve()) as stream:
                yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        remedy = "; create its folder first" if error.errno == errno.ENOENT else ""
        raise FileError(f"cannot write {target}: {error.strerror or error}{remedy}") from error


@contextlib.contextmanager
def _beside(target: Path) -> Iterator[BinaryIO]:
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    partial = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}{PARTIAL_SUFFIX}")
    try:
        with partial.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, partial)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)
