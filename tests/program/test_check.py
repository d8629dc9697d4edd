import json
import os
import pty
import subprocess

import pytest
from conftest import BACKENDS, BUILD, bits, check, error, run, write

TRACE = "p,q\n1,0\n0,1\n1,0\n"


@pytest.mark.parametrize(("at", "status"), [("first", 0), ("last", 1), ("all", 1)])
def test_exit_status_follows_at(at, status):
    run("check", "-f", "p U q", "--at", at, "-", stdin=TRACE, status=status)


def test_json_has_the_documented_fields():
    assert check("-f", "p until q", "-", stdin=TRACE) == [
        {"formula": "p U q", "trace": "-", "holds": True, "length": 3, "first_false": 2}
    ]
    flags = ["--stats", "--count", "--audit", "--backend", "contraction"]
    first, second = check("-f", "p U q", "-f", "p U (q S (p R q))", *flags, "-", stdin=TRACE)
    assert (first["rounds"], second["rounds"]) == (1, 2)
    assert 0 < first["depth"] < first["work"] < second["work"]
    assert first["read_seconds"] > 0 and first["evaluate_seconds"] > 0


def test_formulas_keep_their_order_across_flags_and_encodings():
    write("rules.ltl", "one: q\r\n!q\r\n".encode("utf-16"))
    assert bits("-f", "p", "-F", "rules.ltl", "-f", "X p", "-", stdin=TRACE) == [
        "101",
        "010",
        "101",
        "010",
    ]


@pytest.mark.parametrize("threads", [1, 3])
def test_many_files_stay_in_order_and_survive_a_bad_one(threads):
    files = [write(f"{i}.csv", f"p\n{'oops' if i == 7 else i % 2}\n") for i in range(20)]
    done = run("check", "-f", "p", "--threads", threads, *files, status=2)
    lines = done.stdout.splitlines()
    assert [line.split(":")[0] for line in lines[:-1]] == files[:7] + files[8:]
    assert lines[-1] == "summary: holds on 9 of 19 traces: p"
    assert "7.csv: line 2" in done.stderr


def test_groups_come_in_order_of_first_appearance():
    results = check(
        "-f", "G p", "--group-by", "run", "--explain", "-", stdin="run,p\nb,1\na,1\nb,0\n"
    )
    assert [(r["group"], r["length"], r["holds"]) for r in results] == [
        ("b", 2, False),
        ("a", 1, True),
    ]
    assert results[0]["explanation"]["line"] == 4


def test_explanation_names_position_line_and_subformula():
    [result] = check("-f", "G (p -> X q)", "--explain", "-", stdin="# note\n" + TRACE)
    why = result["explanation"]
    assert (why["subformula"], why["position"], why["line"]) == ("X q", 2, 5)
    assert why["end_of_trace"]
    assert {"subformula": "q", "position": 0, "values": "010"} in why["timeline"]
    assert (
        "end of the trace" in run("check", "-f", "G X true", "--explain", "-", stdin=TRACE).stdout
    )


def test_explanation_shows_the_values_that_decided():
    trace = "g,x,s\na,10,idle\nb,1,\na,,idle\nb,2,run\na,20.5,run\n"
    flags = ["--explain", "--group-by", "g", "--missing", "wait", "-"]
    why = check("-f", "G (changed(s) -> abs(x - prev(x)) < 3)", *flags, stdin=trace)[0][
        "explanation"
    ]
    assert {(value["position"], value["line"]) for value in why["values"]} == {(2, 6)}
    assert {value["term"]: value["value"] for value in why["values"]} == {
        "s": "run",
        "prev(s)": "idle",
        "x": 20.5,
        "prev(x)": 10,
        "abs(x - prev(x))": 10.5,
    }
    text = run(
        "check", "-f", "F x > 99", "--explain", "--missing", "false", "-", stdin="x\n1\nNA\n"
    ).stdout
    assert "at position 0 (line 2): x = 1\n  at position 1 (line 3): x = missing\n" in text


def test_terms_work_on_every_backend():
    for backend in BACKENDS:
        flags = ["-f", "rise(x > prev(x)) W[0,1] x * x == 9", "--backend", backend]
        assert bits(*flags, "-", stdin="x\n1\n2\n3\n3\n1\n") == ["01110"]


def test_colour_only_on_a_terminal():
    command = ["check", "-f", "p", "--explain", write("t.csv", TRACE)]
    assert "\x1b" not in run(*command).stdout
    reader, writer = pty.openpty()
    subprocess.run([BUILD / "ltlpath", *command], stdout=writer, env={}, check=True)
    assert b"\x1b[32mholds" in os.read(reader, 4096)


def test_hints():
    def hints(formula, trace, *flags, **options):
        return run("check", "-f", formula, *flags, "-", stdin=trace, **options).stderr

    assert "--at all" in hints("H p", TRACE)
    assert hints("H p", TRACE, "--at", "all") == hints("G O p", TRACE) == ""
    for formula, meant in [
        ("X p == p", "prev(p)"),
        ("p - p > 1", "prev(p)"),
        ("q != nan", "isnan(q)"),
        ("0 > abs(p - q)", "sign"),
    ]:
        assert meant in hints(formula, TRACE)
    assert hints("p == q & stable(p) & abs(p - q) > 0 & !isnan(p)", TRACE) == ""
    assert "write G (... -> ...)" in hints("G p -> F q", TRACE)
    assert "hint" not in hints("G p -> G q", TRACE) + hints("G F p -> O q", TRACE)
    for rows in ["state\nrun\n", '{"state":"run"}\n']:
        assert "as in state != 'run';" in hints("state != run", rows, status=2)
        assert "single quotes" not in hints("stat == run | state < run", rows, status=2)
    assert "is a missing value" in hints("F m == ''", "m,p\na,1\n,1\nb,1\n", "--missing", "false")
    assert "X[0,5s]" in hints("p - prev(p) < 5s", TRACE, status=2)
    assert "--missing" not in hints("p", '{"p":1,"ts":0}\n', "--time", "time", status=2)
    assert "X is weak" in hints("XFp", TRACE, status=2)
    for row, header in [("{},1\n", "time,p\n"), ('{{"time":{},"p":true}}\n', "")]:
        even = header + "".join(row.format(float(i)) for i in range(50_000))
        assert hints("F[0,3] p", even) == ""
        uneven = even.replace(row.format(3000.0), "")
        assert "count rows" in hints("F[0,3] p", uneven)
        assert hints("F p", uneven) == ""


