import argparse
import io
import sys
from pathlib import Path

from matplotlib.figure import Figure

from .catalogue import FIGURES, Entry
from .report import escaped, report
from .scaling import own_experiment
from .tables import ResultsError, read

WITHOUT_FIGURE = {"agreement", "planarity"}


def write_whole(path: Path, data: bytes) -> None:
    partial = path.with_name(path.name + ".partial")
    partial.write_bytes(data)
    partial.replace(path)


def save(figure: Figure, folder: Path, name: str) -> None:
    # Without dates and versions, the same results give the same bytes.
    for suffix, metadata in [("pdf", {"CreationDate": None}), ("png", {"Software": None})]:
        image = io.BytesIO()
        figure.savefig(image, format=suffix, dpi=150, metadata=metadata)
        write_whole(folder / f"{name}.{suffix}", image.getvalue())


def plot(results: Path, figures: Path) -> None:
    tables = {path.stem: rows for path in sorted(results.glob("*.csv")) if (rows := read(path))}
    if not tables:
        raise ResultsError(f"{results}: there are no results here")
    known = WITHOUT_FIGURE | {entry.table for entry in FIGURES}
    entries = [entry for entry in FIGURES if entry.table in tables] + [
        Entry(name, name, f"The experiment {escaped(name)}.", own_experiment)
        for name, rows in tables.items()
        if name not in known and "measure" in rows[0]
    ]
    figures.mkdir(parents=True, exist_ok=True)
    drawn = []
    for entry in entries:
        try:
            figure = entry.draw(tables[entry.table])
        except (LookupError, ValueError) as error:
            raise ResultsError(
                f"{results / entry.table}.csv lacks what the figure {entry.name} needs: {error!r}"
            ) from error
        if figure:
            save(figure, figures, entry.name)
            drawn.append(entry)
    write_whole(results / "REPORT.md", report(tables, drawn, results, figures).encode())


def main() -> int:
    parser = argparse.ArgumentParser(prog="plot", description="Draws figures and a report.")
    parser.add_argument("results", type=Path, help="the folder of CSV files; it gets REPORT.md")
    parser.add_argument("figures", type=Path, help="the folder for PDF and PNG files")
    arguments = parser.parse_args()
    try:
        plot(arguments.results, arguments.figures)
    except (ResultsError, OSError, UnicodeError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyError as error:
        print(f"error: a file in {arguments.results} lacks the column {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
