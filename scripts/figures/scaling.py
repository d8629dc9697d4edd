"""Counted work, rounds, sizes and memory."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .style import (
    BLUE,
    GREEN,
    GREY,
    LABELS,
    LOGICS,
    SKY,
    Style,
    backend_lines,
    grid,
    inputs_of,
    legend_below,
    line,
    log_axes,
    power_of_two,
    reference_slopes,
    style_of,
)
from .tables import Results, Row, distinct, having, series, where


def rounds(results: Results) -> Figure:
    rows = results.table("rounds")
    bottom_up = where(rows, sweep="bottom-up")
    figure, (axes,) = grid(1, 1, 6, 4)
    groups = [
        ("the three combs", ["left-comb", "right-comb", "zigzag"], Style(SKY, "o")),
        ("random trees", ["random"], Style(GREEN, "^")),
        ("balanced trees", ["balanced"], Style(BLUE, "s", ":", hollow=True)),
    ]
    for name, shapes, style in groups:
        if chosen := [row for row in bottom_up if row["shape"] in shapes]:
            line(axes, series(chosen, "leaves", "rounds"), f"bottom-up on {name}", style)
    contraction = series(where(rows, backend="contraction"), "leaves", "rounds")
    line(axes, contraction, "contraction on every shape", style_of("contraction"))
    log_axes(axes, "leaves", "rounds run", f"{inputs_of(rows)}, n = {rows[0]['length']}")
    reference_slopes(axes, [1])
    legend_below(figure, 2)
    return figure


def work(results: Results) -> Figure:
    figure, panels = grid(1, 3, 10, 3.9)
    for axes, x in zip(panels, ["length", "leaves", "bound"], strict=True):
        chosen = where(results.table("work"), sweep=x, measure="count")
        backend_lines(axes, chosen, x, "work")
        fixed = ", ".join(f"{key} = {chosen[0][key]}" for key in ["length", "leaves"] if key != x)
        log_axes(axes, LABELS[x], "counted work", f"{fixed}\n{inputs_of(chosen)}")
        reference_slopes(axes, [1])
    legend_below(figure)
    return figure


def work_by_bound(axes: Axes, rows: list[Row]) -> None:
    """Bounds far above n get evenly spaced places, so that those below it keep the room."""
    length = float(rows[0]["length"])
    sizes = sorted(float(bound) for bound in distinct(rows, "bound"))
    near = [bound for bound in sizes if bound <= 4 * length]
    far = {bound: near[-1] * 4 ** (i + 1) for i, bound in enumerate(sizes[len(near) :])}
    placed = [row | {"place": str(far.get(float(row["bound"]), row["bound"]))} for row in rows]
    backend_lines(axes, placed, "place", "work")
    axes.axvline(length, color=GREY, linestyle="-.", linewidth=0.7, label="b = n")
    title = f"Bounds, n = {rows[0]['length']}\n{inputs_of(rows)}"
    log_axes(axes, LABELS["bound"], "counted work", title)
    labels = [power_of_two(bound) for bound in near[::2]]
    labels += [f"… {power_of_two(bound)}" for bound in far]
    axes.set_xticks(near[::2] + list(far.values()), labels)


def bounds(results: Results) -> Figure:
    rows = results.table("bounds")
    figure, (normal, pruned, unfolded) = grid(1, 3, 10, 4)
    # Earlier files have only the normal form's size with sharing.
    size, form = ("tree_nodes", "tree") if having(rows, "tree_nodes") else ("normal_nodes", "graph")
    for sweep, label, style in [
        ("normal-form", "family random", Style("black", "x")),
        ("normal-form-xor", "family xor-nest", Style(GREY, "+", "--")),
    ]:
        if sizes := having(where(rows, sweep=sweep), size):
            ratios = [row | {"ratio": str(float(row[size]) / float(row["nodes"]))} for row in sizes]
            line(normal, series(ratios, "leaves", "ratio"), label, style)
    log_axes(normal, "leaves", "nodes per node of the formula", f"Normal form as a {form}\n")

    work_by_bound(pruned, where(rows, sweep="binding") + where(rows, sweep="bound"))

    nested = where(rows, sweep="unfolding")
    line(unfolded, series(nested, "leaves", "nodes"), "formula", Style(GREY, "."))
    line(unfolded, series(nested, "leaves", "unfolded_nodes"), "unfolded", Style(BLUE, "*"))
    title = f"Unfolding bounds up to {nested[0]['bound']}\n{inputs_of(nested).split(',')[0]}"
    log_axes(unfolded, "leaves", "nodes", title)
    unfolded.set_xscale("linear")
    unfolded.set_xticks([int(leaves) for leaves in distinct(nested, "leaves")])
    legend_below(figure, 6)
    return figure


def memory(results: Results) -> Figure:
    figure, panels = grid(1, 3, 10, 3.9)
    for axes, sweep in zip(panels, ["both", "length", "leaves"], strict=True):
        chosen = where(results.table("depth"), sweep=sweep, logic="past")
        sized = [row | {"mib": str(float(row["peak_bytes"]) / 2**20)} for row in chosen]
        backend_lines(axes, sized, "length" if sweep == "length" else "leaves", "mib")
        # These need next to nothing beyond the input, and coincide with prefix-words above them.
        for drawn in axes.get_lines():
            if width := {"scan": 5.5, "prefix": 3.3}.get(str(drawn.get_label())):
                drawn.set(linewidth=width, markersize=width)
        other = "leaves" if sweep == "length" else "length"
        fixed = "" if sweep == "both" else f", {other} = {chosen[0][other]}"
        title = f"{LOGICS['past']}{fixed}\n{inputs_of(chosen)}"
        log_axes(axes, LABELS[sweep], "peak MiB of the process", title)
        reference_slopes(axes, [1, 2] if sweep == "both" else [1])
    legend_below(figure)
    return figure
