"""Compression, pipes, the packed format, limits and simulated waveforms."""

import os
import subprocess
from pathlib import Path

import pytest
from conftest import ROOT, bits, error, run, write

FORMULA = ["-f", "p0 U (p1 xor Y p2)"]


def generated(name, length=100_000):
    run("gen", "trace", "--length", length, "--atoms", 3, "-o", name)
    return Path(name).read_bytes()


@pytest.mark.parametrize("tool", ["gzip", "xz", "zstd"])
@pytest.mark.parametrize("name", ["t.csv", "t.jsonl", "t.bits"])
def test_compressed_and_piped_traces(tool, name):
    def compress(data):
        return subprocess.run([tool, "-1"], input=data, capture_output=True, check=True).stdout

    generated("plain.csv")
    expected = bits(*FORMULA, "plain.csv")
    data = generated(name)
    assert bits(*FORMULA, name) == bits(*FORMULA, "-", stdin=data) == expected
    packed = compress(data[:1001]) + compress(data[1001:])
    assert bits(*FORMULA, write("packed", packed)) == bits(*FORMULA, "-", stdin=packed) == expected
    for cut in [1, 5, len(packed) // 2]:
        assert "cut short" in error("check", *FORMULA, "-", stdin=packed[:-cut])
    assert "corrupt" in error("check", *FORMULA, "-", stdin=packed + b"\xff" * 64)


@pytest.mark.parametrize("threads", [1, 3])
def test_the_first_error_of_a_large_file_is_the_one_reported(threads):
    lines = generated("t.csv").splitlines(keepends=True)
    lines[60_000], lines[90_000] = b"1,x,0\n", b"1\n"
    write("t.csv", b"".join(lines))
    assert "t.csv: line 60001, column 2" in error("check", *FORMULA, "--threads", threads, "t.csv")


def test_convert_keeps_booleans_or_the_atoms_of_formulas():
    write("t.csv", "time,Ok,mode,x\n0,yes,a,1.5\n1,no,b,3\n2,yes,a,0\n")
    assert "'mode', 'time', 'x'" in run("convert", "t.csv", "-o", "t.bits", status=0).stderr
    assert bits("-f", "ok", "t.bits") == ["101"]
    assert "convert -f" in error("check", "-f", "x > 1", "t.bits")
    run("convert", "t.csv", "-f", "x > 1 & mode == 'a'", "-o", "t.bits", status=0)
    assert bits("-f", "x > 1 & mode == 'a'", "t.bits") == ["100"]


def test_a_failed_conversion_leaves_the_old_file():
    before = generated("t.bits")
    assert "line 3" in error("convert", write("t.csv", "p\n1\nmaybe\n"), "-o", "t.bits")
    assert Path("t.bits").read_bytes() == before
    assert sorted(os.listdir()) == ["t.bits", "t.csv"]


def test_damaged_and_foreign_packed_files_are_refused():
    data = generated("t.bits", 100)
    cases = [
        (data[:-1], "truncated"),
        (data[:20], "truncated"),
        (data + b"\0", "after its end"),
        (data[:-1] + b"\1", "after its end"),
        (data[:8] + b"\2" + data[9:], "version 2"),
        (data[:16] + b"\x63" + data[17:], "damaged"),
    ]
    for damaged, message in cases:
        assert message in error("check", *FORMULA, write("bad.bits", damaged))
        assert message in error("check", *FORMULA, "-", stdin=damaged)
    assert "not a packed trace" in error("check", "-f", "p", write("bad.bits", "p\n1\n"))


def test_packed_format_version_1_still_opens():
    stored = ROOT / "tests/stored/version-1.bits"
    assert bits("-f", "alarm", "-f", "speed > 0.5", stored) == ["0000000010", "0001111000"]


def test_limits_are_refused_quickly():
    long = "x" * (17 << 20)
    for text in [
        f"p,n\n1,{long}\n",
        f'p,n\n1,"{long}\n' + "1,a\n" * 9,
        f'{{"p":1}}\n{{"n":"{long}"}}',
    ]:
        assert "line 2: the line or record passes the limit" in error(
            "check", "-f", "p", write("t", text)
        )
    assert "limit" in error("check", "-f", "p", "/dev/stdin", stdin=long)
    assert "columns" in error("check", "-f", "p", write("t", "p" + ",a" * (1 << 20) + "\n"))
    with open("huge.ltl", "wb") as sparse:
        sparse.truncate(1 << 30)
    assert "limit" in error("check", "-F", "huge.ltl", "t")


DESIGN = """
module top;
  reg clk = 0;
  reg [7:0] state = 1;
  integer count = -5;
  real level = 0;
  wire odd = state[0];
  always #5 clk = !clk;
  always @(posedge clk) begin
    $display("row %0d %0d %0d %f", odd, state, count, level);
    state <= {state[6:0], ^(state & 8'hb8)};
    count <= count + 1;
    level <= state / 4.0;
  end
  initial begin $dumpfile("t.vcd"); $dumpvars; #2000 $finish; end
endmodule
"""


def test_vcd_samples_equal_what_the_simulated_design_saw():
    subprocess.run(["iverilog", "-o", "design", write("design.v", DESIGN)], check=True)
    log = subprocess.run(["vvp", "design"], capture_output=True, text=True, check=True).stdout
    rows = [
        [float(word) for word in line.split()[1:]] for line in log.splitlines() if line[:3] == "row"
    ]
    assert len(rows) == 200
    cases = {
        "odd": [row[0] == 1 for row in rows],
        "top.state >= 0x80": [row[1] >= 128 for row in rows],
        "count < 0": [row[2] < 0 for row in rows],
        "level > count": [row[3] > row[2] for row in rows],
    }
    for formula, values in cases.items():
        assert bits("-f", formula, "--clock", "clk", "t.vcd") == [
            "".join(str(int(v)) for v in values)
        ]
