#!/usr/bin/env python3
"""Time ltlpath on real-looking logs against Polars, pywellen and an earlier ltlpath.

Before anything is timed, ltlpath must agree with the rival at every position.
Exit status: 0 measured, 1 a tool disagrees, 2 any other error.
"""

import argparse
import csv
import json
import os
import random
import statistics
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import rivals
import workloads
from common import (
    BenchmarkError,
    Command,
    DisagreementError,
    executable,
    exit_after,
    peak_mib,
    read_cases,
    read_provenance,
    run,
    unpack,
    write_table,
)
from goals import Row, goal, ratios, renew_goals

POLARS = ("polars-in-memory", "polars-streaming")
WAVE_FORMULA = f"req & count > 100 -> F[0,{workloads.WAVE_WINDOW}] ack"
HOLD = ("--missing", "hold")


@dataclass(frozen=True)
class Job:
    """One file and question."""

    file: str
    question: str
    flags: tuple[str, ...] = ()


# By workload, then by tool. Only ltlpath's own jobs differ.
CAR = Job("car.csv", "braking")
WORKLOADS: dict[str, dict[str, Job]] = {
    **{
        name: dict.fromkeys(("ltlpath", "baseline", *POLARS), job)
        for name, job in {
            "quoted": CAR,
            "unquoted": Job("unquoted.csv", "braking"),
            "ten-columns": Job("car.csv", "ten"),
            "twenty-thresholds": Job("car.csv", "twenty"),
            "gzip": Job("car.csv.gz", "braking"),
            "zstd": Job("car.csv.zst", "braking"),
        }.items()
    },
    "hold": {
        "ltlpath": CAR,
        "ltlpath-hold": Job("car.csv", "braking", HOLD),
        "ltlpath-hold-gaps": Job("gaps.csv", "held", HOLD),
    },
    "json-lines": dict.fromkeys(("ltlpath", "baseline"), Job("car.jsonl", "braking")),
    "waveform": dict.fromkeys(
        ("ltlpath", "baseline", "pywellen"), Job("waveform.vcd", "wave", ("--clock", "clk"))
    ),
}

PLAIN = ("quoted", "unquoted", "ten-columns", "twenty-thresholds")
OVER_POLARS = "Logs, Polars' time over ours"
OVER_RELEASE = "Logs, release 1.0's time over today's"
WITH_HOLD = "Logs, time with --missing hold over without"
GOALS = [
    *((OVER_POLARS, workload, POLARS, ">=", 1.5) for workload in PLAIN),
    (OVER_POLARS, "gzip", POLARS, ">=", 1.2),
    (OVER_POLARS, "zstd", POLARS, ">=", 1),
    (WITH_HOLD, "hold", ("ltlpath-hold",), "<=", 1.3),
    (f"{WITH_HOLD}, 30% of the cells empty", "hold", ("ltlpath-hold-gaps",), "<=", 1.3),
    ("Logs, pywellen's load over our check", "waveform", ("pywellen",), ">=", 1),
    (OVER_RELEASE, "waveform", ("baseline",), ">=", 3),
    (OVER_RELEASE, "json-lines", ("baseline",), ">=", 1),
    (OVER_RELEASE, "timescales-csv", ("baseline",), ">=", 1),
    (OVER_RELEASE, "timescales-jsonl", ("baseline",), ">=", 1),
]


@dataclass(frozen=True)
class Contender:
    tool: str
    threads: int
    command: Command
    answer: tuple[bool, ...]  # whether each formula holds; for pywellen, that each signal changes


def check_command(program: Path, formulas: list[str], *more: str | Path) -> Command:
    return (program, "check", *(word for text in formulas for word in ("-f", text)), *more)


