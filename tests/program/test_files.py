"""Compression, pipes, the packed format, limits and simulated waveforms."""

import contextlib
import gzip
import lzma
import os
import signal
import subprocess
from pathlib import Path

import pytest
from conftest import BUILD, ROOT, SANITIZED, bits, check, error, run, write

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


def test_padding_long_names_and_long_windows_in_compressed_files():
    text = b"p\n1\n0\n"
    long = subprocess.run(["zstd", "--long=28"], input=text, capture_output=True, check=True).stdout
    plain = gzip.compress(text)
    named = plain[:3] + b"\x08" + plain[4:10] + b"n" * 300_000 + b"\0" + plain[10:]
    for data in [plain + bytes(512), lzma.compress(text) + bytes(8), long, named]:
        assert bits("-f", "p", "-", stdin=data) == ["10"]
    assert "corrupt" in error("check", "-f", "p", "-", stdin=plain[:-8] + bytes(4) + plain[-4:])


def test_more_empty_rows_at_the_end_than_a_record_may_have():
    empty = (b"," * 19 + b"\n") * 10**6
    assert bits("-f", "p", "-", stdin=b"p" + b",c" * 19 + b"\n1" + b",0" * 19 + b"\n" + empty) == [
        "1"
    ]


@pytest.mark.parametrize("threads", [1, 3])
def test_history_crosses_chunks_and_threads(threads):
    rows = [(i % 7, None if i > 6 and i % 5 == 0 else i * i % 11) for i in range(100_000)]
    text = "g,x\n" + "".join(f"{g},{'' if x is None else x}\n" for g, x in rows)
    last, expected = {}, [""] * 7
    for g, x in rows:
        x = last[g] if x is None else x
        expected[g] += str(int(x - last.get(g, x) > 1))
        last[g] = x
    flags = ["-f", "x - prev(x) > 1", "--group-by", "g", "--missing", "hold", "--threads", threads]
    assert bits(*flags, write("t.csv", text)) == expected
    assert bits(*flags, "-", stdin=gzip.compress(text.encode(), 1)) == expected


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


def packed(source, *flags):
    run("convert", write("source", source), *flags, "-o", "t.bits", status=0)
    return "t.bits"


def test_a_packed_trace_answers_only_from_the_column_asked_for():
    table = "imu.ok,ok,OK,x\n1,0,1,1\n0,1,1,3\n"
    assert "no column 'ok'" in error("check", "-f", "ok", packed(table, "-f", "imu.ok"))
    assert "no column 'ok'" in error("check", "-f", "ok", packed(table, "-f", "OK"))
    assert bits("-f", "IMU.OK", packed(table, "-f", "imu.ok")) == ["10"]
    assert bits(
        "-f", '"X"-prev(x) > 1 | x == 1.0', packed(table, "-f", "x - prev(x) > 1 | x == 1")
    ) == ["11"]
    waveform = (
        "$scope module a $end $var wire 1 ! p $end $var wire 1 # q $end $upscope $end "
        "$scope module b $end $var wire 1 % p $end $upscope $end $enddefinitions $end #0 1! 0% 1#"
    )
    assert bits("-f", "q", "-f", "a.p", packed(waveform, "-f", "a.q & a.p")) == ["1", "1"]
    assert "ambiguous" in error("check", "-f", "p", "t.bits")
    assert bits("-f", "a.q", packed(waveform, "-f", "q")) == ["1"]


def test_terms_over_packed_booleans():
    table = "p,q\n1,1\n1,0\n0,0\n"
    assert bits("-f", "changed(p)", "-f", "p + q <= 1", packed(table)) == ["001", "011"]
    assert "convert -f" in error("check", "-f", "p == 0", packed(table, "--missing", "false"))


def test_a_packed_trace_that_is_cut_while_in_use_is_an_error():
    """The backend cuts it: to nothing, which is a bus error, or within its last page."""
    for size in [0, len(generated("t.bits")) - 60]:
        generated("t.bits")
        flags = ["-f", "G p2", "--backend", "faulty", "t.bits"]
        message = error(
            "check", *flags, program="ltlpath-faulty", prefix=["env", f"CUT_T_BITS={size}"]
        )
        assert "t.bits: the packed trace was cut short while in use" in message


def has_a_file_here(process):
    for descriptor in Path(f"/proc/{process.pid}/fd").iterdir():
        # The loader opens and closes libraries while they are listed.
        with contextlib.suppress(FileNotFoundError):
            if os.readlink(descriptor).startswith(os.getcwd()):
                return True
    return False


@pytest.mark.parametrize("interruption", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_write_leaves_no_file(interruption):
    command = [BUILD / "ltlpath", "gen", "trace", "--length", "30000000", "-o", "t.csv"]
    with subprocess.Popen(command) as writer:
        while not has_a_file_here(writer):
            assert writer.poll() is None
        writer.send_signal(interruption)
    assert (writer.returncode, os.listdir()) == (-interruption, [])


def test_a_write_past_the_limit_on_files_is_an_error():
    generated("t.csv")
    limit = ["prlimit", "--fsize=4096"]
    assert "cannot write" in error("convert", "t.csv", "-o", "t.bits", prefix=limit)
    assert os.listdir() == ["t.csv"]


@pytest.mark.skipif(SANITIZED, reason="the sanitizers need more address space")
def test_threads_that_cannot_start_are_an_error():
    generated("t.csv")
    prefixes = [["prlimit", f"--as={1 << 28}"]]
    # LLVM's OpenMP aborts on a stack that it cannot have.
    if "OpenMP_gomp_LIBRARY" in (BUILD / "CMakeCache.txt").read_text():
        prefixes.append(["env", "OMP_STACKSIZE=100000G"])
    for prefix in prefixes:
        assert "--threads" in error("check", *FORMULA, "--threads", 500, "t.csv", prefix=prefix)


def test_a_long_array_is_read_and_reached():
    line = '{"p":1,"a":[' + "7," * 700_000 + "9]}\n"
    limit = [] if SANITIZED else ["prlimit", f"--data={1 << 26}"]
    assert bits("-f", "p & A.700000 == 9", "--threads", 1, write("t", line), prefix=limit) == ["1"]


def test_explanations_find_their_values_in_a_long_pipe():
    text = "x,s\n" + "".join(f"{i},text number {i:020}\n" for i in range(200_000))
    [result] = check("-f", "G (x != 5 | s == '')", "--explain", "-", stdin=text)
    assert [value["value"] for value in result["explanation"]["values"]] == [
        5,
        f"text number {5:020}",
    ]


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
        (data[:8] + b"\3" + data[9:], "version 3"),
        (data[:8] + b"\1" + data[9:], "damaged"),
        (data[:16] + b"\x63" + data[17:], "damaged"),
    ]
    for damaged, message in cases:
        assert message in error("check", *FORMULA, write("bad.bits", damaged))
        assert message in error("check", *FORMULA, "-", stdin=damaged)
    assert "not a packed trace" in error("check", "-f", "p", write("bad.bits", "p\n1\n"))


@pytest.mark.parametrize("version", [1, 2])
def test_stored_packed_formats_still_open(version):
    stored = ROOT / f"tests/stored/version-{version}.bits"
    assert bits("-f", "alarm", "-f", "speed > 0.5", stored) == ["0000000010", "0001111000"]


def test_packed_format_version_1_keeps_its_suffixes_with_a_note():
    stored = ROOT / "tests/stored/version-1-scoped.bits"
    done = run("check", "-f", "ok & Volts > 1.0", "--output", "bits", stored)
    assert done.stdout == "10\n"
    assert "'ok' is read from 'imu.ok'" in done.stderr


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
