"""What a check gives."""

from __future__ import annotations

import json
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import numpy.typing as npt

from ._core import Error, native

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Truths = npt.NDArray[np.bool_]
HOLDS = (False, True, None)
WORDS = {False: "violated", True: "holds", None: "undecided"}


def shortened(text: str) -> str:
    return text if len(text) <= 80 else text[:77] + "..."


class Stretch(NamedTuple):
    """The positions from `first` to `last`, both included."""

    first: int
    last: int


class Text(str):
    """A notebook shows it with its line breaks."""

    def __repr__(self) -> str:
        return str(self)


class Result:
    """One formula on one trace. As a condition, it is true if the formula holds.

    formula: its name, or else its text.
    holds: True or False, or None if an open end leaves it undecided.
    first_false: the first position where it is false, or None.
    length: the number of positions.
    vacuous: whether `G (a -> b)`, or `a -> b` at all positions, holds and a never does.
    work, depth, rounds: with count=True, what the backend has counted; otherwise None.
    """

    def __init__(
        self, run: native.Run, index: int, formula: str, outcome: native._Outcome, is_open: bool
    ) -> None:
        self._run: native.Run | None = run
        self._index, self._is_open = index, is_open
        self.formula = formula
        verdict, self.length, self.first_false, self.vacuous, counts = outcome
        self.holds: bool | None = HOLDS[verdict]
        self.work: int | None = counts[0] if counts else None
        self.depth: int | None = counts[1] if counts else None
        self.rounds: int | None = counts[2] if counts else None

    @cached_property
    def verdicts(self) -> Truths:
        """The verdict at every position. With an open end, it is masked where undecided."""
        holds, may_hold = self._live().verdicts(self._index)
        if not self._is_open:
            return holds.view(np.bool_)
        undecided = np.zeros(len(holds), np.bool_) if may_hold is None else may_hold != holds
        return np.ma.MaskedArray(holds.view(np.bool_), undecided)

    @cached_property
    def violations(self) -> list[Stretch]:
        """Every stretch where the formula fails, or where f does if the formula is `G f`."""
        return list(map(Stretch._make, self._live().violations(self._index)))

    def explain(self) -> str:
        """Why, down to the row and the values that decided it. This reads the data again."""
        return Text(self._live().explain(self._index))

    def plot(self) -> Figure:
        """The signals, their thresholds, the subformulas' verdicts and the violations.

        This reads the data again, and needs matplotlib. Keep the figure with its savefig().
        """
        try:
            from ._drawing import draw
        except ModuleNotFoundError as error:
            raise ImportError("plot() needs matplotlib: pip install matplotlib") from error
        return draw(json.loads(self._live().picture(self._index)))

    def _live(self) -> native.Run:
        if self._run is None:
            raise Error("a pickled result has left its data behind; check it again")
        return self._run

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"verdicts": self.verdicts, "violations": self.violations, "_run": None}

    def __bool__(self) -> bool:
        return self.holds is True

    def __repr__(self) -> str:
        facts = [f"{WORDS[self.holds]}{' vacuously' if self.vacuous else ''}"]
        facts.append(f"{self.length} positions")
        if self.first_false is not None:
            facts.append(f"first false at {self.first_false}")
        if self.work is not None:
            facts.append(f"work {self.work}, depth {self.depth}")
        return f"<Result {shortened(self.formula)!r}: {', '.join(facts)}>"


@dataclass(frozen=True, eq=False, repr=False)
class Table:
    """Many formulas on many traces. The arrays have a row per trace and a column per formula.

    traces: their names, in order of first appearance.
    formulas: their names, or else their texts.
    holds: with an open end, it is masked where undecided.
    vacuous: as for a Result.
    """

    traces: list[str]
    formulas: list[str]
    holds: Truths
    vacuous: Truths

    def __bool__(self) -> bool:
        """Whether every formula holds on every trace."""
        return bool(np.asarray(self.holds).all())

    def __repr__(self) -> str:
        shown = 10
        lines = [f"<Table of {len(self.traces)} traces"]
        for index, formula in enumerate(self.formulas[:shown]):
            holds = self.holds[:, index]
            counts = {
                "vacuous": np.count_nonzero(self.vacuous[:, index]),
                "undecided": np.count_nonzero(np.ma.getmaskarray(holds)),
            }
            more = "".join(f", {count} {word}" for word, count in counts.items() if count)
            lines.append(
                f"  holds on {np.count_nonzero(np.asarray(holds))}{more}: {shortened(formula)}"
            )
        if len(self.formulas) > shown:
            lines.append(f"  and {len(self.formulas) - shown} more formulas")
        return "\n".join(lines) + ">"


def table_of(
    traces: list[str],
    formulas: list[str],
    verdicts: npt.NDArray[np.uint8],
    vacuous: npt.NDArray[np.uint8],
    is_open: bool,
) -> Table:
    """The library's arrays are flat, by formula and then by trace."""
    shape = len(formulas), len(traces)
    codes = verdicts.reshape(shape).T
    holds = np.ma.MaskedArray(codes == 1, codes == 2) if is_open else codes.view(np.bool_)
    return Table(traces, list(formulas), holds, vacuous.reshape(shape).T.view(np.bool_))
