"""The docs' Python examples, and the scripts in examples/."""

import doctest
import re
import shutil
import subprocess
import sys
from pathlib import Path

import ltlpath
import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def output_of(script, *arguments):
    command = [sys.executable, ROOT / "examples" / script, *arguments]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


@pytest.mark.parametrize(
    "page", [p for p in PAGES if "```pycon" in p.read_text()], ids=lambda p: p.name
)
def test_docs(page):
    shutil.copytree(ROOT / "examples", "examples")
    session = "\n".join(re.findall(r"```pycon\n(.*?)```", page.read_text(), re.S))
    test = doctest.DocTestParser().get_doctest(session, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed == 0


def test_every_public_name_has_a_docstring():
    assert doctest.testmod(ltlpath) == (0, 2)
    assert all(getattr(ltlpath, name).__doc__ for name in ltlpath.__all__)


def test_comparing_algorithms():
    scan, words, contraction = map(int, output_of("compare_algorithms.py").split()[-3:])
    assert scan > words > contraction


def test_estimating_a_probability():
    """Against the exact value, from the distribution of the height and of the oldest open dip."""
    states = {(0, None): 1.0}
    for step in range(50):
        later = {}
        for (x, dip), share in states.items():
            for y in (x - 1, x + 1):
                since = None if y >= -2 else step if dip is None and y <= -5 and step < 30 else dip
                if since is None or step - since < 20:
                    later[y, since] = later.get((y, since), 0) + share / 2
        states = later
    estimate, margin = map(float, re.findall(r"0\.\d+", output_of("estimate_probability.py")))
    assert abs(estimate - sum(states.values())) < 2 * margin


def test_spreading_files_over_dask():
    for i in range(40):
        Path(f"{i}.csv").write_text(f"x\n1\n{i % 4}\n")
    files = [f"{i}.csv" for i in range(40)]
    assert output_of("spread_over_dask.py", "G x > 0", *files) == "holds on 30 of 40 traces\n"
