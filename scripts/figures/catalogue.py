"""Every figure: its name, the table it needs, its caption and how to draw it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from matplotlib.figure import Figure

from . import depth, scaling, speed, throughput
from .circuits import Part, circuits, contraction
from .peers import peers
from .tables import Results


@dataclass
class Entry:
    name: str
    table: str
    caption: str
    draw: Callable[[Results], Figure | None]


def paper(name: str, caption: str, *parts: Part) -> Entry:
    return Entry(name, "drawings", caption, partial(circuits, parts=list(parts)))


FIGURES = [
    Entry(
        "depth",
        "depth",
        "Counted depth on combs as n and the leaves grow together.",
        depth.by_logic,
    ),
    Entry(
        "depth_by_shape",
        "depth",
        "Who is shallowest on each shape, and from what size.",
        depth.by_shape,
    ),
    Entry(
        "depth_by_axis",
        "depth",
        "Counted depth as one size grows and the other stays small.",
        depth.by_axis,
    ),
    Entry(
        "depth_hard_inputs",
        "depth",
        "Long bounds and long runs leave contraction shallow. Nests of xor and of let do not.",
        depth.hard_inputs,
    ),
    Entry(
        "depth_residuals",
        "fits",
        "Residuals of the two fits to the depth of contraction, with past.",
        depth.residuals,
    ),
    Entry("depth_mtl", "mtl", "Counted depth for metric temporal logic.", depth.metric),
    Entry("rounds", "rounds", "Rounds of contraction and of bottom-up evaluation.", scaling.rounds),
    Entry("work", "work", "Counted work in the length, the leaves and the bound.", scaling.work),
    Entry("bounds", "bounds", "Normal form, the cost of bounds, and unfolding.", scaling.bounds),
    Entry(
        "memory",
        "depth",
        "Peak memory of a cell's process, with its formula and its verification.",
        scaling.memory,
    ),
    Entry(
        "speedup",
        "speedup",
        "Measured speedup. Backends stand a little apart, so that none hides another.",
        speed.speedup,
    ),
    Entry(
        "projection",
        "projection",
        "Projected time with its range, and the projection's error where it can be measured.",
        speed.projection,
    ),
    Entry(
        "winners",
        "projection",
        "The fastest backend. Beyond one processor this is a projection,"
        " in which bitset keeps its best measured time.",
        speed.winners,
    ),
    Entry(
        "trace_lengths",
        "trace-lengths",
        "Many traces in one pass: the same positions, cut into traces of each length.",
        throughput.trace_lengths,
    ),
    Entry(
        "monitor_chunks",
        "monitor-chunks",
        "The monitor that the paper proposes: throughput and delay against the size of a chunk.",
        throughput.monitor_chunks,
    ),
    Entry("peers", "peers", "Other tools on the Timescales properties.", peers),
    paper(
        "figure1_unrolled",
        "The paper's figure 1: an unrolled formula.",
        Part("example", 6.5, remark="arrows point to what a gate reads"),
    ),
    paper(
        "figure2_not_planar",
        "Figure 2: the same circuit with a Kuratowski subgraph.",
        Part("example", 6.5, marked=True),
    ),
    paper(
        "figure3_bounded",
        "Figure 3: a bounded until is not planar.",
        Part("bounded", 5, marked=True),
    ),
    paper(
        "figure4_equivalent",
        "Figure 4: that circuit with its right side known, above the equivalent transducer.",
        Part(
            "propagated",
            4.4,
            remark="after propagating its constants, a wire to φ still crosses in this layout",
        ),
        Part(
            "equivalent",
            2,
            remark="the equivalent transducer, with φ as its input v, has no crossing",
        ),
    ),
    Entry(
        "figure5_contraction",
        "drawings",
        "Figure 5: a contraction, with the sizes of the labels.",
        contraction,
    ),
    paper(
        "figure6_left_known",
        "Figure 6: a bounded until with its left side known.",
        Part("left-known", 3),
    ),
    paper(
        "figure7_right_known",
        "Figure 7: with its right side known. A gate that read a constant is now an id.",
        Part("right-known", 1.8),
    ),
]
