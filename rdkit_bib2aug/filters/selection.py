"""The options that choose among the molecules within bounds."""

import dataclasses
import functools
import numbers
import re
from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

from rdkit import Chem, rdBase
from rdkit.Chem import rdEnumerateStereoisomers

from .. import _core
from ..bounds.bounds import Bounds
from ..errors import OptionError, quoted, whole_number
from . import plausibility
from .patterns import tightened

Patterns: TypeAlias = str | Chem.Mol | Iterable[str | Chem.Mol]
RingSizes = int | str | Iterable[int]


@dataclasses.dataclass(frozen=True)
class Selection:
    require: tuple[str, ...] = ()
    forbid: tuple[str, ...] = ()
    ring_sizes: tuple[int, ...] | None = None
    plausible: bool = False
    stereoisomers: bool = False

    @classmethod
    def checked(
        cls,
        require: Patterns | None = None,
        forbid: Patterns | None = None,
        ring_sizes: RingSizes | None = None,
        plausible: bool = False,
        stereoisomers: bool = False,
    ) -> "Selection":
        sizes = None if ring_sizes is None else _ring_sizes(ring_sizes)
        return cls(_smarts(require), _smarts(forbid), sizes, bool(plausible), bool(stereoisomers))

    @classmethod
    def taken_from(cls, options: dict[str, Any]) -> "Selection":
        """Removes its own options from those given."""
        return cls.checked(**{name: options.pop(name) for name in OPTION_NAMES if name in options})

    @property
    def filters(self) -> bool:
        return bool(self.require or self.forbid or self.plausible or self.ring_sizes is not None)

    def refuse_if(self, graphs: bool) -> None:
        if graphs and self != Selection():
            raise OptionError(
                "filters and stereoisomers need molecules; leave out graphs (--graphs)"
            )

    def rules(self, bounds: Bounds) -> tuple[str, ...]:
        return plausibility.rules_for(bounds.seeds) if self.plausible else ()

    def tighten(self, bounds: Bounds) -> Bounds | None:
        """Bounds that lose no molecule which passes; None if there can be none."""
        implausible = [plausibility.PATTERNS.get(rule) for rule in self.rules(bounds)]
        forbid = [*self.forbid, *filter(None, implausible)]
        if not self.require and not forbid:
            return bounds
        return tightened(bounds, list(map(_query, self.require)), list(map(_query, forbid)))

    def accepts(self, mol: Chem.Mol, rules: Iterable[str]) -> bool:
        sizes = self.ring_sizes
        return (
            (sizes is None or all(len(ring) in sizes for ring in mol.GetRingInfo().AtomRings()))
            and all(mol.HasSubstructMatch(_query(smarts)) for smarts in self.require)
            and not any(mol.HasSubstructMatch(_query(smarts)) for smarts in self.forbid)
            and not any(plausibility.breaks(mol, rule) for rule in rules)
        )


OPTION_NAMES = tuple(field.name for field in dataclasses.fields(Selection))


def stereoisomers_of(smiles: str) -> Iterator[str]:
    """Lazily, since a few more centres mean many times more of them."""
    options = rdEnumerateStereoisomers.StereoEnumerationOptions()
    options.maxIsomers = 0  # no cap
    isomers = rdEnumerateStereoisomers.StereoisomerEnumerator(
        Chem.MolFromSmiles(smiles), options, False
    )
    seen = set()
    for isomer in iter(isomers.next, None):
        # Read back, since RDKit can drop a label on parsing that it kept on writing.
        text = Chem.MolToSmiles(Chem.MolFromSmiles(Chem.MolToSmiles(isomer)))
        if text not in seen:
            seen.add(text)
            yield text
    if not seen:
        yield smiles


@functools.lru_cache(maxsize=512)
def _query(smarts: str) -> Chem.Mol:
    with rdBase.BlockLogs():
        whole = re.fullmatch(r"[!-~]+", smarts)
        query = Chem.MolFromSmarts(smarts, mergeHs=True) if whole else None
    if query is None:
        raise OptionError(f"{quoted(smarts)} is not a valid SMARTS pattern")
    return query


def _smarts(given: Patterns | None) -> tuple[str, ...]:
    if given is None:
        return ()
    several = isinstance(given, Iterable) and not isinstance(given, str)
    texts = set()
    for pattern in given if several else [given]:
        text = Chem.MolToSmarts(pattern) if isinstance(pattern, Chem.Mol) else pattern
        if not isinstance(text, str):
            raise OptionError(f"a pattern is a SMARTS or a Mol, not {quoted(pattern)}")
        _query(text.strip())
        texts.add(text.strip())
    return tuple(sorted(texts))


def _ring_sizes(given: RingSizes) -> tuple[int, ...]:
    if isinstance(given, str):
        spans = [re.fullmatch(r"\s*(\d\d?)(?:-(\d\d?))?\s*", part) for part in given.split(",")]
        sizes = [range(int(span[1]), int(span[2] or span[1]) + 1) for span in spans if span]
        if len(sizes) < len(spans) or not all(sizes):
            raise OptionError(f"cannot read the ring sizes {quoted(given)}; write 5,6 or 5-7")
        given = [size for span in sizes for size in span]
    items = (
        [given] if isinstance(given, numbers.Number) or not isinstance(given, Iterable) else given
    )
    return tuple(sorted({whole_number("a ring size", size, 3, _core.MAX_ATOMS) for size in items}))
