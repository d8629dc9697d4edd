"""Runs the examples of the docs: in a `console` block, each `$` line must print what follows it."""

import os
import re
import shutil
import subprocess

import pytest
from conftest import BUILD, ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = [page for page in PAGES if "```console" in page.read_text()]


def shell(command):
    return subprocess.run(
        ["bash", "-c", command],
        env=os.environ | {"PATH": f"{BUILD}:{os.environ['PATH']}"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ).stdout


@pytest.mark.parametrize("page", EXAMPLES, ids=lambda page: page.name)
def test_examples(page):
    shutil.copytree(ROOT / "examples", "examples")
    os.symlink(BUILD, "build")
    for block in re.findall(r"```console\n(.*?)```", page.read_text(), re.S):
        for command, output in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
            assert shell(command) == output, command


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()):
        assert (page.parent / target).exists(), target


@pytest.mark.parametrize(
    "command",
    ["check", "monitor", "compare", "convert", "gen formula", "gen trace", "draw", "experiment"],
)
def test_every_flag_is_in_the_reference(command):
    help_text = run(*command.split(), "--help", status=0).stdout
    assert "Examples:" in help_text
    for flag in set(re.findall(r"^  (?:-\w,)?(--[a-z-]+)", help_text, re.M)):
        assert flag in (ROOT / "docs/command-line.md").read_text()
