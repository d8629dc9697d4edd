"""Many traces in one pass, and the monitor."""

from matplotlib.figure import Figure

from .style import GREY, backend_lines, grid, inputs_of, legend_below, line, log_axes, style_of
from .tables import Results, Row, distinct, having, series, where


def with_speed(rows: list[Row]) -> list[Row]:
    timed = having(rows, "seconds")
    return [row | {"speed": str(int(row["length"]) / float(row["seconds"]))} for row in timed]


def trace_lengths(results: Results) -> Figure:
    rows = with_speed(results.table("trace-lengths"))
    sweeps = distinct(rows, "sweep")
    figure, panels = grid(1, len(sweeps), 10, 4)
    for axes, sweep in zip(panels, sweeps, strict=True):
        own = where(rows, sweep=sweep)
        backend_lines(axes, own, "trace_length", "speed")
        size = "" if own[0]["formula"] else f", {own[0]['leaves']} leaves"
        log_axes(axes, "length of each trace", "positions per second", inputs_of(own) + size)
    figure.suptitle(f"{int(rows[0]['length']):,} positions in memory, on one thread")
    legend_below(figure)
    return figure


def monitor_chunks(results: Results) -> Figure:
    rows = with_speed(results.table("monitor-chunks"))
    figure, (speed, work, wait) = grid(1, 3, 10, 3.8)
    backend_lines(speed, rows, "chunk", "speed")
    log_axes(speed, "rows in a chunk", "rows per second", "Throughput")
    backend_lines(work, rows, "chunk", "chunk_seconds")
    log_axes(work, "rows in a chunk", "seconds", "Delay: evaluating one chunk")
    waits = series(having(rows, "delay_rows"), "chunk", "delay_rows")
    line(wait, waits, "any backend", style_of(""))
    log_axes(wait, "rows in a chunk", "rows, on average", "Delay: from a violation to its report")
    wait.axhline(waits.middle[0], color=GREY, linestyle=":", linewidth=0.8)
    wait.text(waits.x[-1], waits.middle[0], "what the formula needs", ha="right", va="bottom")
    for axes in (speed, work, wait):
        axes.set_xticks(waits.x[::2])
    figure.suptitle(f"Monitoring {inputs_of(rows)} in memory, on one thread")
    legend_below(figure)
    return figure
