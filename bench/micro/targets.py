#!/usr/bin/env python3
"""Measure ltlpath against its speed and memory goals, and the traffic between MPI ranks.

Run it on an idle machine with 2 cores or more, 16 GiB of memory and 4 GiB of temporary space.
A missed goal is recorded, not an error. Exit status: 0 measured, 2 a run failed or was wrong.
"""

import argparse
import json
import os
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

sys.path.append(str(Path(__file__).parents[1] / "peers"))
from common import BenchmarkError, exit_after, peak_mib, read_provenance, seconds_of, write_table
from goals import Row, goal, mean_ratios, ratios, renew_goals, side_by_side

REPETITIONS = 7
MIB = 1 << 20
COUNTED = ["scan", "circuit", "contraction-gates", "contraction", "prefix"]
COUNTED += ["prefix-words", "circuit-eager"]
MPIRUN = "mpirun --allow-run-as-root --oversubscribe --host localhost"
MPIRUN += " --mca btl self,vader --mca oob_tcp_if_include lo"
MPIRUN += " --mca orte_abort_on_non_zero_status 0"  # A violation must not cut the others short.
LIVE_COMB = "--family live --shape right-comb --logic past --atoms 64"


def shell(command: str) -> subprocess.CompletedProcess[str]:
    done = subprocess.run(command, shell=True, capture_output=True, text=True, check=False)
    if done.returncode not in (0, 1):
        raise BenchmarkError(f"{command}: {done.stderr}")
    return done


def nest_of_untils() -> str:
    text = "p3"
    for i in range(8):
        text = f"p{i % 4} U (p{(i + 1) % 4} xor (p{i % 4} R X ({text})))"
    return text


