"""Counterparts of the paper's figures, from the circuits and trees that the program stored."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch

from .style import GREY, RED, grid
from .tables import Row, distinct, where

FILLS = {"input": "#D9ECF8", "leaf": "#D9ECF8", "constant": "#DDDDDD", "output": "#FCE9C0"}
Point = tuple[float, float]


def draw_vertex(axes: Axes, vertex: Row, at: Point) -> None:
    name, _, position = vertex["label"].partition("@")
    box = {
        "boxstyle": "round,pad=0.22"
        if vertex["kind"] in ("input", "leaf", "title")
        else "circle,pad=0.16",
        "facecolor": FILLS.get(vertex["kind"], "white"),
        "edgecolor": "white" if vertex["kind"] == "title" else "black",
        "linewidth": 0.6,
    }
    label = f"{name}$_{{{position}}}$" if position else name
    axes.text(*at, label, ha="center", va="center", fontsize=8, bbox=box, zorder=3)


def draw_circuit(axes: Axes, rows: list[Row], marked: bool) -> None:
    vertices = where(rows, element="vertex")
    levels = sorted(distinct(vertices, "y"), key=float)
    edges = where(rows, element="edge")
    points = [(float(vertex["x"]), float(levels.index(vertex["y"]))) for vertex in vertices]
    # An and between two positions stands between them, as in the paper.
    if any(vertex["label"] == "∨" for vertex in vertices):
        points = [
            (x + 0.45 * (vertex["label"] == "∧"), y)
            for (x, y), vertex in zip(points, vertices, strict=True)
        ]
    for edge in edges:
        start, end = points[int(edge["from"])], points[int(edge["to"])]
        span = start[1] - end[1]
        # A wire bends around the gates that stand in its way.
        in_line = abs(start[0] - end[0]) < 0.1
        blocked = any(abs(x - end[0]) < 0.1 and end[1] < y < start[1] for x, y in points)
        bend = (
            (1 if in_line else -1.3) * 0.5 / span**0.75
            if span > 1 and (blocked or not in_line)
            else 0
        )
        strong = marked and edge["kind"] == "kuratowski"
        axes.add_patch(
            FancyArrowPatch(
                start,
                end,
                connectionstyle=f"arc3,rad={bend}",
                arrowstyle="-|>",
                mutation_scale=7,
                shrinkA=5,
                shrinkB=7,
                color=RED if strong else GREY,
                linewidth=2 if strong else 0.7,
                zorder=2 if strong else 1,
            )
        )
    for vertex, point in zip(vertices, points, strict=True):
        draw_vertex(axes, vertex, point)
    title = where(rows, element="title")[0]["label"]
    width = max(x for x, _ in points)
    axes.set(xlim=(-0.7, width + 0.7), ylim=(-0.5, len(levels) - 0.5), yticks=[], xlabel="position")
    axes.set_title(title if marked else title.rpartition(":")[0])
    axes.set_xticks(range(int(width) + 1))
    axes.spines["left"].set_visible(False)


def circuits(
    rows: list[Row], names: list[str], heights: list[float], marked: bool = True
) -> Figure:
    figure = Figure(figsize=(7, sum(heights)), layout="constrained")
    layout = figure.add_gridspec(len(names), 1, height_ratios=[height - 0.7 for height in heights])
    for index, name in enumerate(names):
        draw_circuit(figure.add_subplot(layout[index]), where(rows, drawing=name), marked)
    return figure


def contraction(rows: list[Row]) -> Figure:
    rows = where(rows, drawing="contraction")
    vertices = where(rows, element="vertex")
    points = [(float(vertex["x"]), float(vertex["y"])) for vertex in vertices]
    figure, panels = grid(1, len(distinct(vertices, "panel")), 9, 3.2)
    for edge in where(rows, element="edge"):
        axes = panels[int(vertices[int(edge["from"])]["panel"])]
        (x1, y1), (x2, y2) = points[int(edge["from"])], points[int(edge["to"])]
        axes.plot(
            [x1, x2],
            [y1, y2],
            color=RED if edge["label"] else GREY,
            linewidth=2 if edge["label"] else 0.8,
        )
        if edge["label"]:
            leftward = x2 < x1
            axes.annotate(
                edge["label"],
                ((x1 + x2) / 2, (y1 + y2) / 2),
                (-5 if leftward else 5, 2),
                textcoords="offset points",
                ha="right" if leftward else "left",
                fontsize=7.5,
            )
    for vertex, point in zip(vertices, points, strict=True):
        draw_vertex(panels[int(vertex["panel"])], vertex, point)
    for index, axes in enumerate(panels):
        centre = max(float(vertex["x"]) for vertex in where(vertices, panel=str(index))) / 2
        axes.set(xlim=(centre - 2.4, centre + 2.4), ylim=(min(y for _, y in points) - 0.3, 0.3))
        axes.set_axis_off()
    figure.suptitle(where(rows, element="title")[0]["label"])
    return figure
