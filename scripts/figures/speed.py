"""Measured and projected times."""

from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from .style import GREY, PURPLE, SKY, backend_lines, grid, legend_below, line, log_axes, style_of
from .tables import Row, distinct, median, series, where


def largest_square(rows: list[Row]) -> tuple[str, list[Row]]:
    size = max((row["length"] for row in where(rows) if row["length"] == row["leaves"]), key=int)
    return size, where(rows, length=size, leaves=size)


def speedup(rows: list[Row]) -> Figure:
    size, timed = largest_square(where(rows, measure="time"))
    figure, panels = grid(1, 3, 9, 3.3)
    for axes, baseline in zip(panels, ["itself", "scan", "bitset"], strict=True):
        ratios = []
        for row in timed:
            backend = row["backend"] if baseline == "itself" else baseline
            if alone := where(timed, backend=backend, threads="1", seed=row["seed"]):
                ratios.append(
                    row | {"speedup": str(median(alone, "seconds") / float(row["seconds"]))}
                )
        backend_lines(axes, ratios, "threads", "speedup")
        log_axes(axes, "threads", f"speedup over {baseline} on one thread")
        threads = distinct(timed, "threads")
        axes.set_xticks([int(count) for count in threads], threads)
    panels[0].set_yscale("linear")
    figure.suptitle(f"Measured, n = leaves = {size}")
    legend_below(figure)
    return figure


def projection(rows: list[Row]) -> Figure:
    size, chosen = largest_square(rows)
    figure, (axes,) = grid(1, 1, 6.5, 4)
    for backend in distinct(chosen, "backend"):
        own = where(chosen, backend=backend)
        projected = own[-1]["basis"] == "projected"
        label = backend if projected else f"{backend} (best measured)"
        line(
            axes,
            series(own, "processors", "seconds"),
            label,
            style_of(backend),
            "--" if projected else ":",
        )
    log_axes(axes, "processors", "seconds", f"Projection by Brent's bound, n = leaves = {size}")
    axes.set_xlim(0.7, 2**32)
    legend_below(figure, 3)
    return figure


def winners(rows: list[Row]) -> Figure:
    lengths = sorted(distinct(rows, "length"), key=int)
    leaves = sorted(distinct(rows, "leaves"), key=int)
    exponents = [0, 4, 8, 12, 20]
    figure, panels = grid(2, len(exponents), 10, 5)
    for index, axes in enumerate(panels):
        without_bitset, column = divmod(index, len(exponents))
        at_count = where(rows, processors=str(2 ** exponents[column]))
        for x, length in enumerate(lengths):
            for y, size in enumerate(leaves):
                cell = where(at_count, length=length, leaves=size)
                cell = [row for row in cell if not without_bitset or row["backend"] != "bitset"]
                if not cell:
                    continue
                best = min(cell, key=lambda row: float(row["seconds"]))["backend"]
                colour, marker = style_of(best)
                axes.add_patch(Rectangle((x - 0.5, y - 0.5), 1, 1, color=colour, alpha=0.25, lw=0))
                axes.plot(x, y, marker=marker, color=colour, markersize=7, linestyle="", label=best)
        axes.set_xticks(range(len(lengths)), lengths, fontsize=8)
        axes.set_yticks(
            range(len(leaves)), leaves if column == 0 else [""] * len(leaves), fontsize=8
        )
        axes.set(xlim=(-0.5, len(lengths) - 0.5), ylim=(-0.5, len(leaves) - 0.5))
        if without_bitset:
            axes.set_xlabel("trace length n")
        elif column == 0:
            axes.set_title("1 processor, measured")
        else:
            axes.set_title(f"$2^{{{exponents[column]}}}$ processors, projected")
        if column == 0:
            axes.set_ylabel(("without bitset" if without_bitset else "all backends") + "\nleaves")
    legend_below(figure)
    return figure


def peers(rows: list[Row]) -> Figure:
    styles = {"ltlpath": style_of("bitset"), "scan": style_of("scan"), "wc": (GREY, "|")}
    styles |= {"loomrv": (SKY, "<"), "reelay": (PURPLE, ">"), "hydra": ("#999933", "*")}
    names = {
        "ltlpath": "ltlpath (bitset)",
        "scan": "ltlpath (scan)",
        "wc": "wc -l",
        "loomrv": "LoomRV",
        "reelay": "Reelay",
        "hydra": "Hydra (its own log)",
    }
    properties = distinct(rows, "property")
    figure, (memory, process) = grid(1, 2, 9, 4)
    panels = [
        (memory, ["memory"], "In memory, one thread"),
        (process, ["jsonl", "log"], "Whole process from JSON Lines; ltlpath on two threads"),
    ]
    for axes, modes, title in panels:
        chosen = [
            row
            | {
                "y": str(properties.index(row["property"])),
                "speed": str(int(row["rows"]) / float(row["seconds"])),
            }
            for row in rows
            if row["mode"] in modes
            and (row["tool"], row["mode"], row["threads"]) != ("ltlpath", "jsonl", "1")
        ]
        for tool in distinct(chosen, "tool"):
            data = series(where(chosen, tool=tool), "y", "speed")
            colour, marker = styles[tool]
            axes.hlines(data.x, data.low, data.high, color=colour, linewidth=1)
            axes.plot(
                data.middle,
                data.x,
                color=colour,
                marker=marker,
                markersize=6,
                linestyle="",
                label=names[tool],
            )
        axes.set(
            xscale="log", xlabel="rows per second", title=title, ylim=(len(properties) - 0.5, -0.5)
        )
        axes.set_yticks(
            range(len(properties)), properties if axes is memory else [""] * len(properties)
        )
        axes.grid(alpha=0.25, linewidth=0.5)
    legend_below(figure)
    return figure
