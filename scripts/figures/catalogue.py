"""Every figure: its name, the table it is drawn from, its caption and how to draw it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from matplotlib.figure import Figure

from . import scaling, speed
from .circuits import circuits, contraction
from .tables import Row


@dataclass
class Entry:
    name: str
    table: str
    caption: str
    draw: Callable[[list[Row]], Figure | None]


def paper(name: str, caption: str, parts: dict[str, float], marked: bool = True) -> Entry:
    return Entry(
        name,
        "drawings",
        caption,
        partial(circuits, names=list(parts), heights=list(parts.values()), marked=marked),
    )


FIGURES = [
    Entry(
        "depth",
        "depth",
        "Counted depth on live combs as n and the leaves grow together.",
        scaling.depth,
    ),
    Entry(
        "depth_by_axis",
        "depth",
        "Counted depth as one size grows and the other stays small.",
        scaling.depth_by_axis,
    ),
    Entry(
        "depth_residuals",
        "fits",
        "Residuals of the two fits to the depth of contraction, with past.",
        scaling.residuals,
    ),
    Entry("rounds", "rounds", "Rounds of contraction and of bottom-up evaluation.", scaling.rounds),
    Entry("work", "work", "Counted work in the length, the leaves and the bound.", scaling.work),
    Entry("bounds", "bounds", "Normal form, large bounds and unfolding.", scaling.bounds),
    Entry("speedup", "speedup", "Measured speedup on a live comb.", speed.speedup),
    Entry(
        "projection",
        "projection",
        "Projected time on an ideal machine with free synchronisation.",
        speed.projection,
    ),
    Entry(
        "winners",
        "projection",
        "The fastest backend. Beyond one processor this is a projection,"
        " in which bitset keeps its best measured time.",
        speed.winners,
    ),
    Entry("peers", "peers", "Other tools on the Timescales properties.", speed.peers),
    paper(
        "figure1_unrolled",
        "The paper's figure 1: an unrolled formula.",
        {"example": 6.5},
        marked=False,
    ),
    paper(
        "figure2_not_planar",
        "Figure 2: the same circuit with a Kuratowski subgraph.",
        {"example": 6.5},
    ),
    paper("figure3_bounded", "Figure 3: a bounded until is not planar.", {"bounded": 5}),
    paper(
        "figure4_equivalent",
        "Figure 4: that circuit with its right side known and propagated,"
        " above the equivalent transducer.",
        {"propagated": 4.2, "equivalent": 1.8},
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
        {"left-known": 3},
    ),
    paper(
        "figure7_right_known",
        "Figure 7: with its right side known. A gate that read a constant is now an id.",
        {"right-known": 1.8},
    ),
]
