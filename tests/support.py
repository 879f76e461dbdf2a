"""Reference data and small helpers that several test files share."""

import csv
import subprocess
import sys
from pathlib import Path

from rdkit import Chem

import rdkit_bib2aug as bib
from rdkit_bib2aug import _core
from rdkit_bib2aug.search.plan import make_plan, palette_of

ROOT = Path(__file__).parents[1]
NICOTINE = "CN1CCCC1C1=CC=CN=C1"
COMMAND = [sys.executable, "-m", "rdkit_bib2aug"]

ENDLESS = bib.Bounds.from_formula("C20N3O3")
# No graph has this many long chains, but the search takes ages to find that out.
BARREN = bib.Bounds.from_formula("C40N5O5").with_paths({"-".join("C" * 40): 4000})


def table(name):
    with (ROOT / "data" / name).open() as file:
        return list(csv.DictReader(file))


PATH_CASES = table("reference/path_cases.csv")


def case_bounds(case):
    numbers = {name: int(case[name]) for name in ("max_length", "cutoff", "slack")}
    unlisted = case.get("unlisted", "ban-short")
    return bib.Bounds.from_seed(case["seed"], kekule="as-given", unlisted=unlisted, **numbers)


def by_seed(cases):
    groups = {}
    for case in cases:
        groups.setdefault(case["case"].split("/")[0], []).append(case)
    return groups


def canonical(smiles):
    return Chem.MolToSmiles(Chem.MolFromSmiles(smiles))


def search_with(bounds, effort, **plan_options):
    """The graphs in order, with the look-ahead set by hand; and the number of nodes visited."""
    search = _core.Search(make_plan(bounds, **plan_options), _core.Format.PACKED, effort)
    batch = search.run(([], []), 1e6, 2**40)
    assert batch.resume is None
    return list(bib.ChemicalGraph.unpack_all(batch.data, palette_of(bounds))), batch.nodes


def count_with(plan):
    return _core.Search(plan, _core.Format.COUNT).run(([], []), 1e6, 2**40).graphs


def command(*arguments, **options):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=120, **options
    )
