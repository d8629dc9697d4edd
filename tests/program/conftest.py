import csv
import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("LTLPATH_BUILD", ROOT / "build")).resolve()
CORPUS = Path(os.environ.get("LTLPATH_CORPUS", ROOT.parent / "shared" / "corpus"))
BACKENDS = ["scan", "circuit", "contraction-gates", "contraction", "prefix", "bitset"]
BACKENDS += ["prefix-words", "circuit-eager"]
SANITIZED = "-fsanitize" in (BUILD / "CMakeCache.txt").read_text()


def run(*arguments, status=(0, 1), stdin=None, program="ltlpath", prefix=()):
    """Runs the program and checks its exit status."""
    data = stdin.encode() if isinstance(stdin, str) else stdin or b""
    command = [*prefix, BUILD / program, *map(str, arguments)]
    done = subprocess.run(command, input=data, capture_output=True, timeout=300, check=False)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert "Sanitizer" not in done.stderr and "runtime error" not in done.stderr, done.stderr
    assert done.returncode in (status if isinstance(status, tuple) else (status,)), done.stderr
    return done


def check(*arguments, **options):
    output = run("check", "--output", "json", *arguments, **options).stdout
    return [json.loads(line) for line in output.splitlines()]


def bits(*arguments, **options):
    return run("check", "--output", "bits", *arguments, **options).stdout.split()


def error(*arguments, **options):
    done = run(*arguments, status=2, **options)
    assert done.stdout == ""
    return done.stderr


def table(path, delimiter=","):
    csv.field_size_limit(1 << 24)
    with open(path, newline="") as file:
        return list(csv.DictReader(file, delimiter=delimiter))


def write(name, content):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name


def experiment_file(name, *sweeps):
    return write(f"{name}.json", json.dumps({"format_version": 1, "sweeps": sweeps}))


@pytest.fixture(autouse=True)
def in_scratch_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
