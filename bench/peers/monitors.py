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
from dataclasses import dataclass, replace
from pathlib import Path

from common import (
    BenchmarkError,
    Case,
    Command,
    DisagreementError,
    executable,
    exit_after,
    first_false_in_json,
    read_cases,
    read_provenance,
    run,
    unpack,
    write_synced,
    write_table,
)
from goals import Row, goal, mean_ratios, renew_goals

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

    def through_a_pipe(self, trace: Path) -> "Contender":
        words = ["/dev/stdin" if word == trace else word for word in self.command]
        command: Command = ("sh", "-c", 'cat "$0" | "$@"', trace, *words)
        return replace(self, mode=f"{self.mode}-pipe", command=command)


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
            contender = Contender("ltlpath", mode, command, first_false_in_json, threads)
            yield contender
        yield contender.through_a_pipe(trace)
        command = (options.build / "ltlpath", "monitor", "-f", case.formula, "--at", "all")
        command += ("--output", "json", trace)
        read = first_false_matching(r'"event":"violation".*"position":(\d+)')
        yield Contender("monitor", mode, command, read).through_a_pipe(trace)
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
        contender = Contender("loomrv", "jsonl", command, first_false_matching(r"^(\d+) false$"))
        yield from (contender, contender.through_a_pipe(traces["jsonl"]))
    if options.reelay:
        command = (options.reelay, "--discrete", case.formula, traces["jsonl"])
        read = first_false_matching(r'(\d+),"value":false')
        contender = Contender("reelay", "jsonl", command, read)
        yield from (contender, contender.through_a_pipe(traces["jsonl"]))
    if options.hydra:
        formula_file = write_synced(folder / "formula.hydra", hydra_formula(case.formula).encode())
        log = write_synced(folder / "trace.log", hydra_log(traces["csv"]))
        command = (options.hydra, formula_file, log)
        contender = Contender("hydra", "log", command, first_false_matching(r"^(\d+):0 false$"))
        yield from (contender, contender.through_a_pipe(log))


def checked_seconds(contender: Contender, case: Case) -> float:
    """Run once. The verdict is checked every time, so that a failed run never counts as fast."""
    label = f"{contender.tool} ({contender.mode}, threads={contender.threads}) on {case.name}"
    seconds, status, output = run(contender.command)
    exits_1_on_violation = contender.tool in ("ltlpath", "monitor") and contender.mode != "memory"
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


def fastest(timings: Timings, tools: tuple[str, ...], modes: str, threads: int) -> list[float]:
    """The samples of the one with the least median; none if there is no such contender."""
    fitting = [
        samples
        for contender, samples in timings.items()
        if contender.tool in tools
        and contender.mode in modes.split()
        and contender.threads == threads
    ]
    return min(fitting, key=statistics.median, default=[])


def goals_of(results: dict[Case, Timings]) -> Iterator[Row]:
    ours, monitor, wc = ("ltlpath",), ("monitor",), ("wc",)
    from_file, from_pipe = (PEERS, "jsonl log", 1), (PEERS, "jsonl-pipe log-pipe", 1)
    lead, cost = "Timescales, the fastest peer's time over ours", "Timescales, our time"
    for name, case, relation, limit, above, below in [
        (lead, "in memory", ">=", 300, (PEERS, "memory", 1), (ours, "memory", 1)),
        (lead, "from JSON Lines, one thread", ">=", 8, from_file, (ours, "jsonl", 1)),
        (lead, "from JSON Lines, two threads", ">=", 14, from_file, (ours, "jsonl", 2)),
        (
            lead,
            "monitor, JSON Lines through a pipe",
            ">=",
            5,
            from_pipe,
            (monitor, "jsonl-pipe", 1),
        ),
        (lead, "monitor, CSV through a pipe", ">=", 5, from_pipe, (monitor, "csv-pipe", 1)),
        (
            cost,
            "monitor over check, JSON Lines through a pipe",
            "<=",
            1.5,
            (monitor, "jsonl-pipe", 1),
            (ours, "jsonl-pipe", 2),
        ),
        (
            cost,
            "monitor over check, CSV through a pipe",
            "<=",
            1.5,
            (monitor, "csv-pipe", 1),
            (ours, "csv-pipe", 2),
        ),
        (cost, "check over wc -l, JSON Lines", "<=", 3, (ours, "jsonl", 2), (wc, "jsonl", 1)),
        (cost, "check over wc -l, CSV", "<=", 4, (ours, "csv", 2), (wc, "csv", 1)),
    ]:
        pairs = [(fastest(own, *above), fastest(own, *below)) for own in results.values()]
        if all(first for first, _ in pairs):
            yield goal(name, case, relation, limit, mean_ratios(pairs))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    for option, description in PEER_OPTIONS.items():
        add(option, type=executable, metavar="PROGRAM", help=description)
    add("--timescales", type=Path, required=True, metavar="DIR", help="cases.tsv and .xz traces")
    add("--build", type=Path, default="build", metavar="DIR", help="default: %(default)s")
    add("--repetitions", type=int, default=7, metavar="N", help="default: %(default)s")
    add("--out", type=Path, required=True, metavar="FILE", help="CSV; targets.csv goes beside it")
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


def main() -> None:
    options = parse_arguments()
    cases = read_cases(options.timescales / "cases.tsv")
    provenance = read_provenance(options.build / "ltlpath")
    results = {case: measure(case, options) for case in cases}
    write_results(options.out, results, provenance)
    renew_goals(options.out.parent, list(goals_of(results)), options.build / "ltlpath")


if __name__ == "__main__":
    exit_after(main)
