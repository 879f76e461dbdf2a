"""What a run computes, and the unit of work that computes one span of it."""

import dataclasses
import hashlib
import json
import threading
import time
from typing import Any

from .. import _core
from ..bounds import storage
from ..bounds.bounds import Bounds
from ..errors import Bib2AugError
from ..filters.selection import Selection, stereoisomers_of
from ..results.sieve import Sieve, selective_plan
from ..search.stream import Span, native_limits
from .parts import Part, encode_part

# Positions mean something only in one search tree, so a run records which it uses. A tree that has
# been released must keep its shape and order; a changed one gets a new number beside it.
ROUTES = {1: _core.Route.GROWTH, 2: _core.Route.PARTS}

_MAX_UNIT_BYTES = 12 << 20
_GRAPH_SLICE_BYTES = 1 << 20
_MOLECULE_SLICE_BYTES = 1 << 14


@dataclasses.dataclass(frozen=True)
class Job:
    bounds: Bounds
    selection: Selection
    graphs: bool
    part: tuple[int, int] | None
    search_order: int

    @classmethod
    def new(
        cls, bounds: Bounds, selection: Selection, graphs: bool, part: tuple[int, int] | None
    ) -> "Job":
        route = selective_plan(bounds, selection).route
        order = next(number for number in ROUTES if ROUTES[number] == route)
        return cls(bounds, selection, graphs, part, order)

    def to_fields(self) -> dict[str, Any]:
        options = {"graphs": self.graphs, "part": self.part, **dataclasses.asdict(self.selection)}
        fields = {"search_order": self.search_order, "options": options}
        return {**json.loads(json.dumps(fields)), "bounds": json.loads(self.bounds.to_json())}

    @classmethod
    def from_fields(cls, fields: dict[str, Any]) -> "Job":
        options = dict(fields["options"])
        graphs, part = options.pop("graphs"), options.pop("part")
        bounds = Bounds(**storage.decode(json.dumps(fields["bounds"])))
        selection = Selection.checked(**options)
        return cls(bounds, selection, graphs, part and tuple(part), fields["search_order"])

    def plan(self) -> _core.Plan:
        return selective_plan(self.bounds, self.selection, ROUTES.get(self.search_order))


def fingerprint(fields: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(fields, sort_keys=True).encode()).hexdigest()[:16]


# A worker thread keeps its search from unit to unit, and with it what the look-ahead has learnt.
_worker = threading.local()


def run_unit(fields: dict[str, Any], span: Span, seconds: float) -> tuple[Part, bytes]:
    """Search the span, or as much of its beginning as fits in the time and in one part."""
    deadline = time.monotonic() + seconds
    name = fingerprint(fields)
    job, search, sieve = _tools(name, fields)
    start, end = span
    blocks: list[bytes] = []
    size = graphs = rejected = 0
    resume: list[int] | None = start
    while resume is not None and (
        not blocks or (size < _MAX_UNIT_BYTES and time.monotonic() < deadline)
    ):
        with native_limits():
            most = _GRAPH_SLICE_BYTES if job.graphs else _MOLECULE_SLICE_BYTES
            batch = search.run((resume, end), min(seconds, 0.1), most)
        block = batch.data
        if not job.graphs:
            sifted = sieve.sift(block.decode().splitlines())
            found = sifted.smiles
            if job.selection.stereoisomers:
                found = [isomer for flat in found for isomer in stereoisomers_of(flat)]
            block = "".join(f"{smiles}\n" for smiles in found).encode()
            rejected += len(sifted.rejected)
        blocks.append(block)
        size, graphs, resume = size + len(block), graphs + batch.graphs, batch.resume
    _worker.job = name
    return encode_part(name, (start, end if resume is None else resume), blocks, graphs, rejected)


def _tools(name: str, fields: dict[str, Any]) -> tuple[Job, _core.Search, Sieve]:
    # The name is put back after each unit that ends well; a search that failed is not used again.
    if vars(_worker).pop("job", None) != name:
        job = Job.from_fields(fields)
        if job.search_order not in ROUTES:
            raise Bib2AugError(
                "a worker has another release of rdkit-bib2aug; install the same one"
            )
        format = _core.Format.SMILES if job.graphs else _core.Format.MOLECULES
        _worker.tools = job, _core.Search(job.plan(), format), Sieve(job.bounds, job.selection)
    tools: tuple[Job, _core.Search, Sieve] = _worker.tools
    return tools
