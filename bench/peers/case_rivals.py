"""The case log's hundred formulas, for ltlpath, for NumPy and for Polars.

As a program it runs one rival once, and prints its seconds, without Python's start and imports, and
on how many cases each formula holds.
"""

import itertools
import json
import random
import sys
import time

import numpy as np
import polars as pl

ACTIVITIES = ["register", "triage", "lab", "scan", "consult", "admit"]
ACTIVITIES += ["medicate", "operate", "transfer", "bill", "release", "return"]
PAIRS = random.Random(1).sample(list(itertools.permutations(range(len(ACTIVITIES)), 2)), 20)
# Response, precedence, chain response, alternate response and exclusion
TEMPLATES = ["G ({a} -> F {b})", "!{b} W {a}", "G ({a} -> X {b})", "G ({a} -> X (!{a} U {b}))"]
TEMPLATES.append("!(F {a} & F {b})")
FORMULAS = [
    template.format(a=f"(activity == '{ACTIVITIES[a]}')", b=f"(activity == '{ACTIVITIES[b]}')")
    for a, b in PAIRS
    for template in TEMPLATES
]


def read(path: str) -> pl.DataFrame:
    """Both rivals rely on the rows of a case being together, which ltlpath does not."""
    frame = pl.read_csv(path, schema={"case": pl.Int32, "activity": pl.Enum(ACTIVITIES)})
    return frame.select(pl.col("case").rle_id(), pl.col("activity").to_physical())


def with_numpy(path: str) -> list[int]:
    """A word per case and activity has a bit for each event."""
    frame = read(path)
    case, activity = (frame[name].to_numpy().astype(np.int64) for name in ["case", "activity"])
    starts = np.flatnonzero(np.diff(case, prepend=-1))
    bits = np.int64(1) << (np.arange(len(case)) - starts[case])
    sums = np.bincount(activity * len(starts) + case, bits, len(ACTIVITIES) * len(starts))
    words = sums.astype(np.int64).reshape(len(ACTIVITIES), -1)
    totals = []
    for first, second in PAIRS:
        a, b = words[first], words[second]
        answered = a <= b
        next_of_either = ((a << 1) + ~(a | b)) & (a | b)
        verdicts = [answered, b & ((a & -a) - 1) == 0, (a << 1) & ~b == 0]
        verdicts += [answered & (next_of_either & a == 0), (a == 0) | (b == 0)]
        totals += [int(np.count_nonzero(holds)) for holds in verdicts]
    return totals


def with_polars(path: str) -> list[int]:
    case, activity = pl.col("case"), pl.col("activity")
    following = pl.when(case.shift(-1) == case).then(activity.shift(-1))
    frame = read(path).with_row_index("row").with_columns(following=following)
    cases = int(frame["case"][-1]) + 1
    parts = frame.partition_by("activity", as_dict=True)
    ends = {}
    for (code,), part in parts.items():
        rows = [
            pl.Series(values=[None], dtype=pl.UInt32).new_from_index(0, cases) for _ in range(2)
        ]
        for column, step in zip(rows, [1, -1], strict=True):
            edge = part.filter(case.ne_missing(case.shift(step)))
            column.scatter(edge["case"], edge["row"])
        ends[code] = rows
    totals = []
    for a, b in PAIRS:
        (first_a, last_a), (first_b, last_b) = ends[a], ends[b]
        either = frame.lazy().filter((activity == a) | (activity == b))
        failing = [
            (last_a.is_not_null() & (last_b > last_a).ne_missing(True)).sum(),
            (first_b.is_not_null() & (first_a < first_b).ne_missing(True)).sum(),
            parts[a,].filter(pl.col("following").ne_missing(b))["case"].set_sorted().n_unique(),
            either.filter((activity == a) & following.ne_missing(b))
            .select(case.set_sorted().n_unique())
            .collect()
            .item(),
            (first_a.is_not_null() & first_b.is_not_null()).sum(),
        ]
        totals += [cases - int(count) for count in failing]
    return totals


if __name__ == "__main__":
    start = time.perf_counter()
    answer = {"numpy": with_numpy, "polars": with_polars}[sys.argv[1]](sys.argv[2])
    print(json.dumps({"seconds": time.perf_counter() - start, "answer": answer}))
