import os
import subprocess
import time
from pathlib import Path

import pytest
from conftest import BUILD, ROOT, SANITIZED, error, experiment_file, run, table, write

SMALL = {"measure": "count", "backend": "counted", "length": 32, "leaves": [8, 16], "seed": [1, 2]}


def counts(path):
    return [(row["backend"], row["work"], row["depth"], row["rounds"]) for row in table(path)]


def test_a_sweep_gives_tidy_rows_with_provenance_and_repeatable_counts():
    timed = {"sweep": "=cmd()", "backend": "bitset", "repetitions": 3}
    for out in ["a", "b"]:
        run("experiment", experiment_file("mine", SMALL, timed), "--out", out, status=0)
    rows = table("a/mine.csv")
    assert len(rows) == 20 + 3
    assert counts("a/mine.csv") == counts("b/mine.csv")
    last = rows[-1]
    assert (last["sweep"], last["repetition"], last["format_version"]) == ("'=cmd()", "3", "1")
    for column in [
        "commit",
        "compiler",
        "flags",
        "cpu",
        "instruction_set",
        "threads",
        "seconds",
        "peak_bytes",
        "live_share",
    ]:
        assert last[column], column
    assert os.listdir("a") == ["mine.csv"]


def test_cells_over_budget_are_recorded_and_the_run_goes_on():
    large = {"backend": "circuit", "length": 2048, "leaves": 2048}
    sweeps = [
        large | {"budget_mib": 1},
        large | {"budget_seconds": 0.01},
        {"backend": "scan", "repetitions": 1},
    ]
    run("experiment", experiment_file("mine", *sweeps), "--out", ".", status=0)
    assert [row["status"] for row in table("mine.csv")] == ["over memory", "over time", "ok"]


def test_a_wrong_backend_is_not_timed_and_fails_the_run():
    run(
        "experiment",
        experiment_file("mine", {"backend": "faulty"}),
        "--out",
        ".",
        program="ltlpath-faulty",
        status=1,
    )
    assert [(row["status"], row["seconds"]) for row in table("mine.csv")] == [("wrong", "")]


def test_the_example_backend_joins_the_experiments():
    sweep = {
        "measure": "verify",
        "family": "every-operator",
        "shape": "random",
        "logic": "bounded",
        "seed": [1, 2, 3],
    }
    run(
        "experiment",
        experiment_file("mine", sweep, SMALL),
        "--out",
        ".",
        program="ltlpath-extended",
        status=0,
    )
    walked = [row for row in table("mine.csv") if row["backend"] == "walk"]
    assert len(walked) == 3 + 4 and int(walked[-1]["depth"]) > 0


def test_an_interrupted_run_resumes():
    name = experiment_file("mine", {"backend": "scan", "repetitions": 10, "seed": list(range(12))})
    with subprocess.Popen([BUILD / "ltlpath", "experiment", name, "--out", "."]) as process:
        while len(done := list(Path().glob(".cells/mine/*.csv"))) < 2:
            assert process.poll() is None
            time.sleep(0.005)
        process.kill()
    kept = [row for path in done for row in table(path)]
    assert "resuming" in run("experiment", name, "--out", ".", status=0).stderr
    rows = table("mine.csv")
    assert len(rows) == 120 and all(row in rows for row in kept)


@pytest.mark.parametrize(
    ("sweep", "message"),
    [
        ({"lenght": 4}, "sweep 1: there is no parameter 'lenght'; the nearest are 'length'"),
        ({"length": -4}, "not a value"),
        ({"length": []}, "empty"),
        ({"backend": "gpu"}, "no backend"),
        ({"measure": "joy"}, "no measure"),
        ({"shape": "round"}, "no shape"),
    ],
)
def test_bad_definitions(sweep, message):
    assert message in error("experiment", experiment_file("mine", sweep), "--out", "out")
    assert not Path("out").exists()


def test_a_failed_claim_exits_1():
    stored = (ROOT / "tests/stored/results-1/rounds.csv").read_text()
    write("rounds.csv", stored)
    run("experiment", "planarity", "--out", ".", status=0)
    assert [row["verdict"] for row in table("claims.csv")] == ["reproduced"] * 3
    write("rounds.csv", stored.replace(",ok,", ",over time,", 1))
    assert "not reproduced" in run("experiment", "planarity", "--out", ".", status=1).stdout
    assert table("claims.csv")[0]["verdict"] == "not reproduced"


@pytest.mark.skipif(SANITIZED, reason="no C++ runs")
def test_plot_redraws_every_figure_from_the_stored_results():
    subprocess.run(["cp", "-r", ROOT / "results", "."], check=True)
    subprocess.run([ROOT / "scripts/plot", "results", "paper_figures"], check=True)
    assert sorted(os.listdir("paper_figures")) == sorted(os.listdir(ROOT / "paper_figures"))
    assert Path("results/REPORT.md").read_text() == (ROOT / "results/REPORT.md").read_text()


def test_plot_reads_results_of_version_1_and_refuses_others():
    subprocess.run(["cp", "-r", ROOT / "tests/stored/results-1", "old"], check=True)
    run("plot", "old", "figures", status=0)
    assert Path("figures/rounds.png").exists()
    write("old/rounds.csv", Path("old/rounds.csv").read_text().replace("\n1,", "\n2,"))
    assert "version" in error("plot", "old", "figures")
    assert "no results" in error("plot", "figures", "figures")
