"""Goals with their measurements, which all benchmarks keep in one file."""

import csv
import random
import statistics
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from common import read_provenance, write_table

Row = dict[str, object]


def goal(name: str, case: str, relation: str, limit: float, values: list[float]) -> Row:
    middle = statistics.median(values)
    figures = {"measured": middle, "low": min(values), "high": max(values)}
    row: Row = {"target": name, "case": case, "goal": f"{relation} {limit:.4g}"}
    row |= {key: f"{x:.3g}" if x < 1000 else f"{x:.0f}" for key, x in figures.items()}
    row["met"] = "yes" if (middle >= limit if relation == ">=" else middle <= limit) else "no"
    print(*row.values(), sep="\t", flush=True)
    return row


def ratios(above: list[float], below: list[float]) -> list[float]:
    return [a / b for a, b in zip(above, below, strict=True)]


def mean_ratios(pairs: Iterable[tuple[list[float], list[float]]]) -> list[float]:
    """By repetition, the geometric mean over the cases."""
    each = [ratios(above, below) for above, below in pairs]
    return [statistics.geometric_mean(values) for values in zip(*each, strict=True)]


def side_by_side(jobs: Mapping[str, Callable[[], float]], rounds: int) -> dict[str, list[float]]:
    """In a fixed order, a job would always inherit the same neighbour's caches."""
    order = random.Random(1)
    samples: dict[str, list[float]] = {name: [] for name in jobs}
    for _ in range(rounds):
        for name in order.sample(list(jobs), len(jobs)):
            samples[name].append(jobs[name]())
    return samples


def renew_goals(folder: Path, rows: list[Row], ltlpath: Path) -> None:
    """The stored rows of other targets stay, with their own provenance."""
    path = folder / "targets.csv"
    folder.mkdir(parents=True, exist_ok=True)
    stored = list(csv.DictReader(path.read_text().splitlines())) if path.exists() else []
    measured = {row["target"] for row in rows}
    provenance = read_provenance(ltlpath)
    kept: list[Row] = [dict(row) for row in stored if row["target"] not in measured]
    write_table(path, kept + [row | provenance for row in rows])
