import errno
import json
import os
import random
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pandas as pd
import psutil
import pytest
from support import COMMAND, ENDLESS, NICOTINE, ROOT

import rdkit_bib2aug as bib
from rdkit_bib2aug import Bounds, _core
from rdkit_bib2aug.cli.main import main
from rdkit_bib2aug.runs.folder import RunFolder
from rdkit_bib2aug.search.plan import make_plan

# It has Kekulé twins, and with short checkpoints they fall in different parts.
BOUNDS = Bounds.from_seed(NICOTINE, slack=2, kekule="all")
QUICK = {"checkpoint_seconds": 0.02}
FIXTURES = ROOT / "tests/fixtures/format-1"


@pytest.fixture(scope="module")
def expected():
    return list(bib.generate(BOUNDS, threads=1).smiles())


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    local = {"host": "127.0.0.1", "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with distributed.LocalCluster(**options, **local) as started:
        yield started


@pytest.fixture(params=["local", "dask"])
def where(request):
    if request.param == "local":
        return {"threads": 2}
    return {"scheduler": request.getfixturevalue("cluster").scheduler_address}


def parts(folder="run"):
    return sorted(Path(folder).glob("parts/*.parquet"))


def start_driver(where):
    BOUNDS.save("b.json")
    flags = [f"--{name}={value}" for name, value in where.items()]
    arguments = ["run", "--bounds=b.json", "--dir=run", "--checkpoint-seconds=0.02", *flags]
    return subprocess.Popen([*COMMAND, *arguments], stderr=subprocess.DEVNULL)


def wait_for_parts(count, driver):
    while len(parts()) < count and driver.poll() is None:
        time.sleep(0.005)


@pytest.mark.parametrize(
    "bounds", [BOUNDS, Bounds.from_formula("C6NO"), Bounds.from_seed("CC")], ids=repr
)
@pytest.mark.parametrize("count", [1, 3, 50])
def test_shares_are_disjoint_and_complete(bounds, count):
    shares = [list(bib.iter_graphs(bounds, part=(i + 1, count))) for i in range(count)]
    assert sorted(g._packed for share in shares for g in share) == sorted(
        graph._packed for graph in bib.iter_graphs(bounds)
    )
    assert bib.count_graphs(bounds, part=f"1/{count}") == len(shares[0])


def test_molecules_are_unique_across_shares(expected):
    shares = (bib.generate(BOUNDS, part=(i, 3), threads=1).smiles() for i in (1, 2, 3))
    assert sorted(smiles for share in shares for smiles in share) == sorted(expected)


@pytest.mark.parametrize(
    "bounds",
    [Bounds.from_seed(NICOTINE, max_length=2, slack=0), Bounds.from_formula("C5NO")],
    ids=repr,
)
def test_a_search_can_pause_and_split_after_every_result(bounds):
    search = _core.Search(make_plan(bounds), _core.Format.SMILES)
    waiting, pieces = [([], [])], []
    while waiting:
        span = waiting.pop()
        batch = search.run(span, 1e6, 1)
        pieces.append(batch.data)
        if batch.resume is not None:
            waiting += reversed(_core.split((batch.resume, span[1])))
    assert b"".join(pieces) == search.run(([], []), 1e6, 2**40).data


def test_a_run_equals_a_single_process(where, expected):
    result = bib.run(BOUNDS, "run", **where, **QUICK)
    assert (result.status, result.count) == ("complete", len(expected))
    assert list(result.smiles()) == expected
    assert sorted(pd.read_parquet("run/parts")["smiles"]) == sorted(expected)
    before = parts()
    assert bib.run(BOUNDS, "run", **where).count == len(expected)
    assert parts() == before


def test_a_client_with_filters_and_a_share(cluster):
    options = {"ring_sizes": "4-6", "forbid": "C=C=C", "stereoisomers": True, "part": "2/300"}
    with cluster.get_client() as client:
        result = bib.run(BOUNDS, "run", client=client, **options)
    assert list(result.smiles()) == list(bib.generate(BOUNDS, **options).smiles())


def test_the_driver_is_killed_at_random_moments(where, expected):
    chance = random.Random(1)
    for _ in range(4):
        with start_driver(where) as driver:
            wait_for_parts(len(parts()) + chance.randint(0, 12), driver)
            time.sleep(chance.uniform(0, 0.05))
            driver.kill()
    assert bib.open_run("run").status != "complete"
    assert list(bib.run(BOUNDS, "run", **where).smiles()) == expected


def test_a_worker_is_killed(where, expected, request):
    with start_driver(where) as driver:
        wait_for_parts(5, driver)
        if "threads" in where:
            children = psutil.Process(driver.pid).children()
            victim = next(child.pid for child in children if "LokyProcess" in str(child.cmdline()))
        else:
            victim = next(iter(request.getfixturevalue("cluster").workers.values())).pid
        os.kill(victim, signal.SIGKILL)
    assert driver.returncode == 0
    assert list(bib.open_run("run").smiles()) == expected


def test_the_disk_fills_up(where, expected, monkeypatch):
    def fail_when_full(_):
        if len(parts()) >= 5:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as full, pytest.raises(bib.Bib2AugError, match="No space"):
        full.setattr(os, "fsync", fail_when_full)
        bib.run(BOUNDS, "run", **where, **QUICK)
    assert len(list(Path("run/parts").iterdir())) == 5
    assert list(bib.run(BOUNDS, "run", **where).smiles()) == expected


def test_damaged_and_missing_parts_are_redone(expected):
    bib.run(BOUNDS, "run", threads=2, **QUICK)
    flipped, cut, lost, *_ = parts()
    data = bytearray(flipped.read_bytes())
    data[len(data) // 2] ^= 1
    flipped.write_bytes(data)
    cut.write_bytes(cut.read_bytes()[:50])
    lost.rename("backup")
    assert bib.open_run("run").damaged == [flipped.name, cut.name]
    with pytest.raises(bib.Bib2AugError, match="damaged"):
        bib.open_run("run").write("out.smi")
    bib.run(BOUNDS, "run", threads=1, checkpoint_seconds=0.001)
    Path("backup").rename(lost)  # it now overlaps those that replaced it
    assert list(bib.run(BOUNDS, "run").smiles()) == expected
    assert len(pd.read_parquet("run/parts")) == len(expected)


def test_an_unfinished_run_is_exported_only_on_request(capsys):
    ENDLESS.save("b.json")
    assert main(["run", "--bounds=b.json", "--dir=run", "--timeout=0"]) == 3
    assert main(["status", "run"]) == 0
    assert "unfinished" in capsys.readouterr().out
    assert main(["export", "run", "-o", "out.smi"]) == 2
    assert not Path("out.smi").exists()
    assert main(["export", "run", "-o", "out.smi", "--partial"]) == 0
    assert "INCOMPLETE" in capsys.readouterr().err


def test_graphs_are_exported_as_generate_writes_them(capsys):
    source = ["--formula", "C6NO", "--graphs"]
    assert main(["run", *source, "--dir", "run"]) == main(["export", "run"]) == 0
    exported = capsys.readouterr().out
    main(["generate", *source])
    assert exported == capsys.readouterr().out


def test_refusals(dead_address, monkeypatch):
    monkeypatch.setattr("rdkit_bib2aug.runs.workers._CONNECT_SECONDS", 0.3)
    bib.run("CCO", "run")
    Path("other").mkdir()
    Path("other/notes.txt").touch()
    for call, cause in [
        (lambda: bib.run("CCO", "run", slack=2), "other bounds or options .paths"),
        (lambda: bib.run("CCO", "run", plausible=True), "plausible"),
        (lambda: bib.run("CCO", "run", graphs=True), "graphs"),
        (lambda: bib.run("CCO", "other"), "not empty"),
        (lambda: bib.run("CCO", "other/notes.txt"), "cannot use"),
        (lambda: bib.run("CCO", "new", part="0/4"), "from 1 to 4"),
        (lambda: bib.run("CCO", "new", scheduler=f"tcp://{dead_address}"), "no Dask scheduler"),
        (lambda: bib.open_run("other"), "not a run folder"),
    ]:
        with pytest.raises(bib.Bib2AugError, match=cause):
            call()
    writer = RunFolder.writing("run", RunFolder("run").job)
    with writer, pytest.raises(bib.Bib2AugError, match="another process"):
        bib.run("CCO", "run")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 1,\n', '"version": 2,\n', "version is 2"),
        ('"cutoff": 2', '"cutoff": 1', "changed"),
        ("{", "", "damaged"),
    ],
)
def test_a_damaged_manifest(old, new, cause):
    shutil.copytree(FIXTURES / "run", "run")
    manifest = Path("run/manifest.json")
    manifest.write_text(manifest.read_text().replace(old, new))
    with pytest.raises(bib.Bib2AugError, match=cause):
        bib.open_run("run")


