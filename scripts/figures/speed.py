"""Measured and projected times. Folders from several machines are overlaid."""

from dataclasses import replace

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from .style import (
    GREY,
    backends_in,
    grid,
    inputs_of,
    legend_below,
    line,
    literal,
    log_axes,
    on_machine,
    points,
    style_of,
)
from .tables import Results, Row, Series, distinct, having, median, series, where


def largest_square(rows: list[Row]) -> dict[str, list[Row]]:
    """By machine: its rows at the largest n = leaves that all have, or else at its own largest."""
    squares = [row for row in where(rows) if row["length"] == row["leaves"]]
    machines = {name: where(squares, machine=name) for name in distinct(squares, "machine")}
    if not machines:
        return {}
    common = set.intersection(*(set(distinct(own, "length")) for own in machines.values()))
    return {
        name: where(own, length=max(common or distinct(own, "length"), key=int))
        for name, own in machines.items()
    }


def name_machines(axes: Axes, machines: dict[str, list[Row]]) -> None:
    for index, (name, rows) in enumerate(machines.items()):
        label = literal(f"{name}: {rows[0]['cpu']}, n = leaves = {rows[0]['length']}")
        axes.plot([], [], on_machine(style_of(""), index).dashes, color=GREY, label=label)


def speedup(results: Results) -> Figure | None:
    machines = largest_square(where(results.overlaid("speedup"), measure="time"))
    if not machines:
        return None
    figure, panels = grid(1, 2, 10, 4.4 + 0.2 * len(machines))
    timed = [row for rows in machines.values() for row in rows]
    threads = sorted(int(count) for count in distinct(timed, "threads"))
    backends = backends_in(timed)
    for axes, baseline in zip(panels, ["itself", "scan"], strict=True):
        for index, rows in enumerate(machines.values()):
            for lane, backend in enumerate(backends):
                base = backend if baseline == "itself" else baseline
                ratios = [
                    row | {"speedup": str(median(alone, "seconds") / float(row["seconds"]))}
                    for row in where(rows, backend=backend)
                    if (alone := where(rows, backend=base, threads="1", seed=row["seed"]))
                ]
                data = series(ratios, "threads", "speedup")
                # Several backends gain nothing, so each stands a little to the side.
                aside = threads[-1] ** (0.025 * (lane - (len(backends) - 1) / 2))
                xs = [x * aside for x in data.x]
                style = on_machine(style_of(backend), index)
                axes.vlines(xs, data.low, data.high, color=style.colour, linewidth=0.8)
                points(axes, xs, data.middle, "" if index else backend, style)
        log_axes(axes, "threads", f"speedup over {baseline} on one thread")
        axes.set_xticks(threads, [str(count) for count in threads])
    panels[0].plot(threads, threads, color=GREY, alpha=0.3, linewidth=5, zorder=1, label="ideal")
    if threads[-1] <= 4:
        panels[0].set_yscale("linear")
    name_machines(panels[1], machines)
    figure.suptitle(f"Measured on a {inputs_of(timed)}")
    legend_below(figure, 4)
    return figure


def projected_times(axes: Axes, rows: list[Row], index: int) -> None:
    for backend in backends_in(rows):
        own = where(rows, backend=backend)
        style = on_machine(style_of(backend), index)
        ends = [series(own, "processors", key).middle for key in ["seconds_low", "seconds_high"]]
        data = series(own, "processors", "seconds")
        label = backend if own[-1]["basis"] == "projected" else f"{backend} (best measured)"
        bare = replace(style, marker="")
        line(axes, Series(data.x, data.middle, ends[0], ends[1]), "", bare)
        measured = series(having(own, "measured_seconds"), "processors", "measured_seconds")
        points(axes, measured.x, measured.middle, label, replace(style, dashes="none"))


def mark_crossovers(axes: Axes, rows: list[Row], crossovers: list[Row]) -> None:
    ours = where(rows, backend="contraction")
    marked = 0
    for crossover in crossovers:
        there = where(ours, processors=crossover["processors"])
        if not there or crossover["processors"] == "1":
            continue
        at = float(crossover["processors"]), float(there[0]["seconds"])
        axes.plot(*at, "*", color=style_of(crossover["rival"]).colour, markersize=11, zorder=4)
        text = f"passes {crossover['rival']} at {crossover['processors']}"
        if crossover.get("processors_low") != crossover.get("processors_high"):
            text += f" ({crossover['processors_low']} to {crossover['processors_high']})"
        # In turn above and below, clear of the rivals' flat lines.
        offset = (70, -2 - 6 * marked) if marked % 2 else (50, 22 + 6 * marked)
        marked += 1
        leader = {"arrowstyle": "-", "color": GREY, "linewidth": 0.6, "relpos": (0, 0.5)}
        axes.annotate(text, at, offset, textcoords="offset points", fontsize=7.5, arrowprops=leader)


