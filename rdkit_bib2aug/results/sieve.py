"""From the search's lines to molecules: sanitized by RDKit, and one for each canonical SMILES."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from rdkit import Chem, rdBase

from .. import _core
from ..bounds.bounds import Bounds
from ..filters.patterns import may_be_rewritten
from ..filters.selection import Selection
from ..graphs.colour import parse_colour
from ..search.plan import make_plan

_AROMATIC_ATOM = Chem.MolFromSmarts("a")


@dataclass
class Sifted:
    """What became of some lines of the search."""

    smiles: list[str] = field(default_factory=list)
    mols: list[Chem.Mol] = field(default_factory=list)  # instead, if they were asked for
    rejected: list[str] = field(default_factory=list)  # Kekulé SMILES that gave no molecule


class Sieve:
    """Judges each line on its own, so it needs no memory and can be sent to any process."""

    def __init__(self, bounds: Bounds, selection: Selection) -> None:
        self._selection = selection if selection.filters else None
        self._rules = selection.rules(bounds)
        colours = list(map(parse_colour, bounds.atoms))
        cations = {colour.element for colour in colours if colour.charge > 0}
        # With both spellings among the atoms, a rewritten graph could repeat another's molecule.
        self._refuses_rewritten = any(
            colour.element in cations and may_be_rewritten(colour) for colour in colours
        )

    def sift(self, lines: Iterable[str], keep_mols: bool = False) -> Sifted:
        sifted = Sifted()
        with rdBase.BlockLogs():
            for line in lines:
                written, _, greater_forms = line.partition("\t")
                mol = Chem.MolFromSmiles(written)
                if mol is None or (self._refuses_rewritten and _was_rewritten(mol, written)):
                    sifted.rejected.append(written)
                    continue
                if self._selection and not self._selection.accepts(mol, self._rules):
                    continue
                if greater_forms and _has_twin(mol, greater_forms):
                    continue
                if keep_mols:
                    sifted.mols.append(mol)
                else:
                    sifted.smiles.append(Chem.MolToSmiles(mol))
        return sifted


def selective_plan(
    bounds: Bounds, selection: Selection, route: _core.Route | None = None
) -> _core.Plan:
    """The plan for a sieve's lines, with as much of the selection as can prune the search."""
    tight = selection.tighten(bounds)
    return make_plan(
        tight or bounds, ring_sizes=selection.ring_sizes, nothing_fits=tight is None, route=route
    )


def _has_twin(mol: Chem.Mol, forms: str) -> bool:
    """Whether one of the forms is the same molecule; that form then stands for it instead."""
    if not mol.HasSubstructMatch(_AROMATIC_ATOM):
        return False
    smiles = Chem.MolToSmiles(mol)
    twins = map(Chem.MolFromSmiles, forms.split("\t"))
    return any(twin is not None and Chem.MolToSmiles(twin) == smiles for twin in twins)


def _was_rewritten(mol: Chem.Mol, written: str) -> bool:
    as_written = Chem.MolFromSmiles(written, sanitize=False)
    pairs = zip(mol.GetAtoms(), as_written.GetAtoms(), strict=True)
    return any(after.GetFormalCharge() != before.GetFormalCharge() for after, before in pairs)
