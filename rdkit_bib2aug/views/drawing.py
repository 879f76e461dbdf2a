"""Structure drawings as SVG, with what differs from a seed highlighted."""

from collections.abc import Sequence

from rdkit import Chem
from rdkit.Chem import rdFMCS
from rdkit.Chem.Draw import rdMolDraw2D

HIGHLIGHT = (1.0, 0.8, 0.45)


def svg(mol: Chem.Mol, seeds: Sequence[str] = (), size: tuple[int, int] = (200, 150)) -> str:
    atoms, bonds = differences(mol, Chem.MolFromSmiles(seeds[0])) if seeds else ([], [])
    drawer = rdMolDraw2D.MolDraw2DSVG(*size)
    drawer.drawOptions().setHighlightColour(HIGHLIGHT)
    rdMolDraw2D.PrepareAndDrawMolecule(drawer, mol, highlightAtoms=atoms, highlightBonds=bonds)
    drawer.FinishDrawing()
    text = str(drawer.GetDrawingText())
    return text[text.index("<svg") :]


def differences(mol: Chem.Mol, seed: Chem.Mol) -> tuple[list[int], list[int]]:
    """The atoms and bonds outside the largest connected part that the two have in common."""
    common = rdFMCS.FindMCS(
        [mol, seed], bondCompare=rdFMCS.BondCompare.CompareOrderExact, timeout=1
    )
    query = common.queryMol or Chem.Mol()
    match = mol.GetSubstructMatch(query)
    shared = {
        mol.GetBondBetweenAtoms(match[bond.GetBeginAtomIdx()], match[bond.GetEndAtomIdx()]).GetIdx()
        for bond in (query.GetBonds() if match else ())
    }
    return (
        [atom for atom in range(mol.GetNumAtoms()) if atom not in match],
        [bond for bond in range(mol.GetNumBonds()) if bond not in shared],
    )
