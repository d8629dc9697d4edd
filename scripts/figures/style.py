"""One look for all figures. Colours are Okabe and Ito's; markers tell the series apart too."""

from collections.abc import Iterable

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .tables import Row, Series, distinct, series, where

ORANGE, SKY, GREEN, BLUE, RED, PURPLE = (
    "#E69F00",
    "#56B4E9",
    "#009E73",
    "#0072B2",
    "#D55E00",
    "#CC79A7",
)
GREY = "#777777"
STYLES = {
    "scan": ("#000000", "o"),
    "circuit": (ORANGE, "s"),
    "contraction-gates": (PURPLE, "v"),
    "contraction": (RED, "D"),
    "prefix": (GREEN, "^"),
    "bitset": (BLUE, "P"),
}
LABELS = {
    "length": "trace length n",
    "leaves": "leaves",
    "both": "n = leaves",
    "bound": "largest bound b",
}

matplotlib.rcParams.update(
    {
        "font.size": 9,
        "axes.titlesize": 9.5,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "legend.frameon": False,
        "lines.markersize": 4,
        "lines.linewidth": 1.3,
        "pdf.fonttype": 42,
    }
)


def style_of(name: str) -> tuple[str, str]:
    return STYLES.get(name, (SKY, "X"))


def grid(rows: int, columns: int, width: float, height: float) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(width, height), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, i + 1) for i in range(rows * columns)]


def line(axes: Axes, data: Series, label: str, style: tuple[str, str], dashes: str = "-") -> None:
    colour, marker = style
    axes.fill_between(data.x, data.low, data.high, color=colour, alpha=0.2, linewidth=0)
    axes.plot(data.x, data.middle, color=colour, marker=marker, linestyle=dashes, label=label)


def log_axes(axes: Axes, x_label: str, y_label: str, title: str = "") -> None:
    axes.set_xscale("log", base=2)
    axes.set_yscale("log")
    axes.set(xlabel=x_label, ylabel=y_label, title=title)
    axes.grid(alpha=0.25, linewidth=0.5)


def backend_lines(axes: Axes, rows: Iterable[Row], x: str, y: str) -> None:
    finished = where(rows)
    for backend in distinct(finished, "backend"):
        line(axes, series(where(finished, backend=backend), x, y), backend, style_of(backend))


def legend_below(figure: Figure, columns: int = 6) -> None:
    """One legend for all panels, in a strip of its own."""
    entries = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries.update(dict(zip(labels, handles, strict=True)))
    strip = (0.12 + 0.2 * -(-len(entries) // columns)) / figure.get_figheight()
    figure.set_layout_engine("constrained", rect=(0, strip, 1, 1 - strip))
    figure.legend(list(entries.values()), list(entries), loc="lower center", ncol=columns)
