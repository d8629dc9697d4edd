"""The questions asked of the car log, for ltlpath and for Polars, and pywellen's load.

As a program it runs one rival once and prints its seconds, without Python's start and imports.
"""

import json
import sys
import time
from dataclasses import dataclass

import polars as pl
import pywellen
from workloads import CAR_WINDOW, REALS


@dataclass(frozen=True)
class Question:
    """Each formula is to hold at every row."""

    formulas: list[str]
    expressions: list[pl.Expr]


def braking(condition: str, expression: pl.Expr, hold: bool = False) -> Question:
    def column(name: str) -> pl.Expr:
        return pl.col(name).forward_fill() if hold else pl.col(name)

    # A running count is several times faster in Polars than a rolling maximum.
    brakes = column("brake") >= 0.2
    count = brakes.cum_sum()
    soon = brakes | (count.shift(-CAR_WINDOW, fill_value=count.last()) > count)
    return Question(
        [f"{condition} & mode == 'auto' -> F[0,{CAR_WINDOW}] brake >= 0.2"],
        [~(expression & (column("mode") == "auto")) | soon],
    )


def ten_columns() -> Question:
    limits = {name: round(0.9 * low + 0.1 * high, 2) for name, (low, high, _) in REALS.items()}
    limits |= {"speed": 30.5, "rpm": 1000}
    del limits["brake"]
    return braking(
        " & ".join(f"{name} > {limit}" for name, limit in limits.items()),
        pl.all_horizontal(pl.col(name) > limit for name, limit in limits.items()),
    )


THRESHOLDS = [2.5 + 3 * i for i in range(20)]
QUESTIONS = {
    "braking": braking("speed > 30.5", pl.col("speed") > 30.5),
    "held": braking("speed > 30.5", pl.col("speed").forward_fill() > 30.5, hold=True),
    "ten": ten_columns(),
    "twenty": Question(
        [f"speed < {limit}" for limit in THRESHOLDS],
        [pl.col("speed") < limit for limit in THRESHOLDS],
    ),
}


def verdicts(question: str, path: str) -> pl.LazyFrame:
    scan = pl.scan_ndjson if path.endswith(".jsonl") else pl.scan_csv
    expressions = QUESTIONS[question].expressions
    return scan(path).select(expression.alias(str(i)) for i, expression in enumerate(expressions))


def main(tool: str, question: str, path: str, threads: str) -> None:
    start = time.perf_counter()
    if tool == "pywellen":
        waveform = pywellen.Waveform(path, multi_threaded=int(threads) > 1)
        answer = [
            len(waveform[f"top.{name}"].signal) > 0 for name in ("clk", "req", "ack", "count")
        ]
    else:
        engine = tool.removeprefix("polars-")
        answer = list(verdicts(question, path).select(pl.all().all()).collect(engine=engine).row(0))
    print(json.dumps({"seconds": time.perf_counter() - start, "answer": answer}))


if __name__ == "__main__":
    main(*sys.argv[1:])
