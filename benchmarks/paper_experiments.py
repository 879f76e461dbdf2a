"""Repeats the paper's experiments with the native search, as CSV tables and plots."""

import argparse
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from common import print_machine, reference, surge_seconds_for_seed, timed

import rdkit_bib2aug as bib
from rdkit_bib2aug.search.graphs import count_until_stopped
from rdkit_bib2aug.search.stream import Watch

PAPER_CIDS = (130964701, 131152558, 742733, 23461643, 10307896, 10307899)
GRIDS = {
    "EULF-L-A": ("ban-short", [(n, c) for n in range(2, 7) for c in {2, math.ceil(n / 2), n}]),
    "EULF-L-P": ("ban-long", [(n, c) for n in range(8, 12) for c in (2, 3)]),
}


def choose_seeds(stand_ins: bool) -> tuple[dict[str, str], str]:
    """SMILES by name, and what they are."""
    cause = "as asked"
    if not stand_ins:
        try:
            seeds = {f"CID {cid}": bib.Bounds.from_seed(cid).seeds[0] for cid in PAPER_CIDS}
            return seeds, "the paper's six compounds"
        except bib.Bib2AugError as error:
            cause = str(error)
    print(f"Using stand-ins for the paper's compounds: {cause}")
    cases = [case for case in reference("path_cases.csv") if case["case"].startswith("made-C9")]
    seeds = {case["case"].split("/")[0]: case["seed"] for case in cases}
    return seeds, "made-up stand-ins, NOT the paper's compounds"


def measure(bounds: bib.Bounds, limit: float) -> dict[str, Any]:
    watch = Watch(limit)
    status, seconds = timed(count_until_stopped, bounds, 1, watch)
    return {"graphs": watch.graphs, "seconds": seconds, "finished": status == "complete"}


def grid(kind: str, seeds: dict[str, str], limit: float) -> Iterator[dict[str, Any]]:
    unlisted, settings = GRIDS[kind]
    for name, smiles in seeds.items():
        for (length, cutoff), slack in ((pair, s) for pair in sorted(settings) for s in range(3)):
            options = {"max_length": length, "cutoff": cutoff, "slack": slack, "unlisted": unlisted}
            bounds = bib.Bounds.from_seed(smiles, kekule="as-given", **options)
            yield {"seed": name, "N": length, "L": cutoff, "s": slack, **measure(bounds, limit)}


def size_sweep(limit: float) -> Iterator[dict[str, Any]]:
    """The paper does not give its graphs; these are two six-rings on a branched chain."""
    for n in range(15, 46, 5):
        for series, ends in (("Cn", "C1CCCCC1{}C1=CCCCC1"), ("C(n-4)N2O2", "C1COCCN1{}C1=NCCOC1")):
            chain = "C(C)C" * ((n - 12) // 3) + "C" * ((n - 12) % 3)
            for length in range(3):
                options = {"max_length": length, "slack": 0, "max_bond_order": 3}
                bounds = bib.Bounds.from_seed(ends.format(chain), **options)
                yield {"series": series, "n": n, "N": length, **measure(bounds, limit)}


def plot_grid(table: pd.DataFrame, title: str, file: Path) -> None:
    figure, panels = plt.subplots(
        2, 6, figsize=(16, 6.5), sharex=True, sharey="row", layout="constrained"
    )
    is_a = table["N"].min() == 2
    cutoffs = {"2": lambda n: 2, "⌈N/2⌉": lambda n: -(-n // 2), "N": lambda n: n}
    cutoffs = cutoffs if is_a else {"2": lambda n: 2, "3": lambda n: 3}
    for column, (seed, rows) in enumerate(table.groupby("seed")):
        for (name, cutoff), style in zip(cutoffs.items(), ("o-", "s--", "^:"), strict=False):
            for slack, line in rows[rows["L"] == cutoff(rows["N"])].groupby("s"):
                for axes, value in zip(panels[:, column], ("seconds", "graphs"), strict=True):
                    label = f"L={name}, s={slack}"
                    axes.plot(line["N"], line[value], style, color=f"C{slack}", ms=4, label=label)
        panels[0, column].set(title=seed, yscale="log")
        panels[1, column].set(xlabel="N", yscale="symlog", xticks=sorted(set(rows["N"])))
    panels[1, 0].set_ylim(bottom=-0.3)
    _finish(figure, panels, title, file)


def plot_sweep(table: pd.DataFrame, title: str, file: Path) -> None:
    figure, panels = plt.subplots(
        2, 2, figsize=(9, 6.5), sharex=True, sharey="row", layout="constrained"
    )
    for column, (series, rows) in enumerate(table.groupby("series")):
        for length, line in rows.groupby("N"):
            for axes, value in zip(panels[:, column], ("seconds", "graphs"), strict=True):
                axes.plot(line["n"], line[value], "o-", label=f"N={length}")
        panels[0, column].set(title=series, yscale="log")
        panels[1, column].set(xlabel="n", yscale="symlog")
    _finish(figure, panels, title, file)


def _finish(figure: Any, panels: Any, title: str, file: Path) -> None:
    panels[0, 0].set_ylabel("seconds")
    panels[1, 0].set_ylabel("graphs found")
    figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=9)
    figure.suptitle(title)
    figure.savefig(file, dpi=80)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=Path("build/paper"), help="the folder to fill")
    parser.add_argument("--surge", type=Path, help="a surge binary, to add ratios against it")
    parser.add_argument("--limit", type=float, default=3, help="seconds for each case")
    parser.add_argument("--stand-ins", action="store_true", help="do not ask PubChem")
    args = parser.parse_args()
    args.out.mkdir(parents=True, exist_ok=True)
    print_machine()
    seeds, origin = choose_seeds(args.stand_ins)
    peer = {name: surge_seconds_for_seed(args.surge, s) for name, s in seeds.items() if args.surge}
    for kind in GRIDS:
        table = pd.DataFrame(grid(kind, seeds, args.limit))
        done = table[table["finished"]]
        print(f"\n{kind} on {origin}: {len(done)} of {len(table)} finished; graphs found:")
        print(table.pivot(index=["N", "L", "s"], columns="seed", values="graphs").to_string())
        print(f"median {done['seconds'].median() * 1000:.1f} ms")
        if peer:
            table["times_surge"] = (table["seed"].map(peer) / table["seconds"])[table["finished"]]
            empty = table[table["graphs"] == 0]["times_surge"]
            print(f"Against Surge: median {table['times_surge'].median():,.0f}x")
            if len(empty):
                print(f"The {len(empty)} cases with no solution: at worst {empty.min():,.0f}x")
        table.to_csv(args.out / f"{kind}.csv", index=False)
        plot_grid(table, f"{kind} on {origin}; limit {args.limit:g} s", args.out / f"{kind}.png")
    sweep = pd.DataFrame(size_sweep(args.limit))
    print(f"\nSize sweep:\n{sweep.to_string(index=False)}")
    sweep.to_csv(args.out / "sizes.csv", index=False)
    plot_sweep(sweep, f"Size sweep, stopped at {args.limit:g} s", args.out / "sizes.png")


if __name__ == "__main__":
    main()