def test_users_text_stays_text():
    name = 'a\x1b[2J\x9b"\\&lt;'
    quoted = '"' + name.replace('"', '""') + '"'
    trace = write("t.csv", f"g,{quoted}\n\x07,1\n")
    for flags in [["--explain"], ["--explain", "--output", "json"], ["-f", "absent"]]:
        done = run("check", "-f", quoted, "--group-by", "g", *flags, trace, status=(0, 2))
        assert all(c == "\n" or c.isprintable() for c in done.stdout + done.stderr)
    assert check("-f", quoted, trace)[0]["formula"] == quoted
    dot = run("draw", "circuit", "-f", f"X {quoted}", "--length", 2).stdout
    svg = subprocess.run(["dot", "-Tsvg"], input=dot, capture_output=True, text=True, check=True)
    assert "\\&amp;lt;" in svg.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "give a command"),
        (["check", "t.csv"], "-f FORMULA"),
        (["check", "-f", "p", "absent.csv"], "absent.csv: cannot read: No such file"),
        (["check", "-f", "p", "."], "Is a directory"),
        (["check", "-f", "p U", "t.csv"], "p U\n     ^"),
        (["check", "-f", "p", "--backend", "x", "t.csv"], "there are scan"),
        (["check", "-f", "p", "--threads", "-1", "t.csv"], "--threads"),
        (["check", "-f", "p", "--at", "end", "t.csv"], "first, last, all"),
        (["check", "-f", "p", "--max-memory", "lots", "t.csv"], "not a size"),
        (["check", "-f", "p", "--instruction-set", "mmx", "t.csv"], "scalar"),
        (["check", "-f", "p", "--clock", "p", "t.csv"], "VCD"),
        (["check", "-F", "-", "-"], "only once"),
        (["check", "-f", "p U q", "--backend=circuit", "--max-memory=0.1K", "t.csv"], "would do"),
        (["gen", "formula", "--shape", "round"], "left-comb"),
        (["gen", "trace", "--density", "2"], "density"),
        (["gen", "trace", "--length", "0"], "--length"),
        (["gen", "trace", "-o", "absent/t.csv"], "cannot write"),
        (["draw", "transducer", "-f", "p U q"], "--left"),
        (["draw", "circuit", "-f", "p U q", "--length", "60000"], "limit"),
    ],
)
def test_bad_requests(arguments, message):
    write("t.csv", TRACE)
    assert message in error(*arguments)


@pytest.mark.parametrize(
    "arguments", ["gen formula", "--help", "check -f p --output json t t", "check -f p t"]
)
def test_a_full_disk_is_an_error(arguments):
    write("t", TRACE)
    with open("/dev/full", "w") as full:
        assert subprocess.run([BUILD / "ltlpath", *arguments.split()], stdout=full).returncode == 2


def test_a_comb_of_a_million_leaves():
    recipe = ["--family", "live", "--shape", "right-comb", "--logic", "past", "--atoms", 64]
    write("comb.ltl", run("gen", "formula", *recipe, "--leaves", 1_000_000).stdout)
    run("gen", "trace", "--length", 100, "--atoms", 64, "-o", "t.bits")
    [verdicts] = bits("-F", "comb.ltl", "t.bits")
    assert len(verdicts) == 100
    assert bits("-F", "comb.ltl", "--backend", "scan", "t.bits") == [verdicts]


def test_sharing_does_not_blow_up_the_output():
    lines = ["let a0 = p"] + [f"let a{i + 1} = a{i} U !a{i}" for i in range(80)] + ["a80"]
    [result] = check("-F", write("f.ltl", "\n".join(lines)), "--explain", "-", stdin=TRACE)
    assert result["formula"].endswith("...")


def test_compare_lists_every_backend_and_finds_a_disagreement():
    run("gen", "trace", "--length", 50, "-o", "t.csv")
    command = ["compare", "-f", "p0 U[1,4] (p1 S p2)", "t.csv"]
    rows = [
        json.loads(line) for line in run(*command, "--output=json", status=0).stdout.splitlines()
    ]
    assert [row["backend"] for row in rows if row["agrees"]] == BACKENDS
    assert "skipped" in run(*command, "--max-memory", "10K", status=0).stdout
    faulty = run(*command, program="ltlpath-faulty", status=1)
    assert "faulty first disagrees with scan at position 3" in faulty.stdout


def test_draw_marks_a_kuratowski_subgraph_only_if_there_is_one():
    def draw(*arguments):
        dot = run("draw", *arguments, status=0).stdout
        subprocess.run(["dot", "-Tsvg"], input=dot, capture_output=True, text=True, check=True)
        return dot

    assert "kuratowski" in draw("circuit", "-f", "p U[0,3] q")
    assert "kuratowski" not in draw("circuit", "-f", "p U q")
    assert draw("transducer", "-f", "p U[0,3] q", "--left", "01011101").count("∨") == 12
    assert "round 2" in draw("contraction", "-f", "a U (b R (c S d))")
