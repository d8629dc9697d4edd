"""Seeded logs that look like real ones, with the verdicts that their makers know."""

import gzip
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path

import numpy as np
import numpy.typing as npt
import polars as pl

Truths = npt.NDArray[np.bool_]

CAR_ROWS = 2_000_000
CAR_WINDOW = 50
# The eight reals: their range, and their decimals. None keeps all 17 digits.
REALS: dict[str, tuple[float, float, int | None]] = {
    "speed": (0, 60, 2),
    "brake": (0, 0.21, 3),
    "throttle": (0, 1, 1),
    "steering": (-1, 1, None),
    "yaw": (-9, 9, 4),
    "latitude": (48, 49, 7),
    "longitude": (11, 12, 7),
    "voltage": (11, 15, 3),
}
MODES = ["auto", "manual", "park", "cruise, adaptive"]
CYCLES = 330_000
SIGNALS = 404
WAVE_WINDOW = 8


def soon(values: Truths, window: int) -> Truths:
    """F[0,window]."""
    sums = np.concatenate([[0], np.cumsum(values)])
    rows = np.arange(len(values))
    return np.asarray(sums[np.minimum(rows + window + 1, len(values))] > sums[rows])


def car_log() -> pl.DataFrame:
    random = np.random.default_rng(1)
    microseconds = 1_700_000_000_000_000 + 10_000 * np.arange(CAR_ROWS)
    microseconds += random.integers(0, 300, CAR_ROWS)
    columns: dict[str, object] = {"time": np.char.mod("%.6f", microseconds / 1e6)}
    for name, (low, high, decimals) in REALS.items():
        values = random.uniform(low, high, CAR_ROWS)
        columns[name] = values if decimals is None else values.round(decimals)
    columns["rpm"] = random.integers(700, 7000, CAR_ROWS)
    modes = random.choice(len(MODES), CAR_ROWS, p=[0.5, 0.3, 0.15, 0.05])
    return pl.DataFrame(columns).with_columns(mode=pl.Series(MODES).gather(modes))


def with_gaps(frame: pl.DataFrame) -> pl.DataFrame:
    """Empties three cells in ten of the columns in use, but for the first row."""
    random = np.random.default_rng(2)
    for name in ("speed", "brake", "mode"):
        kept = pl.Series(np.append(True, random.random(CAR_ROWS - 1) >= 0.3))
        frame = frame.with_columns(pl.when(kept).then(pl.col(name)).alias(name))
    return frame


def write_waveform(path: Path) -> None:
    """Beside the dump go the verdicts of req & count > 100 -> F[0,8] ack at each rising edge."""
    random = np.random.default_rng(3)
    widths = [1, 1, 1, 8, *random.choice([1, 8, 32], SIGNALS - 4, p=[0.57, 0.27, 0.16]).tolist()]
    names = ["clk", "req", "ack", "count", *(f"signal{i}" for i in range(4, SIGNALS))]
    codes = [chr(33 + i % 94) + (chr(32 + i // 94) if i >= 94 else "") for i in range(SIGNALS)]

    def change(signal: int, value: int) -> str:
        value &= (1 << widths[signal]) - 1
        return (
            f"{value}{codes[signal]}\n" if widths[signal] == 1 else f"b{value:b} {codes[signal]}\n"
        )

    # Row c has the values before edge c.
    used = random.integers(0, 256, (CYCLES + 1, 3))
    used[:, :2] = used[:, :2] < [64, 77]
    with path.open("w") as file:
        file.write("$timescale 1ns $end\n$scope module top $end\n")
        for width, code, name in zip(widths, codes, names, strict=True):
            file.write(f"$var wire {width} {code} {name} $end\n")
        file.write("$upscope $end\n$enddefinitions $end\n#0\n$dumpvars\n")
        start = [0, *used[0].tolist(), *[0] * (SIGNALS - 4)]
        file.write("".join(map(change, range(SIGNALS), start)) + "$end\n")
        for cycle in range(CYCLES):
            before, after = used[cycle].tolist(), used[cycle + 1].tolist()
            lines = [change(i + 1, after[i]) for i in range(3) if after[i] != before[i]]
            signals = np.unique(random.integers(4, SIGNALS, 23)).tolist()
            lines += map(change, signals, random.integers(0, 1 << 32, len(signals)).tolist())
            file.write(f"#{10 * cycle + 5}\n1!\n{''.join(lines)}#{10 * cycle + 10}\n0!\n")
    req, ack, count = used[:CYCLES].T
    np.save(verdicts_beside(path), ~((req == 1) & (count > 100)) | soon(ack == 1, WAVE_WINDOW))


def verdicts_beside(path: Path) -> Path:
    return path.parent / "waveform.npy"


def write_gzip(path: Path) -> None:
    with make("car.csv", path.parent).open("rb") as plain, gzip.open(path, "wb", 6) as packed:
        shutil.copyfileobj(plain, packed)


def write_zstd(path: Path) -> None:
    subprocess.run(["zstd", "-qf", make("car.csv", path.parent), "-o", path], check=True)


def write_unquoted(path: Path) -> None:
    car_log().with_columns(pl.col("mode").str.replace(", ", "_")).write_csv(path)


def write_json_lines(path: Path) -> None:
    car_log().with_columns(pl.col("time").cast(pl.Float64)).write_ndjson(path)


WRITERS: dict[str, Callable[[Path], None]] = {
    "car.csv": lambda path: car_log().write_csv(path),
    "unquoted.csv": write_unquoted,
    "gaps.csv": lambda path: with_gaps(car_log()).write_csv(path),
    "car.csv.gz": write_gzip,
    "car.csv.zst": write_zstd,
    "car.jsonl": write_json_lines,
    "waveform.vcd": write_waveform,
}


def make(name: str, folder: Path) -> Path:
    """Writes the file unless the folder has it."""
    path = folder / name
    if not path.exists():
        draft = folder / f"draft-{name}"
        WRITERS[name](draft)
        draft.replace(path)
    return path
