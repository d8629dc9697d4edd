"""What the comparisons with other tools share: running a program, and the file of results."""

import argparse
import csv
import json
import lzma
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

FORMAT_VERSION = 1
Command = tuple[str | Path, ...]


class BenchmarkError(Exception):
    exit_status = 2


class DisagreementError(BenchmarkError):
    exit_status = 1


@dataclass(frozen=True)
class Case:
    name: str
    formula: str
    rows: int
    first_false: int


def first_false_in_json(output: str) -> int | None:
    position = json.loads(output)["first_false"]
    return None if position is None else int(position)


def write_synced(path: Path, content: bytes) -> Path:
    """Sync at once, or the kernel would write the file back during the timings."""
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    return path


def unpack(archive: Path, folder: Path) -> Path:
    try:
        return write_synced(folder / archive.stem, lzma.decompress(archive.read_bytes()))
    except lzma.LZMAError as error:
        raise BenchmarkError(f"cannot unpack {archive}: {error}") from error


def run(command: Command) -> tuple[float, int, str]:
    """Give wall-clock seconds, exit status and output.

    A bare spawn into a file keeps Python's pipe handling out of runs of a few milliseconds.
    """
    program = shutil.which(command[0]) or command[0]
    environment = dict(os.environb)
    with (
        tempfile.TemporaryFile("w+", errors="replace") as output,
        tempfile.TemporaryFile("w+", errors="replace") as remarks,
    ):
        redirect = [
            (os.POSIX_SPAWN_DUP2, output.fileno(), 1),
            (os.POSIX_SPAWN_DUP2, remarks.fileno(), 2),
        ]
        start = time.perf_counter()
        process = os.posix_spawn(program, command, environment, file_actions=redirect)
        _, status = os.waitpid(process, 0)
        seconds = time.perf_counter() - start
        output.seek(0)
        remarks.seek(0)
        sys.stderr.writelines(line for line in remarks if line.startswith("error"))
        return seconds, os.waitstatus_to_exitcode(status), output.read()


def output_of(*command: str | Path) -> str:
    _, status, output = run(command)
    if status not in (0, 1):
        raise BenchmarkError(f"{command[0]} ended with status {status}")
    return output


def seconds_of(command: Command) -> float:
    """For a command whose output has been checked. That is thrown away."""
    start = time.perf_counter()
    done = subprocess.run(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False
    )
    if done.returncode not in (0, 1):
        raise BenchmarkError(f"{command[0]} ended with status {done.returncode}")
    return time.perf_counter() - start


def peak_mib(command: Command) -> float:
    """Through a small parent, since a child starts with the peak of the process that spawns it."""
    with tempfile.NamedTemporaryFile("r") as report:
        seconds_of(("/usr/bin/time", "-q", "-f", "%M", "-o", report.name, *command))
        return int(report.read()) / 1024


def exit_after(main: Callable[[], None]) -> NoReturn:
    try:
        main()
    except (BenchmarkError, OSError) as error:
        print(f"{Path(sys.argv[0]).name}: {error}", file=sys.stderr)
        sys.exit(error.exit_status if isinstance(error, BenchmarkError) else 2)
    sys.exit(0)


def read_cases(path: Path) -> list[Case]:
    try:
        with path.open(newline="") as file:
            cases = [
                Case(row["name"], row["formula"], int(row["rows"]), int(row["first_false"]))
                for row in csv.DictReader(file, delimiter="\t")
            ]
    except (ValueError, KeyError, TypeError) as error:
        raise BenchmarkError(f"{path}: expected name, formula, rows and first_false") from error
    if not cases:
        raise BenchmarkError(f"{path}: no properties")
    return cases


def read_provenance(ltlpath: Path) -> dict[str, object]:
    _, status, output = run((ltlpath, "info"))
    try:
        provenance = json.loads(output)
    except ValueError:
        provenance = None
    if status != 0 or not isinstance(provenance, dict):
        raise BenchmarkError(f"'{ltlpath} info' did not print a JSON object")
    return provenance


def executable(text: str | Path) -> Path:
    path = Path(text).absolute()
    if not (path.is_file() and os.access(path, os.X_OK)):
        raise argparse.ArgumentTypeError(f"{text} is not an executable file")
    return path


def write_table(path: Path, rows: Iterable[Mapping[str, object]]) -> None:
    """The file appears whole or not at all."""
    table = [{"format_version": FORMAT_VERSION, **row} for row in rows]
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder) / path.name
        with draft.open("w", newline="") as file:
            writer = csv.DictWriter(file, list(table[0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows(table)
        draft.replace(path)
