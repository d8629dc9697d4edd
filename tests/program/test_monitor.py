"""The monitor as a process. The tests wait for its lines, and time nothing."""

import contextlib
import fcntl
import json
import os
import signal
import subprocess
import termios
import time
from pathlib import Path

import pytest
from conftest import BUILD, ROOT, error, run, write

RESPONSE = ["-f", "G (req -> F[0,1] ack)"]
HEADER = "req,ack\n"
UNANSWERED = "1,0\n0,0\n"


@contextlib.contextmanager
def monitoring(*arguments):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(
        [BUILD / "ltlpath", "monitor", *arguments], text=True, **pipes
    ) as process:
        signal.alarm(120)
        try:
            yield process
        finally:
            signal.alarm(0)
            process.kill()


def send(process, text):
    process.stdin.write(text)
    process.stdin.flush()


def test_a_violation_comes_while_the_pipe_is_open_and_half_a_line_is_no_row():
    with monitoring(*RESPONSE, "--output", "json") as process:
        send(process, HEADER + UNANSWERED + "1,0\n0,0")
        event = json.loads(process.stdout.readline())
        assert (event["event"], event["position"], event["line"]) == ("violation", 0, 2)
        output, _ = process.communicate("1\n")
    [verdict] = map(json.loads, output.splitlines())
    assert (verdict["event"], verdict["holds"], verdict["length"]) == ("verdict", False, 4)
    assert process.returncode == 1


def test_digits_come_as_they_are_decided():
    with monitoring("-f", "req -> F[0,1] ack", "--output", "bits", "--end", "open") as process:
        send(process, HEADER + UNANSWERED + "1,0\n")
        assert process.stdout.read(2) == "01"
        assert process.communicate()[0] == "?\n"
    assert "one formula" in error("monitor", "-f", "p", "-f", "q", "--output", "bits")


@pytest.mark.parametrize("interruption", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_prints_the_state_as_an_open_end_would(interruption):
    with monitoring("-f", "G (req -> F ack)", "-f", "ack") as process:
        send(process, HEADER + "1,0\n1,")
        assert process.stdout.readline() == "violation at position 0 (line 2): ack\n"
        process.send_signal(interruption)
        assert process.stdout.read() == "undecided: G (req -> F ack)\nviolated: ack\n"
        assert process.wait() == 1


@pytest.mark.parametrize(
    ("formula", "rows", "status", "said"),
    [
        ("G x < 5", "t;x\n0;1.250\n1;9.125\n", 2, "--decimal"),
        ("G x != y", "x,y\nNA,NA\n", 2, "line 2"),
    ],
)
def test_an_interrupt_settles_the_rows_that_wait(formula, rows, status, said):
    with monitoring("-f", formula) as process:
        send(process, rows + "2")
        while any(fcntl.ioctl(process.stdin, termios.FIONREAD, bytes(4))):
            time.sleep(0.001)
        process.send_signal(signal.SIGINT)
        assert process.wait() == status
        assert said in process.stderr.read()


def test_a_formula_about_the_first_row_alone_gets_a_hint():
    assert "put it under G" in run("monitor", "-f", "x < 5", stdin="x\n1\n9\n", status=0).stderr
    assert run("monitor", "-f", "x < 5", "--at", "all", stdin="x\n1\n9\n", status=1).stderr == ""


def test_a_closed_output_ends_it_quietly_even_while_idle():
    with monitoring(*RESPONSE) as process:
        send(process, HEADER + UNANSWERED)
        process.stdout.readline()
        process.stdout.close()
        assert (process.wait(), process.stderr.read()) == (-signal.SIGPIPE, "")


def test_it_can_exit_at_the_first_violation():
    with monitoring(*RESPONSE, "--fail-fast") as process:
        send(process, HEADER + UNANSWERED * 3)
        assert (process.wait(), len(process.stdout.readlines())) == (1, 1)


def test_a_bad_row_ends_it_after_the_verdicts_so_far():
    done = run("monitor", *RESPONSE, stdin=HEADER + UNANSWERED + "1,x\n" + UNANSWERED, status=2)
    assert done.stdout == "violation at position 0 (line 2): G (req -> F[0,1] ack)\n"
    assert "standard input: line 4, column 2 ('ack')" in done.stderr


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda: write("t.csv", HEADER), "truncated"),
        (lambda: write("t.csv", HEADER + "1,1\n" * 50), "truncated"),
        (lambda: os.replace(write("new.csv", HEADER), "t.csv"), "replaced"),
    ],
)
def test_it_follows_a_file_until_that_is_truncated_or_replaced(change, message):
    with monitoring(*RESPONSE, "--follow", write("t.csv", HEADER + UNANSWERED)) as process:
        assert "position 0" in process.stdout.readline()
        with open("t.csv", "a") as file:
            file.write(UNANSWERED)
        assert "position 2" in process.stdout.readline()
        change()
        assert process.wait() == 2 and message in process.stderr.read()


@pytest.mark.parametrize("output", ["text", "json", "bits"])
@pytest.mark.parametrize("end", ["closed", "open"])
def test_it_ends_with_what_check_prints(output, end):
    formula = "event == 'paid' -> F[0,2d] event == 'shipped'"
    flags = ["-f", formula, "--time", "when", "--group-by", "order", "--at", "all"]
    flags += ["--output", output, "--end", end, "-"]
    log = (
        ROOT / "examples/orders.csv"
    ).read_text() + "2025-03-07 10:00,C,paid\n2025-03-07 11:00,D,x\n"
    checked, watched = (run(command, *flags, stdin=log) for command in ["check", "monitor"])
    lines = [line for line in watched.stdout.splitlines(True) if "violation" not in line]
    assert "".join(lines).replace('"event":"verdict",', "") == checked.stdout
    assert (watched.returncode, watched.stderr) == (checked.returncode, checked.stderr)


def test_a_long_input_is_evaluated_in_chunks_with_the_same_digits():
    run("gen", "trace", "--length", 400_000, "--max-gap", 3, "--density", 0.9, "-o", "t.csv")
    formula = "(p0 S[2,inf] !p1) xor (H[0,40] p2 | p3 U[3,9] !O[0,100 rows] !p0 & Y p1)"
    flags = ["-f", formula, "--time", "time", "--output", "bits", "t.csv"]
    assert run("monitor", *flags).stdout == run("check", *flags).stdout


def test_what_needs_the_whole_file_is_refused_by_name():
    for flag in [["--sort"], ["--sample", "1"], ["--merge"]]:
        assert f"{flag[0]} needs the whole file" in error("monitor", *RESPONSE, *flag)
    assert "XES log cannot be" in error("monitor", *RESPONSE, ROOT / "examples/orders.xes")
    run("gen", "trace", "-o", "t.bits")
    assert "packed trace cannot be" in error("monitor", "-f", "p0", "t.bits")
    assert "there is no column 'rq'" in error("monitor", "-f", "rq", stdin=HEADER + UNANSWERED)


def test_it_stops_clearly_at_the_limit_on_memory():
    Path("t.csv").write_text(HEADER + "1,0\n" + "0,0\n" * 300_000)
    message = error("monitor", "-f", "G (req -> F ack)", "--max-memory", "64k", "t.csv")
    assert "64.0 KiB of --max-memory: position 0 is still undecided" in message
