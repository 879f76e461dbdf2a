"""What the benchmarks share: the cases, the clock, Surge, and the printing of tables."""

import csv
import multiprocessing
import platform
import re
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

import rdkit
from rdkit import Chem
from rdkit.Chem.rdMolDescriptors import CalcMolFormula

import rdkit_bib2aug as bib

ROOT = Path(__file__).parents[1]
COMMAND = [sys.executable, "-m", "rdkit_bib2aug"]
Case = dict[str, str]
T = TypeVar("T")


def reference(name: str) -> list[Case]:
    with (ROOT / "data/reference" / name).open() as file:
        return list(csv.DictReader(file))


def case_bounds(case: Case) -> bib.Bounds:
    numbers = {name: int(case[name]) for name in ("max_length", "cutoff", "slack")}
    unlisted = case.get("unlisted", "ban-short")
    return bib.Bounds.from_seed(case["seed"], kekule="as-given", unlisted=unlisted, **numbers)


def timed(work: Callable[..., T], *args: Any, **options: Any) -> tuple[T, float]:
    began = time.perf_counter()
    return work(*args, **options), time.perf_counter() - began


def count_within(bounds: bib.Bounds, limit: float) -> tuple[int | None, float]:
    """The count on one thread, or None if it takes over `limit` seconds; and the time taken."""
    try:
        return timed(bib.count_graphs, bounds, threads=1, timeout=limit)
    except bib.SearchTimeout:
        return None, limit


def in_fresh_process(work: Callable[..., T], *args: Any) -> tuple[T, float]:
    """The result, and the peak megabytes of the largest process that took part."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_with_peak_memory, work, *args).result()


def _with_peak_memory(work: Callable[..., T], *args: Any) -> tuple[T, float]:
    result = work(*args)
    usage = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return result, max(used.ru_maxrss for used in usage) / (
        2**20 if sys.platform == "darwin" else 2**10
    )


def run_quietly(*arguments: object) -> tuple[str, float]:
    """A command's stderr and its time; stdout is thrown away."""
    options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True, "check": True}
    done, seconds = timed(subprocess.run, list(map(str, arguments)), **options)
    return done.stderr, seconds


def run_surge(surge: Path, formula: str, *flags: str) -> tuple[int, float]:
    """Surge's count of the two-ring isomers of a formula with 13 heavy atoms, and its time."""
    report, seconds = run_quietly(surge.resolve(), *flags, "-e14", formula)
    return int(re.findall(r"-> (\d+) in", report)[-1]), seconds


def surge_seconds_for_seed(surge: Path, smiles: str) -> float:
    formula = CalcMolFormula(Chem.MolFromSmiles(smiles))
    return run_surge(surge, formula, "-u", *(() if "#" in smiles else ("-T",)))[1]


def print_machine() -> None:
    print(
        f"{platform.machine()}, {multiprocessing.cpu_count()} cores, Python "
        f"{platform.python_version()}, RDKit {rdkit.__version__}, rdkit-bib2aug {bib.__version__}\n"
    )


def print_row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_table(header: Sequence[str], rows: Iterable[Iterable[object]] = ()) -> None:
    print_row(header)
    print_row(["---"] * len(header))
    for row in rows:
        print_row(row)
