"""One look for all figures. Colours are Okabe and Ito's, with one more. Series that often coincide
differ in dashes, and one has a small full marker where the other has a large hollow one."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .tables import Row, Series, distinct, series, where

ORANGE, SKY, GREEN, BLUE = "#E69F00", "#56B4E9", "#009E73", "#0072B2"
RED, PURPLE, OLIVE, GREY = "#D55E00", "#CC79A7", "#808019", "#777777"


@dataclass(frozen=True)
class Style:
    colour: str
    marker: str
    dashes: str = "-"
    hollow: bool = False


STYLES = {
    "scan": Style("#000000", "o"),
    "circuit": Style(ORANGE, "s", "--", hollow=True),
    "prefix": Style(GREEN, "^"),
    "prefix-words": Style(SKY, "o"),
    "circuit-eager": Style(OLIVE, "o", ":", hollow=True),
    "contraction-gates": Style(PURPLE, "v", "--", hollow=True),
    "contraction": Style(RED, "D"),
    "bitset": Style(BLUE, "P"),
}
LABELS = {
    "length": "trace length n",
    "leaves": "leaves",
    "both": "n = leaves",
    "bound": "largest bound b",
}
LOGICS = {"ltl": "LTL", "past": "LTL with past", "bounded": "LTL with past and bounds"}
SHAPES = {
    "left-comb": "left comb",
    "right-comb": "right comb",
    "balanced": "balanced tree",
    "random": "random tree",
}

matplotlib.rcParams.update(
    {
        "font.size": 9,
        "axes.titlesize": 9,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "figure.titlesize": 10,
        "legend.frameon": False,
        "lines.markersize": 3.5,
        "lines.linewidth": 1.3,
        "pdf.fonttype": 42,
    }
)


def style_of(name: str) -> Style:
    return STYLES.get(name, Style(GREY, "X"))


def on_machine(style: Style, index: int) -> Style:
    """Where machines are overlaid, the dashes tell them apart."""
    return replace(style, dashes=["-", "--", ":", "-."][index % 4])


def literal(text: str) -> str:
    return text.replace("$", r"\$")


def inputs_of(rows: list[Row]) -> str:
    """The family, shape and density of a sweep, as far as they are the same in all its cells."""

    def only(column: str) -> str:
        values = distinct(rows, column)
        return values[0] if len(values) == 1 else ""

    if distinct(rows, "formula") != [""]:
        return literal(only("formula")[:60])
    family, shape = only("family"), SHAPES.get(only("shape"), only("shape"))
    shaped = family in ("live", "pinned", "random", "every-operator") and shape
    name = f"{family} {shape}" if shaped else f"family {family}" if family else shape
    return f"{name}, density {only('density')}" if only("density") else name


def grid(rows: int, columns: int, width: float, height: float) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(width, height), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, i + 1) for i in range(rows * columns)]


def points(axes: Axes, x: list[float], y: list[float], label: str, style: Style) -> None:
    axes.plot(
        x,
        y,
        color=style.colour,
        marker=style.marker,
        linestyle=style.dashes,
        label=label,
        markersize=7 if style.hollow else 3.5,
        markerfacecolor="none" if style.hollow else style.colour,
        zorder=3 if style.hollow else 2,
    )


def line(axes: Axes, data: Series, label: str, style: Style) -> None:
    axes.fill_between(data.x, data.low, data.high, color=style.colour, alpha=0.2, linewidth=0)
    points(axes, data.x, data.middle, label, style)


def log_axes(axes: Axes, x_label: str, y_label: str, title: str = "") -> None:
    axes.set_xscale("log", base=2)
    axes.set_yscale("log")
    axes.set(xlabel=x_label, ylabel=y_label, title=title)
    axes.grid(alpha=0.25, linewidth=0.5)


def backends_in(rows: Iterable[Row]) -> list[str]:
    order = {name: index for index, name in enumerate(STYLES)}
    return sorted(distinct(rows, "backend"), key=lambda name: order.get(name, len(order)))


def backend_lines(axes: Axes, rows: Iterable[Row], x: str, y: str) -> None:
    finished = where(rows)
    for backend in backends_in(finished):
        line(axes, series(where(finished, backend=backend), x, y), backend, style_of(backend))


def reference_slopes(axes: Axes, exponents: list[int]) -> None:
    """A fan of power laws in the upper left, above the data. Call it last."""
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    start, run = left * (right / left) ** 0.05, (right / left) ** 0.2
    data = [
        y
        for drawn in axes.get_lines()
        for x, y in drawn.get_path().vertices.tolist()  # type: ignore[union-attr]
        if x <= start * run**1.6
    ]
    margin = (top / bottom) ** 0.05
    base = max(max(data) * margin, top / margin / run ** max(exponents))
    for exponent in exponents:
        end = base * run**exponent
        axes.plot([start, start * run], [base, end], color=GREY, linewidth=0.7)
        axes.text(start * run, end, f" slope {exponent}", color=GREY, fontsize=7, va="center")
    axes.set(xlim=(left, right), ylim=(bottom, max(top, base * run ** max(exponents) * margin)))


def power_of_two(value: float) -> str:
    exponent = math.log2(value)
    return f"$2^{{{exponent:.0f}}}$" if exponent.is_integer() else f"{value:g}"


def legend_below(figure: Figure, columns: int = 7) -> None:
    """One legend for all panels, in a strip of its own."""
    entries = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries.update(dict(zip(labels, handles, strict=True)))
    strip = (0.12 + 0.2 * -(-len(entries) // columns)) / figure.get_figheight()
    figure.set_layout_engine("constrained", rect=(0, strip, 1, 1 - strip))
    figure.legend(
        list(entries.values()), list(entries), loc="lower center", ncol=columns, columnspacing=1.4
    )
