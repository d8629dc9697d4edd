"""The page of claims and figures."""

import os
import re
import statistics
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

from .catalogue import Entry
from .own import own_medians
from .tables import Results, Row, distinct, having, median, where

SOURCES = {"paper": "The paper's claims", "later work": "Later work's claims", "ours": "Our claims"}


def escaped(text: str) -> str:
    return re.sub(r"([\\`*_|<\[\]])", r"\\\1", text)


def section(heading: str, text: str, rows: list[Row], columns: list[str]) -> list[str]:
    if not rows:
        return []
    table = [[column.replace("_", " ").capitalize() for column in columns], ["---"] * len(columns)]
    table += [[escaped(row[column]) for column in columns] for row in rows]
    return [f"## {heading}", "", text, "", *(f"| {' | '.join(line)} |" for line in table), ""]


def is_wrong(row: Row) -> bool:
    return row.get("status") == "wrong"


def origins(results: Results) -> list[str]:
    columns = ["commit", "compiler", "flags", "cpu", "instruction_set"]
    tables: dict[tuple[str, ...], dict[str, None]] = {}
    for name in results.names():
        for row in results.overlaid(name):
            tables.setdefault(tuple(row[key] for key in columns), {})[name] = None
    rows = [
        dict(zip(columns, origin, strict=True)) | {"tables": ", ".join(names)}
        for origin, names in tables.items()
    ]
    return section("Origin", "Where each table was measured.", rows, ["tables", *columns])


def claims(rows: list[Row]) -> list[str]:
    lines = []
    for source, heading in (SOURCES | {"": "Claims"}).items():
        own = [row for row in rows if row.get("source", "") == source]
        tally = ", ".join(f"{n} {word}" for word, n in Counter(r["verdict"] for r in own).items())
        lines += section(heading, f"{tally}.", own, ["claim", "criterion", "measured", "verdict"])
    return lines


def preparation(depth: list[Row]) -> list[str]:
    cells = having(where(depth, backend="contraction", logic="past"), "prepare_seconds")
    rows = []
    for sweep in ["both", "leaves"]:
        for leaves in distinct(where(cells, sweep=sweep), "leaves")[-3:]:
            own = where(cells, sweep=sweep, leaves=leaves)
            times = {
                "normal form, ms": f"{1000 * median(own, 'normal_form_seconds'):.3g}",
                "tree, ms": f"{1000 * median(own, 'prepare_seconds'):.3g}",
            }
            rows.append(own[0] | times | {"depth": f"{median(own, 'depth'):.0f}"})
    return section(
        "What the count leaves out",
        "Normal form and building the tree are sequential passes over the formula, so a run that\n"
        "includes them has linear depth. These are medians for `contraction` on right combs.",
        rows,
        ["family", "length", "leaves", "normal_nodes", "depth", "normal form, ms", "tree, ms"],
    )


def crossovers(rows: list[Row]) -> list[str]:
    sizes: dict[tuple[str, str], Row] = {}
    rivals = distinct(rows, "rival")
    never = len(where(rows, processors="never"))
    for row in rows:
        cells = sizes.setdefault((row["length"], row["leaves"]), dict.fromkeys(rivals, "") | row)
        low, high = row.get("processors_low"), row.get("processors_high")
        cells[row["rival"]] = row["processors"] + (f" ({low} to {high})" if low != high else "")
    return section(
        "When is contraction faster?",
        "A projection: the number of processors from which `contraction` is ahead of each\n"
        "backend, with its range. Counted backends get the same processors; `bitset` keeps its\n"
        f"best measured time. It is never ahead in {never} of these {len(rows)} cases.",
        list(sizes.values()),
        ["length", "leaves", *rivals],
    )


def projection_errors(projection: list[Row]) -> list[str]:
    errors: dict[tuple[str, str, str], list[float]] = {}
    for row in having(projection, "error"):
        key = row["machine"], row["backend"], row["processors"]
        errors.setdefault(key, []).append(float(row["error"]))
    rows = [
        {
            "folder": machine,
            "backend": backend,
            "threads": threads,
            "median": f"{statistics.median(values):+.0%}",
            "lowest": f"{min(values):+.0%}",
            "highest": f"{max(values):+.0%}",
        }
        for (machine, backend, threads), values in errors.items()
    ]
    return section(
        "How wrong is the projection?",
        "Projected over measured time, across all sizes. Below zero it is too hopeful. `scan`\n"
        "uses one thread whatever it is given, so its row shows the machine's noise.",
        rows,
        ["folder", "backend", "threads", "median", "lowest", "highest"],
    )


def own_tables(results: Results, names: list[str]) -> Iterator[str]:
    for name in names:
        text = "Medians over seeds and repetitions."
        yield from section(
            f"The experiment {escaped(name)}", text, *own_medians(results.table(name))
        )


def report(
    results: Results, own: list[str], drawn: list[Entry], folder: Path, figures: Path
) -> str:
    lines = [
        "# Results",
        "",
        "Made by `ltlpath plot` from the CSV files beside it. Any brackets hold 95% intervals.",
        "",
        *section(
            "Wrong verdicts",
            "These cells disagree with their reference, and are in no figure.",
            [r for name in results.names() for r in results.overlaid(name) if is_wrong(r)],
            ["experiment", "sweep", "backend", "length", "leaves", "seed"],
        ),
        *own_tables(results, own),
        *claims(results.table("claims")),
        *section(
            "Who is shallowest?",
            "The least median depth as n = leaves grows, and the size from which it always is the\n"
            "least. Depths and the margin over the runner-up are at the largest size.",
            results.table("winners"),
            ["sweep", "family", "logic", "winner", "from", "up_to", "winner_depth"]
            + ["runner_up", "margin", "contraction_depth"],
        ),
        *preparation(results.table("depth")),
        *crossovers(results.table("crossover")),
        *projection_errors(results.overlaid("projection")),
        *section(
            "Speed and memory goals",
            "Medians, with the lowest and highest value.",
            results.table("targets"),
            ["target", "case", "goal", "measured", "low", "high", "met"],
        ),
        *section(
            "Messages between MPI ranks",
            "Summed over all ranks.",
            results.table("traffic"),
            ["formula", "ranks", "length", "messages", "bytes"],
        ),
        *origins(results),
        "## Figures",
        "",
        "Lines join medians; bands and bars span all seeds and repetitions.",
        "",
    ]
    for entry in drawn:
        link = quote(os.path.relpath(figures / f"{entry.name}.png", folder))
        lines += [entry.caption, "", f"![{escaped(entry.name)}]({link})", ""]
    return "\n".join(lines)
