"""Reading result files."""

import csv
import statistics
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

Row = dict[str, str]
VERSION = "1"


class ResultsError(Exception):
    pass


def read(path: Path) -> list[Row]:
    with path.open(newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    for line, row in enumerate(rows, start=2):
        if row.get("format_version") != VERSION:
            raise ResultsError(f"{path}: line {line}: this release reads format version {VERSION}")
        if None in row or None in row.values():
            raise ResultsError(f"{path}: line {line}: the row does not fit the header")
    return rows


def where(rows: Iterable[Row], **wanted: str) -> list[Row]:
    """The finished rows that have the given cells."""
    return [
        row
        for row in rows
        if row.get("status", "ok") == "ok" and all(row[key] == wanted[key] for key in wanted)
    ]


def distinct(rows: Iterable[Row], column: str) -> list[str]:
    return list(dict.fromkeys(row[column] for row in rows))


def median(rows: Iterable[Row], column: str) -> float:
    return statistics.median(float(row[column]) for row in rows)


@dataclass
class Series:
    """For each x, the median and the range over seeds and repetitions."""

    x: list[float]
    middle: list[float]
    low: list[float]
    high: list[float]


def series(rows: Iterable[Row], x: str, y: str) -> Series:
    groups: dict[float, list[float]] = defaultdict(list)
    for row in rows:
        groups[float(row[x])].append(float(row[y]))
    xs = sorted(groups)
    return Series(
        xs,
        [statistics.median(groups[key]) for key in xs],
        [min(groups[key]) for key in xs],
        [max(groups[key]) for key in xs],
    )
