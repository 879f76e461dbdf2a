"""Turns whatever names a compound into a checked RDKit Mol of one fragment."""

import numbers
import os
import re
from typing import TypeAlias

from rdkit import Chem, rdBase

from .. import _core
from ..errors import LimitError, SeedError, quoted

Seed: TypeAlias = Chem.Mol | str | int

KEEP_KEKULE = Chem.SANITIZE_ALL ^ Chem.SANITIZE_SETAROMATICITY
_PLAIN_BONDS = {
    Chem.BondType.SINGLE,
    Chem.BondType.DOUBLE,
    Chem.BondType.TRIPLE,
    Chem.BondType.AROMATIC,
}
# Far past any salt of a compound within the limits; RDKit can take minutes on much larger input.
_MAX_INPUT_ATOMS = 2000


def parse_compound(seed: Seed) -> Chem.Mol:
    """A new, unsanitized Mol with its bonds as they were written."""
    if isinstance(seed, Chem.Mol):
        return Chem.Mol(seed)
    if isinstance(seed, numbers.Integral) and not isinstance(seed, bool):
        from .pubchem import PubChem  # its HTTP library is slow to import

        return _parse_smiles(PubChem().smiles(int(seed)))
    if not isinstance(seed, str):
        hint = " (RDKit gives None for what it cannot parse)" if seed is None else ""
        if hasattr(seed, "columns") or isinstance(seed, list | os.PathLike):
            hint = "; for many seeds use generate_many"
        raise SeedError(
            f"a seed is an RDKit Mol, a SMILES, an InChI or a PubChem CID, not {quoted(seed)}{hint}"
        )
    text = seed.strip()
    if re.fullmatch(r"[0-9]{1,30}", text):
        return parse_compound(int(text))
    if not text.startswith("InChI="):
        return _parse_smiles(text)
    with rdBase.BlockLogs():
        mol = Chem.MolFromInchi(text) if text.isascii() else None
    if mol is None:
        raise SeedError(f"{quoted(text)} is not a valid InChI")
    return mol


def _parse_smiles(text: str) -> Chem.Mol:
    if not text:
        raise SeedError("the SMILES is empty")
    # RDKit would stop at a space or an odd character, and take what came before for the whole.
    with rdBase.BlockLogs():
        whole = re.fullmatch(r"[!-~]+", text)
        mol = Chem.MolFromSmiles(text, sanitize=False) if whole else None
    if mol is None:
        raise SeedError(f"{quoted(text)} is not a valid SMILES{_smiles_hint(text)}")
    return mol


def _smiles_hint(text: str) -> str:
    from .pubchem import known_compounds

    for cid, row in known_compounds().items():
        if row["name"].lower() == text.lower():
            return f"; names are not looked up, but this one is CID {cid}"
    if re.search(r"\.(smi|csv|tsv|sdf|mol|gz)$", text):
        return "; for a file of seeds use --seeds FILE or generate_many"
    if len(text.split()) > 1:
        return "; it holds a space"
    if text.count("(") != text.count(")") or text.count("[") != text.count("]"):
        return "; its brackets do not match"
    return "; check its symbols and ring closures, or give a PubChem CID"


def checked_fragment(mol: Chem.Mol, *, largest_fragment: bool = False) -> Chem.Mol:
    """The compound without labels, sanitized, with single and double bonds where it had them."""
    if mol.GetNumAtoms() > _MAX_INPUT_ATOMS:
        raise LimitError(
            f"{mol.GetNumAtoms()} atoms are too many; the limit is {_core.MAX_ATOMS} heavy atoms"
        )
    mol = Chem.Mol(mol)
    Chem.RemoveStereochemistry(mol)
    for atom in mol.GetAtoms():
        atom.SetIsotope(0)
        atom.SetAtomMapNum(0)
    with rdBase.BlockLogs():
        mol = _single_fragment(mol, largest_fragment)
        _refuse_odd_parts(mol)
        try:
            Chem.SanitizeMol(mol, KEEP_KEKULE)
        except (Chem.MolSanitizeException, RuntimeError) as error:
            raise SeedError(
                f"RDKit rejects the compound: {' '.join(str(error).split())}"
            ) from error
        # Sanitizing can itself make a bond to a metal dative.
        _refuse_odd_parts(mol)
    for atom in mol.GetAtoms():
        if atom.GetNumRadicalElectrons():
            raise SeedError(f"{_name(atom)} is a radical; radicals are not supported")
    return mol


def _single_fragment(mol: Chem.Mol, largest: bool) -> Chem.Mol:
    if not any(atom.GetAtomicNum() != 1 for atom in mol.GetAtoms()):
        raise SeedError("the compound is empty: it has no heavy atom")
    fragments = Chem.GetMolFrags(mol, asMols=True, sanitizeFrags=False)
    if len(fragments) == 1:
        return mol
    named = [(_heavy_atoms(fragment), _fragment_name(fragment), fragment) for fragment in fragments]
    if not largest:
        names = ", ".join(name for _, name, _ in named[:6]) + (", ..." if len(named) > 6 else "")
        raise SeedError(
            f"the compound is a salt or mixture of {len(named)} fragments ({names}); give one of "
            "them, or pass largest_fragment=True (--largest-fragment)"
        )
    # The name settles ties, so that the order of the fragments does not.
    return max(named, key=lambda entry: entry[:2])[2]


def _heavy_atoms(mol: Chem.Mol) -> int:
    return sum(atom.GetAtomicNum() != 1 for atom in mol.GetAtoms())


def _fragment_name(fragment: Chem.Mol) -> str:
    copy = Chem.Mol(fragment)
    sane = Chem.SanitizeMol(copy, catchErrors=True) == Chem.SANITIZE_NONE
    return str(Chem.MolToSmiles(Chem.RemoveHs(copy) if sane else fragment))


def _refuse_odd_parts(mol: Chem.Mol) -> None:
    for atom in mol.GetAtoms():
        if atom.GetAtomicNum() == 0:
            raise SeedError(f"{_name(atom)} is a dummy atom; replace it with an element")
        if atom.HasQuery():
            raise SeedError(f"{_name(atom)} is a query atom; give a compound, not a pattern")
        if atom.GetAtomicNum() == 1 and (atom.GetDegree() != 1 or atom.GetFormalCharge()):
            raise SeedError(f"{_name(atom)} is a bridging or charged hydrogen; not supported")
    for bond in mol.GetBonds():
        if bond.GetBondType() not in _PLAIN_BONDS:
            raise SeedError(
                f"{_name(bond.GetBeginAtom())} has a {str(bond.GetBondType()).lower()} bond; "
                "only single, double, triple and aromatic bonds are supported"
            )


def _name(atom: Chem.Atom) -> str:
    return f"atom {atom.GetIdx()} ({atom.GetSymbol()})"
