#!/usr/bin/env python3
"""Time ltlpath against other monitors on the Timescales properties.

Every tool must find the expected first failure before it is timed.
Exit status: 0 measured, 1 a tool disagrees, 2 any other error.
"""

import argparse
import csv
import json
import os
import random
import re
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from common import (
    BenchmarkError,
    Case,
    Command,
    DisagreementError,
    executable,
    first_false_in_json,
    read_cases,
    read_provenance,
    run,
    unpack,
    write_synced,
    write_table,
)

PEERS = ("loomrv", "reelay", "hydra")
IN_MEMORY_PROTOCOL = 'PROGRAM FORMULA TRACE prints {"first_false": N, "seconds": [...]}'
PEER_OPTIONS = {
    "--loomrv": "loomrv, changed to print 'N false' at the first failure and not to skip row 0",
    "--reelay": "Reelay's ryjson",
    "--hydra": "hydra; it is faster when changed to print only false verdicts",
    "--loomrv-in-memory": f"a driver around LoomRV's library: {IN_MEMORY_PROTOCOL}",
    "--reelay-in-memory": "the same around Reelay's library",
}
HYDRA_KEYWORDS = {"historically": "PAST_ALWAYS"} | {
    word: word.upper() for word in ("once", "since", "not", "and", "or")
}


@dataclass(frozen=True)
class Contender:
    tool: str
    mode: str
    command: Command
    read_first_false: Callable[[str], int | None] | None  # wc has no verdict
    threads: int = 1  # as asked for; LoomRV's and Reelay's JSON parser adds a helper of its own


Timings = dict[Contender, list[float]]


def first_false_matching(pattern: str) -> Callable[[str], int | None]:
    def read(output: str) -> int | None:
        match = re.search(pattern, output, re.MULTILINE)
        return int(match[1]) if match else None

    return read


def hydra_formula(formula: str) -> str:
    """Respell a fully parenthesised formula; Hydra has no implication."""
    groups: list[list[str]] = [[]]
    for token in re.findall(r"\{\w+\}|\[\d*:\d*\]|->|\w+|\S", f"({formula})"):
        if token == "(":
            groups.append([])
        elif token == ")" and len(groups) > 1:
            premise, arrow, conclusion = " ".join(groups.pop()).partition(" -> ")
            groups[-1].append(f"((NOT ({premise})) OR ({conclusion}))" if arrow else f"({premise})")
        elif atom := re.fullmatch(r"\{(\w+)\}", token):
            groups[-1].append(atom[1])
        elif bounds := re.fullmatch(r"\[(\d*):(\d*)\]", token):
            groups[-1].append(f"[{bounds[1] or 0},{bounds[2] or 'INFINITY'}]")
        else:
            groups[-1].append(HYDRA_KEYWORDS.get(token, token))
    return " ".join(groups[0])


def hydra_log(csv_trace: Path) -> bytes:
    with csv_trace.open(newline="") as file:
        rows = csv.reader(file)
        words = [f" {column}" for column in next(rows)]
        lines = (
            f"@{position}"
            + "".join(word for word, cell in zip(words, row, strict=True) if cell == "True")
            for position, row in enumerate(rows)
        )
        return "\n".join([*lines, ""]).encode()


def prepare(case: Case, options: argparse.Namespace, folder: Path) -> Iterator[Contender]:
    """Write each tool's input into the folder and give the commands to time."""
    traces = {
        mode: unpack(options.timescales / f"{case.name}.{mode}.xz", folder)
        for mode in ("jsonl", "csv")
    }
    command: Command
    for mode, trace in traces.items():
        yield Contender("wc", mode, ("wc", "-l", trace), None)
        for threads in (1, 2):
            command = (options.build / "ltlpath", "check", "-f", case.formula, "--at", "all")
            command += ("--threads", str(threads), "--output", "json", trace)
            yield Contender("ltlpath", mode, command, first_false_in_json, threads)
    for tool, command in (
        ("ltlpath", (options.build / "ltlpath-in-memory", "bitset")),
        ("scan", (options.build / "ltlpath-in-memory", "scan")),
        ("loomrv", (options.loomrv_in_memory,)),
        ("reelay", (options.reelay_in_memory,)),
    ):
        if command[0]:
            arguments = (case.formula, traces["jsonl"])
            yield Contender(tool, "memory", command + arguments, first_false_in_json)
    if options.loomrv:
        formula_file = write_synced(folder / "formula.loomrv", case.formula.encode())
        command = (options.loomrv, "--discrete", traces["jsonl"], formula_file)
        yield Contender("loomrv", "jsonl", command, first_false_matching(r"^(\d+) false$"))
    if options.reelay:
        command = (options.reelay, "--discrete", case.formula, traces["jsonl"])
        yield Contender("reelay", "jsonl", command, first_false_matching(r'(\d+),"value":false'))
    if options.hydra:
        formula_file = write_synced(folder / "formula.hydra", hydra_formula(case.formula).encode())
        log = write_synced(folder / "trace.log", hydra_log(traces["csv"]))
        command = (options.hydra, formula_file, log)
        yield Contender("hydra", "log", command, first_false_matching(r"^(\d+):0 false$"))


