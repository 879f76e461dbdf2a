"""The run folder: a manifest that never changes, a lock, and the parts."""

import contextlib
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import filelock
from rdkit import rdBase

from ..atomic import PARTIAL_SUFFIX, FilePath, as_path, replacing
from ..errors import Bib2AugError, FileError, log, quoted
from ..search.stream import Span, share_of
from .job import ROUTES, Job, fingerprint
from .parts import Part, chain, inspect_part, is_part_name

FORMAT = "rdkit-bib2aug run"
VERSION = 1
_MANIFEST, _LOCK, _PARTS = "manifest.json", ".lock", "parts"


class RunFolder:
    """A folder as it was when read: `parts` in order, `gaps` still to do, `damaged` files."""

    def __init__(self, path: FilePath) -> None:
        self.path = as_path(path)
        self.parts_path = self.path / _PARTS
        self.job, self.fields, self._spans = self._read_manifest()
        with _naming_failures(self.path):
            files = sorted(self.parts_path.iterdir()) if self.parts_path.exists() else []
            names = [file.name for file in files if is_part_name(file.name)]
            job = fingerprint(self.fields)
            sound = filter(None, (inspect_part(self.parts_path / name, job) for name in names))
            self.parts, self.gaps = chain(sound, self._spans)
        self.damaged = sorted(set(names) - {part.name for part in self.parts})

    @classmethod
    @contextlib.contextmanager
    def writing(cls, path: FilePath, job: Job) -> Iterator["RunFolder"]:
        """Make or reopen the folder of this job, as its only writer."""
        root = as_path(path)
        with _naming_failures(root), contextlib.ExitStack() as stack:
            root.mkdir(parents=True, exist_ok=True)
            is_new = not (root / _MANIFEST).exists()
            if is_new and any(not file.name.startswith(".") for file in root.iterdir()):
                raise FileError(f"{root} is not empty and has no {_MANIFEST}; choose a new folder")
            try:
                # A moment's patience, since `status` also takes the lock to see if it is free.
                stack.enter_context(filelock.FileLock(root / _LOCK, timeout=0.5))
            except filelock.Timeout as error:
                raise FileError(
                    f"another process is writing to {root}; wait for it to end"
                ) from error
            if not (root / _MANIFEST).exists():
                _write_manifest(root, job)
            folder = cls(root)
            folder._require(job)
            folder._clear_debris()
            yield folder

    def add(self, part: Part, data: bytes) -> None:
        with replacing(self.parts_path / part.name) as stream:
            stream.write(data)
        self.parts.append(part)

    def take_stock(self) -> None:
        """Bring the order of `parts` and the `gaps` up to date after `add`."""
        self.parts, self.gaps = chain(self.parts, self._spans)

    def has_writer(self) -> bool:
        try:
            with filelock.FileLock(self.path / _LOCK, timeout=0):
                return False
        except filelock.Timeout:
            return True
        except OSError:  # a folder that we may only read
            return False

    def _read_manifest(self) -> tuple[Job, dict[str, Any], list[Span]]:
        file = self.path / _MANIFEST
        try:
            manifest = json.loads(file.read_bytes())
            if manifest["format"] != FORMAT or manifest["version"] != VERSION:
                raise FileError(
                    f"its format version is {quoted(manifest['version'])}, and this release reads "
                    f"version {VERSION}; upgrade rdkit-bib2aug if the run is newer"
                )
            if manifest["fingerprint"] != fingerprint(
                {"job": manifest["job"], "spans": manifest["spans"]}
            ):
                raise FileError(
                    "it was changed after the run began; restore it, or start a new run"
                )
            spans = [(start, end) for start, end in manifest["spans"]]
            return Job.from_fields(manifest["job"]), manifest["job"], spans
        except OSError as error:
            raise FileError(f"{self.path} is not a run folder: {file}: {error.strerror}") from error
        except Bib2AugError as error:
            raise FileError(f"{file}: {error}") from error
        except (ValueError, LookupError, TypeError, RecursionError) as error:
            raise FileError(f"{file} is damaged; restore it, or start a new run") from error

    def _require(self, job: Job) -> None:
        theirs, ours = self.job.to_fields(), job.to_fields()
        differing = [
            name
            for section in ("bounds", "options")
            for name, value in ours[section].items()
            if theirs[section][name] != value
        ]
        if differing:
            raise FileError(
                f"{self.path} holds a run with other bounds or options ({', '.join(differing)}); "
                "give the same ones to resume it, or choose a new folder"
            )
        if self.gaps and self.job.search_order not in ROUTES:
            raise FileError(
                f"{self.path} was begun by a release that searches in another order; "
                "finish it with that release, or start a new run"
            )

    def _clear_debris(self) -> None:
        self.parts_path.mkdir(exist_ok=True)
        for folder in (self.path, self.parts_path):
            for partial in folder.glob(f".*{PARTIAL_SUFFIX}"):
                partial.unlink()
        # Set aside rather than deleted; readers of Parquet folders skip names with a dot in front.
        for name in self.damaged:
            log.warning("%s is damaged; it is set aside, and will be redone", name)
            (self.parts_path / name).replace(self.parts_path / f".{name}.damaged")
        self.damaged = []


def _write_manifest(root: Path, job: Job) -> None:
    content = {"job": job.to_fields(), "spans": share_of(job.plan(), job.part)}
    heading = {"format": FORMAT, "version": VERSION, "rdkit": rdBase.rdkitVersion}
    manifest = {**heading, "fingerprint": fingerprint(content), **content}
    lines = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in manifest.items())
    with replacing(root / _MANIFEST) as stream:
        stream.write(("{\n" + ",\n".join(lines) + "\n}\n").encode())


@contextlib.contextmanager
def _naming_failures(root: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise FileError(f"cannot use the run folder {root}: {error.strerror or error}") from error