class Bench:
    def __init__(self, build: Path) -> None:
        self.program = shlex.quote(str(build / "ltlpath"))
        self.build = build

    def micro(self, pattern: str, repetitions: int = REPETITIONS) -> dict[str, list[float]]:
        """Times by benchmark name, from repetitions in a shuffled order."""
        output = shell(
            f"{shlex.quote(str(self.build / 'ltlpath-bench'))}"
            f" --benchmark_filter='{pattern}' --benchmark_format=json"
            f" --benchmark_repetitions={repetitions} --benchmark_min_time=0.1"
            " --benchmark_enable_random_interleaving"
        ).stdout
        times = defaultdict(list)
        for run in json.loads(output)["benchmarks"]:
            if run.get("error_occurred"):
                raise BenchmarkError(f"{run['name']}: {run['error_message']}")
            if run["run_type"] == "iteration":
                times[run["name"].removesuffix("/real_time")].append(run["real_time"])
        return times

    def check(self, arguments: str, launcher: str = "") -> tuple[Any, float, float]:
        """The result, the seconds, and the largest peak memory of any process in MiB."""
        program = (
            shlex.quote(str(self.build / "ltlpath-mpi")) if MPIRUN in launcher else self.program
        )
        command = f"{program} check --stats --output json {arguments}"
        start = time.perf_counter()
        done = shell(f"{launcher} /usr/bin/time -a -o peaks -f peak=%M {command}")
        seconds = time.perf_counter() - start
        peak = max(int(kib) for kib in re.findall(r"peak=(\d+)", Path("peaks").read_text()))
        os.remove("peaks")
        return json.loads(done.stdout), seconds, peak / 1024

    def comb(self, size: int) -> str:
        shell(f"{self.program} gen formula {LIVE_COMB} --leaves {size} > comb.ltl")
        shell(f"{self.program} gen trace --length {size} --atoms 64 -o comb.bits")
        return "-F comb.ltl comb.bits"

    def timescales(self) -> Iterator[Row]:
        times = self.micro("^timescales")
        pairs = [
            (times[name], times[name.replace("/scan", "/bitset")])
            for name in times
            if "/scan" in name
        ]
        each, means = [ratios(*pair) for pair in pairs], mean_ratios(pairs)
        yield goal("Speed of bitset over scan", "Timescales, geometric mean", ">=", 150, means)
        yield goal(
            "Speed of bitset over scan",
            "Timescales, worst property",
            ">=",
            30,
            min(each, key=statistics.median),
        )

    def kernels(self) -> Iterator[Row]:
        times = self.micro("^operator/(and|since)")
        for size, least in [(30, 0.8), (20, 0.5)]:
            shares = ratios(times[f"operator/and/{size}"], times[f"operator/since/{size}"])
            yield goal("Speed relative to a plain AND", f"since, n = 2^{size}", ">=", least, shares)
        times = self.micro("^bound")
        for name in ["eventually", "once", "until", "since"]:
            own = {key: values for key, values in times.items() if f"/{name}/" in key}
            worst = max(own, key=lambda key: statistics.median(times[key]))
            costs = ratios(own[worst], own[f"bound/{name}/10"])
            yield goal(
                "Cost relative to bound 10",
                f"{name}, worst bound {worst.split('/')[2]}",
                "<=",
                3,
                costs,
            )
        times = self.micro("^threads", 3 * REPETITIONS)  # Noise on either core shows here.
        for name in ["random", "crossing", "alternating"]:
            gains = ratios(times[f"threads/{name}/1"], times[f"threads/{name}/2"])
            yield goal("Two threads over one, bitset", f"{name}, n = 2^28", ">=", 1.8, gains)
            shares = ratios(times[f"threads/{name}/apart"], times[f"threads/{name}/2"])
            target = "Two threads over two unrelated runs on the halves"
            yield goal(target, f"{name}, n = 2^28", ">=", 0.9, shares)

    def contraction(self) -> Iterator[Row]:
        times = self.micro("^backend/contraction/4096")
        gains = ratios(times["backend/contraction/4096/1"], times["backend/contraction/4096/2"])
        yield goal("Two threads over one, contraction", "n = leaves = 4096", ">=", 1.5, gains)
        times = self.micro("^backend/(contraction|scan)/4096/1")
        costs = ratios(times["backend/contraction/4096/1"], times["backend/scan/4096/1"])
        yield goal("Time of contraction over scan", "n = leaves = 4096", "<=", 90, costs)
        peak = self.check(f"{self.comb(4096)} --backend contraction --threads 2")[2]
        yield goal("Peak MiB, contraction", "n = leaves = 4096", "<=", 2048, [peak])

    def instructions(self) -> Iterator[Row]:
        callgrind = "valgrind --tool=callgrind --callgrind-out-file=/dev/null"
        # The name must end there, or entering one of its lambdas would toggle the count off.
        parameters = f"ltlpath::Problem const&, std::span<ltlpath::Bits, {2**64 - 1}ul>"
        callgrind += f" '--toggle-collect=*::evaluate({parameters})'"
        for backend in COUNTED:
            rates = []
            for size in [64, 256, 1024]:
                arguments = f"{self.comb(size)} --backend {backend} --threads 1"
                report = shell(f"{callgrind} {self.program} check {arguments}").stderr
                executed = int(re.findall(r"Collected : (\d+)", report)[0])
                rates.append(executed / self.check(f"{arguments} --count")[0]["work"])
            case = f"{backend}, n = leaves = 64 to 1024: {min(rates):.1f} to {max(rates):.1f}"
            yield goal(
                "Spread of instructions per unit of work", case, "<=", 3, [max(rates) / min(rates)]
            )

    def large_traces(self) -> Iterator[Row]:
        formula = "-f 'G (p0 -> O[0,100] p1)'"
        seconds: dict[int, list[float]] = defaultdict(list)
        peaks: dict[int, list[float]] = defaultdict(list)
        for exponent in [7, 8]:
            for suffix in ["csv", "bits"]:
                recipe = f"--length {10**exponent} --atoms 2"
                shell(f"{self.program} gen trace {recipe} -o {exponent}.{suffix}")
        for exponent in [7, 8] * REPETITIONS:
            result, elapsed, peak = self.check(f"{formula} -", launcher=f"cat {exponent}.csv |")
            require_same(result, self.check(f"{formula} {exponent}.bits --backend scan")[0])
            seconds[exponent].append(elapsed)
            peaks[exponent].append(peak)
        for exponent, values in peaks.items():
            packed = 2 * 10**exponent / 8 / MIB
            yield goal(
                "Peak MiB from a pipe",
                f"10^{exponent} rows, 2 columns",
                "<=",
                2 * packed + 64,
                values,
            )
        yield goal(
            "Growth for ten times the rows", "time", "<=", 12, ratios(seconds[8], seconds[7])
        )
        yield goal("Growth for ten times the rows", "memory", "<=", 12, ratios(peaks[8], peaks[7]))

        both = " & ".join(f"(O[0,{b}] p0 U[0,{b}] p1 | F[0,{b}] p0 S p1)" for b in range(1, 9))
        shell(f"{self.program} gen trace --length {2**30} --atoms 2 -o large.bits")
        for case, flags in [
            ("many values between passes", f"-f 'G ({both})'"),
            ("--output bits", f"{formula} --output bits"),
            ("--output bits, 4 formulas", f"{' '.join([formula] * 4)} --output bits"),
        ]:
            peak = peak_mib(
                (str(self.build / "ltlpath"), "check", *shlex.split(flags), "large.bits")
            )
            yield goal("Peak MiB, 2^30 positions in 2 columns", case, "<=", 2 * 256 + 64, [peak])
        os.remove("large.bits")

        shell(f"{self.program} gen trace --length {2**33} --atoms 1 -o huge.bits")
        result, _, peak = self.check(
            f"-f '!(Y[{2**32 + 5}] FIRST & (p0 | !(p0 U[0,3] p0)))' huge.bits"
        )
        require_same(result, {"length": 2**33, "first_false": 2**32 + 5, "holds": True})
        case = "2^33 positions, 1 column, a delay of 2^32"
        yield goal("Peak MiB beside the mapped file", case, "<=", 2 * 1024 + 64, [peak - 1024])
        os.remove("huge.bits")

    def busy(self) -> Iterator[Row]:
        shell(f"{self.program} gen trace --length {2**29} -o busy.bits")
        shell(f"{self.program} gen trace --length {2**24} -o busy.csv")
        hogs = [
            subprocess.Popen(["sh", "-c", "while :; do :; done"]) for _ in os.sched_getaffinity(0)
        ]
        try:
            for case, path in [
                ("evaluating 2^29 positions", "busy.bits"),
                ("reading CSV", "busy.csv"),
            ]:
                command = (
                    self.build / "ltlpath",
                    "check",
                    "-f",
                    nest_of_untils(),
                    path,
                    "--threads",
                )
                times = side_by_side(
                    {n: partial(seconds_of, (*command, n)) for n in "12"}, 3 * REPETITIONS
                )
                yield goal(
                    "Time of two threads over one, on busy cores",
                    case,
                    "<=",
                    1.2,
                    ratios(times["2"], times["1"]),
                )
        finally:
            for hog in hogs:
                hog.kill()

    def ranks(self) -> Iterator[Row]:
        shell(f"{self.program} gen trace --length {2**31} --atoms 4 -o ranks.bits")
        arguments = f"-f '{nest_of_untils()}' ranks.bits"
        expected = self.check(arguments)[0]
        threaded = []
        seconds: dict[int, list[float]] = defaultdict(list)
        peaks: dict[int, list[float]] = defaultdict(list)
        for count in [1, 2] * 3 * REPETITIONS:
            result, _, peak = self.check(arguments, launcher=f"{MPIRUN} -n {count}")
            require_same(result, expected)
            seconds[count].append(result["evaluate_seconds"])
            peaks[count].append(peak)
            if count == 1:
                threaded.append(self.check(f"{arguments} --threads 1")[0]["evaluate_seconds"])
        case = "32 operators, n = 2^31"
        yield goal(
            "Time of one MPI rank over one thread", case, "<=", 1.3, ratios(seconds[1], threaded)
        )
        yield goal("Two MPI ranks over one", case, ">=", 1.8, ratios(seconds[1], seconds[2]))
        yield goal(
            "Peak memory of a rank of two over one", case, "<=", 0.6, ratios(peaks[2], peaks[1])
        )

    def traffic(self) -> Iterator[Row]:
        length = 2**20
        shell(f"{self.program} gen trace --length {length} -o traffic.bits")
        for text in [
            "p0 & p1",
            "p0 U p1",
            "F[0,100000] p0",
            "X p0",
            "X[6400] p0",
            "p0 U[6400,100000] p1",
        ]:
            for count in [2, 4, 8]:
                result = self.check(f"-f '{text}' traffic.bits", launcher=f"{MPIRUN} -n {count}")[0]
                yield {
                    "formula": text,
                    "ranks": count,
                    "length": length,
                    "messages": result["messages"],
                    "bytes": result["message_bytes"],
                }


