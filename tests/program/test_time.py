"""Bounds in time, from the command line."""

import shutil

import pytest
from conftest import BACKENDS, ROOT, bits, check, error, run, write

LATE = "timestamp,req,ack\n0,1,0\n1.50,0,0\n50,0,1\n"
RESPONSE = "req -> F[0,2] ack"
TIMED = ["scan", "prefix", "contraction", "bitset"]


def waveform(scale):
    declared = "$var wire 1 a req $end $var wire 1 b ack $end $enddefinitions $end"
    return write("t.vcd", f"$timescale {scale} $end {declared}\n#0 1a 0b\n#5\n#15 1b\n")


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_backend_bounds_time_or_refuses_by_name(backend):
    arguments = ["-f", RESPONSE, write("t.csv", LATE), "--time", "timestamp", "--backend", backend]
    if backend in TIMED:
        assert bits(*arguments) == ["011"]
    else:
        assert f"backend {backend} does not" in error("check", *arguments)


def test_a_registered_backend_is_not_handed_time_and_compare_skips_it():
    arguments = ["-f", RESPONSE, write("t.csv", LATE), "--time", "timestamp"]
    assert "walk" in error("check", *arguments, "--backend", "walk", program="ltlpath-extended")
    table = run("compare", *arguments, program="ltlpath-extended", status=0).stdout
    assert (
        table.count("agrees") == len(TIMED)
        and table.count("skipped") == len(BACKENDS) - len(TIMED) + 1
    )


@pytest.mark.parametrize(
    "name", ["time", "t", "Timestamp", "event_time", "time (s)", "t_ms", "createdDate"]
)
def test_a_time_column_that_is_not_used_gets_a_hint(name):
    def hint(cells, formula="F[0,2] p", *flags):
        rows = "".join(f"{cell},1,{'ab'[i % 2]}\n" for i, cell in enumerate(cells))
        return run("check", "-f", formula, write("t.csv", f"{name},p,g\n{rows}"), *flags).stderr

    assert f"--time '{name}'" in hint([0, 10, 20])
    assert "--time" in hint(["2025-01-01", "2025-01-02"])
    assert "--time" in hint([0, 0, 1, 5], "F[0,2] p", "--group-by", "g")
    assert hint([7, 0, 8, 1], "F[0,2] p", "--group-by", "g") == ""
    assert (
        hint([5, 6, 7])
        == hint([0, 10], "F[0,2 rows] p")
        == hint([0, 10], "F[0,2] p", "--time", name)
        == ""
    )


def test_what_needs_stamps_says_how_to_get_them():
    write("t.csv", LATE)
    for arguments in [["-f", "F[0,2s] ack"], ["-f", "ack", "--sort"], ["-f", "ack", "--sample", 1]]:
        assert "--time, perhaps 'timestamp'" in error("check", *arguments, "t.csv")
    assert "--time-unit" in error("check", "-f", "F[0,2s] ack", "t.csv", "--time", "timestamp")
    assert "own stamps" in error("check", "-f", "ack", waveform("1ns"), "--time", "t")


def test_explanations_spell_times_as_the_file_does():
    arguments = ["-f", f"G ({RESPONSE})", write("t.csv", LATE), "--time", "timestamp", "--explain"]
    assert (
        "from position 0 (line 2, time 0) to 1 (line 3, time 1.50)"
        in run("check", *arguments).stdout
    )
    write("t.csv", "t,p\n2025-03-30T03:30+02:00,1\n2025-03-30T01:00+01:00,0\n")
    [result] = check("-f", "X[0,1h] p", "t.csv", "--time", "t", "--sort", "--explain")
    assert (result["explanation"]["line"], result["explanation"]["time"]) == (
        3,
        "2025-03-30T01:00+01:00",
    )
    assert result["explanation"]["row_outside"]["time"] == "2025-03-30T03:30+02:00"


