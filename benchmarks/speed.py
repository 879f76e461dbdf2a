"""Prints the table of docs/performance.md: speed and memory, against Surge and RDKit in one run."""

import argparse
import itertools
import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from common import (
    COMMAND,
    case_bounds,
    count_within,
    in_fresh_process,
    print_machine,
    print_row,
    print_table,
    reference,
    run_quietly,
    run_surge,
    surge_seconds_for_seed,
    timed,
)
from rdkit import Chem

import rdkit_bib2aug as bib

FORMULAS = ("C9H16N2O2", "C9H11NO3")


class Timing(NamedTuple):
    case: str
    atoms: int
    graphs: int | None  # None if it did not finish
    seconds: float


# A row's figure, and the cases behind it if they are to be plotted.
Outcome = tuple[str, list[Timing]]


def drugs(slack: int) -> Outcome:
    timings = []
    for case in reference("drug_cases.csv"):
        if int(case["slack"]) == slack:
            count, seconds = count_within(case_bounds(case), 60)
            if count is not None and case["graphs"] and count != int(case["graphs"]):
                raise SystemExit(f"wrong count for {case['case']}: {count}")
            timings.append(Timing(case["case"], int(case["atoms"]), count, seconds))
    return f"{_within(timings, 2)}; {_within(timings, 60)}; {_median(timings)}", timings


def fused() -> Outcome:
    timings = []
    for row in reference("fused_compounds.csv"):
        bounds = bib.Bounds.from_seed(row["smiles"], max_length=4, slack=0)
        atoms = len(bounds.seed_graphs[0])
        timings.append(Timing(f"cid{row['cid']}", atoms, *count_within(bounds, 10)))
    return f"{_within(timings, 10)}; {_median(timings)}", timings


def _within(timings: list[Timing], limit: float) -> str:
    done = sum(timing.graphs is not None and timing.seconds <= limit for timing in timings)
    return f"{done} of {len(timings)} within {limit} s"


def _median(timings: list[Timing]) -> str:
    return f"median {statistics.median(timing.seconds for timing in timings) * 1000:.0f} ms"


def first_results() -> Outcome:
    """A seed counts against us unless its search ends and shows that it stands alone."""
    seeds = {case["seed"] for case in reference("drug_cases.csv")}
    seeds |= {row["smiles"] for row in reference("fused_compounds.csv")}
    times = []
    for seed in sorted(seeds):
        found, setup = timed(bib.generate, seed, limit=2, timeout=5, threads=1)
        _, seconds = timed(list, found)
        if found.status != "complete":
            times.append(setup + seconds)
    quick = sum(seconds <= 1 for seconds in times)
    return (
        f"{quick} of {len(times)} within 1 s; median {statistics.median(times) * 1000:.0f} ms",
        [],
    )


def paper_sized(surge: Path) -> Outcome:
    cases = [case for case in reference("path_cases.csv") if case["case"].startswith("made-C9")]
    peer = {seed: surge_seconds_for_seed(surge, seed) for seed in {case["seed"] for case in cases}}
    ratios, empty = [], []
    for case in cases:
        count, seconds = timed(bib.count_graphs, case_bounds(case), threads=1)
        if count != int(case["graphs"]):
            raise SystemExit(f"wrong count for {case['case']}: {count}")
        ratios.append(peer[case["seed"]] / seconds)
        empty += [ratios[-1]] * (not count)
    under = sum(ratio < 100 for ratio in ratios)
    return (
        f"median {statistics.median(ratios):,.0f}x; worst {min(ratios):.0f}x; {under} of "
        f"{len(ratios)} under 100x; those with no graph at worst {min(empty):,.0f}x"
    ), []


def unbounded(surge: Path, verb: str, flag: str) -> Outcome:
    figures = []
    for formula in FORMULAS:
        count, theirs = run_surge(surge, formula, flag)
        options = ("--formula", formula, "--topology", 2, "--graphs", "--threads", 1)
        summary, ours = run_quietly(*COMMAND, verb, *options)
        if f"{count:,} graphs" not in summary:
            raise SystemExit(f"Surge has {count:,} graphs of {formula}, but: {summary}")
        figures.append(f"{formula} {theirs / ours:.1f}x ({count / ours / 1e6:.0f} M/s)")
    return "; ".join(figures), []


