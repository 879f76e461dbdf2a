"""An atom's colour (element, charge, valence) and how it is spelled: C, [N+], [Sv6]."""

import functools
import re
from typing import NamedTuple

from .. import _core
from ..errors import BoundsError, LimitError, quoted

_PERIODIC_TABLE = """
    H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br
    Kr Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho
    Er Tm Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U Np Pu Am Cm Bk Cf Es
    Fm Md No Lr Rf Db Sg Bh Hs Mt Ds Rg Cn Nh Fl Mc Lv Ts Og
"""
_MAIN_GROUPS = (
    "Li Na K Rb Cs Fr",
    "Be Mg Ca Sr Ba Ra",
    "B Al Ga In Tl",
    "C Si Ge Sn Pb",
    "N P As Sb Bi",
    "O S Se Te Po",
    "F Cl Br I At",
    "He Ne Ar Kr Xe Rn",
)
_ELEMENTS = frozenset(_PERIODIC_TABLE.split())
_OUTER_ELECTRONS = {
    element: electrons
    for electrons, group in enumerate(_MAIN_GROUPS, start=1)
    for element in group.split()
}
# The valences that SMILES gives an atom written without brackets.
_IMPLIED_VALENCES = {
    "B": (3,),
    "C": (4,),
    "N": (3,),
    "O": (2,),
    "P": (3, 5),
    "S": (2, 4, 6),
    **dict.fromkeys(("F", "Cl", "Br", "I"), (1,)),
}

COLOUR_PATTERN = r"\[[^\[\]]*\]|[A-Z][a-z]?"
_BRACKETED = re.compile(r"\[([A-Z][a-z]?)(?:v(\d\d?))?([+-]\d?)?(?:v(\d\d?))?\]", re.ASCII)


def _usual_valence(element: str, charge: int) -> int | None:
    """By the octet rule, not by RDKit's tables, so that stored bounds never change meaning."""
    electrons = _OUTER_ELECTRONS.get(element)
    if electrons is None or not 0 <= electrons - charge <= 8:
        return None
    return min(electrons - charge, 8 - electrons + charge)


class Colour(NamedTuple):
    element: str
    charge: int
    valence: int

    def __str__(self) -> str:
        usual = self.valence == _usual_valence(self.element, self.charge)
        if usual and not self.charge:
            return self.element
        return f"[{self.element}{self._charge_text()}{'' if usual else f'v{self.valence}'}]"

    def smiles(self, hydrogens: int) -> str:
        implied = () if self.charge else _IMPLIED_VALENCES.get(self.element, ())
        if self.valence in (implied[:1] if hydrogens else implied):
            return self.element
        count = {0: "", 1: "H"}.get(hydrogens, f"H{hydrogens}")
        return f"[{self.element}{count}{self._charge_text()}]"

    def _charge_text(self) -> str:
        return {0: "", 1: "+", -1: "-"}.get(self.charge, f"{self.charge:+d}")


@functools.lru_cache(maxsize=512)
def parse_colour(text: str) -> Colour:
    match = _BRACKETED.fullmatch(text if text.startswith("[") else f"[{text}]")
    if not match:
        raise BoundsError(f"cannot read the atom {quoted(text)}; write it like C, [N+] or [Sv6]")
    element, sign = match[1], match[3] or "0"
    if element not in _ELEMENTS:
        raise BoundsError(f"unknown element {quoted(element)}")
    if element == "H":
        raise BoundsError(
            "hydrogens are implied by valence, and cannot be atoms of a graph or path"
        )
    charge = int(sign + "1" if sign in "+-" else sign)
    written = match[2] or match[4]
    valence = int(written) if written else _usual_valence(element, charge)
    if valence is None:
        raise BoundsError(f"{text} has no usual valence; give one, as in [{element}v2]")
    if valence > _core.MAX_VALENCE:
        raise LimitError(f"{text} has valence {valence}; the limit is {_core.MAX_VALENCE}")
    return Colour(element, charge, valence)