def require_same(result: Any, expected: Any) -> None:
    if any(result[key] != expected[key] for key in ["length", "holds", "first_false"]):
        raise BenchmarkError(f"the result is {result}, not {expected}")


def measure(build: Path, out: Path, timescales: Path | None, only: list[str]) -> None:
    bench = Bench(build)
    provenance = read_provenance(build / "ltlpath")
    out.mkdir(parents=True, exist_ok=True)
    parts = [bench.kernels, bench.contraction, bench.instructions, bench.large_traces, bench.busy]
    if timescales:
        os.environ["LTLPATH_TIMESCALES"] = str(timescales.resolve(strict=True))
        parts.insert(0, bench.timescales)
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        if (build / "ltlpath-mpi").exists():
            parts.append(bench.ranks)
            if not only or "ranks" in only:
                write_table(out / "traffic.csv", [row | provenance for row in bench.traffic()])
        rows = [row for part in parts if not only or part.__name__ in only for row in part()]
        renew_goals(out, rows, build / "ltlpath")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default="build", metavar="DIR")
    parser.add_argument("--timescales", type=Path, metavar="DIR", help="cases.tsv and .xz traces")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR")
    names = [
        "timescales",
        "kernels",
        "contraction",
        "instructions",
        "large_traces",
        "busy",
        "ranks",
    ]
    parser.add_argument("--only", nargs="+", choices=names, default=[], help="keep the other rows")
    options = parser.parse_args()
    measure(options.build.resolve(), options.out.resolve(), options.timescales, options.only)


if __name__ == "__main__":
    exit_after(main)
