"""Many traces, the forms of report, and open ends."""

import csv
import gzip
import io
import json
import random
from pathlib import Path

import pytest
from conftest import BACKENDS, ROOT, bits, check, error, run, write

LOG = "case,t,act\nA,0,CRP\n=B,0,pay\nA,1,pay\n=B,2,CRP\nA,9,ship\nC,3,ship\n"
SHIPS = "G (act == 'pay' -> F act == 'ship')"
GROUPED = ["t.csv", "--group-by", "case"]
XES = ROOT / "examples" / "orders.xes"
IN_TWO_DAYS = "G (\"concept:name\" == 'paid' -> F[0,2d] \"concept:name\" == 'shipped')"


@pytest.fixture(autouse=True)
def log(in_scratch_directory):
    write("t.csv", LOG)


def test_a_summary_has_only_its_lines_and_notes_vacuous_passes():
    done = run("check", "-f", SHIPS, *GROUPED, "--output", "summary", status=1)
    assert done.stdout == "summary: holds on 2 of 3 traces: G (act == 'pay' -> F (act == 'ship'))\n"
    assert "1 of 2 passes is vacuous, as act == 'pay' never holds" in done.stderr
    assert [row.get("vacuous") for row in check("-f", SHIPS, *GROUPED)] == [None, None, True]
    alone = run("check", "-f", "t > 0", "t.csv", "--output", "summary")
    assert alone.stdout == "summary: holds on 0 of 1 traces: t > 0\n"


def test_an_implication_is_vacuous_only_where_it_must_hold_everywhere():
    formula = ["-f", "t > 99 -> t < 0", "t.csv"]
    assert check(*formula, "--at", "all")[0]["vacuous"]
    assert "vacuous" not in check(*formula)[0]


def test_a_table_keeps_names_as_text_and_leaves_undecided_cells_empty():
    rules = write("r.ltl", "starts: act == 'CRP'\n-t < 0 U[0,1] act == 'ship'\n")
    flags = ["--group-by", "case", "--output", "csv", "--end", "open"]
    output = run("check", "-F", rules, "-f", "F act == 'ship'", "-", *flags, stdin=LOG).stdout
    header, *rows = csv.reader(io.StringIO(output))
    assert header[:2] == ["trace", "starts"] and header[3] == "F (act == 'ship')"
    assert rows == [["'-#A", "1", "0", "1"], ["'-#=B", "0", "0", ""], ["'-#C", "0", "1", "1"]]
    named = run("check", "-f", "-t < 0", "t.csv", "--output", "csv").stdout
    assert named.splitlines()[0] == 'trace,"\'-t < 0"'


def test_violations_have_lines_and_times_also_where_rows_interleave():
    flags = ["-f", "G act == 'CRP'", *GROUPED, "--time", "t", "--violations"]
    assert check(*flags)[0]["violations"] == [
        {
            "first": 1,
            "last": 2,
            "first_line": 4,
            "first_time": "1",
            "last_line": 6,
            "last_time": "9",
        }
    ]
    text = run("check", *flags).stdout
    assert "  fails from position 1 (line 4, time 1) to 2 (line 6, time 9)\n" in text
    assert "  fails at position 0 (line 3, time 0)\n" in text
    assert "fails at position 0" in run("check", *flags, "--output", "csv").stderr
    [whole] = check("-f", "t > 0 & t < 5", "t.csv", "--violations")
    assert [(v["first"], v["last"]) for v in whole["violations"]] == [(0, 1), (4, 4)]


def test_a_text_that_no_file_holds_gets_the_nearest_values():
    formula = ["-f", "F act == 'crp'"]
    hint = "the column 'act' never holds 'crp'; the nearest values are 'CRP'"
    assert run("check", *formula, "t.csv", "t.csv").stderr.count(hint) == 1
    assert hint in run("convert", *formula, "t.csv", "-o", "t.bits").stderr
    assert "never holds" not in run("check", *formula, "t.csv", write("u.csv", "act\ncrp\n")).stderr