def test_files_of_format_1_still_open_and_resume():
    bounds = Bounds.load(FIXTURES / "bounds.json")
    assert json.loads(bounds.to_json()) == json.loads((FIXTURES / "bounds.json").read_text())
    shutil.copytree(FIXTURES / "run", "run")
    stored = list(bib.open_run("run").smiles())
    assert len(stored) == bib.count_graphs(bounds) == 837
    # Fails if the search tree changes; ROUTES in runs/job.py says what to do then.
    for part in parts()[::2]:
        part.unlink()
    assert list(bib.run(bounds, "run", graphs=True).smiles()) == stored


@pytest.mark.parametrize(("name", "route"), [("steroid-grown", 1), ("steroid-by-parts", 2)])
def test_a_stored_run_resumes_in_its_own_order(name, route):
    shutil.copytree(FIXTURES / name, "run")
    assert RunFolder("run").job.search_order == route
    stored = bib.open_run("run")
    bounds, smiles = stored.bounds, list(stored.smiles())
    assert make_plan(bounds).route == _core.Route.PARTS
    assert len(smiles) == bib.count_graphs(bounds)
    assert len(parts()) > 2
    for part in parts()[::2]:
        part.unlink()
    assert list(bib.run(bounds, "run", graphs=True).smiles()) == smiles
