"""Results, the monitor, the research suite, and good manners."""

import concurrent.futures
import io
import json
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
from pathlib import Path

import ltlpath
import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
RESPONSE = "req -> F[0,2s] ack"
DATA = {"t": [0, 1, 5, 9, 10], "req": [1, 0, 1, 0, 1], "ack": [0, 1, 0, 1, 0]}
TIMED = {"time": "t", "time_unit": "s", "at": "all"}


def program(*arguments):
    command = [sys.executable, "-m", "ltlpath", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout


def test_a_result_has_verdicts_violations_and_an_explanation():
    result = ltlpath.check(RESPONSE, DATA, **TIMED)
    assert (result.holds, result.first_false, bool(result)) == (False, 2, False)
    assert result.verdicts.dtype == bool and result.verdicts.tolist() == [1, 1, 0, 1, 0]
    assert result.violations == [(2, 2), (4, 4)] and result.violations[0].first == 2
    assert "F[0,2s] ack is false at position 2 (row 2, time 5)" in result.explain()
    assert repr(result) == f"<Result '{RESPONSE}': violated, 5 positions, first false at 2>"


def test_an_open_end_masks_what_is_undecided():
    data = {name: values[3:] for name, values in DATA.items()}
    with pytest.warns(ltlpath.Hint, match="--end open") as hints:
        assert ltlpath.check(RESPONSE, data, **TIMED).holds is False
    assert hints[0].filename == __file__
    result = ltlpath.check(RESPONSE, data, end="open", **TIMED)
    assert (result.holds, result.verdicts.tolist()) == (None, [True, None])
    table = ltlpath.check_many([RESPONSE], [DATA, data], end="open", **TIMED)
    assert table.holds.tolist() == [[False], [None]]


def test_a_table_has_a_row_per_trace():
    data = {"case": ["b", "a", "b"], "x": [1, 0, 2]}
    table = ltlpath.check_many(
        {"rises": "G (x == 1 -> X x > 1)", "low": "G x < 2"}, data, group_by="case"
    )
    assert (table.traces, table.formulas) == (["b", "a"], ["rises", "low"])
    assert table.holds.tolist() == [[True, False], [True, True]]
    assert "holds on 2, 1 vacuous: rises" in repr(table)
    assert not table and ltlpath.check_many("G x < 3", data, group_by="case")
    examples = ROOT / "examples"
    logs = [examples / "door.csv", examples / "door-fixed.csv"]
    assert ltlpath.check_many(examples / "door.ltl", logs).holds.tolist() == [[0, 1], [1, 1]]


@pytest.mark.parametrize(
    ("formula", "data", "hint"),
    [
        (
            "G s != 'crp'",
            {"s": np.array(["CRP"])},
            "never holds 'crp'; the nearest values are 'CRP'",
        ),
        ("F[0,1] p", {"time": [0, 7], "p": [1, 1]}, "bounds count rows"),
        ("O p", {"p": [1]}, "looks only at the past"),
        ("x < '100'", {"x": [9]}, "leave out the quotes"),
        ("t > '2025-01-02 10:00'", {"t": np.array(["2025-01-02T09"], "M8[s]")}, "same spelling"),
    ],
)
def test_hints_are_warnings(formula, data, hint):
    with pytest.warns(ltlpath.Hint, match=hint):
        ltlpath.check(formula, data)


def test_errors_have_a_caret_and_keywords_are_checked():
    with pytest.raises(ValueError, match=r"p & & q\n +\^") as caught:
        ltlpath.check("p & & q", DATA)
    assert type(pickle.loads(pickle.dumps(caught.value))) is ltlpath.Error
    for options in [{"at": "any"}, {"backend": "x"}, {"threads": 0}, {"max_memory": "much"}]:
        with pytest.raises(ltlpath.Error):
            ltlpath.Checker("p", **options)
    with pytest.raises(TypeError, match="try 'group_by'"):
        ltlpath.check("p", DATA, groupby="t")


def test_keywords_need_not_be_text():
    data = {"t": [2, 0], "p": [None, 1]}
    options = {"time": "t", "sort": np.True_, "sample": 1, "missing": False, "max_memory": 2**30}
    assert ltlpath.check("p", data, **options).verdicts.tolist() == [True, True, False]
    for name in ["at", "end", "backend", "time_unit", "syntax"]:
        with pytest.raises(ltlpath.Error):
            ltlpath.Checker("p", **{name: 0})
    with pytest.raises(TypeError, match="group_by takes one value, not a list"):
        ltlpath.check_many("p", data, group_by=["t"])


def test_data_that_has_changed_is_not_explained():
    x = np.zeros(3)
    result = ltlpath.check("G x > 0", {"x": x})
    x[0] = 1
    with pytest.raises(ltlpath.Error, match="has changed"):
        result.explain()


def test_checkers_and_results_pickle():
    checker = pickle.loads(
        pickle.dumps(ltlpath.Checker(RESPONSE, backend="contraction", count=True, **TIMED))
    )
    result = pickle.loads(pickle.dumps(checker.check(DATA)))
    assert result.depth > 0 and result.violations == [(2, 2), (4, 4)]


@pytest.mark.filterwarnings("ignore::ltlpath.Hint")
def test_a_monitor_gives_violations_as_batches_decide_them():
    monitor = ltlpath.Monitor(RESPONSE, **TIMED)
    rows = [{name: values[i : i + 1] for name, values in DATA.items()} for i in range(5)]
    with pytest.raises(ltlpath.Error, match="no column"):
        monitor.feed({"t": [0]})
    assert [monitor.feed(row) for row in rows] == [[], [], [], [(2, RESPONSE, None)], []]
    assert [violation.position for violation in monitor.close()] == [4]
    assert monitor.table.holds.tolist() == [[False]]

    monitor = ltlpath.Monitor("G p", group_by="g")
    with pytest.raises(ltlpath.Error, match="row 2"):
        monitor.feed({"g": ["a", "b", "a"], "p": [1, 0, 7]})
    assert monitor.flush() == [(0, "G p", "b")]
    assert monitor.table.holds.tolist() == [[None], [False]]


@pytest.mark.filterwarnings("ignore::ltlpath.Hint")
@pytest.mark.parametrize("family", ["live", "let-nest"])
def test_generators_and_counts_are_those_of_the_program(family):
    formula = ltlpath.generate_formula(family=family, leaves=20, seed=3)
    assert formula + "\n" == program(
        "gen", "formula", "--family", family, "--leaves", 20, "--seed", 3
    )
    Path("f.ltl").write_text(formula)
    program("gen", "trace", "--length", 70, "-o", "t.csv")
    for backend in ltlpath.backends():
        result = ltlpath.check(formula, ltlpath.generate_trace(70), backend=backend, count=True)
        flags = ["--backend", backend, "--count", "--output", "json"]
        wanted = json.loads(program("check", "-F", "f.ltl", "t.csv", *flags))
        assert all(getattr(result, key) == wanted[key] for key in ["first_false", "work", "depth"])
    stamps = ltlpath.generate_trace(50, max_gap=2)["time"]
    assert set(np.diff(stamps)) == {0, 1, 2}


def test_result_folders_are_tables():
    rounds = ltlpath.read_results(ROOT / "tests/stored/results-1")["rounds"]
    assert rounds["leaves"].dtype == np.int64 and set(rounds["status"]) == {"ok"}
    Path("later.csv").write_text("format_version,x\n2,1\n")
    with pytest.raises(ltlpath.Error, match="format version 1"):
        ltlpath.read_results(".")


def test_a_picture_keeps_one_spike_among_many_rows():
    x = np.zeros(1_000_003)
    x[777_777] = 9
    figure = ltlpath.check('G "$x^" < 5', {"$x^": x}).plot()
    signal_axes, _ = figure.axes
    highest = max(signal_axes.lines, key=lambda line: np.max(line.get_ydata()))
    assert abs(highest.get_xdata()[np.argmax(highest.get_ydata())] - 777_777) < 1000
    assert len(highest.get_xdata()) < 3000 and "5" in [
        text.get_text() for text in signal_axes.texts
    ]
    assert figure._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize("more", [{}, {"sort": True}])
def test_the_picture_of_one_group_is_that_of_its_rows_alone(more):
    rows = np.arange(30_000)
    data = {"case": rows % 3, "t": rows, "x": np.sin(rows) + rows % 3}
    own = {name: column[1::3] for name, column in data.items()}
    images = []
    for source, keywords in [(data, {"group_by": "case", "group": 1}), (own, {})]:
        result = ltlpath.check("G x < 1.9999", source, time="t", **keywords, **more)
        images.append(io.BytesIO())
        figure = result.plot()
        assert figure.get_suptitle().startswith("1: violated" if keywords else "violated")
        figure.suptitle("")
        figure.savefig(images[-1], format="png")
    assert images[0].getvalue() == images[1].getvalue()


def test_a_group_is_named_by_its_value_and_may_be_in_only_some_of_the_data():
    days = np.array(["2025-01-14", "2025-01-15"], "datetime64[s]")
    for keys in [np.array([14.0, 15.0]), days]:
        data = {"id": keys, "x": [1, 9]}
        assert ltlpath.check("x > 5", data, group_by="id", group=keys[1].item()).holds
    parts = [{"id": ["a"], "x": [1]}, {"id": ["b"], "x": [9]}]
    assert ltlpath.check_many("x > 5", parts, group_by="id", group="b").traces == ["1#b"]
    with pytest.raises(ltlpath.Error, match="there is no trace 'c'"):
        ltlpath.check_many("x > 5", parts, group_by="id", group="c")


def test_the_program_draws_the_same_picture():
    formula, log = "G (door == 'open' & speed > 0.5 -> F[0,2] alarm)", ROOT / "examples/door.csv"
    program("check", "-f", formula, log, "--time", "time", "--plot", "p.png")
    image = io.BytesIO()
    ltlpath.check(formula, log, time="time").plot().savefig(image, format="png")
    assert image.getvalue() == Path("p.png").read_bytes()


def threaded_check(_=None):
    return ltlpath.check("G x >= 0", {"x": np.zeros(2_000_000)}, threads=2).holds


def test_a_forked_worker_does_not_hang():
    assert threaded_check()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(threaded_check).get(timeout=120)
    assert threaded_check()


def test_threads_share_a_checker():
    checker = ltlpath.Checker("G x > 0")
    traces = [{"x": np.arange(1, 50_000) - i % 2} for i in range(40)]
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        assert [result.holds for result in pool.map(checker.check, traces)] == [True, False] * 20


def test_other_threads_run_while_it_reads():
    os.mkfifo("pipe")
    writer = threading.Thread(target=Path("pipe").write_text, args=["p\n1\n"])
    writer.start()
    assert ltlpath.check("p", "pipe")
    writer.join()


@pytest.mark.parametrize("job", ["reading", "evaluating"])
def test_it_answers_ctrl_c(job):
    """Neither job would end within the tests' time limit."""
    formula = ltlpath.generate_formula(family="live", leaves=200_000 if job == "evaluating" else 2)
    checker = ltlpath.Checker(formula, backend="scan")
    silent, _ = os.pipe()
    data = f"/proc/self/fd/{silent}" if job == "reading" else ltlpath.generate_trace(20_000_000)
    main = threading.get_ident()
    threading.Timer(0.5, signal.pthread_kill, [main, signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        checker.check(data)