@pytest.mark.parametrize("output", ["text", "json", "bits", "csv"])
def test_threads_keep_the_order_of_many_groups_and_files(output):
    draw = random.Random(1)
    rows = "".join(f"{draw.randrange(3000)},{draw.randrange(2)}\n" for _ in range(30_000))
    files = [write("big.csv", "g,p\n" + rows), *[write("small.csv", "g,p\n1,1\n")] * 8]
    rules = [word for i in range(6) for word in ["-f", f"p U[{i},9] !p"]]
    flags = [*rules, "--group-by", "g", "--output", output]
    for paths in [files[:1], files[1:] + files]:
        wanted = run("check", *flags, *paths, "--threads", 1).stdout
        assert run("check", *flags, *paths, "--threads", 3, "--backend", "scan").stdout == wanted


def test_counts_are_still_of_one_trace():
    counted = ["-f", "F t > 1", "--backend", "contraction", "--count"]
    [alone] = check(*counted, write("a.csv", "t\n0\n1\n9\n"))
    assert check(*counted, *GROUPED)[0]["work"] == alone["work"]


def test_an_event_log_goes_to_a_table_in_one_command():
    packed = write("orders.xes.gz", gzip.compress(XES.read_bytes()))
    output = run("check", "-f", IN_TWO_DAYS, packed, "--output", "csv", status=1).stdout
    assert output.splitlines()[1:] == [f"{packed}#A17,1", f"{packed}#B02,0", f"{packed}#C40,1"]
    assert bits("-f", 'F[0,1] "case:express"', XES) == ["11", "00", "0"]
    [_, late, _] = check("-f", "G \"concept:name\" != 'paid'", XES, "--violations")
    assert late["violations"][0]["first_time"] == "2025-03-03T09:40:00+01:00"
    assert "holds 3 traces" in error("compare", "-f", IN_TWO_DAYS, XES)


def test_packed_traces_keep_their_groups():
    flags = ["-f", "act == 'pay' -> F[0,5] act == 'CRP'", "--time", "t", "--at", "all"]
    run("convert", *flags[:4], *GROUPED, "-o", "t.bits", status=0)
    wanted = run("check", *flags, *GROUPED).stdout.replace("t.csv", "t.bits")
    for more in [[], ["--group-by", "case"]]:
        assert run("check", *flags, "t.bits", *more).stdout == wanted
    assert "grouped by 'case'" in error("check", *flags, "t.bits", "--group-by", "act")

    run("convert", "-f", IN_TWO_DAYS, XES, "-o", "x.bits", status=0)
    assert bits("-f", IN_TWO_DAYS, "x.bits") == bits("-f", IN_TWO_DAYS, XES)
    run("convert", write("p.csv", "g,p\na,1\nb,0\na,0\n"), "--group-by", "g", "-o", "p.bits")
    assert bits("-f", "changed(p)", "p.bits") == ["01", "0"]


def test_a_stored_trace_with_groups_opens():
    stored = ROOT / "tests/stored/version-2-groups.bits"
    assert [(row["group"], row["holds"]) for row in check("-f", IN_TWO_DAYS, stored)] == [
        ("A17", True),
        ("B02", False),
        ("C40", True),
    ]


@pytest.mark.parametrize("backend", BACKENDS)
def test_an_open_end_on_every_backend(backend):
    flags = ["-f", "req -> F[0,2] ack", "--end", "open", "--backend", backend, "-"]
    assert bits(*flags, stdin="req,ack\n1,0\n0,0\n0,0\n1,1\n1,0\n") == ["0111?"]


