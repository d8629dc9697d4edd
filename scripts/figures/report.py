"""The page of claims and figures."""

import os
import re
from pathlib import Path
from urllib.parse import quote

from .catalogue import Entry
from .tables import Row, distinct, where


def escaped(text: str) -> str:
    return re.sub(r"([\\`*_|<\[\]])", r"\\\1", text)


def markdown_table(rows: list[Row], columns: list[str]) -> list[str]:
    lines = [[column.replace("_", " ").capitalize() for column in columns], ["---"] * len(columns)]
    lines += [[escaped(row[column]) for column in columns] for row in rows]
    return [f"| {' | '.join(line)} |" for line in lines] + [""]


def crossover_table(rows: list[Row]) -> list[str]:
    sizes: dict[tuple[str, str], Row] = {}
    rivals = distinct(rows, "rival")
    for row in rows:
        cells = sizes.setdefault((row["length"], row["leaves"]), dict.fromkeys(rivals, "") | row)
        cells[row["rival"]] = row["processors"]
    return markdown_table(list(sizes.values()), ["length", "leaves", *rivals])


def report(tables: dict[str, list[Row]], drawn: list[Entry], results: Path, figures: Path) -> str:
    lines = ["# Results", "", "Made by `scripts/plot` from the CSV files beside it.", ""]
    origin = ["commit", "compiler", "flags", "cpu", "instruction_set"]
    rows = [row for table in tables.values() for row in table]
    lines += markdown_table(
        list({tuple(row[key] for key in origin): row for row in rows}.values()), origin
    )
    if "claims" in tables:
        lines += ["## Claims", "", "Brackets hold 95% confidence intervals.", ""]
        lines += markdown_table(tables["claims"], ["claim", "criterion", "measured", "verdict"])
    if "crossover" in tables:
        never = len(where(tables["crossover"], processors="never"))
        lines += [
            "## When does contraction win?",
            "",
            "A projection: the number of processors, a power of two, at which `contraction` gets",
            "ahead of each rival. Counted rivals get the same processors; `bitset` keeps its best",
            f"measured time. It never wins in {never} of these {len(tables['crossover'])} cases.",
            "",
            *crossover_table(tables["crossover"]),
        ]
    if "targets" in tables:
        lines += [
            "## Speed and memory goals",
            "",
            "Medians, with the lowest and highest value.",
            "",
        ]
        lines += markdown_table(
            tables["targets"], ["target", "case", "goal", "measured", "low", "high", "met"]
        )
    if "traffic" in tables:
        lines += ["## Messages between MPI ranks", "", "Summed over all ranks.", ""]
        lines += markdown_table(
            tables["traffic"], ["formula", "ranks", "length", "messages", "bytes"]
        )
    lines += [
        "## Figures",
        "",
        "Lines join medians; bands and bars span all seeds and repetitions.",
        "",
    ]
    for entry in drawn:
        link = quote(os.path.relpath(figures / f"{entry.name}.png", results))
        lines += [entry.caption, "", f"![{escaped(entry.name)}]({link})", ""]
    return "\n".join(lines)
