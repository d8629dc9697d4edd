"""However the data is held, it gives the verdicts that it gives from a file."""

import datetime
import decimal
import random
import re
from pathlib import Path

import ltlpath
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::ltlpath.Hint")

FORMULAS = [
    "p U[0,3] x > 0.1",
    "x <= 0.1 & n != 3 | b",
    "x == 0.7 | x >= 2.2",
    "s == 'auto' | s == 'cruise, adaptive and long'",
    "s != 'off' S s == 'manual'",
    "s == 'é' | changed(s)",
    "abs(x - prev(x)) * n < 2",
    "big > 9007199254740992 & big >= 5",
    "n == b",
    "when < prev(when) | F[0,2.5s] p",
]


def random_columns(draw, rows, gaps):
    words = ["auto", "autopilot", "manual", "manuam", "off", "cruise, adaptive and long", "é"]
    choices = {
        "p": [True, False],
        "b": [0, 1],
        "n": [-2, 0, 1, 3, 100],
        "x": [0.1, 0.7, -1.5, 2.2, 0.0],
        "big": [2**53, 2**53 + 1, -4],
        "s": words,
    }
    columns = {
        name: [draw.choice(values + [None] * (gaps and row > 0)) for row in range(rows)]
        for name, values in choices.items()
    }
    steps = np.cumsum([draw.choice([0, 250, 1000, 3000]) for _ in range(rows)]).tolist()
    start = datetime.datetime(1969, 12, 31, 23, 59, 50)
    return columns | {"when": [start + datetime.timedelta(milliseconds=step) for step in steps]}


def as_arrays(columns, draw):
    types = {"p": "?", "b": draw.choice("?Bfd"), "n": draw.choice([*"bhil", ">i4", "e", "g"])}
    types |= {"x": draw.choice("efd"), "big": "l", "when": draw.choice(["M8[ms]", "M8[ns]"])}
    types["s"] = draw.choice(["U", "O", "T"])
    arrays = {}
    for name, values in columns.items():
        filled = np.array([values[0] if value is None else value for value in values], types[name])
        step = draw.choice([1, 3, -1])
        array = np.repeat(filled, 3)[::3] if step == 3 else filled[::step].copy()[::step]
        gaps = [value is None for value in values]
        arrays[name] = np.ma.MaskedArray(array, gaps) if any(gaps) else array
    return arrays


def as_arrow(columns, draw):
    """In chunks that are slices at odd offsets."""
    index = draw.choice([pa.int8(), pa.uint8(), pa.int32(), pa.uint32()])
    texts = [pa.string(), pa.large_string(), pa.string_view(), pa.dictionary(index, pa.string())]
    types = {"s": draw.choice(texts), "x": draw.choice([pa.float32(), pa.float64()])}
    types["when"] = pa.timestamp(draw.choice(["ms", "us"]), draw.choice([None, "Asia/Tokyo"]))
    arrays = {}
    for name, values in columns.items():
        cuts = [0, *sorted(draw.choices(range(len(values)), k=3)), len(values)]
        chunks = []
        for first, end in zip(cuts, cuts[1:], strict=False):
            skipped = draw.randrange(11)
            padded = values[:1] * skipped + values[first:end] + values[:1]
            chunks.append(pa.array(padded, types.get(name)).slice(skipped, end - first))
        arrays[name] = pa.chunked_array(chunks)
    return pa.table(arrays)


def as_polars(columns, draw):
    frame = pl.DataFrame({name: values[:1] * 3 + values for name, values in columns.items()})
    return frame.with_columns(pl.col("s").cast(draw.choice([pl.String, pl.Categorical]))).slice(3)


def as_pandas(columns, draw):
    types = {"p": draw.choice(["boolean", "O"]), "big": "Int64", "n": draw.choice(["f", "Int8"])}
    types["s"] = draw.choice(["str", "O", "category", "string[python]"])
    frame = pd.DataFrame({name: pd.Series(v, dtype=types.get(name)) for name, v in columns.items()})
    if draw.random() < 0.5:
        frame["when"] = frame["when"].dt.tz_localize("UTC").dt.tz_convert("America/Lima")
    return frame.set_index("when") if draw.random() < 0.5 else frame


HOLDERS = {
    "lists": lambda columns, draw: columns,
    "arrays": as_arrays,
    "arrow": as_arrow,
    "stream": lambda columns, draw: as_arrow(columns, draw).to_reader(max_chunksize=700),
    "polars": as_polars,
    "pandas": as_pandas,
}


@pytest.mark.parametrize("holder", HOLDERS)
def test_the_same_data_gives_the_same_verdicts_as_from_a_file(holder):
    for seed in range(24):
        draw = random.Random(seed)
        missing = ["error", "hold", "error", "false", "error", "wait"][seed % 6]
        columns = random_columns(draw, draw.choice([1, 63, 130, 2100]), missing != "error")
        pl.DataFrame(columns).write_csv("t.csv")
        options = {"time": "when", "missing": missing, "sort": seed % 5 == 0}
        formulas = [text.replace("[0,3]", "[0,3 rows]") for text in FORMULAS]
        wanted = ltlpath.check(formulas, "t.csv", **options)
        found = ltlpath.check(formulas, HOLDERS[holder](columns, draw), **options)
        for ours, theirs in zip(found, wanted, strict=True):
            assert ours.verdicts.tolist() == theirs.verdicts.tolist(), (seed, ours)


