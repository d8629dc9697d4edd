import os
import shutil
import struct
import subprocess
import time
from pathlib import Path

import pytest
from conftest import BUILD, ROOT, SANITIZED, bits, error, experiment_file, run, table, write

SMALL = {"measure": "count", "backend": "counted", "length": 32, "leaves": [8, 16], "seed": [1, 2]}


def counts(path):
    return [(row["backend"], row["work"], row["depth"], row["rounds"]) for row in table(path)]


def verdicts():
    return {row["claim"].split(".")[0]: row["verdict"] for row in table("claims.csv")}


def test_a_sweep_gives_tidy_rows_with_provenance_and_repeatable_counts():
    timed = {"sweep": "=cmd()", "backend": "bitset", "repetitions": 3}
    for out in ["a", "b"]:
        run("experiment", experiment_file("mine", SMALL, timed), "--out", out, status=0)
    rows = table("a/mine.csv")
    assert len(rows) == 28 + 3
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


@pytest.mark.parametrize("cut", ["trace_length", "chunk"])
def test_many_traces_and_monitors_are_verified_and_timed(cut):
    sweep = {"backend": ["bitset", "faulty"], "formula": "p0 -> X p1", "length": 100, cut: 4}
    name = experiment_file("mine", sweep | {"repetitions": 1})
    run("experiment", name, "--out", ".", program="ltlpath-faulty", status=1)
    right, wrong = table("mine.csv")
    assert float(right["seconds"]) > 0 and (wrong["status"], wrong["seconds"]) == ("wrong", "")
    assert right["traces"] == "25" if cut == "trace_length" else 1 < float(right["delay_rows"]) < 4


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
    run("plot", ".", "figures", status=0)
    assert "| mine |  | faulty |" in Path("REPORT.md").read_text()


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


@pytest.mark.parametrize(("program", "resumes"), [("ltlpath", True), ("ltlpath-extended", False)])
def test_an_interrupted_run_resumes_with_the_same_program(program, resumes):
    name = experiment_file("mine", {"backend": "scan", "repetitions": 10, "seed": list(range(12))})
    with subprocess.Popen([BUILD / "ltlpath", "experiment", name, "--out", "."]) as process:
        while len(done := list(Path().glob(".cells/mine/*.csv"))) < 2:
            assert process.poll() is None
            time.sleep(0.005)
        process.kill()
    kept = [row for path in done for row in table(path)]
    again = run("experiment", name, "--out", ".", program=program, status=0)
    rows = table("mine.csv")
    assert len(rows) == 120
    assert ("resuming" in again.stderr) == all(row in rows for row in kept) == resumes


@pytest.mark.parametrize(
    ("sweep", "message"),
    [
        ({"lenght": 4}, "sweep 1: there is no parameter 'lenght'; the nearest are 'length'"),
        ({"length": -4}, "not a value"),
        ({"length": []}, "empty"),
        ({"backend": "gpu"}, "no backend"),
        ({"measure": "joy"}, "no measure"),
        ({"shape": "round"}, "no shape"),
        ({"bound": "length/0"}, "not a value"),
        ({"pins": 300}, "more pins"),
    ],
)
def test_bad_definitions(sweep, message):
    assert message in error("experiment", experiment_file("mine", sweep), "--out", "out")
    assert not Path("out").exists()


def test_a_failed_claim_exits_1():
    stored = (ROOT / "tests/stored/results-1/rounds.csv").read_text()
    write("rounds.csv", stored)
    run("experiment", "planarity", "--out", ".", status=0)
    assert verdicts() == dict.fromkeys(["2", "6a", "6b", "6c"], "reproduced") | {"2b": "not tested"}
    write("rounds.csv", stored.replace(",ok,", ",over time,", 1))
    assert "not reproduced" in run("experiment", "planarity", "--out", ".", status=1).stdout
    assert verdicts()["2"] == "not reproduced"


def test_a_refuted_claim_does_not_fail_the_run():
    shutil.copy(ROOT / "results/depth.csv", ".")
    shutil.copy(ROOT / "tests/stored/results-1/rounds.csv", ".")
    output = run("experiment", experiment_file("mine", SMALL), "--out", ".", status=0).stdout
    assert "3i  refuted" in output
    assert {row["source"] for row in table("claims.csv")} == {"paper", "later work", "ours"}


def test_a_count_has_its_preparation_and_binding_share_beside_it():
    sweep = {"measure": "count", "backend": "contraction", "logic": "bounded", "length": 128}
    binding = {"family": "pinned", "density": 1, "pins": 3, "bound": "length/16"}
    name = experiment_file("mine", sweep | binding, sweep | {"bound": "length"})
    run("experiment", name, "--out", ".", status=0)
    pinned, live = table("mine.csv")
    assert pinned["bound"] == "8" and float(pinned["binding_share"]) >= 0.5
    assert float(live["binding_share"]) == 0
    assert float(live["normal_form_seconds"]) > 0 and float(live["prepare_seconds"]) > 0


