"""Formulas and keywords, in the form that the library takes them."""

import difflib
import os
from collections.abc import Iterable, Mapping
from typing import Literal, TypedDict

from ._core import Error

Formulas = str | os.PathLike[str] | Iterable[str | os.PathLike[str]] | Mapping[str, str]


class Options(TypedDict, total=False):
    """The flags of `ltlpath check`, with underscores. None leaves the default."""

    at: Literal["first", "last", "all"]
    end: Literal["closed", "open"]
    syntax: Literal["default", "spot", "mltl"]
    group_by: str | None
    group: object
    missing: Literal["error", "hold", "wait", "false"]
    decimal: Literal["detect", "point", "comma"]
    clock: str | None
    time: str | None
    time_unit: str | None
    time_format: str | None
    sort: bool
    sample: str | float | None
    merge: bool
    backend: str
    threads: int | None
    count: bool
    audit: bool
    max_memory: str | int | None


def given(options: Mapping[str, object], refused: Iterable[str] = ()) -> dict[str, object]:
    known = Options.__annotations__.keys() - refused
    for name in options.keys() - known:
        near = difflib.get_close_matches(name, known, 1)
        raise TypeError(f"unexpected keyword {name!r}" + (f"; try {near[0]!r}" if near else ""))
    for name, value in options.items():
        if isinstance(value, Iterable) and not isinstance(value, str | bytes):
            raise TypeError(f"{name} takes one value, not a {type(value).__name__}")
    known_values = {name: value for name, value in options.items() if value is not None}
    if "group" in known_values:
        known_values["group"] = as_key(known_values["group"])
    return known_values


def as_key(value: object) -> object:
    """So that a value from a frame's own column is spelled as its trace is named."""
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return value.isoformat() if hasattr(value, "isoformat") else value


def listed(formulas: Formulas) -> list[tuple[str, bool, str | None]]:
    def item(formula: object, name: str | None = None) -> tuple[str, bool, str | None]:
        if isinstance(formula, os.PathLike):
            return os.fsdecode(formula), True, name
        if isinstance(formula, str):
            return str(formula), False, name
        raise Error(f"a formula is a text, or the path of a file of them, not {type(formula)}")

    if isinstance(formulas, Mapping):
        return [item(formula, str(name)) for name, formula in formulas.items()]
    if isinstance(formulas, str) or not isinstance(formulas, Iterable):
        return [item(formulas)]
    return [item(formula) for formula in formulas]