def digits(formula, data, **options):
    return "".join(str(int(v)) for v in ltlpath.check(formula, data, **options).verdicts)


def test_long_arrays_on_threads_agree_with_numpy():
    x = np.random.default_rng(1).random(300_001)
    result = ltlpath.check("x > 0.5 & Y y", {"x": x, "y": x < 0.9}, threads=3)
    assert (result.verdicts == (x > 0.5) & np.append(False, x[:-1] < 0.9)).all()


def test_floats_of_32_bits_mean_their_shortest_decimals():
    x = np.array([0.1, 0.3, 16777217], np.float32)
    for constant, less in [("0.1", "000"), ("0.100000001", "100"), ("0.29999999999", "100")]:
        assert (
            digits(f"x < {constant}", {"x": x}) == digits(f"x + 0 < {constant}", {"x": x}) == less
        )


@pytest.mark.parametrize(
    "stamps",
    [
        [0.1, 0.4, 0.8],
        np.array([0.1, 0.4, 0.8], np.float32),
        np.array([1700000000.1, 1700000000.4, 1700000000.8]),
        np.array([-0.2, 0.1, 0.5]),
        pa.array(map(decimal.Decimal, ["0.10", "0.40", "0.80"])),
    ],
)
def test_stamps_are_exact_decimals(stamps):
    assert digits("X[0.3,0.3] true", {"t": stamps}, time="t") == "100"


def test_durations_days_and_an_unnamed_index_can_be_the_time():
    gaps = pd.DataFrame({"p": [0, 1, 1]}, pd.to_timedelta([0, 300, 900], "ms"))
    assert digits("X[0,0.5s] p", gaps, time="index") == "100"
    days = np.array(["2024-02-28", "2024-03-01", "2024-03-02"], "M8[D]")
    for column in [days, pa.array(days), days.tolist()]:
        assert digits("X[2d,2d] true", {"t": column}, time="t") == "100"


def test_nan_is_a_number_in_numpy_and_missing_in_pandas():
    x = np.array([1.0, np.nan] * 100)
    assert digits("isnan(x)", {"x": x}) == digits("!(x > 0)", {"x": x}) == "01" * 100
    assert digits("x > 0", pd.DataFrame({"x": x}), missing="hold") == "11" * 100


def test_parquet_structured_arrays_and_merged_files():
    pl.DataFrame({"p": [True, False], "unused": [[1], [2]]}).write_parquet("t.parquet")
    assert digits("p", pl.read_parquet("t.parquet")) == "10"
    assert digits("p", pl.read_parquet("t.parquet").to_arrow().to_batches()[0]) == "10"
    assert digits("x > p", np.array([(1, 2.5), (1, 0.5)], [("p", "?"), ("x", "f8")])) == "10"
    Path("a.csv").write_text("t,p\n0,1\n2,0\n")
    Path("b.csv").write_text("t,q\n0,0\n1,1\n")
    assert digits("p & q", ["a.csv", Path("b.csv")], merge=True, time="t") == "010"


@pytest.mark.parametrize("layout", [np.ascontiguousarray, np.asfortranarray, np.ndarray.tolist])
def test_each_row_of_a_matrix_is_a_trace(layout):
    x = np.random.default_rng(1).integers(0, 5, (700, 13))
    table = ltlpath.check_many(["F x > 3", "G x - prev(x) < 4", "x < 2"], {"x": layout(x)})
    wanted = [(x > 3).any(axis=1), (np.diff(x) < 4).all(axis=1), x[:, 0] < 2]
    assert (table.holds == np.transpose(wanted)).all() and table.traces[-1] == "699"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"x": [1], "yy": [1]}, "there is no column 'y'; the nearest are"),
        ({"x": [1, 2], "y": [1]}, "the column 'y' has 1 values, but 'x' has 2"),
        ({"x": [], "y": []}, "the trace is empty"),
        ({}, "the data has no columns"),
        ({"x": [1, None], "y": [1, 1]}, "row 1, column 'x': the value is missing"),
        (pd.DataFrame({"x": [1, np.nan], "y": 1}), "row 1, column 'x': the value is missing"),
        ({"x": ["1", "fast"], "y": [1, 1]}, "row 1, column 'x': 'fast' is not a number"),
        ({"x": [1], "y": np.array([2])}, "row 0, column 'y': '2' is not Boolean"),
        ({"x": np.array([1j]), "y": [1]}, "complex128 are not read"),
        ({"x": np.ones((2, 2, 2)), "y": [1]}, "column 'x': it has 3 dimensions"),
        ({"x": np.ones((2, 2)), "y": np.ones(4)}, "column 'y': its shape is not that of 'x'"),
        ({"x": np.ones((2, 2)), "y": np.ones((2, 2))}, "holds 2 traces; use check_many"),
        ({"x": [[1], [1, 2]], "y": [1]}, "the traces differ in length"),
        ({"x": 1, "y": 1}, "a column is a list or an array"),
        (pa.table({"x": [[1]], "y": [1]}), "column 'x': its Arrow type, '+l', is not read"),
        (pa.chunked_array([[1]]), "one column, not a table"),
        (pl.LazyFrame({"x": [1]}), "collect()"),
        (np.ones(3), "the data is a path, a dict"),
        ("absent.csv", "absent.csv: cannot read"),
    ],
)
def test_bad_data_is_an_error_that_names_the_place(data, message):
    with pytest.raises(ltlpath.Error, match=re.escape(message)):
        ltlpath.check("x > 0 & y", data)