@pytest.mark.skipif(os.cpu_count() < 2, reason="needs a core to withhold")
def test_a_process_bound_to_one_core_says_so():
    bound = {"prefix": ["taskset", "-c", str(min(os.sched_getaffinity(0)))], "status": 0}
    name = experiment_file("mine", {"backend": "scan", "threads": "cores", "repetitions": 1})
    assert "--bind-to none" in run("experiment", name, "--out", ".", **bound).stderr
    assert [(row["threads"], row["cores"]) for row in table("mine.csv")] == [("1", "1")]
    counted = experiment_file("counted", SMALL)
    assert "--bind-to" not in run("experiment", counted, "--out", ".", **bound).stderr


def test_a_nest_of_shared_subformulas_is_printed_with_let():
    text = run("gen", "formula", "--family", "let-nest", "--leaves", 400, status=0).stdout
    assert text.count("let ") == 199
    run("gen", "trace", "--length", 9, "--pins", 5, "-o", "t.csv", status=0)
    assert bits("-F", write("nest.ltl", text), "t.csv")[0][::2] == "01010"


@pytest.mark.skipif(SANITIZED, reason="no C++ runs")
def test_plot_redraws_every_figure_from_the_stored_results():
    subprocess.run(["cp", "-r", ROOT / "results", "."], check=True)
    subprocess.run([ROOT / "scripts/plot", "results", "paper_figures"], check=True)
    assert sorted(os.listdir("paper_figures")) == sorted(os.listdir(ROOT / "paper_figures"))
    assert Path("results/REPORT.md").read_text() == (ROOT / "results/REPORT.md").read_text()


@pytest.mark.skipif(SANITIZED, reason="no C++ runs")
def test_plot_draws_every_table_of_the_first_release():
    subprocess.run(["tar", "xf", ROOT / "tests/stored/results-1-full.tar.xz"], check=True)
    run("plot", "results", "figures", status=0)
    for name in ["depth", "bounds", "speedup", "projection", "winners", "figure4_equivalent"]:
        assert Path(f"figures/{name}.png").exists()
    assert "15 reproduced" in Path("results/REPORT.md").read_text()


@pytest.mark.skipif(SANITIZED, reason="the program only makes the table")
@pytest.mark.parametrize(("leaves", "panels"), [([4, 8], 2), ("length", 1)])
def test_plot_never_joins_other_inputs_into_one_line(leaves, panels):
    sweep = SMALL | {"backend": "scan", "length": [16, 32], "leaves": leaves}
    run("experiment", experiment_file("mine", sweep), "--out", ".", status=0)
    run("plot", ".", "figures", status=0)
    width, height = struct.unpack(">II", Path("figures/mine.png").read_bytes()[16:24])
    assert round(2 * height / width) == panels
    rows = [line for line in Path("REPORT.md").read_text().splitlines() if "| scan |" in line]
    assert len(rows) == 2 * panels and all("| 16 |" in row or "| 32 |" in row for row in rows)


def test_plot_overlays_the_times_of_another_machine():
    for folder in ["here", "there"]:
        os.mkdir(folder)
        shutil.copy(ROOT / "results/speedup.csv", folder)
        shutil.copy(ROOT / "results/projection.csv", folder)
    cpu = table("there/speedup.csv")[0]["cpu"]
    write("there/speedup.csv", Path("there/speedup.csv").read_text().replace(cpu, "$Many cores"))
    run("plot", "here", "alone", status=0)
    run("plot", "here", "there", "both", status=0)
    for name in ["speedup", "projection"]:
        assert Path(f"alone/{name}.png").read_bytes() != Path(f"both/{name}.png").read_bytes()
    report = Path("here/REPORT.md").read_text()
    assert "$Many cores" in report and "| there | contraction | 2 |" in report
    assert "absent: there are no results" in error("plot", "here", "absent", "figures")


def test_plot_reads_results_of_version_1_and_refuses_others():
    subprocess.run(["cp", "-r", ROOT / "tests/stored/results-1", "old"], check=True)
    run("plot", "old", "figures", status=0)
    assert Path("figures/rounds.png").exists()
    write("old/rounds.csv", Path("old/rounds.csv").read_text().replace("\n1,", "\n2,"))
    assert "version" in error("plot", "old", "figures")
    assert "no results" in error("plot", "figures", "figures")