@pytest.mark.parametrize(
    ("scale", "bound"), [("1ns", "12ns"), ("10 us", "0.12ms"), ("2.5ps", "30ps")]
)
def test_a_waveform_brings_its_stamps_and_counts_bare_bounds_in_rows(scale, bound):
    run("convert", waveform(scale), "-o", "t.bits", status=0)
    for trace in ["t.vcd", "t.bits"]:
        assert bits("-f", f"req -> F[0,{bound}] ack", "-f", RESPONSE, trace) == ["011", "111"]


def test_a_packed_trace_takes_the_same_flags_as_its_file():
    run(
        "convert",
        write("t.csv", LATE),
        "--time",
        "timestamp",
        "-f",
        RESPONSE,
        "-o",
        "t.bits",
        status=0,
    )
    shutil.copy(ROOT / "tests/stored/version-2-stamps.bits", "stored.bits")
    for trace in ["t.csv", "t.bits", "stored.bits"]:
        assert bits("-f", RESPONSE, trace, "--time", "timestamp") == ["011"]
        assert bits("-f", "F[0,49ms] ack", trace, "--time", "timestamp", "--time-unit", "ms") == [
            "011"
        ]
        plain = run("check", "-f", RESPONSE, trace, "--output", "bits")
        assert plain.stdout == "111\n" and "--time 'timestamp'" in plain.stderr
    with open("t.bits", "rb") as packed:
        whole = packed.read()
    assert bits("-f", RESPONSE, "-", "--time", "timestamp", stdin=whole) == ["011"]
    assert "truncated" in error("check", "-f", "req", write("cut.bits", whole[:-1]))
    backward = write("back.bits", whole[:-8] + bytes(8))
    assert "damaged" in error("check", "-f", "req", backward, "--time", "timestamp")
    assert "'timestamp'" in error("check", "-f", "req", "t.bits", "--time", "other")
    run("convert", "t.csv", "-o", "plain.bits", status=0)
    assert "no stamps" in error("check", "-f", "req", "plain.bits", "--time", "timestamp")


def test_generated_stamps_are_the_same_in_every_format():
    recipe = ["--family", "every-operator", "--logic", "timed", "--leaves", 6]
    write(
        "rules.ltl",
        "".join(run("gen", "formula", *recipe, "--seed", seed).stdout for seed in range(20)),
    )
    results = []
    for name in ["t.csv", "t.jsonl", "t.bits"]:
        run("gen", "trace", "--length", 500, "--max-gap", 3, "-o", name, status=0)
        results.append(bits("-F", "rules.ltl", name, "--time", "time"))
    assert results[0] == results[1] == results[2] != bits("-F", "rules.ltl", "t.csv")


def test_merged_files_hold_their_values():
    files = [
        write("imu.csv", "t,x,ok\n0,1,1\n4,9,0\n4,3,1\n"),
        write("gps.jsonl", '{"t":1.5,"x":2}\n{"t":6,"x":5}\n'),
    ]
    flags = [*files, "--time", "t", "--merge"]
    assert bits("-f", "imu.x > gps.x & ok", "-f", "X[2.5,2.5] true", *flags) == ["010", "100"]
    assert bits("-f", "imu.x > gps.x", *flags, "--sample", 1) == ["00011"]
    assert [result["trace"] for result in check("-f", "ok", *flags)] == ["imu.csv+gps.jsonl"]
    assert "'imu.x'" in error("check", "-f", "x > 0", *flags)
    assert "'ok'" in error("check", "-f", "okk", *flags)
    run("convert", "-f", "imu.x > gps.x", *flags, "-o", "both.bits", status=0)
    assert bits("-f", "O[0,2] imu.x > gps.x", "both.bits", "--time", "t") == ["011"]
    write("gps.jsonl", '{"t":2,"x":2}\n{"t":1,"x":5}\n')
    assert "gps.jsonl: line 2" in error("check", "-f", "gps.x > 0", *flags)


def test_a_table_merges_with_a_waveform_in_another_unit():
    flags = [
        write("t.csv", "t,on\n0,1\n0.007,0\n"),
        waveform("1ns"),
        "--time",
        "t",
        "--time-unit",
        "us",
        "--merge",
    ]
    assert bits("-f", "F[2ns,2ns] !on | ack", *flags) == ["0101"]
