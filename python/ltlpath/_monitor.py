from __future__ import annotations

import threading
from typing import TYPE_CHECKING, NamedTuple

from . import _data
from ._core import native, warn
from ._options import Formulas, Options, given, listed
from ._results import Table, table_of

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Violation(NamedTuple):
    """A position that is decided false, and has no neighbour that was known to be."""

    position: int
    formula: str
    trace: str | None


class Monitor:
    """Checks rows as they come, and keeps only those that it still needs.

    It watches f at every position if a formula is `G f`, and otherwise the positions that `at`
    selects. The arguments are a Checker's, without backend, count, audit, sort, sample, merge and
    group.
    """

    def __init__(self, formulas: Formulas, **options: Unpack[Options]) -> None:
        keywords = given(options, refused=["backend", "count", "audit", "merge", "group"])
        self._engine = native.LiveEngine(listed(formulas), keywords)
        self._labels = self._engine.labels()
        self._ends_open = str(keywords.get("end")).lower() == "open"
        self._is_closed = False
        self._lock = threading.Lock()
        warn(self._engine.hints(), 1)

    def feed(self, batch: object) -> list[Violation]:
        """Takes the next rows, as a dict of columns or a frame, and gives the new violations.

        While very many rows are undecided, it puts evaluations off, so that the time stays linear.
        """
        with self._lock:
            return self._named(self._engine.feed(_data.table(batch)))

    def flush(self) -> list[Violation]:
        """Evaluates what was put off. After an Error, it gives what the rows before that decide."""
        with self._lock:
            return self._named(self._engine.flush())

    def close(self) -> list[Violation]:
        """Ends the input, and gives the violations that the end decides."""
        with self._lock:
            violations, hints = self._engine.close()
            self._is_closed = True
        warn(hints, 1)
        return self._named(violations)

    @property
    def table(self) -> Table:
        """The verdicts so far: with an open end, and after close() as check_many gives them."""
        with self._lock:
            keys, verdicts, vacuous = self._engine.table()
        is_open = self._ends_open or not self._is_closed
        return table_of(keys or ["0"][: len(verdicts)], self._labels, verdicts, vacuous, is_open)

    def _named(self, violations: native._Violations) -> list[Violation]:
        return [Violation(at, self._labels[index], trace) for at, index, trace in violations]

    def __repr__(self) -> str:
        return f"<Monitor, {'closed' if self._is_closed else 'open'}, with a {repr(self.table)[1:]}"
