"""Public formulas, traces and verdicts. See docs/development.md."""

import json
import random
import re

import pytest
from conftest import BACKENDS, CORPUS, bits, check, error, run, table, write

pytestmark = pytest.mark.skipif(not CORPUS.is_dir(), reason="the corpus is absent")


@pytest.mark.parametrize("backend", BACKENDS)
def test_published_verdicts(backend):
    compared = 0
    for case in table(CORPUS / "verdicts/cases.tsv", "\t"):
        [verdicts] = bits(
            "-f", case["formula"], "--backend", backend, CORPUS / "verdicts" / case["trace"]
        )
        assert re.fullmatch(case["expected"].replace("?", "."), verdicts), case["formula"]
        compared += len(case["expected"].replace("?", ""))
    assert compared == 81_049


@pytest.mark.parametrize("suffix", ["csv", "jsonl"])
def test_timescales_first_failures(suffix):
    cases = table(CORPUS / "timescales/cases.tsv", "\t")
    assert len(cases) == 10
    for case in cases:
        [result] = check("-f", case["formula"], CORPUS / f"timescales/{case['name']}.{suffix}.xz")
        assert (result["length"], result["first_false"]) == (
            int(case["rows"]),
            int(case["first_false"]),
        )


def test_scarlet_labels():
    labelled = 0
    for case in table(CORPUS / "scarlet/cases.tsv", "\t"):
        path = CORPUS / "scarlet" / case["traces"]
        labels = {row["trace"]: row["expected"] == "1" for row in table(path)}
        results = check("-f", case["formula"], "--group-by", "trace", path)
        assert [(result["group"], result["holds"]) for result in results] == list(labels.items())
        labelled += len(results)
    assert labelled == 21_836


@pytest.mark.parametrize(
    ("name", "syntax", "count"),
    [("black", "default", 296), ("ltlf-synthesis", "spot", 195), ("mltl", "mltl", 130)],
)
def test_formulas_run_and_survive_printing(name, syntax, count):
    lines = (CORPUS / f"formulas/{name}.tsv").read_text().splitlines()
    text = "\n".join(line.split("\t")[1] for line in lines)
    names = sorted(set(re.findall(r"[A-Za-z_]\w*", text)))
    rng = random.Random(1)
    write(
        "t.jsonl", "\n".join(json.dumps({n: rng.random() < 0.5 for n in names}) for _ in range(9))
    )
    given = ["-F", write("given.ltl", text), "--syntax", syntax, "t.jsonl"]
    printed = [result["formula"] for result in check(*given)]
    assert len(printed) == count
    again = ["-F", write("printed.ltl", "\n".join(printed)), "t.jsonl"]
    assert [result["formula"] for result in check(*again)] == printed
    for backend in BACKENDS:
        assert bits(*again, "--backend", backend) == bits(*given), backend


def test_telemetry():
    folder = CORPUS / "telemetry"
    assert "no rows" in error("check", "-f", "true", folder / "header-only.csv")
    for name, column, limit in [("rocket", "alt", 5000), ("cubesat", "Battery_Cell_Temp_1", 22)]:
        path = folder / f"{name}.csv"
        rows = [{key.strip("# "): value for key, value in row.items()} for row in table(path)]
        assert bits("-f", f"{column} > {limit}", path) == [
            "".join(str(int(float(r[column]) > limit)) for r in rows)
        ]
    for name in ["door-correct", "door-faulty"]:
        path = folder / f"{name}.jsonl"
        rows = [json.loads(line) for line in path.read_text().splitlines()]
        assert bits("-f", "door_open", path) == ["".join(str(int(r["door_open"])) for r in rows)]


def sample_bits(path):
    """An independent reading of a VCD file: each one-bit signal at every time stamp."""
    header, body = path.read_text().split("$enddefinitions")
    scopes, codes = [], {}
    for command, rest in re.findall(r"\$(scope|upscope|var)\b(.*?)\$end\b", header, re.S):
        words = rest.split()
        if (
            command == "var"
            and words[1] == "1"
            and words[0] not in ("real", "string")
            and ":" not in rest[-6:]
        ):
            codes[".".join([*scopes, "".join(words[3:])])] = words[2]
        elif command != "var":
            scopes = [*scopes, words[1]] if command == "scope" else scopes[:-1]
    values, snapshots, now = {}, {}, None
    words = iter(body.split())
    for word in words:
        if word[0] == "#":
            snapshots[now], now = dict(values), float(word[1:])
        elif word[0] in "bBrRsS":
            values[next(words)] = word[1:]
        elif word[0] != "$":
            values[word[1:]] = word[0]
    rows = [row for time, row in {**snapshots, now: values}.items() if time is not None]
    return {
        name: "".join(str(int(row.get(code) in ("1", "H"))) for row in rows)
        for name, code in list(codes.items())[:40]
    }


def test_waveforms_agree_with_an_independent_reader():
    paths = sorted((CORPUS / "vcd").glob("*.vcd"))
    assert len(paths) == 12
    for path in paths:
        run("convert", path, "--missing", "false", "-o", "t.bits", status=0)
        expected = sample_bits(path)
        write("signals.ltl", "\n".join(f'"{name}"' for name in expected))
        assert bits("-F", "signals.ltl", "--missing", "false", path) == list(
            expected.values()
        ), path