def molecules() -> Outcome:
    """Times as multiples of a bare RDKit loop over the same strings, each the best of five."""
    bounds = bib.Bounds.from_seed(942, max_length=3, slack=2, cutoff=2)
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "out.smi")
        bounds.save(file.with_suffix(".json"))
        run_quietly(
            *COMMAND, "generate", "--bounds", file.with_suffix(".json"), "--graphs", "-o", file
        )
        lines = file.read_text().split()
        ways: dict[str, Callable[[], object]] = {
            "bare": lambda: sum(1 for line in lines if Chem.MolToSmiles(Chem.MolFromSmiles(line))),
            "Mols": lambda: sum(1 for _ in bib.generate(bounds, threads=1)),
            "file": lambda: bib.generate(bounds, threads=1).write(file),
            "file on all cores": lambda: bib.generate(bounds).write(file),
        }
        rounds = [{name: timed(way)[1] for name, way in ways.items()} for _ in range(5)]
    best = {name: min(times[name] for times in rounds) for name in ways}
    return "; ".join(f"{name} {best[name] / best['bare']:.2f}x" for name in list(ways)[1:]), []


def two_threads() -> Outcome:
    """One problem for each search, and each time the best of three."""
    drug = next(
        case for case in reference("drug_cases.csv") if case["case"] == "cid57480887/A-N4-L4-s1"
    )
    problems = {
        "by parts": case_bounds(drug),
        "grown": bib.Bounds.from_seed(3386, slack=2),
        "by limbs": bib.Bounds.from_seed("CCC(=C(CC)c1ccc(O)cc1)c1ccc(O)cc1", slack=2),
        "painted": bib.Bounds.from_formula("C10H9NO3", topology=2),
    }
    figures = []
    for name, bounds in problems.items():
        rounds = [[timed(bib.count_graphs, bounds, threads=n)[1] for n in (1, 2)] for _ in range(3)]
        one, two = map(min, zip(*rounds, strict=True))
        figures.append(f"{name} {one / two:.2f}x ({one:.1f} s)")
    return "; ".join(figures), []


def stream(count: int) -> int:
    graphs = bib.iter_graphs(bib.Bounds.from_seed(3386, max_length=2, slack=2))
    return sum(1 for _ in itertools.islice(graphs, count))


def streaming() -> Outcome:
    few, many = (in_fresh_process(stream, count)[1] for count in (10**5, 10**7))
    return f"{many - few:+.1f} MB", []


def plot(timings: dict[str, list[Timing]], file: Path) -> None:
    import matplotlib.pyplot as plt

    figure, panels = plt.subplots(
        1, len(timings), figsize=(11, 3.6), sharey=True, squeeze=False, layout="constrained"
    )
    for axes, (title, group) in zip(panels[0], timings.items(), strict=True):
        for finished, style in (
            (True, {"alpha": 0.6}),
            (False, {"marker": "^", "color": "crimson"}),
        ):
            chosen = [timing for timing in group if (timing.graphs is not None) == finished]
            label = "finished" if finished else "stopped at the limit"
            axes.scatter(
                [t.atoms for t in chosen], [t.seconds for t in chosen], 18, label=label, **style
            )
        axes.set(xlabel="heavy atoms", yscale="log")
        axes.set_title(title, fontsize=10)
        axes.xaxis.get_major_locator().set_params(integer=True)
        axes.grid(alpha=0.25)
    panels[0][0].set_ylabel("seconds to count, one thread")
    figure.legend(*panels[0][0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    figure.savefig(file, dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("surge", type=Path, help="the path of a surge binary")
    parser.add_argument("--only", default="", help="run just the rows whose title holds this")
    parser.add_argument("--plot", type=Path, help="draw time against atom count in this file")
    args = parser.parse_args()
    rows = {
        "Bi-block drugs, slack 0": (drugs, 0),
        "Bi-block drugs, slack 1": (drugs, 1),
        "Fused and polycyclic compounds": (fused,),
        "First candidate after the seed": (first_results,),
        "13-atom cases against Surge": (paper_sized, args.surge),
        "No path bounds, counting, against Surge": (unbounded, args.surge, "count", "-u"),
        "No path bounds, SMILES, against Surge": (unbounded, args.surge, "generate", "-S"),
        "Time to molecules over bare RDKit": (molecules,),
        "Two threads over one": (two_threads,),
        "Streaming 10 million graphs over 100,000": (streaming,),
    }
    print_machine()
    print_table(["Work", "Measured", "Peak MB"])
    timings = {}
    for title, work in rows.items():
        if args.only in title:
            (figure, cases), megabytes = in_fresh_process(*work)
            print_row([title, figure, f"{megabytes:.0f}"])
            timings |= {title: cases} if cases else {}
    print("\nCases over 2 s:")
    for case, atoms, graphs, seconds in itertools.chain(*timings.values()):
        if seconds > 2:
            ending = "unfinished" if graphs is None else f"{graphs:,} graphs"
            print(f"  {case}, {atoms} atoms: {seconds:.1f} s, {ending}")
    if args.plot and timings:
        plot(timings, args.plot)


if __name__ == "__main__":
    main()
