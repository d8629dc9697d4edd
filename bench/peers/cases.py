#!/usr/bin/env python3
"""Measure a hundred formulas on a hundred thousand cases against their goals, on one core.

The totals are compared with NumPy's and Polars', and the text with an earlier ltlpath's, before
anything is timed. Exit status: 0 measured, 1 a tool disagrees, 2 any other error.
"""

import argparse
import json
import os
import re
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import case_rivals
import numpy as np
import polars as pl
from common import (
    Command,
    DisagreementError,
    executable,
    exit_after,
    output_of,
    peak_mib,
    seconds_of,
)
from goals import Row, goal, ratios, renew_goals, side_by_side

CASES = 100_000
ROUNDS = 5


def write_log(path: Path, cases: int, interleaved: bool = False) -> Path:
    random = np.random.default_rng(1)
    case = np.repeat(np.arange(cases), random.integers(5, 36, cases))
    activities = pl.Series(case_rivals.ACTIVITIES).gather(random.integers(0, 12, len(case)))
    frame = pl.DataFrame({"case": case, "activity": activities})
    if interleaved:
        # About a thousand cases are open at a time, and each keeps the order of its events.
        moments = np.sort(case * 2000 + random.integers(0, 1000, len(case))) % 2000 + case
        frame = frame[np.argsort(moments, kind="stable")]
    frame.write_csv(path)
    return path


def rival(name: str, log: Path, totals: list[int]) -> float:
    result = json.loads(output_of(sys.executable, "-B", case_rivals.__file__, name, log))
    if result["answer"] != totals:
        raise DisagreementError(f"{name} has other totals")
    return float(result["seconds"])


def digest(command: Command) -> str:
    return output_of("sh", "-c", '"$@" 2>/dev/null | cksum', "sh", *command)


def measure(ltlpath: Path, baseline: Path, folder: Path) -> Iterator[Row]:
    rules = folder / "rules.ltl"
    rules.write_text("\n".join(case_rivals.FORMULAS))
    log, mixed = (write_log(folder / f"{flag}.csv", CASES, flag) for flag in (False, True))
    longer = write_log(folder / "longer.csv", 10 * CASES)

    def check(output: str, path: Path = log, program: Path = ltlpath) -> Command:
        flags = ("--group-by", "case", "--threads", "1", "--output", output)
        return (program, "check", "-F", rules, *flags, path)

    summary = output_of(*check("summary"))
    totals = [int(count) for count in re.findall(r"holds on (\d+)", summary)]
    table = pl.read_csv(output_of(*check("csv")).encode()).drop("trace")
    if list(table.sum().row(0)) != totals or output_of(*check("summary", mixed)) != summary:
        raise DisagreementError("the table, the summary and that of the interleaved log differ")
    if digest(check("text")) != digest(check("text", program=baseline)):
        raise DisagreementError("the text differs from the baseline's")

    commands = {output: check(output) for output in ["summary", "csv", "text"]}
    commands |= {"mixed": check("summary", mixed), "longer": check("summary", longer)}
    jobs = {name: partial(seconds_of, command) for name, command in commands.items()}
    jobs |= {name: partial(rival, name, log, totals) for name in ["numpy", "polars"]}
    jobs["baseline"] = partial(seconds_of, check("text", program=baseline))
    times = side_by_side(jobs, ROUNDS)
    print({name: round(sorted(values)[ROUNDS // 2], 3) for name, values in times.items()})
    for case, relation, limit, above, below in [
        ("NumPy with a word per case, over the summary", ">=", 3, "numpy", "summary"),
        ("Polars, over the summary", ">=", 6, "polars", "summary"),
        ("the table, over the summary", "<=", 2, "csv", "summary"),
        ("every verdict as text, release 1.0 over today", ">=", 5, "baseline", "text"),
        ("interleaved rows over rows by case", "<=", 3, "mixed", "summary"),
        ("ten times the cases", "<=", 12, "longer", "summary"),
    ]:
        yield goal("Case log, time", case, relation, limit, ratios(times[above], times[below]))

    outputs = ["summary", "csv", "text", "json", "bits"]
    peaks = [peak_mib(check(output, path)) for output in outputs for path in (log, mixed)]
    yield goal("Case log, peak MiB", "the highest with any output", "<=", 100, [max(peaks)])
    growth = peak_mib(check("summary", longer)) / peaks[0]
    yield goal("Case log, memory", "ten times the cases", "<=", 12, [growth])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--ltlpath", type=executable, default="build/ltlpath", metavar="PROGRAM")
    add("--baseline", type=executable, required=True, metavar="PROGRAM", help="release 1.0")
    add("--out", type=Path, required=True, metavar="DIR")
    options = parser.parse_args()
    os.environ["POLARS_MAX_THREADS"] = "1"
    os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
    with tempfile.TemporaryDirectory() as folder:
        rows = list(measure(options.ltlpath, options.baseline, Path(folder)))
    renew_goals(options.out, rows, options.ltlpath)


if __name__ == "__main__":
    exit_after(main)
