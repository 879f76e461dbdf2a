"""What pruning by filters saves, how good the estimates are, and how long nearest takes."""

import logging
import statistics

from common import case_bounds, print_machine, print_row, print_table, reference, timed

import rdkit_bib2aug as bib
from rdkit_bib2aug.filters.selection import Selection
from rdkit_bib2aug.search.plan import make_plan
from rdkit_bib2aug.search.sizing import measure

FILTERS = (
    {"ring_sizes": "5,6"},
    {"require": "C(=O)N"},
    {"forbid": "[#7]~[#6]~[#7]"},
    {"require": "c1ccncc1"},
    {"plausible": True},
)


def filter_speed_ups() -> None:
    cases = [case for case in reference("path_cases.csv") if 3000 < int(case["graphs"]) < 11_000]
    for filters in FILTERS:
        selection, inside, afterwards = Selection.checked(**filters), 0.0, 0.0
        for bounds in map(case_bounds, cases):
            rules = selection.rules(bounds)
            everything = bib.generate(bounds, threads=1)
            expected, seconds = timed(sum, (selection.accepts(mol, rules) for mol in everything))
            afterwards += seconds
            count, seconds = timed(sum, (1 for _ in bib.generate(bounds, threads=1, **filters)))
            inside += seconds
            if count != expected:
                raise SystemExit(f"{filters} gives {count} molecules, not {expected}")
        print_row(
            [
                f"`{filters}` on {len(cases)} cases",
                f"{afterwards / inside:.1f}x as fast as filtering afterwards",
            ]
        )


def estimates() -> None:
    """With so little time that nearly all are true estimates, not finished counts."""
    cases = [case for case in reference("path_cases.csv") if int(case["graphs"]) > 10_000]
    for budget in (0.05, 2):
        sizes = [(measure(make_plan(case_bounds(c)), budget), int(c["graphs"])) for c in cases]
        close = sum(true / 2 <= size.graphs <= 2 * true for size, true in sizes)
        covered = sum(size.low <= true <= size.high for size, true in sizes)
        error = statistics.median(abs(size.graphs / true - 1) for size, true in sizes)
        exact = sum(size.exact for size, _ in sizes)
        print_row(
            [
                f"`estimate`, {budget} s, on {len(cases)} cases",
                f"{close} within a factor of 2; {covered} within the error bar; "
                f"median error {error:.0%}; {exact} exact",
            ]
        )


if __name__ == "__main__":
    logging.disable(logging.WARNING)  # filters leave many cases empty
    print_machine()
    print_table(["Work", "Measured"])
    filter_speed_ups()
    estimates()
    for name, cid in (("fluoxetine", 3386), ("diazepam", 3016), ("testosterone", 6013)):
        found, took = timed(bib.nearest, cid, 50)
        print_row([f"`nearest`, {name}, n = 50", f"{len(found)} in {took:.1f} s"])
