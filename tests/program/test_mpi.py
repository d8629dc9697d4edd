import os
import signal
import subprocess
import time
from pathlib import Path

import pytest
from conftest import BUILD, bits, check, experiment_file, run, table, write

pytestmark = pytest.mark.skipif(not (BUILD / "ltlpath-mpi").exists(), reason="built without MPI")

RULES = """
p0 U p1
!p0 S p1
G (p0 -> F (p1 & p2))
O[0,3000] (p1 & Y p1 & p2)
F[0,70] p1 xor X[64] p0
!p2 U[1500,4000] p1
Z[2049] p1 | WX[4999] p0
X p1 T[3,700] Y !p2
LAST | O FIRST & p1
"""


def ranks(count):
    """Shared memory and loopback only. Open MPI keeps memory until the process ends."""
    launcher = os.environ.get("LTLPATH_MPIRUN") or (
        "env ASAN_OPTIONS=detect_leaks=0 mpirun --allow-run-as-root --oversubscribe"
        " --host localhost --mca mpi_yield_when_idle 1"
        " --mca btl self,vader --mca pml ob1 --mca oob_tcp_if_include lo"
    )
    return {"program": "ltlpath-mpi", "prefix": [*launcher.split(), "-n", str(count)]}


@pytest.mark.parametrize("count", [1, 2, 3, 7])
@pytest.mark.parametrize("density", [0.5, 0.01])
def test_verdicts_equal_those_of_scan(count, density):
    traces = [f"{length}.bits" for length in [1, 65, 1024, 5001, 20_000]]
    for trace in traces:
        run("gen", "trace", "--length", trace[:-5], "--density", density, "-o", trace)
    recipe = ["--family", "every-operator", "--logic", "bounded", "--bound", 900, "--leaves", 12]
    generated = "".join(run("gen", "formula", *recipe, "--seed", seed).stdout for seed in range(8))
    arguments = ["-F", write("rules.ltl", RULES + generated), *traces]
    # With --stats, the ranks share each trace however many there are.
    assert bits(*arguments, "--stats", **ranks(count)) == bits(*arguments, "--backend", "scan")
    arguments += ["--end", "open" if count == 3 else "closed"]
    wanted = check(*arguments, "--backend", "scan")
    found = check(*arguments, "--stats", **ranks(count))
    assert all(ours.items() > theirs.items() for ours, theirs in zip(found, wanted, strict=True))


def test_many_files_of_any_format_give_the_same_output_in_the_same_order():
    paths = [f"{seed}.{['csv', 'jsonl', 'bits'][seed % 3]}" for seed in range(14)]
    for seed, path in enumerate(paths):
        run("gen", "trace", "--length", 9, "--seed", seed, "--max-gap", 2, "-o", path)
    flags = ["-f", "G (p0 & p2 & p3 -> F[0,2] p1)", "--time", "time", "--violations"]
    for more, status in [([], 1), (["--output", "csv", "absent.csv"], 2)]:
        alone = run("check", *flags, *more, *paths, status=status)
        spread = run("check", *flags, *more, *paths, status=status, **ranks(3))
        assert spread.stdout == alone.stdout and "vacuous" in alone.stderr
        assert all(line in spread.stderr for line in alone.stderr.splitlines())
        assert "alone" not in spread.stderr


def test_ranks_share_a_packed_trace_with_groups():
    rows = "".join(f"{i // 7},{i % 3 == 0},{i % 5 == 0}\n" for i in range(3000))
    run("convert", write("t.csv", "g,p,q\n" + rows), "--group-by", "g", "-o", "t.bits")
    arguments = ["-f", "G (q -> F p)", "t.bits"]
    assert check(*arguments, **ranks(2)) == check(*arguments)


def test_traffic_is_counted():
    run("gen", "trace", "--length", 1 << 16, "-o", "t.bits")
    [result] = check("-f", "X[640] (p0 U p1)", "--stats", "t.bits", **ranks(2))
    # The two offers and the delay's words go once as a guess, and once to confirm it.
    assert (result["messages"], result["message_bytes"]) == (2 * 2, 2 * (2 + 11) * 8)


def test_bounds_in_time_are_refused_by_name():
    run("gen", "trace", "--length", 5000, "--max-gap", 3, "-o", "t.bits")
    done = run("check", "-f", "F[0,2] p0", "t.bits", "--time", "time", status=2, **ranks(2))
    assert "across ranks does not evaluate bounds in time" in done.stderr


def test_a_text_trace_is_left_to_rank_0():
    assert bits("-f", "p", write("t.csv", "p\n1\n0\n"), **ranks(3)) == ["10"]


def test_an_error_ends_the_job_with_one_message():
    done = run("check", "-f", "p", "absent.bits", status=2, **ranks(3))
    assert done.stderr.count("absent.bits: cannot read") == 1


def children(pid):
    tasks = Path(f"/proc/{pid}/task").iterdir()
    return [int(child) for task in tasks for child in (task / "children").read_text().split()]


def last_rank(pid):
    """MPICH has a proxy between the launcher and the ranks."""
    while Path(f"/proc/{pid}/comm").read_text() != "ltlpath-mpi\n":
        pid = children(pid)[-1]
    return pid


def test_a_killed_rank_ends_the_job_and_a_rerun_resumes_with_the_same_counts():
    counted = {"measure": "count", "backend": "counted", "length": 64, "seed": [1, 2]}
    name = experiment_file(
        "mine", counted, {"backend": "scan", "repetitions": 40, "seed": [*range(8)]}
    )
    command = [*ranks(2)["prefix"], BUILD / "ltlpath-mpi", "experiment", name, "--out", "spread"]
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(command, text=True, **pipes) as job:
        while len(list(Path().glob("spread/.cells/mine/*.csv"))) < 6:
            assert job.poll() is None
            time.sleep(0.005)
        os.kill(last_rank(job.pid), signal.SIGKILL)
        assert "signal 9" in job.communicate(timeout=60)[0]
    assert job.returncode != 0
    assert "resuming" in run("experiment", name, "--out", "spread", status=0, **ranks(3)).stderr
    run("experiment", name, "--out", "alone", status=0)

    def counts(folder):
        return [
            (row["backend"], row["seed"], row["work"], row["depth"])
            for row in table(f"{folder}/mine.csv")
        ]

    assert counts("spread") == counts("alone")
