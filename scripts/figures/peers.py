"""Other tools, side by side."""

from matplotlib.figure import Figure

from .style import GREY, OLIVE, PURPLE, SKY, Style, grid, legend_below, style_of
from .tables import Results, distinct, series, where


def peers(results: Results) -> Figure:
    rows = results.table("peers")
    styles = {"ltlpath": style_of("bitset"), "scan": style_of("scan"), "wc": Style(GREY, "x")}
    styles |= {"loomrv": Style(SKY, "<"), "reelay": Style(PURPLE, ">"), "hydra": Style(OLIVE, "*")}
    names = {
        "ltlpath": "ltlpath (bitset)",
        "scan": "ltlpath (scan)",
        "wc": "wc -l",
        "loomrv": "LoomRV",
        "reelay": "Reelay",
        "hydra": "Hydra (its own log)",
    }
    properties = distinct(rows, "property")
    figure, (memory, process) = grid(1, 2, 10, 5.6)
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
        tools = distinct(chosen, "tool")
        for lane, tool in enumerate(tools):
            data = series(where(chosen, tool=tool), "y", "speed")
            colour, marker = styles[tool].colour, styles[tool].marker
            # A lane for each tool, since the peers are often equally fast.
            heights = [y + 0.85 * ((lane + 0.5) / len(tools) - 0.5) for y in data.x]
            axes.hlines(heights, data.low, data.high, color=colour, linewidth=1)
            axes.plot(
                data.middle,
                heights,
                color=colour,
                marker=marker,
                markersize=4.5,
                linestyle="",
                label=names[tool],
            )
        axes.set(
            xscale="log", xlabel="rows per second", title=title, ylim=(len(properties) - 0.5, -0.5)
        )
        axes.set_yticks(
            range(len(properties)), properties if axes is memory else [""] * len(properties)
        )
        axes.grid(axis="x", alpha=0.25, linewidth=0.5)
        for y in range(0, len(properties), 2):
            axes.axhspan(y - 0.5, y + 0.5, color=GREY, alpha=0.08, linewidth=0)
    figure.suptitle("The Timescales properties at bound 100")
    legend_below(figure)
    return figure
