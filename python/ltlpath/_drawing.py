"""Draws what checking/picture.cpp describes. `ltlpath check --plot` runs this file on its own."""

import io
import json
import sys
import textwrap
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

Reals = npt.NDArray[np.float64]
# Okabe and Ito's colours
SIGNALS = ["#0072B2", "#009E73", "#CC79A7", "#E69F00"]
VIOLATION = "#D55E00"
STATES = {
    "1": ("true", "#0072B2"),
    "m": ("both, in nearby rows", "#8FC1E0"),
    "0": ("false", "#E8E8E8"),
    "?": ("undecided", "#F0C419"),
}
WIDTH, PANEL_HEIGHT, LANE_HEIGHT = 10, 1.4, 0.4


class Picture(Figure):
    """A notebook shows it without pyplot."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png")
        return image.getvalue()


def literal(text: str) -> str:
    return text.replace("$", r"\$")


def edges_of(axis: dict[str, Any]) -> Reals:
    """Of the buckets. In time, the last row has no length, and gets just enough to show."""
    starts, last = axis["starts"], axis["last"]
    step = (last - starts[0]) / max(axis["rows"] - 1, 50 if axis["has_stamps"] else 1) or 1
    edges = np.array([*starts, last + step], np.float64)
    if not axis["is_date"]:
        return edges
    return np.asarray(edges / 86400 + dates.date2num(np.datetime64("1970-01-01")))  # type: ignore[no-untyped-call]


def spans(lane: str, states: str, edges: Reals) -> list[tuple[float, float]]:
    """The start and width of each run of buckets in one of these states."""
    changes = np.flatnonzero(np.diff(np.array([False, *(c in states for c in lane), False])))
    return [(edges[a], edges[b] - edges[a]) for a, b in changes.reshape(-1, 2)]


def draw_panel(axes: Axes, panel: dict[str, Any], edges: Reals) -> None:
    for index, signal in enumerate(panel["signals"]):
        colour = SIGNALS[index % len(SIGNALS)]
        low, high = (
            np.array([*signal[key], signal[key][-1]], np.float64) for key in ("low", "high")
        )
        axes.fill_between(edges, low, high, step="post", color=colour, alpha=0.4, linewidth=0)
        axes.step(edges, low, where="post", color=colour, linewidth=0.8)
        label = literal(textwrap.shorten(signal["name"], 60))
        axes.step(edges, high, where="post", color=colour, linewidth=0.8, label=label)
    for threshold in panel["thresholds"]:
        axes.axhline(threshold, color="black", linestyle="--", linewidth=0.8)
        if len(panel["thresholds"]) <= 4:
            place = axes.get_yaxis_transform()
            axes.text(1.005, threshold, f"{threshold:g}", transform=place, va="center", fontsize=8)
    axes.ticklabel_format(axis="y", useOffset=False)
    name = textwrap.fill(panel["signals"][0]["name"], 18, max_lines=3, placeholder="...")
    axes.set_ylabel(literal(name), fontsize=9)
    if len(panel["signals"]) > 1:
        axes.margins(y=0.25)  # room for the legend
        axes.legend(loc="upper right", fontsize=8, ncols=len(panel["signals"]))


def draw_lanes(axes: Axes, lanes: list[dict[str, str]], edges: Reals) -> None:
    for row, lane in enumerate(lanes):
        axes.text(
            0.003,
            row + 0.42,
            literal(lane["name"]),
            transform=axes.get_yaxis_transform(),
            fontsize=8,
        )
        for state, (_, colour) in STATES.items():
            # An edge keeps a single row visible among millions.
            rare = state in "m?" or lane["verdicts"].count(state) < len(lane["verdicts"]) / 20
            axes.broken_barh(
                spans(lane["verdicts"], state, edges),
                (row + 0.5, 0.42),
                color=colour,
                linewidth=0.7 if rare else 0,
                zorder=3 if rare else 2,
            )
    axes.set(ylim=(len(lanes) + 0.05, 0), yticks=[])
    axes.spines["left"].set_visible(False)


def draw(picture: dict[str, Any]) -> Figure:
    panels, lanes, axis = picture["panels"], picture["lanes"], picture["axis"]
    heights = [PANEL_HEIGHT] * len(panels) + [LANE_HEIGHT * len(lanes)]
    figure = Picture(figsize=(WIDTH, sum(heights) + 1.3), dpi=110, layout="constrained")
    grid = figure.add_gridspec(len(heights), height_ratios=heights)
    column = list(np.atleast_1d(grid.subplots(sharex=True)))  # type: ignore[arg-type]
    edges = edges_of(axis)
    for axes, panel in zip(column, panels, strict=False):
        draw_panel(axes, panel, edges)
    draw_lanes(column[-1], lanes, edges)

    failing = spans(lanes[0]["verdicts"], "0m", edges)
    for axes in column:
        height = axes.get_xaxis_transform()
        axes.broken_barh(
            failing, (0, 1), transform=height, color=VIOLATION, alpha=0.2, linewidth=0.8, zorder=1
        )
        axes.spines[["top", "right"]].set_visible(False)
        axes.tick_params(labelsize=8)
    starts = [start for start, _ in failing]
    top = column[0].get_xaxis_transform()
    column[0].plot(
        starts, [1] * len(starts), "v", color=VIOLATION, markersize=5, transform=top, clip_on=False
    )
    column[-1].set(xlim=(edges[0], edges[-1]), xlabel=literal(axis["label"]))
    if axis["is_date"]:
        locator = dates.AutoDateLocator()  # type: ignore[no-untyped-call]
        column[-1].xaxis.set_major_locator(locator)
        column[-1].xaxis.set_major_formatter(dates.ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]

    shown = [state for state in STATES if any(state in lane["verdicts"] for lane in lanes)]
    keys = [Patch(color=STATES[state][1], label=STATES[state][0]) for state in shown]
    if count := picture["violations"]:
        keys.append(
            Patch(
                color=VIOLATION, alpha=0.3, label=f"{count:,} failing stretch{'es' * (count > 1)}"
            )
        )
    figure.set_layout_engine(
        "constrained", rect=(0, 0.3 / figure.get_figheight(), 1, 1 - 0.3 / figure.get_figheight())
    )
    figure.legend(handles=keys, loc="lower center", ncols=len(keys), frameon=False, fontsize=8)
    figure.suptitle(literal(textwrap.fill(picture["title"], 110)), fontsize=10)
    return figure


if __name__ == "__main__":
    description, target, kind = sys.argv[1:]
    with open(target, "wb") as file:
        draw(json.loads(Path(description).read_bytes())).savefig(file, format=kind)
