"""A researcher's own sweeps, whose parameters are not known beforehand."""

import math
from collections.abc import Iterator

from matplotlib.figure import Figure

from .style import (
    LABELS,
    backend_lines,
    backends_in,
    grid,
    inputs_of,
    legend_below,
    line,
    literal,
    log_axes,
    on_machine,
    style_of,
)
from .tables import Results, Row, distinct, having, median, series, where

SIZES = ["length", "leaves", "bound", "threads", "trace_length", "chunk"]
INPUTS = ["formula", "family", "shape", "logic", "atoms", "density", "pins", "max_gap"]


def unmixed(title: str, rows: list[Row], x: str) -> Iterator[tuple[str, list[Row]]]:
    """A panel for each value of what else varies at one x, since only seeds may share a line."""
    for column in [*INPUTS, *SIZES]:
        if len({(row[x], row.get(column)) for row in rows}) == len(distinct(rows, x)):
            continue
        for value in dict.fromkeys(row.get(column) for row in rows):
            own = [row for row in rows if row.get(column) == value]
            yield from unmixed(f"{title}, {column} {value}"[:80], own, x)
        return
    yield title, rows


def own_experiment(results: Results, name: str) -> Figure | None:
    """Depth or time against the first size that varies. Times are overlaid by machine."""
    plots = []
    for sweep in distinct(results.overlaid(name), "sweep"):
        for rows, y in [(results.table(name), "depth"), (results.overlaid(name), "seconds")]:
            chosen = having(where(rows, sweep=sweep), y)
            if varying := [x for x in SIZES if len({row.get(x) for row in chosen}) > 1]:
                plots += [(*part, varying[0], y) for part in unmixed(sweep, chosen, varying[0])]
    if not plots:
        return None
    columns = 1 if len(plots) <= 3 else math.ceil(math.sqrt(len(plots)))
    tiers = math.ceil(len(plots) / columns)
    figure, panels = grid(tiers, columns, 6 * columns, 0.6 + 3.3 * tiers)
    for unused in panels[len(plots) :]:
        unused.remove()
    for axes, (sweep, chosen, x, y) in zip(panels, plots, strict=False):
        machines = distinct(chosen, "machine")
        if len(machines) == 1:
            backend_lines(axes, chosen, x, y)
        else:
            for index, machine in enumerate(machines):
                own = where(chosen, machine=machine)
                for backend in backends_in(own):
                    data = series(where(own, backend=backend), x, y)
                    label = f"{backend}, {literal(machine)}"
                    line(axes, data, label, on_machine(style_of(backend), index))
        log_axes(axes, LABELS.get(x, x), y, f"{literal(sweep)}\n{inputs_of(chosen)}")
    legend_below(figure, 3)
    return figure


def own_medians(rows: list[Row]) -> tuple[list[Row], list[str]]:
    """A row for each cell but for its seed and repetition, and the columns that tell anything."""
    unused = dict.fromkeys(["family", "shape", "logic", "leaves", "bound"], "")
    finished = [row | unused if row.get("formula") else row for row in where(rows)]
    varying = [key for key in [*INPUTS, *SIZES] if len({row.get(key) for row in finished}) > 1]
    keys = ["sweep", *varying, "backend"]
    measures = [key for key in ["work", "depth", "rounds", "seconds"] if having(finished, key)]
    cells: dict[tuple[str, ...], list[Row]] = {}
    for row in finished:
        cells.setdefault(tuple(row.get(key, "") for key in keys), []).append(row)

    def shown(own: list[Row], measure: str) -> str:
        known = having(own, measure)
        digits = 3 if measure == "seconds" else 15
        return f"{median(known, measure):.{digits}g}" if known else ""

    table = [
        dict(zip(keys, cell, strict=True)) | {measure: shown(own, measure) for measure in measures}
        for cell, own in cells.items()
    ]
    return table if measures else [], keys + measures
