"""The generators and the results of the research suite."""

import contextlib
import csv
import os
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

from ._core import Error, native

Columns = dict[str, npt.NDArray[Any]]
TEXT_COLUMNS = {"commit", "sweep", "claim", "goal"}


def backends() -> list[str]:
    """The names that the keyword `backend` takes."""
    return native.backends()


def require_whole(**numbers: int) -> None:
    for name, number in numbers.items():
        if not isinstance(number, int | np.integer) or not 0 <= number < 2**64:
            raise Error(f"{name}: {number!r} is not a whole number from 0 to 2^64-1")


def generate_formula(
    *,
    family: str = "random",
    shape: str = "random",
    logic: str = "ltl",
    leaves: int = 8,
    atoms: int = 4,
    bound: int = 8,
    seed: int = 1,
) -> str:
    """A formula over p0, p1, ..., the same as `ltlpath gen formula` prints."""
    require_whole(leaves=leaves, atoms=atoms, bound=bound, seed=seed)
    return native.generate_formula(family, shape, logic, leaves, atoms, bound, seed).rstrip("\n")


def generate_trace(
    length: int = 100,
    *,
    atoms: int = 4,
    density: float = 0.5,
    seed: int = 1,
    pins: int = 0,
    max_gap: int | None = None,
) -> Columns:
    """The columns p0, p1, ..., and with `max_gap` also time, as `ltlpath gen trace` writes them."""
    require_whole(length=length, atoms=atoms, seed=seed, pins=pins, max_gap=max_gap or 0)
    gap = -1 if max_gap is None else max_gap
    columns = native.generate_trace(length, atoms, density, seed, pins, gap)
    return {
        name: raw.view(np.int64 if name == "time" else np.bool_) for name, raw in columns.items()
    }


def typed(name: str, cells: tuple[str, ...]) -> npt.NDArray[Any]:
    if name not in TEXT_COLUMNS:
        with contextlib.suppress(ValueError, OverflowError):
            return np.array([int(cell) for cell in cells], np.int64)
        with contextlib.suppress(ValueError):
            return np.array([float(cell or "nan") for cell in cells])
    return np.array([cell.removeprefix("'") for cell in cells], object)


def read_table(path: Path) -> Columns:
    try:
        with path.open(newline="", encoding="utf-8-sig") as file:
            header, *rows = list(csv.reader(file)) or [[]]
    except (OSError, UnicodeError, csv.Error) as error:
        raise Error(f"{path}: cannot read: {error}") from error
    for line, row in enumerate(rows, start=2):
        if len(row) != len(header):
            raise Error(f"{path}: line {line}: the row does not fit the header")
        if (header[0], row[0]) != ("format_version", "1"):
            raise Error(f"{path}: line {line}: this release reads results of format version 1")
    return {
        name: typed(name, cells)
        for name, cells in zip(header, zip(*rows, strict=True), strict=False)
    }


def read_results(folder: str | os.PathLike[str]) -> dict[str, Columns]:
    """The tables that `ltlpath experiment` has written, by name.

    Each is a dict of arrays, which pandas.DataFrame and polars.DataFrame take.
    An empty cell among numbers is NaN.
    """
    tables = {path.stem: read_table(path) for path in sorted(Path(folder).glob("*.csv"))}
    if not tables:
        raise Error(f"{os.fspath(folder)}: there are no results here")
    return tables
