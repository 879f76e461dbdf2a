import enum
from collections.abc import Sequence
from typing import TypeAlias

_Graph: TypeAlias = tuple[Sequence[int], Sequence[tuple[int, int, int]]]
_Span: TypeAlias = tuple[list[int], list[int]]

MAX_ATOMS: int
MAX_COLOURS: int
MAX_VALENCE: int
MAX_RINGS: int
MAX_SYMMETRIES: int
UNBOUNDED: int

class TooSymmetric(Exception): ...

class Format(enum.Enum):
    COUNT = 0
    PACKED = 1
    SMILES = 2
    MOLECULES = 3

class Effort(enum.Enum):
    NONE = 0
    STEADY = 1
    ADAPTIVE = 2
    FULL = 3

class Route(enum.Enum):
    GROWTH = 0
    PARTS = 1

class Plan:
    def __init__(
        self,
        colours: Sequence[tuple[int, int, int, Sequence[str], bool]],
        paths: Sequence[tuple[Sequence[int], int, int]],
        ban_long: bool,
        cutoff: int,
        max_bond_order: int,
        ring_counts: int,
        biblock: bool,
        monoblock: bool,
        ring_sizes: int,
        hydrogens: tuple[int, int],
        seed: _Graph | None,
        route: Route,
    ) -> None: ...
    @property
    def route(self) -> Route: ...
    def by_growth(self) -> Plan: ...
    def by_limbs(self) -> Plan | None: ...
    def cut_into_spans(self, wanted: int, /) -> list[_Span]: ...

class Batch:
    data: bytes
    graphs: int
    nodes: int
    resume: list[int] | None

class Descent:
    data: bytes
    graphs: float
    nodes: float

class Search:
    def __init__(self, plan: Plan, format: Format, effort: Effort = ...) -> None: ...
    def run(self, span: _Span, seconds: float, max_bytes: int) -> Batch: ...
    def descend(self, width: int, random_seed: int) -> Descent: ...

class Stream:
    def __init__(
        self, plan: Plan, format: Format, threads: int, spans: Sequence[_Span], /
    ) -> None: ...
    def next(self, seconds: float) -> Batch | None: ...
    def finished(self) -> bool: ...
    def close(self) -> None: ...

def split(span: _Span, /) -> list[_Span]: ...
def canonical_order(graph: _Graph, /) -> list[int]: ...
def other_kekule_forms(graph: _Graph, bonds: Sequence[tuple[int, int]], limit: int, /) -> bytes: ...
