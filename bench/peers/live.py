#!/usr/bin/env python3
"""Measure the monitor's delay, idle time and memory against their goals.

monitors.py has its speed. Exit status: 0 measured, 1 a verdict is wrong, 2 any other error.
"""

import argparse
import json
import random
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from common import DisagreementError, executable, exit_after
from goals import Row, goal, ratios, renew_goals

BLOCK_ROWS = 1_000_000
FLAT = {
    "past": "G (ack -> O[1,100] req & (!ack S req | Y O req))",
    "bounded future": "G (req -> F[1,100] ack)",
    "a conjunction of Gs": "G (req -> F[1,100] ack) & G (ack -> Y (!ack S req))",
}


def delays(ltlpath: Path) -> Iterator[Row]:
    command = [str(ltlpath), "monitor", "-f", "G (req -> F[0,1 rows] ack)", "--output", "json"]
    milliseconds = []
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as run:
        assert run.stdin and run.stdout
        run.stdin.write(b"req,ack\n")
        for request in range(200):
            run.stdin.write(b"1,0\n")
            time.sleep(0.01)
            start = time.perf_counter()
            run.stdin.write(b"0,0\n")
            line = run.stdout.read(4096)
            milliseconds.append(1000 * (time.perf_counter() - start))
            if json.loads(line)["position"] != 2 * request:
                raise DisagreementError(f"the monitor reported {line!r}")

        def processor_seconds() -> float:
            tasks = Path(f"/proc/{run.pid}/task").glob("*/schedstat")
            return sum(int(task.read_text().split()[0]) for task in tasks) / 1e9

        time.sleep(0.1)
        before = processor_seconds()
        time.sleep(3)
        idle = processor_seconds() - before
        run.communicate()
    name = "Monitor, ms from the deciding row to its report"
    yield goal(name, "a row every 10 ms", "<=", 10, milliseconds)
    yield goal("Monitor, processor seconds while idle", "3 s", "<=", 0, [idle])


def watch(
    ltlpath: Path, formula: str, start: bytes, block: bytes, blocks: int, holds: bool
) -> tuple[float, float]:
    """The seconds, and the peak in MiB."""
    with tempfile.NamedTemporaryFile("r") as report:
        command = ["/usr/bin/time", "-q", "-f", "%M", "-o", report.name, str(ltlpath), "monitor"]
        command += ["-f", formula, "--output", "json"]
        begun = time.perf_counter()
        with subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        ) as run:
            assert run.stdin
            run.stdin.writelines([b"req,ack\n" + start, *[block] * blocks])
            verdict = json.loads(run.communicate()[0].splitlines()[-1])
        if (verdict["holds"], verdict["length"]) != (
            holds,
            start.count(b"\n") + blocks * BLOCK_ROWS,
        ):
            raise DisagreementError(f"the monitor ended with {verdict}")
        return time.perf_counter() - begun, int(report.read()) / 1024


def memory(ltlpath: Path) -> Iterator[Row]:
    waits = random.Random(1).choices(range(98), k=BLOCK_ROWS // 100)
    block = b"".join(b"1,0\n" + b"0,0\n" * n + b"0,1\n" + b"0,0\n" * (98 - n) for n in waits)
    for case, formula in FLAT.items():
        short, long = (watch(ltlpath, formula, b"", block, count, True)[1] for count in (10, 1000))
        yield goal("Monitor, peak MiB over 10^9 rows", case, "<=", 64, [long])
        yield goal("Monitor, peak over 10^9 rows over 10^7", case, "<=", 1.1, [long / short])

    idle = b"0,0\n" * BLOCK_ROWS
    runs = {
        count: [watch(ltlpath, "G (req -> F ack)", b"1,0\n", idle, count, False) for _ in range(5)]
        for count in (10, 100)
    }
    growth = ratios([seconds for seconds, _ in runs[100]], [seconds for seconds, _ in runs[10]])
    name = "Monitor, an unanswered request"
    yield goal(name, "time for 10^8 rows over 10^7", "<=", 12, growth)
    packed = 2 * 100 * BLOCK_ROWS / 8 / 2**20
    peak = statistics.median(peak for _, peak in runs[100])
    yield goal(
        name,
        "memory for 10^8 rows, beyond its start, over the packed rows",
        "<=",
        1,
        [(peak - short) / packed],
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ltlpath", type=executable, default="build/ltlpath", metavar="PROGRAM")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR")
    options = parser.parse_args()
    renew_goals(options.out, [*delays(options.ltlpath), *memory(options.ltlpath)], options.ltlpath)


if __name__ == "__main__":
    exit_after(main)
