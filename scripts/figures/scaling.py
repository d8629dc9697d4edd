"""Counted depth, work, rounds and sizes."""

from matplotlib.figure import Figure

from .style import BLUE, GREY, LABELS, backend_lines, grid, legend_below, line, log_axes, style_of
from .tables import Row, distinct, series, where

LOGICS = {"ltl": "LTL", "past": "LTL with past", "bounded": "LTL with past and bounds"}
SWEEPS = {"length": "length", "leaves": "leaves", "both": "leaves"}


def depth(rows: list[Row]) -> Figure:
    figure, panels = grid(1, 3, 9, 3.1)
    for axes, (logic, title) in zip(panels, LOGICS.items(), strict=True):
        backend_lines(axes, where(rows, sweep="both", logic=logic), "leaves", "depth")
        log_axes(axes, LABELS["both"], "counted depth", title)
        depths = [float(row["depth"]) for row in where(rows, sweep="both")]
        axes.set_ylim(min(depths) / 1.5, max(depths) * 1.5)
    legend_below(figure)
    return figure


def depth_by_axis(rows: list[Row]) -> Figure:
    figure, panels = grid(2, 3, 9, 5.6)
    cases = [
        (x, other, logic)
        for x, other in [("length", "leaves"), ("leaves", "length")]
        for logic in LOGICS
    ]
    for axes, (x, other, logic) in zip(panels, cases, strict=True):
        chosen = where(rows, sweep=x, logic=logic)
        backend_lines(axes, chosen, x, "depth")
        log_axes(axes, LABELS[x], "counted depth", f"{LOGICS[logic]}\n{other} = {chosen[0][other]}")
    legend_below(figure)
    return figure


def residuals(fits: list[Row]) -> Figure | None:
    fits = where(fits, y="depth", backend="contraction", logic="past")
    if not fits:
        return None
    figure, panels = grid(1, 3, 9, 2.9)
    for axes, sweep in zip(panels, SWEEPS, strict=True):
        for model, label, style, dashes in [
            ("polylog", "polylogarithm", style_of("contraction"), "-"),
            ("power", "power law", (GREY, "x"), "--"),
        ]:
            line(
                axes,
                series(where(fits, sweep=sweep, model=model), "x_value", "residual"),
                label,
                style,
                dashes,
            )
        axes.axhline(0, color="black", linewidth=0.5)
        axes.set_xscale("log", base=2)
        axes.set(xlabel=LABELS[sweep], ylabel="ln(depth / fitted depth)")
    legend_below(figure)
    return figure


def rounds(rows: list[Row]) -> Figure:
    rows = where(rows, backend="contraction")
    shapes = distinct(rows, "shape")
    figure, panels = grid(1, len(shapes), 9, 2.7)
    for axes, shape in zip(panels, shapes, strict=True):
        chosen = where(rows, shape=shape)
        line(
            axes,
            series(chosen, "leaves", "height"),
            "bottom-up (the tree's height)",
            style_of("prefix"),
            "--",
        )
        line(axes, series(chosen, "leaves", "rounds"), "contraction", style_of("contraction"))
        log_axes(axes, "leaves", "rounds" if axes is panels[0] else "", shape)
        axes.set_ylim(1, 2 * max(float(row["height"]) for row in rows))
    legend_below(figure)
    return figure


def work(rows: list[Row]) -> Figure:
    figure, panels = grid(1, 3, 9, 3.1)
    for axes, x in zip(panels, ["length", "leaves", "bound"], strict=True):
        chosen = where(rows, sweep=x, measure="count")
        backend_lines(axes, chosen, x, "work")
        fixed = ", ".join(f"{key} = {chosen[0][key]}" for key in ["length", "leaves"] if key != x)
        log_axes(axes, LABELS[x], "counted work", fixed)
    legend_below(figure)
    return figure


def bounds(rows: list[Row]) -> Figure:
    figure, (normal, pruned, unfolded) = grid(1, 3, 9, 3.3)
    sizes = where(rows, sweep="normal-form")
    line(normal, series(sizes, "leaves", "nodes"), "formula", (GREY, "x"), "--")
    line(normal, series(sizes, "leaves", "normal_nodes"), "its normal form", (BLUE, "."))
    log_axes(normal, "leaves", "nodes", "Normal form")

    counted = where(rows, sweep="bound")
    backend_lines(pruned, counted, "bound", "work")
    pruned.axvline(float(counted[0]["length"]), color=GREY, linestyle=":", label="b = n")
    log_axes(pruned, LABELS["bound"], "counted work", "Bounds beyond the trace")

    nested = where(rows, sweep="unfolding")
    line(unfolded, series(nested, "leaves", "nodes"), "formula", (GREY, "x"), "--")
    line(unfolded, series(nested, "leaves", "unfolded_nodes"), "unfolded", (BLUE, "*"), "-.")
    log_axes(unfolded, "leaves", "nodes", "Unfolding into core LTL")
    unfolded.set_xscale("linear")
    legend_below(figure, 5)
    return figure


def own_experiment(rows: list[Row]) -> Figure | None:
    """For a researcher's sweeps: depth or time against the first size that varies."""
    plots = []
    for sweep in distinct(rows, "sweep"):
        for measure, y in [("count", "depth"), ("time", "seconds")]:
            chosen = [row for row in where(rows, sweep=sweep, measure=measure) if row[y]]
            varying = [
                x for x in ["length", "leaves", "bound", "threads"] if len(distinct(chosen, x)) > 1
            ]
            if varying:
                plots.append((sweep, chosen, varying[0], y))
    if not plots:
        return None
    figure, panels = grid(len(plots), 1, 6, 3.3 * len(plots))
    for axes, (sweep, chosen, x, y) in zip(panels, plots, strict=True):
        backend_lines(axes, chosen, x, y)
        log_axes(axes, LABELS.get(x, x), y, sweep.replace("$", r"\$"))
    legend_below(figure, 3)
    return figure
