"""Random molecules within bounds."""

import itertools
import random
from collections.abc import Iterator
from typing import Any

from .. import _core
from ..bounds.bounds import Bounds, as_bounds
from ..errors import whole_number
from ..filters.selection import Selection, stereoisomers_of
from ..results.candidates import warn_of_rejected
from ..results.files import Row
from ..results.molecules import MoleculeList
from ..results.sieve import Sieve, selective_plan
from ..search.sizing import descent_search, measure
from ..search.stream import Status, Stopped, Watch, batches, native_limits, thread_count
from ..seeds.reading import Seed
from .estimate import time_budget

_UNIFORM_SHARE = 0.7  # of the time; the rest is for random descents, should that fail
_FEWEST_LINES_KEPT = 50_000
_CHUNK = 32
_WIDEST_DESCENT = 1024


class Sample(MoleculeList):
    """Distinct molecules in random order. `uniform` says whether each was equally likely."""

    def __init__(self, rows: list[Row], status: Status, bounds: Bounds, uniform: bool) -> None:
        super().__init__(rows, status)
        self.bounds, self.uniform = bounds, uniform

    def __repr__(self) -> str:
        method = "uniform" if self.uniform else "NOT uniform: the space is too large to list"
        ending = "; time ran out before there were enough" if self.status == Status.TIMEOUT else ""
        return f"<a sample of {len(self)} ({method}){ending}>"


def sample(
    bounds: Bounds | Seed,
    n: int,
    *,
    random_seed: int | None = None,
    timeout: float = 20,
    threads: int | None = None,
    **options: Any,
) -> Sample:
    """`n` distinct molecules, or all if there are fewer; it takes the filters of `generate`.

    The sample is uniform if the graphs can be listed within `timeout`; otherwise it comes from
    random descents of the search. With `stereoisomers`, each molecule gives one, at random.
    """
    budget, n = time_budget(timeout), whole_number("n", n, 1)
    whole, listing = Watch(budget), Watch(budget * _UNIFORM_SHARE)
    if random_seed is not None:
        random_seed = whole_number("random_seed", random_seed)
    selection = Selection.taken_from(options)
    bounds, threads = as_bounds(bounds, options), thread_count(threads)
    plan, sieve = selective_plan(bounds, selection), Sieve(bounds, selection)
    chance = random.Random(random_seed)
    listing_seed, descent_seed = chance.getrandbits(63), chance.getrandbits(63)
    status, uniform = Status.COMPLETE, False
    chosen: list[str] = []
    try:
        if measure(plan, min(0.4, budget / 10)).seconds / threads < 2 * budget:
            chosen = _distinct(
                _shuffled_lines(plan, n, listing_seed, threads, listing), sieve, n, []
            )
            uniform = True
    except Stopped:
        pass
    if not uniform:
        try:
            _distinct(_descended_lines(plan, descent_seed, whole), sieve, n, chosen)
        except Stopped as stop:
            status = stop.status
    if selection.stereoisomers:
        chosen = [_random_stereoisomer(smiles, chance) for smiles in chosen]
    return Sample([{"smiles": s, "seeds": bounds.seeds} for s in chosen], status, bounds, uniform)


def _distinct(chunks: Iterator[list[str]], sieve: Sieve, n: int, chosen: list[str]) -> list[str]:
    """Fill `chosen`. One line gives each molecule, so random lines give random molecules."""
    seen = set(chosen)
    rejected = []
    for lines in chunks:
        sifted = sieve.sift(lines)
        rejected += sifted.rejected
        chosen += [smiles for smiles in sifted.smiles if smiles not in seen][: n - len(chosen)]
        seen.update(sifted.smiles)
        if len(chosen) == n:
            break
    if rejected:
        warn_of_rejected(len(rejected), rejected[0])
    return chosen


def _shuffled_lines(
    plan: _core.Plan, n: int, random_seed: int, threads: int, watch: Watch
) -> Iterator[list[str]]:
    """All lines in random order, without holding all: each pass keeps the next smallest keys."""
    import numpy as np

    passed, wanted = -1.0, max(20 * n, _FEWEST_LINES_KEPT)
    while True:
        keys, lines = np.empty(0), np.empty(0, dtype=object)
        ceiling, draw = 1.0, np.random.default_rng(random_seed)
        for batch in batches(plan, _core.Format.MOLECULES, threads, watch):
            fresh = draw.random(batch.data.count(b"\n"))
            kept = (passed < fresh) & (fresh <= ceiling)
            if kept.any():
                keys = np.append(keys, fresh[kept])
                lines = np.append(lines, np.array(batch.data.decode().splitlines(), object)[kept])
            if len(keys) > 2 * wanted:
                ceiling = float(np.partition(keys, wanted)[wanted])
                keys, lines = keys[keys <= ceiling], lines[keys <= ceiling]
        lines = lines[np.argsort(keys)]
        for start in range(0, len(lines), _CHUNK):
            watch.check()
            yield list(lines[start : start + _CHUNK])
        if ceiling == 1:
            return
        passed = ceiling


def _descended_lines(plan: _core.Plan, random_seed: int, watch: Watch) -> Iterator[list[str]]:
    """One line from each descent, since those of one descent are alike."""
    search = descent_search(plan, _core.Format.MOLECULES)
    chance, width = random.Random(random_seed), 4
    while True:
        watch.check()
        with native_limits():
            lines = search.descend(width, chance.getrandbits(63)).data.decode().splitlines()
        width = max(4, width * 3 // 4) if lines else min(2 * width, _WIDEST_DESCENT)
        yield [chance.choice(lines)] if lines else []


def _random_stereoisomer(smiles: str, chance: random.Random) -> str:
    # RDKit lists them in a scrambled order, so the first few dozen are a fair field.
    return chance.choice(list(itertools.islice(stereoisomers_of(smiles), 64)))
