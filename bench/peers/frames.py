#!/usr/bin/env python3
"""Measure the Python package against its goals, on ten million rows of the car log in memory.

Every tool's verdicts are compared first. Exit status: 0 measured, 1 a tool disagrees, 2 any other
error.
"""

import argparse
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import ltlpath
import numpy as np
import polars as pl
import reelay
import rivals
import rtamt
from common import DisagreementError, exit_after
from goals import Row, goal, ratios, renew_goals, side_by_side
from workloads import CAR_WINDOW, MODES, REALS, Truths

ROWS = 10_000_000
MONITORED_ROWS = 100_000
ROUNDS = 9
QUESTION = rivals.QUESTIONS["braking"]
Arrays = dict[str, Any]


def car_arrays() -> Arrays:
    random = np.random.default_rng(1)
    arrays: Arrays = {
        name: random.uniform(*REALS[name][:2], ROWS).round(3) for name in ["speed", "brake"]
    }
    return arrays | {"mode": np.array(MODES)[random.choice(4, ROWS, p=[0.5, 0.3, 0.15, 0.05])]}


def with_numpy(arrays: Arrays) -> Truths:
    """Doubling shifts are several times faster in NumPy than a running count."""
    soon = arrays["brake"] >= 0.2
    covered = 1
    while covered <= CAR_WINDOW:
        step = min(covered, CAR_WINDOW + 1 - covered)
        soon[:-step] |= soon[step:]
        covered += step
    return np.asarray(~((arrays["speed"] > 30.5) & (arrays["mode"] == "auto")) | soon)


def with_ltlpath(formula: str, data: object) -> Truths:
    return ltlpath.check(formula, data, at="all").verdicts


def timed(job: Callable[[], object]) -> float:
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def speedups(
    ours: Callable[[], Any], theirs: Callable[[], Any], rounds: int = ROUNDS
) -> list[float]:
    """By round, the rival's seconds per row over ours."""
    verdicts, expected = ours(), np.asarray(theirs())
    if (
        not np.array_equal(verdicts[: len(expected)], expected)
        or expected.all()
        or not expected.any()
    ):
        raise DisagreementError("the verdicts differ, or do not vary")
    times = side_by_side({"ours": partial(timed, ours), "theirs": partial(timed, theirs)}, rounds)
    print({name: round(float(np.median(values)), 4) for name, values in times.items()})
    return [x * len(verdicts) / len(expected) for x in ratios(times["theirs"], times["ours"])]


def with_rtamt(columns: dict[str, list[float]]) -> list[bool]:
    specification = rtamt.StlDiscreteTimeOfflineSpecification()
    for name in ["speed", "brake"]:
        specification.declare_var(name, "float")
    specification.spec = f"(speed > 30.5005) implies (once[0:{CAR_WINDOW}] (brake > 0.1995))"
    specification.parse()
    return [margin > 0 for _, margin in specification.evaluate(columns)]


def with_reelay(rows: list[dict[str, float]]) -> list[bool]:
    pattern = f"{{speed > 30.5005}} -> once[0:{CAR_WINDOW}] {{brake > 0.1995}}"
    monitor = reelay.discrete_timed_monitor(pattern=pattern, condense=False)
    return [bool(monitor.update(row)["value"]) for row in rows]


def measure() -> Iterator[Row]:
    arrays = car_arrays()
    frame = pl.DataFrame(arrays)
    [formula], [expression] = QUESTION.formulas, QUESTION.expressions
    name = "Python, the other's time over ours"
    gains = speedups(
        partial(with_ltlpath, formula, frame),
        lambda: frame.lazy().select(expression).collect().to_series(),
    )
    yield goal(name, "Polars' expressions, on its frame", ">=", 3, gains)
    gains = speedups(partial(with_ltlpath, formula, arrays), partial(with_numpy, arrays))
    yield goal(name, "NumPy, on arrays", ">=", 5, gains)

    # Reelay has no future, and RTAMT no text. No value is on a threshold, where its margin is 0.
    past = partial(with_ltlpath, f"speed > 30.5005 -> O[0,{CAR_WINDOW}] brake > 0.1995", arrays)
    start = frame.head(MONITORED_ROWS).select("speed", "brake", time=pl.int_range(pl.len()))
    for tool, job in [
        ("RTAMT", partial(with_rtamt, start.to_dict(as_series=False))),
        ("Reelay", partial(with_reelay, start.drop("time").to_dicts())),
    ]:
        case = f"{tool}, per row, on its first {MONITORED_ROWS:,}"
        yield goal(name, case, ">=", 1000, speedups(past, job, 5))

    short = {key: values[:100].copy() for key, values in arrays.items()}
    checker = ltlpath.Checker(formula, at="all")
    if not np.array_equal(checker.check(short).verdicts, with_numpy(short)):
        raise DisagreementError("the verdicts of the short trace differ")
    calls = 20_000
    microseconds = [
        1e6 / calls * timed(lambda: [checker.check(short).holds for _ in range(calls)])
        for _ in range(ROUNDS)
    ]
    yield goal("Python, µs for one call", "100 rows, a prepared Checker", "<=", 20, microseconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, required=True, metavar="DIR")
    options = parser.parse_args()
    warnings.simplefilter("ignore", ltlpath.Hint)
    renew_goals(options.out, list(measure()), Path(ltlpath.__file__).parent / "bin" / "ltlpath")


if __name__ == "__main__":
    exit_after(main)
