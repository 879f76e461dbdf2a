import os
import signal
import subprocess
from pathlib import Path

import pytest
from rdkit import Chem
from support import BARREN, COMMAND, command

import rdkit_bib2aug as bib
from rdkit_bib2aug.cli.main import main

PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}


def test_the_main_job():
    done = command("generate", 942)
    assert done.returncode == 0
    assert done.stdout.split() == list(bib.generate(942).smiles())
    assert "17 molecules" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "count"),
    [
        ("942 --slack 2 --graphs", 10702),
        ("942 --slack 2 --graphs --limit 5", 5),
        ("942 --slack 2 --limit 5", 5),
        ("--formula C6H6 --topology any --graphs", 217),
        ("--formula C8 --topology 0-2 --max-bond-order 1", 18 + 73 + 46 + 136),
        ("CC(=O)[O-].[Na+] --largest-fragment --slack 0", 1),
    ],
)
def test_count_agrees_with_generate(arguments, count, capsys):
    assert main(["count", *arguments.split()]) == 0
    assert capsys.readouterr().out == f"{count}\n"
    assert main(["generate", *arguments.split()]) == 0
    assert len(set(capsys.readouterr().out.split())) == count


def test_graph_lines_are_the_graphs(capsys):
    main(["generate", "--formula", "C5H6NCl", "--topology", "any", "--graphs"])
    written = [bib.to_graph(line, kekule="as-given") for line in capsys.readouterr().out.split()]
    assert written == list(bib.iter_graphs(bib.Bounds.from_formula("C5H6NCl", topology="any")))


def test_graphs_keep_their_kekule_form_in_an_sdf():
    main(["generate", "Cc1ccccc1C", "--kekule", "all", "--slack", "0", "--graphs", "-o", "g.sdf"])
    mols = Chem.SDMolSupplier("g.sdf", sanitize=False)
    expected = list(bib.iter_graphs("Cc1ccccc1C", kekule="all", slack=0))
    assert [bib.to_graph(mol, kekule="as-given") for mol in mols] == expected


def test_bounds_round_trip(capsys):
    assert main(["bounds", "942", "--slack", "0", "-o", "b.json"]) == 0
    assert main(["bounds", "--bounds", "b.json"]) == 0
    assert capsys.readouterr().out == Path("b.json").read_text()
    main(["count", "--bounds", "b.json"])
    assert capsys.readouterr().out == "1\n"


@pytest.mark.parametrize("verb", ["generate", "count", "generate --graphs", "count --graphs"])
def test_timeout_exits_with_3(verb, capsys):
    BARREN.save("b.json")
    assert main([*verb.split(), "--bounds", "b.json", "--timeout", "0.1"]) == 3
    out, err = capsys.readouterr()
    assert out == ""
    assert "INCOMPLETE" in err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "COMMAND"),
        ("generate", "exactly one"),
        ("generate CC --formula C2", "exactly one"),
        ("generate C1CC", "SMILES"),
        ("generate 999999", "no connection"),
        ("generate CC --slack -1", "slack"),
        ("generate CC --slack x", "--slack"),
        ("generate CC -o missing/out.smi", "cannot write"),
        ("generate CC -o .", "cannot write"),
        ("generate CC -o /dev/full", "No space"),
        ("count --formula C6 --slack 1", "needs a SEED"),
        ("count --formula C6Q", "unknown element"),
        ("count --bounds missing.json", "cannot read"),
    ],
)
def test_bad_input_gets_one_line(arguments, cause, capsys):
    assert main(arguments.split()) == 2
    out, err = capsys.readouterr()
    assert out == ""
    assert cause in err
    assert err.count("\n") == 1


@pytest.mark.parametrize("extra", [[], ["--graphs"]])
def test_a_closed_pipe(extra):
    with subprocess.Popen([*COMMAND, "generate", "--formula", "C20N3", *extra], **PIPES) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read().count("\n") == 1
    assert process.returncode == 141


@pytest.mark.parametrize("lines", [1, 20000], ids=["alone", "with workers"])
def test_ctrl_c(lines):
    arguments = [*COMMAND, "generate", "--formula", "C12N3", "--threads", "2"]
    with subprocess.Popen(arguments, start_new_session=True, **PIPES) as process:
        for _ in range(lines):
            process.stdout.readline()
        os.killpg(process.pid, signal.SIGINT)
        _, err = process.communicate(timeout=60)
    assert (process.returncode, err) == (130, "bib2aug: interrupted; the results are incomplete\n")