def agreed_verdicts(program: Path, job: Job, path: Path) -> tuple[list[str], tuple[bool, ...]]:
    """The formulas to time and whether they hold, once every position has been compared."""
    if job.question == "wave":
        formulas, expected = [WAVE_FORMULA], [np.load(workloads.verdicts_beside(path))]
    else:
        formulas = rivals.QUESTIONS[job.question].formulas
        expected = [
            column.to_numpy() for column in rivals.verdicts(job.question, str(path)).collect()
        ]
    _, _, output = run(check_command(program, formulas, *job.flags, "--output", "bits", path))
    if output.split() != [
        (column.astype("u1") + ord("0")).tobytes().decode() for column in expected
    ]:
        raise DisagreementError(f"{program} has other verdicts on {path.name} for {job.question}")
    if not all(column.any() and not column.all() for column in expected):
        raise BenchmarkError(f"the verdicts of {job.question} on {path.name} do not vary")
    return [f"G ({text})" for text in formulas], tuple(bool(column.all()) for column in expected)


def programs_of(options: argparse.Namespace) -> dict[str, Path]:
    return {"ltlpath": options.ltlpath} | (
        {"baseline": options.baseline} if options.baseline else {}
    )


def log_contenders(name: str, options: argparse.Namespace) -> Iterator[Contender]:
    answer: tuple[bool, ...] = ()
    for tool, job in WORKLOADS[name].items():
        path = workloads.make(job.file, options.data)
        if program := programs_of(options).get(tool.partition("-")[0]):
            formulas, answer = agreed_verdicts(program, job, path)
            command = check_command(
                program, formulas, *job.flags, "--output", "json", path, "--threads"
            )
        elif tool != "baseline":
            command = (sys.executable, "-B", rivals.__file__, tool, job.question, path)
        else:
            continue
        for threads in (1, 2):
            expected = (True,) * 4 if tool == "pywellen" else answer
            yield Contender(tool, threads, (*command, str(threads)), expected)


def timescales_contenders(options: argparse.Namespace) -> Iterator[tuple[str, list[Contender]]]:
    for case in read_cases(options.timescales / "cases.tsv"):
        for suffix in ("csv", "jsonl"):
            path = unpack(options.timescales / f"{case.name}.{suffix}.xz", options.data)
            contenders = []
            for tool, program in programs_of(options).items():
                command = check_command(program, [case.formula], "--at=all", "--output=json", path)
                if json.loads(run(command)[2])["first_false"] != case.first_false:
                    raise DisagreementError(f"{program} has another first failure on {path.name}")
                contenders += [
                    Contender(tool, n, (*command, f"--threads={n}"), (False,)) for n in (1, 2)
                ]
            yield f"timescales-{suffix}/{case.name}", contenders
            path.unlink()


def checked_seconds(contender: Contender) -> float:
    """Runs once, on as many cores as threads, so that no tool has helper threads for free."""
    cores = os.sched_getaffinity(0)
    os.environ["POLARS_MAX_THREADS"] = os.environ["RAYON_NUM_THREADS"] = str(contender.threads)
    os.sched_setaffinity(0, sorted(cores)[-contender.threads :])
    seconds, status, output = run(contender.command)
    os.sched_setaffinity(0, cores)
    results = [json.loads(line) for line in output.splitlines()]
    if status not in (0, 1) or not results:
        raise BenchmarkError(f"{contender.tool}: exit status {status}")
    answer = results[0].get("answer") or [result["holds"] for result in results]
    if tuple(answer) != contender.answer:
        raise DisagreementError(f"{contender.tool} gives {answer}, not {contender.answer}")
    return float(results[0].get("seconds", seconds))


def measure(name: str, contenders: list[Contender], options: argparse.Namespace) -> Iterator[Row]:
    print(f"timing {name}", file=sys.stderr)
    os.sync()
    peaks = {
        c: round(1024 * peak_mib(c.command)) for c in contenders if c.tool.startswith("ltlpath")
    }
    order = random.Random(name)
    for repetition in range(options.repetitions):
        order.shuffle(contenders)
        for contender in contenders:
            row: Row = {"workload": name, "tool": contender.tool, "threads": contender.threads}
            seconds = f"{checked_seconds(contender):.9f}"
            yield row | {
                "repetition": repetition,
                "seconds": seconds,
                "peak_kib": peaks.get(contender, ""),
            }