def checked_seconds(contender: Contender, case: Case) -> float:
    """Run once. The verdict is checked every time, so that a failed run never counts as fast."""
    label = f"{contender.tool} ({contender.mode}, threads={contender.threads}) on {case.name}"
    seconds, status, output = run(contender.command)
    exits_1_on_violation = contender.tool == "ltlpath" and contender.mode != "memory"
    if status != 0 and not (status == 1 and exits_1_on_violation):
        raise BenchmarkError(f"{label}: exit status {status}")
    if contender.read_first_false is None:
        return seconds
    try:
        found = contender.read_first_false(output)
        if contender.mode == "memory":
            # One figure per process, so that drivers may repeat as often as they like.
            seconds = statistics.median(map(float, json.loads(output)["seconds"]))
    except (ValueError, KeyError, TypeError) as error:
        raise BenchmarkError(f"{label}: unexpected output {output[:200]!r}") from error
    if found != case.first_false:
        raise DisagreementError(f"{label}: first failure {found}, expected {case.first_false}")
    if not seconds > 0:
        raise BenchmarkError(f"{label}: reported {seconds} seconds")
    return seconds


def measure(case: Case, options: argparse.Namespace) -> Timings:
    print(f"timing {case.name}", file=sys.stderr)
    with tempfile.TemporaryDirectory(prefix="ltlpath-peers-") as folder:
        contenders = list(prepare(case, options, Path(folder)))
        for contender in contenders:
            checked_seconds(contender, case)  # also the warm-up
        timings: Timings = {contender: [] for contender in contenders}
        # In a fixed order, a tool would always inherit the same neighbour's caches.
        order = random.Random(case.name)
        for _ in range(options.repetitions):
            order.shuffle(contenders)
            for contender in contenders:
                timings[contender].append(checked_seconds(contender, case))
        return timings


def write_results(path: Path, results: dict[Case, Timings], provenance: dict[str, object]) -> None:
    write_table(
        path,
        (
            {"property": case.name, "tool": contender.tool, "mode": contender.mode}
            | {"threads": contender.threads, "rows": case.rows, "repetition": repetition}
            | {"seconds": f"{seconds:.9f}", **provenance}
            for case, timings in results.items()
            for contender, samples in timings.items()
            for repetition, seconds in enumerate(samples)
        ),
    )


def ratios_of_medians(timings: Timings) -> Iterator[tuple[str, float]]:
    median = {
        (contender.tool, contender.mode, contender.threads): statistics.median(samples)
        for contender, samples in timings.items()
    }
    peers = [(mode, seconds) for (tool, mode, _), seconds in median.items() if tool in PEERS]
    ours = median["ltlpath", "memory", 1]
    if in_memory := [seconds for mode, seconds in peers if mode == "memory"]:
        yield "in memory, fastest peer / ltlpath", min(in_memory) / ours
    yield "in memory, scan / ltlpath", median["scan", "memory", 1] / ours
    if from_text := [seconds for mode, seconds in peers if mode != "memory"]:
        speedup = min(from_text) / median["ltlpath", "jsonl", 2]
        yield "whole process, 2 threads, JSON Lines, fastest peer / ltlpath", speedup
    for mode, title in (("jsonl", "JSON Lines"), ("csv", "CSV")):
        slowdown = median["ltlpath", mode, 2] / median["wc", mode, 1]
        yield f"whole process, 2 threads, {title}, ltlpath / wc", slowdown


def print_summary(results: dict[Case, Timings]) -> None:
    ratios = [dict(ratios_of_medians(timings)) for timings in results.values()]
    print(f"Ratios of median times, geometric means over {len(ratios)} properties:")
    for label in ratios[0]:
        print(f"{statistics.geometric_mean(ratio[label] for ratio in ratios):10.2f}  {label}")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    for option, description in PEER_OPTIONS.items():
        add(option, type=executable, metavar="PROGRAM", help=description)
    add("--timescales", type=Path, required=True, metavar="DIR", help="cases.tsv and .xz traces")
    add("--build", type=Path, default="build", metavar="DIR", help="default: %(default)s")
    add("--repetitions", type=int, default=7, metavar="N", help="default: %(default)s")
    add("--out", type=Path, required=True, metavar="FILE", help="CSV, one row per repetition")
    options = parser.parse_args()
    options.build = options.build.absolute()
    if options.repetitions < 1:
        parser.error("--repetitions must be at least 1")
    out_folder = options.out.parent
    if options.out.is_dir() or not (out_folder.is_dir() and os.access(out_folder, os.W_OK)):
        parser.error(f"--out: {options.out} is not a file in a writable folder")
    try:
        for program in ("ltlpath", "ltlpath-in-memory"):
            executable(options.build / program)
    except argparse.ArgumentTypeError as error:
        parser.error(f"--build: {error}; run scripts/build first")
    return options


def main() -> int:
    options = parse_arguments()
    try:
        cases = read_cases(options.timescales / "cases.tsv")
        provenance = read_provenance(options.build / "ltlpath")
        results = {case: measure(case, options) for case in cases}
        write_results(options.out, results, provenance)
    except (BenchmarkError, OSError) as error:
        print(f"monitors.py: {error}", file=sys.stderr)
        return error.exit_status if isinstance(error, BenchmarkError) else 2
    print_summary(results)
    return 0


if __name__ == "__main__":
    sys.exit(main())
