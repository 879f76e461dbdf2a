"""The SMILES of a PubChem CID: from the shipped table, the disk cache, or PUG REST."""

import contextlib
import csv
import functools
import hashlib
import json
import os
import threading
import time
from pathlib import Path
from typing import Any

import platformdirs
import requests
import urllib3
from requests.adapters import HTTPAdapter

from ..atomic import FilePath, replacing
from ..errors import FileError, PubChemError, seconds, whole_number

DEFAULT_URL = "https://pubchem.ncbi.nlm.nih.gov/rest/pug"
_REQUEST_INTERVAL = 0.21  # PubChem allows five requests a second
_MAX_REPLY_BYTES = 100_000
_REMEDY = "pass the compound's SMILES instead"

_throttle_lock = threading.Lock()
_last_request = 0.0


@functools.cache
def known_compounds() -> dict[int, dict[str, str]]:
    package = Path(__file__).parents[1]
    installed, in_checkout = (
        root / "data/known_compounds.csv" for root in (package, package.parent)
    )
    with (installed if installed.exists() else in_checkout).open(encoding="utf-8") as table:
        return {int(row["cid"]): row for row in csv.DictReader(table)}


def _throttle() -> None:
    global _last_request
    with _throttle_lock:
        time.sleep(max(0.0, _last_request + _REQUEST_INTERVAL - time.monotonic()))
        _last_request = time.monotonic()


class _ThrottledRetry(urllib3.Retry):
    def sleep(self, response: Any = None) -> None:
        super().sleep(response)
        _throttle()


class PubChem:
    """Looks up CIDs. The defaults come from BIB2AUG_PUBCHEM_URL and BIB2AUG_CACHE_DIR."""

    def __init__(
        self,
        *,
        base_url: str | None = None,
        cache_dir: FilePath | None = None,
        timeout: float = 8.0,
        retries: int = 3,
    ) -> None:
        self.base_url = (base_url or os.getenv("BIB2AUG_PUBCHEM_URL") or DEFAULT_URL).rstrip("/")
        cache = cache_dir or os.getenv("BIB2AUG_CACHE_DIR")
        root = Path(cache) if cache else platformdirs.user_cache_path("rdkit_bib2aug")
        # Each server has its own folder, so that a mirror's answers never pass for PubChem's.
        self._cache = root / hashlib.sha256(self.base_url.encode()).hexdigest()[:12]
        self._timeout = min(seconds("timeout", timeout), 3600)
        self._retries = whole_number("retries", retries)

    def smiles(self, cid: int) -> str:
        if not 0 < cid < 2**31:
            raise PubChemError(f"{cid} is not a PubChem CID, which is from 1 to {2**31 - 1}")
        if cid in known_compounds():
            return known_compounds()[cid]["smiles"]
        cached = self._cache / f"{cid}.json"
        with contextlib.suppress(OSError, PubChemError):
            return _smiles_in(cached.read_bytes(), cid)
        reply = self._download(cid)
        smiles = _smiles_in(reply, cid)
        # The cache only saves time, so a full or read-only disk is no error.
        with contextlib.suppress(OSError, FileError):
            cached.parent.mkdir(parents=True, exist_ok=True)
            with replacing(cached) as stream:
                stream.write(reply)
        return smiles

    def _download(self, cid: int) -> bytes:
        retry = _ThrottledRetry(
            total=self._retries,
            connect=1,
            read=1,
            status_forcelist=(429, 500, 502, 503, 504),
            backoff_factor=0.25,
            respect_retry_after_header=False,
            raise_on_status=False,
        )
        url = f"{self.base_url}/compound/cid/{cid}/property/SMILES/JSON"
        _throttle()
        try:
            with requests.Session() as session:
                session.mount(self.base_url, HTTPAdapter(max_retries=retry))
                with session.get(url, timeout=self._timeout, stream=True) as response:
                    _check_status(response.status_code, cid)
                    return self._read(response)
        except (requests.RequestException, urllib3.exceptions.HTTPError) as error:
            stalled = isinstance(error, requests.Timeout) or "timed out" in str(error)
            cause = f"no answer within {self._timeout:g} s" if stalled else "no connection"
            raise PubChemError(
                f"cannot look up CID {cid} at {self.base_url}: {cause}; "
                f"check the network, or {_REMEDY}"
            ) from error

    def _read(self, response: requests.Response) -> bytes:
        # Byte by byte, since a reply that trickles in never trips the socket's timeout.
        deadline = time.monotonic() + self._timeout
        reply = bytearray()
        for byte in response.iter_content(1):
            reply += byte
            if time.monotonic() > deadline:
                raise requests.Timeout
            if len(reply) > _MAX_REPLY_BYTES:
                break
        return bytes(reply)


def _check_status(status: int, cid: int) -> None:
    if status in (400, 404):
        raise PubChemError(f"PubChem has no compound with CID {cid}; check the number")
    if status != 200:
        raise PubChemError(
            f"PubChem is unavailable (HTTP {status}) for CID {cid}; try again later, or {_REMEDY}"
        )


def _smiles_in(reply: bytes, cid: int) -> str:
    try:
        row = json.loads(reply)["PropertyTable"]["Properties"][0]
        smiles = row.get("SMILES") or row.get("ConnectivitySMILES")
        about = row.get("CID", cid)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise PubChemError(f"PubChem's reply for CID {cid} is not readable; {_REMEDY}") from error
    if about != cid or not isinstance(smiles, str):
        raise PubChemError(f"PubChem has no SMILES for CID {cid}; check the number")
    return smiles
