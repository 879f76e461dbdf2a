"""Why nothing fits some bounds, or why one molecule does not."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from rdkit import Chem, rdBase

from .. import _core
from ..bounds.bounds import Bounds, as_bounds
from ..checks.validation import validate
from ..graphs.paths import Path, length_of
from ..search.plan import make_plan
from ..search.stream import Stopped, Watch, batches
from ..seeds.reading import Seed, checked_fragment, parse_compound
from .estimate import time_budget

_SHOWN = 8


@dataclass(frozen=True, repr=False)
class Explanation:
    """`fits` says whether anything (or the molecule) does; None if time ran out first."""

    fits: bool | None
    summary: str
    reasons: tuple[str, ...] = ()
    remedies: tuple[str, ...] = ()

    def __repr__(self) -> str:
        lines = [self.summary, *(f"  - {reason}" for reason in self.reasons)]
        if self.remedies:
            lines += ["What to relax:", *(f"  - {remedy}" for remedy in self.remedies)]
        return "\n".join(lines)


class _Demand(NamedTuple):
    """One thing that bounds ask for and that can be dropped. The atoms always stay."""

    kind: str
    text: str
    path: Path = ()


def explain(
    bounds: Bounds | Seed, mol: Seed | None = None, *, timeout: float = 10, **seed_options: Any
) -> Explanation:
    """Which bounds conflict and what to relax; or, given `mol`, which bounds it breaks."""
    bounds = as_bounds(bounds, seed_options)
    if mol is not None:
        reasons = _broken(checked_fragment(parse_compound(mol)), bounds)
        if not reasons:
            return Explanation(True, "The molecule is within the bounds.")
        return Explanation(False, "The molecule is out, even in its best Kekulé form:", reasons)
    budget = time_budget(timeout)
    deadline = time.monotonic() + budget
    example = _first_graph(bounds, budget / 2)
    if example:
        return Explanation(True, f"The bounds do not conflict: {example} is within them.")
    if example is None:
        summary = f"Nothing was found in {budget / 2:g} s, but the search was not finished."
        return Explanation(None, summary, (), _seed_remedy(bounds))
    demands = _demands(bounds)
    conflict = _conflict(bounds, demands, deadline - budget / 6)
    remedies = []
    for done, demand in enumerate(conflict[:_SHOWN]):
        relaxed = _keeping(bounds, [other for other in demands if other != demand])
        share = (deadline - time.monotonic()) / (min(len(conflict), _SHOWN) - done)
        if example := _first_graph(relaxed, share):
            remedies.append(f"without '{demand.text}' {example} fits ({_brief(example, bounds)})")
    if not remedies and conflict:
        remedies.append("dropping any one of these was not enough: relax one, and explain again")
    atoms = bounds.replace(hydrogens=None).formula
    return Explanation(
        False,
        f"No graph of {atoms} meets {'these together:' if conflict else 'even the valences.'}",
        tuple(demand.text for demand in conflict),
        (*remedies, *_seed_remedy(bounds)),
    )


def _broken(mol: Chem.Mol | str, bounds: Bounds) -> tuple[str, ...]:
    return tuple(filter(None, validate([mol], bounds)["reasons"][0].split("; ")))


def _brief(smiles: str, bounds: Bounds) -> str:
    reasons = _broken(smiles, bounds)
    return "; ".join(reasons[:3]) + (f"; and {len(reasons) - 3} more" if len(reasons) > 3 else "")


def _seed_remedy(bounds: Bounds) -> tuple[str, ...]:
    if not bounds.seeds or not _broken(bounds.seeds[0], bounds):
        return ()
    return (f"the seed itself is out ({_brief(bounds.seeds[0], bounds)})",)


def _first_graph(bounds: Bounds, budget: float) -> str | None:
    """A SMILES; "" if there is none; None if time ran out."""
    try:
        for batch in batches(make_plan(bounds), _core.Format.SMILES, 1, Watch(max(budget, 0.01))):
            if batch.graphs:
                written = batch.data.partition(b"\n")[0].decode()
                with rdBase.BlockLogs():
                    mol = Chem.MolFromSmiles(written)
                return str(Chem.MolToSmiles(mol)) if mol else written
    except Stopped:
        return None
    return ""


def _demands(bounds: Bounds) -> list[_Demand]:
    """Those that are hardest to take in come first, and so are dropped first."""
    demands = []
    for path, (lower, upper) in sorted(bounds.listed.items(), key=lambda item: -length_of(item[0])):
        note = " (a palindrome counts twice)" if path == path[::-1] else ""
        if lower:
            demands.append(
                _Demand("lower", f"{''.join(path)} at least {lower}{note * (lower % 2)}", path)
            )
        if upper is not None:
            demands.append(_Demand("upper", f"{''.join(path)} at most {upper}", path))
    if bounds.unlisted == "ban-long" or bounds.cutoff:
        reach = "more than" if bounds.unlisted == "ban-long" else "up to"
        demands.append(_Demand("ban", f"no unlisted path of {reach} {bounds.cutoff} bonds"))
    if bounds.hydrogens:
        span = " to ".join(map(str, dict.fromkeys(bounds.hydrogens)))
        demands.append(_Demand("hydrogens", f"{span} hydrogens"))
    if bounds.max_bond_order < 3:
        demands.append(_Demand("order", f"max_bond_order {bounds.max_bond_order}"))
    return [*demands, _Demand("topology", f"topology {bounds.topology}")]


def _keeping(bounds: Bounds, demands: Sequence[_Demand]) -> Bounds:
    kept = {(demand.kind, demand.path) for demand in demands}
    paths = {
        "".join(path): (
            lower if ("lower", path) in kept else 0,
            upper if ("upper", path) in kept else None,
        )
        for path, (lower, upper) in bounds.listed.items()
    }
    dropped: dict[str, dict[str, Any]] = {
        "ban": {"unlisted": "ban-short", "cutoff": 0},
        "hydrogens": {"hydrogens": None},
        "order": {"max_bond_order": 3},
        "topology": {"topology": range(_core.MAX_RINGS + 1)},
    }
    changes = {
        k: v for kind, new in dropped.items() if (kind, ()) not in kept for k, v in new.items()
    }
    return bounds.replace(paths=paths, **changes)


def _conflict(bounds: Bounds, demands: list[_Demand], deadline: float) -> list[_Demand]:
    """Drop demands, many at a time at first, as long as the rest are still proved empty."""
    step = len(demands)
    while step:
        start = 0
        while start < len(demands) and (left := deadline - time.monotonic()) > 0:
            rest = demands[:start] + demands[start + step :]
            if _first_graph(_keeping(bounds, rest), left / 12) == "":
                demands = rest
            else:
                start += step
        step //= 2
    return demands
