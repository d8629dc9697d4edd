"""Counterparts of the paper's figures, from the circuits and trees that the program stored."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import count
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch

from .style import BLUE, GREEN, GREY, RED, grid, legend_below
from .tables import Results, Row, distinct, where

FILLS = {"input": "#D9ECF8", "leaf": "#D9ECF8", "constant": "#DDDDDD", "output": "#FCE9C0"}
Point = tuple[float, float]
Wire = tuple[int, int]


@dataclass
class Part:
    """A drawing in a figure."""

    name: str
    height: float
    marked: bool = False  # with its Kuratowski subgraph
    remark: str = ""  # in place of what the title says about planarity


def is_boxed(kind: str) -> bool:
    return kind in ("input", "leaf", "title")


def draw_vertex(axes: Axes, vertex: Row, at: Point) -> None:
    name, _, position = vertex["label"].partition("@")
    box = {
        "boxstyle": "round,pad=0.22" if is_boxed(vertex["kind"]) else "circle,pad=0.16",
        "facecolor": FILLS.get(vertex["kind"], "white"),
        "edgecolor": "white" if vertex["kind"] == "title" else "black",
        "linewidth": 0.6,
    }
    label = f"{name}$_{{{position}}}$" if position else name
    axes.text(*at, label, ha="center", va="center", fontsize=8, bbox=box, zorder=3)


def add_key(axes: Axes, kinds: list[str]) -> None:
    for kind in kinds:
        shape = "s" if is_boxed(kind) else "o"
        fill = FILLS.get(kind, "white")
        axes.plot([], [], shape, mfc=fill, mec="black", mew=0.6, markersize=8, label=kind)


def lanes_of(rows: list[int], wires: list[Wire]) -> dict[int, int]:
    """By row: the first lane in which its wires drop past the rows below and meet no gate."""
    lanes: dict[int, int] = {}
    for row in sorted(set(rows)):
        lowest = min([rows[to] for start, to in wires if rows[start] == row], default=row)
        taken = {lanes[passed] for passed in range(lowest + 1, row)}
        lanes[row] = next(lane for lane in count() if lane not in taken)
    return lanes


def branch_vertices(subgraph: list[Wire]) -> dict[int, int]:
    """Of a subdivided K3,3, with the side that each is on. Those of a K5 are all on side 0."""
    neighbours: dict[int, set[int]] = defaultdict(set)
    for a, b in subgraph:
        neighbours[a].add(b)
        neighbours[b].add(a)
    sides = {vertex: 0 for vertex, others in sorted(neighbours.items()) if len(others) > 2}
    if len(sides) == 6:
        first = min(sides)
        for vertex in neighbours[first]:
            before = first
            while vertex not in sides:
                before, (vertex,) = vertex, neighbours[vertex] - {before}
            sides[vertex] = 1
    return sides


def gates_that_matter(vertices: list[Row], wires: list[Wire]) -> set[int]:
    """Propagating constants leaves gates that no output reads."""
    found = {i for i, vertex in enumerate(vertices) if vertex["kind"] != "gate"}
    while more := {to for start, to in wires if start in found} - found:
        found |= more
    return found


def draw_wire(axes: Axes, start: Point, end: Point, strong: bool) -> None:
    turns = [(start[0], end[1] + 0.8)] if start[1] - end[1] > 1 and start[0] != end[0] else []
    if turns:
        axes.plot(*zip(start, *turns, strict=True), **wire_style(strong), solid_capstyle="round")
    arrow = FancyArrowPatch(
        turns[0] if turns else start,
        end,
        arrowstyle="-|>",
        mutation_scale=7,
        shrinkA=0,
        shrinkB=7,
        **wire_style(strong),
    )
    axes.add_patch(arrow)


def wire_style(strong: bool) -> dict[str, Any]:
    return {
        "color": RED if strong else GREY,
        "linewidth": 1.8 if strong else 0.7,
        "zorder": 1 + strong,
    }


def draw_circuit(axes: Axes, rows: list[Row], part: Part) -> None:
    vertices = where(rows, element="vertex")
    edges = {(int(e["from"]), int(e["to"])): e["kind"] for e in where(rows, element="edge")}
    shown = gates_that_matter(vertices, list(edges))
    wires = [wire for wire in edges if wire[0] in shown]
    levels = sorted(distinct(vertices, "y"), key=float)
    heights = [levels.index(vertex["y"]) for vertex in vertices]
    lanes = lanes_of(heights, wires)
    spacing = 0.9 / (max(lanes.values()) + 1)
    points = [
        (float(vertex["x"]) + spacing * lanes[y], float(y))
        for vertex, y in zip(vertices, heights, strict=True)
    ]
    subgraph = [wire for wire in wires if part.marked and edges[wire] == "kuratowski"]
    for wire in wires:
        draw_wire(axes, points[wire[0]], points[wire[1]], wire in subgraph)
    for index in sorted(shown):
        draw_vertex(axes, vertices[index], points[index])
    add_key(axes, distinct(vertices, "kind"))
    sides = branch_vertices(subgraph)
    if subgraph:
        graph = "K$_{3,3}$" if len(sides) == 6 else "K$_5$"
        axes.plot([], [], **wire_style(True), label=f"subdivided {graph}")
    for vertex, side in sides.items():
        shape, colour = [("s", BLUE), ("D", GREEN)][side]
        label = ["branch vertex", "branch vertex, other side"][side]
        axes.plot(*points[vertex], shape, mfc="none", mec=colour, mew=1.5, ms=16, label=label)

    title = where(rows, element="title")[0]["label"]
    width = max(float(vertex["x"]) for vertex in vertices)
    axes.set(xlim=(-0.5, width + 0.5), ylim=(-0.5, len(levels) - 0.5), yticks=[], xlabel="position")
    axes.set_title(f"{title.rpartition(':')[0]}\n{part.remark}" if part.remark else title)
    axes.set_xticks(range(int(width) + 1))
    axes.spines["left"].set_visible(False)


def circuits(results: Results, parts: list[Part]) -> Figure:
    figure = Figure(figsize=(8, 0.4 + sum(part.height for part in parts)), layout="constrained")
    layout = figure.add_gridspec(len(parts), 1, height_ratios=[part.height - 0.7 for part in parts])
    for index, part in enumerate(parts):
        rows = where(results.table("drawings"), drawing=part.name)
        draw_circuit(figure.add_subplot(layout[index]), rows, part)
    legend_below(figure, 6)
    for handle in figure.legends[0].get_lines():
        handle.set_markersize(8)
    return figure


def contraction(results: Results) -> Figure:
    rows = where(results.table("drawings"), drawing="contraction")
    vertices = where(rows, element="vertex")
    points = [(float(vertex["x"]), float(vertex["y"])) for vertex in vertices]
    figure, panels = grid(1, len(distinct(vertices, "panel")), 9, 3.7)
    for edge in where(rows, element="edge"):
        axes = panels[int(vertices[int(edge["from"])]["panel"])]
        (x1, y1), (x2, y2) = points[int(edge["from"])], points[int(edge["to"])]
        meaning = "label with a circuit" if edge["label"] else "identity label"
        axes.plot([x1, x2], [y1, y2], **wire_style(bool(edge["label"])), label=meaning)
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
    leaves = sorted(where(vertices, panel="0", kind="leaf"), key=lambda leaf: float(leaf["x"]))
    numbers = {leaf["label"]: number for number, leaf in enumerate(leaves, start=1)}
    for vertex, (x, y) in zip(vertices, points, strict=True):
        axes = panels[int(vertex["panel"])]
        draw_vertex(axes, vertex, (x, y))
        if vertex["kind"] == "leaf":
            number = str(numbers[vertex["label"]])
            axes.text(x, y - 0.22, number, ha="center", va="top", color=BLUE, weight="bold")
    for index, axes in enumerate(panels):
        centre = max(float(vertex["x"]) for vertex in where(vertices, panel=str(index))) / 2
        axes.set(xlim=(centre - 2.4, centre + 2.4), ylim=(min(y for _, y in points) - 0.5, 0.3))
        axes.set_axis_off()
    add_key(panels[-1], ["operator", "leaf"])
    panels[-1].plot([], [], marker="$1$", color=BLUE, ms=7, linestyle="", label="the leaf's number")
    rule = "Round r contracts the leaves whose numbers are odd multiples of $2^{r-1}$"
    figure.suptitle(f"{where(rows, element='title')[0]['label']}\n{rule}")
    legend_below(figure)
    return figure
