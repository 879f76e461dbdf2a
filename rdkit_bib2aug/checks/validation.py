"""A table of what is wrong with each of some molecules, if anything."""

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from rdkit import Chem, rdBase

from ..bounds.bounds import Bounds
from ..errors import BoundsError, SeedError, quoted
from .audit import broken_bounds, broken_topology

if TYPE_CHECKING:
    import pandas as pd

CHECKS = ("sanitizes", "round_trip", "unique", "topology", "within_bounds")


def validate(molecules: Iterable[Chem.Mol | str | None], bounds: Bounds) -> "pd.DataFrame":
    """Check Mols or SMILES against bounds with RDKit alone; one row for each, in order.

    The columns are `smiles`, `valid`, a flag for each check, and `reasons`, which names every
    failure. A molecule is within the bounds if one of its Kekulé forms is.
    """
    import pandas as pd

    if not isinstance(bounds, Bounds):
        raise BoundsError(f"expected Bounds, as from Bounds.from_seed, not {quoted(bounds)}")
    if isinstance(molecules, pd.DataFrame):
        column = [name for name in molecules.columns if str(name).lower() == "smiles"]
        if not column:
            raise SeedError("the table has no 'smiles' column; pass the column of molecules itself")
        molecules = molecules[column[0]]
    if isinstance(molecules, str | Chem.Mol):
        molecules = [molecules]
    if not isinstance(molecules, Iterable):
        raise SeedError(f"expected Mols or SMILES, not {quoted(molecules)}")
    first_row: dict[str, int] = {}
    rows = [_check(given, row, first_row, bounds) for row, given in enumerate(molecules)]
    frame = pd.DataFrame(rows, columns=["smiles", "valid", *CHECKS, "reasons"])
    return frame.astype(dict.fromkeys(("valid", *CHECKS), bool))


def _check(given: object, row: int, first_row: dict[str, int], bounds: Bounds) -> dict[str, Any]:
    with rdBase.BlockLogs():
        try:
            mol = _sanitized(given)
        except (ValueError, RuntimeError) as error:
            reason = f"does not sanitize: {' '.join(str(error).split())}"
            failed = dict.fromkeys(("valid", *CHECKS), False)
            return {"smiles": given if isinstance(given, str) else "", **failed, "reasons": reason}
        smiles = Chem.MolToSmiles(mol)
        reread = Chem.MolFromSmiles(smiles)
        again = Chem.MolToSmiles(reread) if reread else "nothing"
        earlier = first_row.setdefault(smiles, row)
        skeleton = Chem.RemoveAllHs(mol)
        failures = {
            "sanitizes": None,
            "round_trip": again != smiles and f"round trip: its SMILES reads back as {again}",
            "unique": earlier != row and f"duplicate of row {earlier}",
            "topology": broken_topology(skeleton, bounds),
            "within_bounds": "; ".join(broken_bounds(skeleton, bounds)),
        }
    reasons = "; ".join(str(reason) for reason in failures.values() if reason)
    flags = {check: not reason for check, reason in failures.items()}
    return {"smiles": smiles, "valid": not reasons, **flags, "reasons": reasons}


def _sanitized(given: object) -> Chem.Mol:
    mol = given
    if isinstance(given, str) and re.fullmatch(r"[!-~]+", given.strip()):
        mol = Chem.MolFromSmiles(given.strip(), sanitize=False)
    if not isinstance(mol, Chem.Mol) or not mol.GetNumAtoms():
        raise ValueError("not a molecule or a valid SMILES")
    mol = Chem.Mol(mol)
    Chem.SanitizeMol(mol)
    mol = Chem.RemoveHs(mol)
    Chem.AssignStereochemistry(mol, cleanIt=True, force=True)
    return mol
