import argparse
import io
import sys
from functools import partial
from pathlib import Path

from matplotlib.figure import Figure

from .catalogue import FIGURES, Entry
from .own import own_experiment
from .report import escaped, report
from .tables import Results, ResultsError

WITHOUT_FIGURE = {"agreement", "planarity"}


def write_whole(path: Path, data: bytes) -> None:
    unfinished = path.with_name(path.name + ".partial")
    unfinished.write_bytes(data)
    unfinished.replace(path)


def save(figure: Figure, folder: Path, name: str) -> None:
    # Without dates and versions, the same results give the same bytes.
    for suffix, metadata in [("pdf", {"CreationDate": None}), ("png", {"Software": None})]:
        image = io.BytesIO()
        figure.savefig(image, format=suffix, dpi=150, metadata=metadata)
        write_whole(folder / f"{name}.{suffix}", image.getvalue())


def plot(folders: list[Path], figures: Path) -> None:
    results = Results(folders)
    known = WITHOUT_FIGURE | {entry.table for entry in FIGURES}
    own = [n for n in results.names() if n not in known and "measure" in results.table(n)[0]]
    entries = [entry for entry in FIGURES if results.table(entry.table)] + [
        Entry(name, name, f"The experiment {escaped(name)}.", partial(own_experiment, name=name))
        for name in own
    ]
    figures.mkdir(parents=True, exist_ok=True)
    drawn = []
    for entry in entries:
        try:
            if figure := entry.draw(results):
                save(figure, figures, entry.name)
                drawn.append(entry)
        except (LookupError, ValueError) as error:
            raise ResultsError(
                f"{results.file(entry.table)} lacks what the figure {entry.name} needs: {error!r}"
            ) from error
    page = report(results, own, drawn, folders[0], figures)
    write_whole(folders[0] / "REPORT.md", page.encode())


def main() -> int:
    parser = argparse.ArgumentParser(prog="plot", description="Draws figures and a report.")
    parser.add_argument(
        "results", type=Path, nargs="+", help="folders of CSV files; the first gets REPORT.md"
    )
    parser.add_argument("figures", type=Path, help="the folder for PDF and PNG files")
    arguments = parser.parse_args()
    try:
        plot(arguments.results, arguments.figures)
    except (ResultsError, OSError, UnicodeError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyError as error:
        folders = " or ".join(map(str, arguments.results))
        print(f"error: a file in {folders} lacks the column {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
