"""Counted depth."""

import math

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .style import (
    GREY,
    LABELS,
    LOGICS,
    RED,
    Style,
    backend_lines,
    grid,
    inputs_of,
    legend_below,
    line,
    log_axes,
    reference_slopes,
    style_of,
)
from .tables import Results, Row, distinct, series, where


def polylog_fit(axes: Axes, fits: list[Row], rows: list[Row]) -> None:
    """The fit that the claim made, under the line of contraction."""
    own = [
        fit
        for fit in where(fits, sweep=rows[0]["sweep"], backend="contraction", model="polylog")
        if fit["logic"] in ("", rows[0]["logic"]) and fit["experiment"] == rows[0]["experiment"]
    ]
    if not own:
        return
    factor, degree = float(own[0]["factor"]), float(own[0]["exponent"])
    xs = sorted(float(x) for x in distinct(own, "x_value"))
    ys = [factor * math.log2(x) ** degree for x in xs]
    axes.plot(xs, ys, color=RED, alpha=0.25, linewidth=5, zorder=1, label="polylogarithmic fit")
    text = f"fit: {factor:.3g} (log₂ x)$^{{{degree:.2f}}}$"
    axes.text(0.98, 0.02, text, transform=axes.transAxes, ha="right", color=RED, fontsize=8)


def panel(axes: Axes, results: Results, rows: list[Row], x: str, heading: str) -> None:
    if not rows:
        axes.set_axis_off()
        return
    backend_lines(axes, rows, "leaves" if x == "both" else x, "depth")
    log_axes(axes, LABELS[x], "counted depth", f"{heading}\n{inputs_of(rows)}")
    polylog_fit(axes, results.table("fits"), rows)
    bottom, top = axes.get_ylim()
    axes.set_ylim(bottom / (top / bottom) ** 0.06, top)
    reference_slopes(axes, [1, 2] if x == "both" else [1])


def mark_winner(axes: Axes, results: Results, rows: list[Row]) -> None:
    if not rows:
        return
    for won in where(results.table("winners"), sweep=rows[0]["sweep"], logic=rows[0]["logic"]):
        overtakes = float(won["from"]) > min(float(row["length"]) for row in rows)
        verdict = (
            f"least: {won['winner']}, {'from ' + won['from'] if overtakes else 'at every size'}"
        )
        axes.set_xlabel(f"{axes.get_xlabel()}\n{verdict}")
        if overtakes:
            axes.axvline(float(won["from"]), ymin=0.09, color=GREY, linewidth=0.7, linestyle="-.")


def by_logic(results: Results) -> Figure:
    figure, panels = grid(1, 3, 10, 4.1)
    for axes, (logic, name) in zip(panels, LOGICS.items(), strict=True):
        rows = where(results.table("depth"), sweep="both", logic=logic)
        panel(axes, results, rows, "both", name)
        mark_winner(axes, results, rows)
    legend_below(figure, 8)
    return figure


def by_axis(results: Results) -> Figure:
    figure, panels = grid(2, 3, 10, 7)
    sizes = [("length", "leaves"), ("leaves", "length")]
    cases = [(x, other, logic) for x, other in sizes for logic in LOGICS]
    for axes, (x, other, logic) in zip(panels, cases, strict=True):
        rows = where(results.table("depth"), sweep=x, logic=logic)
        fixed = f"{other} = {rows[0][other]}" if rows else ""
        panel(axes, results, rows, x, f"{LOGICS[logic]}, {fixed}")
    legend_below(figure, 8)
    return figure


def by_shape(results: Results) -> Figure:
    figure, panels = grid(2, 3, 10, 7.4)
    sweeps = ["both", "left-comb", "zigzag", "steps", "balanced", "random"]
    for axes, sweep in zip(panels, sweeps, strict=True):
        rows = where(results.table("depth"), sweep=sweep, logic="past")
        panel(axes, results, rows, "both", LOGICS["past"])
        mark_winner(axes, results, rows)
    legend_below(figure, 8)
    return figure


def hard_inputs(results: Results) -> Figure | None:
    rows = results.table("depth")
    densities = where(rows, sweep="density")
    if not densities:
        return None
    figure, panels = grid(2, 3, 10, 7.2)
    panel(panels[0], results, where(rows, sweep="long-bounds"), "both", "Bounds up to n / 4")
    runs = where(rows, sweep="long-runs")
    panel(panels[1], results, runs, "length", f"Long runs, leaves = {runs[0]['leaves']}")
    lengthened = [row | {"run": str(1 / (1 - float(row["density"])))} for row in densities]
    backend_lines(panels[2], lengthened, "run", "depth")
    size = f"n = {densities[0]['length']}, leaves = {densities[0]['leaves']}"
    title = f"Runs, {size}\n{inputs_of(densities)}"
    log_axes(panels[2], "mean run of an atom, 1 / (1 − density)", "counted depth", title)
    reference_slopes(panels[2], [1])
    panel(panels[3], results, where(rows, sweep="xor-nest"), "both", "Nested xor: linear depth")
    panel(panels[4], results, where(rows, sweep="let-nest"), "both", "Nested let: linear depth")
    panels[5].set_axis_off()
    legend_below(figure, 8)
    return figure


def metric(results: Results) -> Figure:
    figure, panels = grid(2, 2, 7.5, 7)
    sweeps = {"both": "both", "long-bounds": "both", "length": "length", "leaves": "leaves"}
    for axes, (sweep, x) in zip(panels, sweeps.items(), strict=True):
        rows = where(results.table("mtl"), sweep=sweep)
        bound = "n / 4" if sweep == "long-bounds" else rows[0]["bound"]
        other = {"length": "leaves", "leaves": "length"}.get(x)
        fixed = f", {other} = {rows[0][other]}" if other else ""
        heading = f"Gaps to {rows[0]['max_gap']}, bounds to {bound}{fixed}"
        panel(axes, results, rows, x, heading)
    figure.suptitle("Bounds in time")
    legend_below(figure)
    return figure


def residuals(results: Results) -> Figure | None:
    fits = where(results.table("fits"), y="depth", backend="contraction", logic="past")
    if not fits:
        return None
    figure, panels = grid(1, 3, 10, 3.5)
    models = [
        ("polylog", "polylogarithm", style_of("contraction")),
        ("power", "power law", Style(GREY, "x", "--")),
    ]
    for axes, sweep in zip(panels, ["length", "leaves", "both"], strict=True):
        spreads = []
        for model, label, style in models:
            own = where(fits, sweep=sweep, model=model)
            line(axes, series(own, "x_value", "residual"), label, style)
            spreads += [f"rms of the {label}: {fit['rms_residual']}" for fit in own[:1]]
        axes.axhline(0, color="black", linewidth=0.5)
        axes.set_xscale("log", base=2)
        inputs = inputs_of(where(results.table("depth"), sweep=sweep, logic="past"))
        title = "\n".join([inputs, *spreads])
        axes.set(xlabel=LABELS[sweep], ylabel="ln(depth / fitted depth)", title=title)
    legend_below(figure)
    return figure
