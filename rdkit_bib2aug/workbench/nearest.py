"""The candidates closest to a seed, with the bounds widened until there are enough."""

import time
from collections.abc import Iterator
from itertools import islice
from typing import Any

from rdkit import Chem

from ..bounds.bounds import Bounds, as_bounds
from ..errors import OptionError, SeedError, seconds, whole_number
from ..filters.selection import Selection, stereoisomers_of
from ..results.candidates import Candidates
from ..results.files import Row
from ..results.molecules import MoleculeList
from ..search.stream import Status
from ..seeds.reading import Seed, parse_compound
from .distance import distance, fingerprint

# (max_length, slack, cutoff). Each step holds all that the one before it does.
LADDER = (
    *((4, 0, 4), (3, 0, 3), (3, 1, 3), (3, 2, 3), (3, 2, 2)),
    *((2, 2, 2), (2, 4, 2), (2, 4, 1), (1, 6, 1), (1, 6, 0), (0, 0, 0)),
)
SET_BY_THE_LADDER = ("max_length", "slack", "cutoff", "unlisted")
_FEWEST_RANKED = 3000  # at each step, unless it has no more
_STEP_SHARE = 0.3  # of the time left: a looser step often finds more, sooner


class Nearest(MoleculeList):
    """Candidates, closest first.

    `bounds` are the widest that were searched, and `settings` the options of `from_seed` that give
    them. `exhaustive` says whether all molecules within them were ranked, or only the first found.
    """

    columns = ("smiles", "distance")

    def __init__(
        self,
        rows: list[Row],
        status: Status,
        bounds: Bounds,
        settings: dict[str, Any],
        exhaustive: bool,
    ) -> None:
        super().__init__(rows, status)
        self.bounds, self.settings, self.exhaustive = bounds, settings, exhaustive

    def __repr__(self) -> str:
        settings = ", ".join(f"{name}={value}" for name, value in self.settings.items())
        among = "all" if self.exhaustive else "the first found"
        ending = "; time ran out before there were enough" if self.status == Status.TIMEOUT else ""
        return f"<the {len(self)} nearest of {among} at {settings}{ending}>"


def nearest(
    seed: Seed,
    n: int = 20,
    *,
    timeout: float | None = 10,
    threads: int | None = None,
    **options: Any,
) -> Nearest:
    """The `n` molecules closest to the seed in path frequencies, the seed itself left out.

    It takes the filters of `generate`, and the options of `from_seed` that it does not set itself.
    With fewer than `n`, the status is "timeout", or "complete" if these atoms give no more.
    """
    if isinstance(seed, Bounds):
        raise SeedError("nearest takes a seed and chooses the bounds; for Bounds use generate")
    for name in SET_BY_THE_LADDER:
        if name in options:
            raise OptionError(f"nearest chooses {name} itself; to set it, use generate")
    deadline = time.monotonic() + seconds("timeout", timeout)
    n = whole_number("n", n, 1)
    stereoisomers = options.pop("stereoisomers", False)
    selection = Selection.taken_from(options)
    kekule, mol = options.pop("kekule", "all"), parse_compound(seed)
    distances: dict[str, int] = {}
    for max_length, slack, cutoff in LADDER:
        settings = {"max_length": max_length, "slack": slack, "cutoff": cutoff, "kekule": kekule}
        bounds = as_bounds(mol, options | settings)
        left = max(0.0, deadline - time.monotonic())
        found = Candidates(
            bounds,
            selection,
            limit=max(_FEWEST_RANKED, 3 * n),
            timeout=left * _STEP_SHARE if max_length else left,
            threads=threads,
        )
        distances.update(_distances(found, distances))
        if len(distances) >= n or time.monotonic() >= deadline:
            break
    closest = sorted(distances, key=lambda smiles: (distances[smiles], smiles))
    rows = (
        {"smiles": smiles, "distance": distances[flat], "seeds": bounds.seeds}
        for flat in closest
        for smiles in (stereoisomers_of(flat) if stereoisomers else [flat])
    )
    exhaustive = found.status == Status.COMPLETE
    ran_out = len(distances) < n and not (exhaustive and not max_length)
    status = Status.TIMEOUT if ran_out else Status.COMPLETE
    return Nearest(list(islice(rows, n)), status, bounds, settings, exhaustive)


def _distances(found: Candidates, known: dict[str, int]) -> Iterator[tuple[str, int]]:
    seed = Chem.MolFromSmiles(found.bounds.seeds[0])
    own_smiles, own_paths = Chem.MolToSmiles(seed), fingerprint(seed)
    for mol in found:
        smiles = Chem.MolToSmiles(mol)
        if smiles != own_smiles and smiles not in known:
            yield smiles, distance(fingerprint(mol), own_paths)