def projection_errors(axes: Axes, rows: list[Row]) -> None:
    backends = backends_in(rows)
    lanes = list(dict.fromkeys((row["machine"], row["processors"]) for row in rows))
    for lane, (machine, processors) in enumerate(lanes):
        for y, backend in enumerate(backends):
            own = where(rows, machine=machine, processors=processors, backend=backend)
            errors = [100 * float(row["error"]) for row in own]
            height = y + 0.8 * ((lane + 0.5) / len(lanes) - 0.5)
            style = replace(style_of(backend), dashes="none", hollow=True)
            points(axes, errors, [height] * len(errors), "", style)
    axes.axvline(0, color="black", linewidth=0.5)
    axes.set_yticks(range(len(backends)), backends)
    axes.invert_yaxis()
    threads = ", ".join(distinct(rows, "processors"))
    title = f"Its error on {threads} threads\na point for each size"
    axes.set(xlabel="projected over measured time, in %", title=title)


def projection(results: Results) -> Figure | None:
    # Files without a range have a projection too, in which it is one value.
    rows = [
        {"seconds_low": row["seconds"], "seconds_high": row["seconds"]} | row
        for row in results.overlaid("projection")
    ]
    machines = largest_square(rows)
    if not machines:
        return None
    figure = Figure(figsize=(10, 5.2 + 0.2 * len(machines)), layout="constrained")
    layout = figure.add_gridspec(1, 2, width_ratios=[2.2, 1])
    times = figure.add_subplot(layout[0])
    for index, own in enumerate(machines.values()):
        projected_times(times, own, index)
    name, first = next(iter(machines.items()))
    size = first[0]["length"]
    crossovers = where(results.overlaid("crossover"), machine=name, length=size, leaves=size)
    mark_crossovers(times, first, crossovers)
    never = ", ".join(row["rival"] for row in crossovers if row["processors"] == "never")
    title = f"Projection for a {inputs_of(results.table('speedup'))}; markers are measured"
    title += f"\ncontraction never passes {never}" if never else ""
    log_axes(times, "processors", "seconds", title)
    name_machines(times, machines)
    if errors := having(rows, "error"):
        projection_errors(figure.add_subplot(layout[1]), errors)
    legend_below(figure, 4)
    return figure


def winner_cell(axes: Axes, x: int, y: int, cell: list[Row]) -> None:
    if len(cell) < 2:
        return
    best, second = sorted(cell, key=lambda row: float(row["seconds"]))[:2]
    colour = style_of(best["backend"]).colour
    box = Rectangle((x - 0.48, y - 0.48), 0.96, 0.96, color=colour, alpha=0.45, linewidth=0)
    axes.add_patch(box)
    margin = float(second["seconds"]) / float(best["seconds"])
    text = f"{best['backend'].replace('-', '-' + chr(10))}\n×{margin:.1f}"
    axes.text(x, y, text, ha="center", va="center", fontsize=6.5)


def winners(results: Results) -> Figure:
    rows = results.table("projection")
    lengths = sorted(distinct(rows, "length"), key=int)
    leaves = sorted(distinct(rows, "leaves"), key=int)
    counts = [count for count in [1, 64, 4096] if where(rows, processors=str(count))]
    figure, panels = grid(2, len(counts), 3.3 * len(counts), 6.2)
    for index, axes in enumerate(panels):
        without_bitset, column = divmod(index, len(counts))
        allowed = [
            row
            for row in rows
            if int(row["processors"]) <= counts[column]
            and not (without_bitset and row["backend"] == "bitset")
        ]
        for x, length in enumerate(lengths):
            for y, size in enumerate(leaves):
                cell = where(allowed, length=length, leaves=size)
                fastest = [
                    min(where(cell, backend=backend), key=lambda row: float(row["seconds"]))
                    for backend in distinct(cell, "backend")
                ]
                winner_cell(axes, x, y, fastest)
        axes.set_xticks(range(len(lengths)), lengths)
        axes.set_yticks(range(len(leaves)), leaves)
        axes.set(xlim=(-0.5, len(lengths) - 0.5), ylim=(-0.5, len(leaves) - 0.5))
        if without_bitset:
            axes.set_xlabel("trace length n")
        elif column == 0:
            axes.set_title("1 processor, measured")
        else:
            axes.set_title(f"up to {counts[column]} processors, projected")
        if column == 0:
            axes.set_ylabel(("without bitset" if without_bitset else "all backends") + "\nleaves")
    inputs = inputs_of(results.table("speedup"))
    figure.suptitle(f"The fastest backend, and its lead over the next\n{inputs}")
    return figure
