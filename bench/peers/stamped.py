#!/usr/bin/env python3
"""Measure bounds in time against their goals: in memory, and from a file against Hydra.

Build Hydra outside the project. Every verdict is compared with Hydra's before anything is timed.
Exit status: 0 measured, 1 a verdict differs, 2 a run failed.
"""

import argparse
import itertools
import json
import random
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from common import (
    BenchmarkError,
    Command,
    DisagreementError,
    executable,
    exit_after,
    output_of,
    peak_mib,
    run,
    write_synced,
)
from goals import Row, goal, mean_ratios, renew_goals

ROWS = 2_000_000
REPETITIONS = 5
WINDOWS = [10, 1000, 100_000]
# For ltlpath, and for Hydra
FORMULAS = {
    "once": ("O[0,{b}] p", "ONCE[0,{b}] p"),
    "eventually": ("F[0,{b}] p", "EVENTUALLY[0,{b}] p"),
    "until over since": (
        "(!q S[0,{b}] p) U[{a},{b}] q",
        "((NOT q) SINCE[0,{b}] p) UNTIL[{a},{b}] q",
    ),
}


def in_memory(build: Path) -> Iterator[Row]:
    flags = [
        "filter=^time/",
        "format=json",
        f"repetitions={REPETITIONS}",
        "min_time=0.02",
        "enable_random_interleaving",
    ]
    output = output_of(build / "ltlpath-bench", *(f"--benchmark_{flag}" for flag in flags))
    times: dict[tuple[str, str], dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for result in json.loads(output)["benchmarks"]:
        if result.get("error_occurred"):
            raise DisagreementError(f"{result['name']}: {result['error_message']}")
        if result["run_type"] == "iteration":
            _, operator, window, kind, *_ = result["name"].split("/")
            times[operator, window][kind].append(result["real_time"])
    speed = "Bounds in time, bitset over scan in memory"
    yield goal(
        speed,
        "all windows",
        ">=",
        5,
        mean_ratios([(case["scan"], case["bitset"]) for case in times.values()]),
    )
    operators = sorted({operator for operator, _ in times})
    shortest = [(times[name, "10"]["scan"], times[name, "10"]["bitset"]) for name in operators]
    yield goal(speed, "window 10 alone", ">=", 1, mean_ratios(shortest))
    widths = [(times[name, "100000"]["bitset"], times[name, "10"]["bitset"]) for name in operators]
    yield goal(
        "Time for a window of 100,000 over one of 10", "in memory", "<=", 1, mean_ratios(widths)
    )
    even = [(case["even"], case["rows"]) for case in times.values()]
    yield goal(
        "Time for even stamps over bounds in rows", "in memory", "<=", 1.2, mean_ratios(even)
    )


def write_logs(folder: Path, window: int) -> tuple[Path, Path]:
    """A fifth of the gaps are 0 and their mean is 2.6. A window has about two events."""
    draw = random.Random(window)
    stamps = itertools.accumulate(draw.choices(range(7), [4, 3, 3, 4, 2, 2, 2], k=ROWS))
    density = 2 * 2.6 / window
    rows = [(stamp, draw.random() < density, draw.random() < density) for stamp in stamps]
    table = "time,p,q\n" + "".join(f"{stamp},{p:d},{q:d}\n" for stamp, p, q in rows)
    log = "".join(f"@{stamp}{' p' * p}{' q' * q}\n" for stamp, p, q in rows)
    return write_synced(folder / "t.csv", table.encode()), write_synced(
        folder / "t.log", log.encode()
    )


def require_agreement(case: str, ours: str, hydra_output: str) -> None:
    """Hydra stops at the first position that more rows could change."""
    theirs = "".join(
        "1" if line.endswith("true") else "0" for line in hydra_output.splitlines() if ":" in line
    )
    if len(theirs) < 0.9 * ROWS or not ours.startswith(theirs):
        raise DisagreementError(f"{case}: the verdicts differ from Hydra's")
    if not 0.02 < ours.count("1") / ROWS < 0.98:
        raise BenchmarkError(f"{case}: the verdicts are nearly constant")


def from_files(ltlpath: Path, hydra: Path, quiet_hydra: Path, folder: Path) -> Iterator[Row]:
    times: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for window in WINDOWS:
        table, log = write_logs(folder, window)
        for name, spellings in FORMULAS.items():
            case = f"{name}, window {window}"
            ours, theirs = (text.format(a=window // 4, b=window) for text in spellings)
            formula_file = write_synced(folder / "formula", theirs.encode())
            check: Command = (ltlpath, "check", "-f", ours, "--at", "all")
            verdicts = output_of(*check, table, "--time", "time", "--output", "bits")
            require_agreement(case, verdicts, output_of(hydra, formula_file, log))
            if verdicts != output_of(*check, log, "--output", "bits"):
                raise DisagreementError(f"{case}: the table and the event log differ")
            commands: dict[str, Command] = {
                threads: (*check, table, "--time", "time", "--threads", threads) for threads in "12"
            }
            commands["hydra"] = (quiet_hydra, formula_file, log)
            for _ in range(REPETITIONS):
                for tool, command in commands.items():
                    times[case][tool].append(run(command)[0])
    for threads, limit in [("1", 4), ("2", 7)]:
        pairs = [(case["hydra"], case[threads]) for case in times.values()]
        yield goal(
            "Bounds in time, Hydra's process over ours",
            f"threads: {threads}",
            ">=",
            limit,
            mean_ratios(pairs),
        )

    rows: Command = (ltlpath, "check", "-f", "O[0,10] p", table)
    extra = [
        2**20 * (peak_mib((*rows, "--time", "time")) - peak_mib(rows)) for _ in range(REPETITIONS)
    ]
    yield goal(
        "Further bytes per row with --time",
        f"{ROWS} rows",
        "<=",
        8,
        [size / ROWS for size in extra],
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default="build", metavar="DIR")
    parser.add_argument("--hydra", type=executable, required=True, metavar="PROGRAM")
    parser.add_argument(
        "--quiet-hydra",
        type=executable,
        metavar="PROGRAM",
        help="for the timings: changed to print only false verdicts, which is faster",
    )
    parser.add_argument("--out", type=Path, required=True, metavar="DIR")
    options = parser.parse_args()
    ltlpath = options.build / "ltlpath"
    with tempfile.TemporaryDirectory() as folder:
        rows = [
            *in_memory(options.build),
            *from_files(ltlpath, options.hydra, options.quiet_hydra or options.hydra, Path(folder)),
        ]
    renew_goals(options.out, rows, ltlpath)


if __name__ == "__main__":
    exit_after(main)
