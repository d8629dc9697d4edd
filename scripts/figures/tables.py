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


class Results:
    """The tables of one or more folders. Each row is given its folder as `machine`."""

    def __init__(self, folders: list[Path]) -> None:
        self._tables: dict[str, list[list[Row]]] = defaultdict(list)
        self._files: dict[str, Path] = {}
        names = [folder.resolve().name for folder in folders]
        for folder, name in zip(folders, names, strict=True):
            machine = name if names.count(name) == 1 else str(folder)
            found = {path: rows for path in sorted(folder.glob("*.csv")) if (rows := read(path))}
            if not found:
                raise ResultsError(f"{folder}: there are no results here")
            for path, rows in found.items():
                self._files.setdefault(path.stem, path)
                self._tables[path.stem].append([row | {"machine": machine} for row in rows])

    def names(self) -> list[str]:
        return list(self._files)

    def file(self, name: str) -> Path:
        return self._files[name]

    def table(self, name: str) -> list[Row]:
        """From the first folder that has it: counts are the same on every machine."""
        return self._tables[name][0] if name in self._files else []

    def overlaid(self, name: str) -> list[Row]:
        return [row for rows in self._tables.get(name, []) for row in rows]


def where(rows: Iterable[Row], **wanted: str) -> list[Row]:
    """The finished rows that have the given cells."""
    return [
        row
        for row in rows
        if row.get("status", "ok") == "ok" and all(row[key] == wanted[key] for key in wanted)
    ]


def having(rows: Iterable[Row], column: str) -> list[Row]:
    """The finished rows with a value there. Older files lack newer columns."""
    return [row for row in where(rows) if row.get(column)]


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