def test_an_undecided_verdict_has_its_own_status_and_says_what_is_awaited():
    write("u.csv", "req,ack\n1,1\n1,0\n")
    answered = ["-f", "G (req -> F[0,3] ack)", "u.csv"]
    assert "--end open" in run("check", *answered, status=1).stderr
    assert "--end open" not in run("check", "-f", "G (req -> F[0,0] ack)", "u.csv", status=1).stderr
    answered += ["--end", "open"]
    text = run("check", *answered, "--explain", status=3).stdout
    assert text.startswith("undecided: ") and "  1?  F[0,3] ack\n" in text
    assert "Still awaited: a later row with ack, within [0,3] of position 1 (line 3)." in text
    result = json.loads(run("check", *answered, "--explain", "--output", "json", status=3).stdout)
    assert (result["holds"], result["explanation"]["value"]) == (None, None)
    assert result["explanation"]["awaited"] == {"subformula": "ack", "must_last": False}
    run("check", *answered, "-f", "!req", status=1)
    run("check", *answered, "absent.csv", status=2)


def test_a_picture_is_written_whole_or_not_at_all():
    flags = ["-f", "t < 5", "--at", "all", "t.csv", "--plot"]
    run("check", *flags, "p.svg", status=1)
    assert "1 failing stretch" in Path("p.svg").read_text()
    assert ".png, .pdf or .svg" in error("check", *flags, "t.csv")
    assert "draws one trace" in error("check", *flags, "q.png", "--group-by", "case")
    assert sorted(path.name for path in Path().iterdir()) == ["p.svg", "t.csv"]


@pytest.mark.parametrize(
    "more", [[], ["--time", "t"], ["--time", "t", "--sort"], ["--output", "bits"]]
)
def test_one_group_gets_what_it_gets_among_all(more):
    flags = ["-f", "G (act == 'pay' -> F[0,1] t > 8)", "--explain", "--violations", *GROUPED, *more]
    alone = [run("check", *flags, "--group", key).stdout for key in ["A", "=B", "C"]]
    without_summary = "".join(text.partition("summary:")[0] for text in alone)
    assert without_summary == run("check", *flags).stdout.partition("summary:")[0]


def test_one_group_can_be_picked_from_any_source_or_is_refused():
    run("convert", "-f", SHIPS, *GROUPED, "--time", "t", "-o", "t.bits")
    for source in [["t.bits"], [*GROUPED, "--time", "t", "--merge"]]:
        assert bits("-f", SHIPS, *source, "--group", "=B") == ["01"]
    assert [row["holds"] for row in check("-f", IN_TWO_DAYS, XES, "--group", "B02")] == [False]
    assert "no trace 'a'; the nearest are 'A'" in error(
        "check", "-f", SHIPS, *GROUPED, "--group", "a"
    )
    assert "--group-by names a column" in error("check", "-f", SHIPS, "t.csv", "--group", "case")


def test_bare_bounds_on_xes_get_a_note():
    assert "count events" in run("check", "-f", IN_TWO_DAYS.replace("2d", "2"), XES).stderr
    for bound in ["2d", "2 rows"]:
        assert (
            "count events" not in run("check", "-f", IN_TWO_DAYS.replace("2d", bound), XES).stderr
        )


def test_a_group_is_all_traces_of_its_name_in_all_files_whatever_the_others_hold():
    case = '<trace><string key="concept:name" value="{}"/>'
    case += '<event><int key="x" value="{}"/></event></trace>'
    write("d.xes", f"<log>{case.format('A', 1)}{case.format('B', 2)}{case.format('A', 9)}</log>")
    run("convert", "-f", "x < 5", "d.xes", "-o", "d.bits")
    for log in ["d.xes", "d.bits"]:
        assert bits("-f", "x < 5", log, "--group", "A") == ["1", "0"]
    flags = ["-f", "x < 5", "--group-by", "case", "--time", "t", "--group"]
    write("a.csv", "case,t,x\nA,0,1\nB,5,\nB,4,many\nA,1,7\n")
    write("b.csv", "case,t,x\nB,0,1\n")
    assert bits(*flags, "A", "b.csv", "a.csv", status=0) == ["10"]
    assert "no trace 'C'" in error("check", *flags, "C", "a.csv", "b.csv")
    write("c.csv", "case,t,x\nA,0,1\n,1,1\n")
    assert "line 3, column 1 ('case')" in error("check", *flags, "A", "c.csv")
