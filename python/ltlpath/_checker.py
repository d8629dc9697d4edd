from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from . import _data
from ._core import Error, native, warn
from ._options import Formulas, Options, given, listed
from ._results import Result, Table, shortened, table_of

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Checker:
    """Formulas that are prepared once for many traces. It pickles, and threads can share it.

    formulas: a text, a list of them, a dict from names to them, or the Path of a file of them.
    The keywords are the flags of `ltlpath check`, with underscores:

    at: where a formula must hold: "first", "last" or "all".
    end: "open" if more rows may follow, which can leave verdicts undecided.
    time, time_unit, time_format: the column of stamps, for bounds in time.
    sort, sample, merge: other orders and grids of the rows.
    group_by: the column whose values name the traces.
    group: the name of the only one of them to check.
    missing: what a missing value means: "error", "hold", "wait" or "false".
    syntax, decimal, clock: for other tools' formulas, CSV files and waveforms.
    backend, threads, max_memory: how to evaluate.
    count, audit: count work and depth; verify the paper's invariants.
    """

    def __init__(self, formulas: Formulas, **options: Unpack[Options]) -> None:
        self._prepare(formulas, options)
        warn(self._engine.hints(), 1)

    def _prepare(self, formulas: Formulas, options: Mapping[str, object]) -> Checker:
        self.__setstate__((listed(formulas), given(options), isinstance(formulas, str)))
        return self

    def __getstate__(self) -> tuple[native._Formulas, dict[str, object], bool]:
        return self._formulas, self._options, self._is_lone

    def __setstate__(self, state: tuple[native._Formulas, dict[str, object], bool]) -> None:
        self._formulas, self._options, is_lone = state
        self._engine = native.prepare(self._formulas, self._options)
        self._labels = self._engine.labels()
        self._is_lone = is_lone and len(self._labels) == 1
        self._is_open = str(self._options.get("end")).lower() == "open"
        self._merges = bool(self._options.get("merge"))

    def check(self, data: object) -> Any:
        """A Result for one trace, or a list of them unless the formulas were given as one text.

        data: a path, a dict of lists or arrays, a pandas or Polars frame, or any Arrow stream.
        """
        return self._check(data)

    def check_many(self, data: object) -> Table:
        """A Table for many traces, in one pass.

        They are the groups of `group_by`, those of an XES log, the rows of two-dimensional arrays,
        or those of each item of a list of data.
        """
        return self._check_many(data)

    def _check(self, data: object) -> Result | list[Result]:
        run, outcomes, hints = self._engine.check(_data.source(data, self._merges))
        if hints:
            warn(hints, 2)
        if self._is_lone:
            return Result(run, 0, self._labels[0], outcomes[0], self._is_open)
        return [
            Result(run, index, self._labels[index], outcome, self._is_open)
            for index, outcome in enumerate(outcomes)
        ]

    def _check_many(self, data: Any) -> Table:
        is_several = _data.is_several(data) and not self._merges
        names, verdicts, vacuous, absences = [], [], [], []
        for index, item in enumerate(data if is_several else [data]):
            try:
                keys, *codes, hints = self._engine.check_many(_data.source(item, self._merges))
            except native.AbsentGroupError as absence:
                absences.append(absence)
                continue
            warn(hints, 2)
            name = os.fsdecode(item) if isinstance(item, _data.PATHS) else str(index)
            names += ([f"{name}#{key}" for key in keys] if is_several else keys) or [name]
            verdicts.append(codes[0].reshape(len(self._labels), -1))
            vacuous.append(codes[1].reshape(len(self._labels), -1))
        if not names:
            raise absences[0] if absences else Error("the list of traces is empty")
        whole = [np.hstack(parts) if is_several else parts[0] for parts in (verdicts, vacuous)]
        return table_of(names, self._labels, whole[0], whole[1], self._is_open)

    def __repr__(self) -> str:
        labels = self._labels
        formulas = repr(shortened(labels[0])) if len(labels) == 1 else f"{len(labels)} formulas"
        options = "".join(f", {name}={value!r}" for name, value in self._options.items())
        return f"<Checker {formulas}{options}>"


def prepared(formulas: Formulas, options: Mapping[str, object]) -> Checker:
    checker = Checker.__new__(Checker)._prepare(formulas, options)
    warn(checker._engine.hints(), 2)
    return checker


@overload
def check(formulas: str, data: object, **options: Unpack[Options]) -> Result: ...  # type: ignore[overload-overlap]
@overload
def check(
    formulas: os.PathLike[str] | Iterable[str], data: object, **options: Unpack[Options]
) -> list[Result]: ...
def check(formulas: Formulas, data: object, **options: Unpack[Options]) -> Result | list[Result]:
    """Checks one trace. Several formulas give a list of results. See Checker for the keywords.

    data: a path, a dict of lists or arrays, a pandas or Polars frame, or any Arrow stream.
    """
    return prepared(formulas, options)._check(data)


def check_many(formulas: Formulas, data: object, **options: Unpack[Options]) -> Table:
    """Checks many traces in one pass. See Checker for the keywords.

    They are the groups of `group_by`, those of an XES log, the rows of two-dimensional arrays, or
    those of each item of a list of data.
    """
    return prepared(formulas, options)._check_many(data)
