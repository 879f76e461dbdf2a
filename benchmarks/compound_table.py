"""Which compounds of a table are among their own candidates at max_length=7, slack=0."""

import argparse
import csv
import re
from collections import defaultdict
from pathlib import Path

from common import print_machine, print_table, timed
from rdkit import Chem

import rdkit_bib2aug as bib

CAUSES = ("salt or mixture", "radical", "dative", "heavy atoms are too many", "rings are too many")


def outcome(smiles: str, limit: float) -> str:
    try:
        found = bib.generate(smiles, max_length=7, slack=0, timeout=limit, threads=1)
    except bib.Bib2AugError as error:
        return next(
            (cause for cause in CAUSES if cause in str(error)), re.sub(r"\d+", "#", str(error))
        )
    flat = Chem.MolFromSmiles(Chem.MolToSmiles(Chem.MolFromSmiles(smiles), isomericSmiles=False))
    return "found" if Chem.MolToSmiles(flat) in found.smiles() else "NOT FOUND"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path, help="a CSV file with the columns cid and smiles")
    parser.add_argument("--limit", type=float, default=5, help="seconds for each compound")
    args = parser.parse_args()
    print_machine()
    with args.table.open() as file:
        compounds = list(csv.DictReader(file))
    groups, slowest = defaultdict(list), 0.0
    for compound in compounds:
        result, seconds = timed(outcome, compound["smiles"], args.limit)
        groups[result].append(compound["cid"])
        slowest = max(slowest, seconds)
    print_table(
        ["Outcome", "Compounds", "Share", "CIDs"],
        (
            (
                result,
                len(cids),
                f"{len(cids) / len(compounds):.1%}",
                " ".join(cids) * (len(cids) < 60),
            )
            for result, cids in sorted(groups.items(), key=lambda group: -len(group[1]))
        ),
    )
    print(f"\nThe slowest took {slowest:.2f} s.")


if __name__ == "__main__":
    main()