def goals_of(rows: list[Row]) -> Iterator[Row]:
    """The goals of the workloads that were measured. A ratio is taken within one round."""
    samples: dict[tuple[str, int, str], dict[str, list[float]]] = {}
    for row in rows:
        key = (str(row["workload"]).partition("/")[0], int(str(row["threads"])), str(row["tool"]))
        by_round = samples.setdefault(key, defaultdict(list))
        by_round[str(row["repetition"])].append(float(str(row["seconds"])))
    rounds = {
        key: list(map(statistics.geometric_mean, times.values())) for key, times in samples.items()
    }

    def over_ours(workload: str, threads: int, tools: tuple[str, ...]) -> list[float]:
        others = [rounds[key] for tool in tools if (key := (workload, threads, tool)) in rounds]
        if not others:
            return []
        return ratios(min(others, key=statistics.median), rounds[workload, threads, "ltlpath"])

    for threads, how in ((1, "one thread"), (2, "two threads")):
        for name, workload, tools, relation, limit in GOALS:
            if values := over_ours(workload, threads, tools):
                yield goal(name, f"{workload}, {how}", relation, limit, values)
        plain = [over_ours(workload, threads, POLARS) for workload in PLAIN]
        if all(plain):
            means = list(map(statistics.geometric_mean, zip(*plain, strict=True)))
            yield goal(OVER_POLARS, f"mean of the four uncompressed, {how}", ">=", 2, means)
    peak = max(int(str(row["peak_kib"] or 0)) for row in rows) / 1024
    yield goal("Logs, peak MiB", "the highest of all workloads", "<=", 64, [peak])


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("workloads", nargs="*", help=f"default: all of {', '.join(WORKLOADS)}; or timescales")
    add("--ltlpath", type=executable, default="build/ltlpath", metavar="PROGRAM")
    add("--baseline", type=executable, metavar="PROGRAM", help="an earlier ltlpath")
    add("--timescales", type=Path, metavar="DIR", help="cases.tsv and .xz traces")
    add("--data", type=Path, default="out/logs", metavar="DIR", help="keeps the logs, 1.3 GB")
    add("--repetitions", type=int, default=7, metavar="N", help="default: %(default)s")
    add("--out", type=Path, required=True, metavar="DIR", help="other workloads' rows stay")
    options = parser.parse_args()
    known = [*WORKLOADS, *(["timescales"] if options.timescales else [])]
    options.workloads = options.workloads or known
    if not set(options.workloads) <= set(known):
        parser.error(f"the workloads are {', '.join(known)}")
    if options.repetitions < 1:
        parser.error("--repetitions must be at least 1")
    return options


def main() -> None:
    options = parse_arguments()
    options.data.mkdir(parents=True, exist_ok=True)
    provenance = read_provenance(options.ltlpath)
    rows: list[Row] = []
    table = options.out / "logs.csv"
    options.out.mkdir(parents=True, exist_ok=True)
    if table.exists():
        rows += csv.DictReader(table.read_text().splitlines())
    for chosen in options.workloads:
        rows = [row for row in rows if not str(row["workload"]).startswith(chosen)]
        for name, contenders in (
            timescales_contenders(options)
            if chosen == "timescales"
            else [(chosen, list(log_contenders(chosen, options)))]
        ):
            rows += (row | provenance for row in measure(name, contenders, options))
        write_table(table, rows)
    goals = sorted(goals_of(rows), key=lambda row: str(row["target"]))
    renew_goals(options.out, goals, options.ltlpath)


if __name__ == "__main__":
    exit_after(main)
