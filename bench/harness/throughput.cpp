#include "bench/harness/throughput.hpp"

#include <fmt/format.h>

#include "bench/harness/metrics.hpp"
#include "bench/harness/timing.hpp"
#include "checking/court.hpp"
#include "checking/monitor/watcher.hpp"
#include "lib/input/memory/traces_data.hpp"
#include "lib/trace/columns.hpp"

namespace ltlpath::bench {
namespace {

std::size_t size_in(const Row& row, const std::string& column) {
  return std::stoull(row.at(column));
}

std::string other_backend(const CheckOptions& options) {
  return options.backend == "bitset" ? "scan" : "bitset";
}

/// Cut beforehand, as a reader would hand them over.
struct Chunks {
  Chunks(const Formula& formula, const Trace& trace, std::size_t size) : trace(trace), size(size) {
    for (std::size_t first = 0; first < trace.length(); first += size) {
      std::vector<Bits>& chunk = atoms.emplace_back();
      for (const Bits* column : columns_of(formula, trace))
        chunk.push_back(slice(*column, first, std::min(size, trace.length() - first)));
    }
  }

  /// Evaluates after each. `fed` counts the rows so far.
  void feed(Watcher& watcher, std::size_t& fed) const {
    const TextList keys;
    const Places places;
    fed = 0;
    for (const std::vector<Bits>& chunk : atoms) {
      DecidedRows rows{std::min(size, trace.length() - fed), chunk, {}, keys, places};
      if (trace.stamps()) {
        rows.ticks = ticks_of(trace).subspan(fed, rows.count);
        rows.base = trace.stamps()->base();
      }
      fed += rows.count;
      watcher.add(rows);
      watcher.evaluate();
    }
    watcher.close(End::Closed);
  }

  const Trace& trace;
  std::size_t size;
  std::vector<std::vector<Bits>> atoms;
};

}  // namespace

std::vector<double> time_many_traces(const Formula& formula, const Trace& trace,
                                     const CheckOptions& options, Row& row) {
  const std::size_t length = size_in(row, "trace_length");
  std::vector<std::size_t> lengths(trace.length() / length, length);
  if (trace.length() % length != 0) lengths.push_back(trace.length() % length);
  const Traces traces(trace, lengths);
  Court court(formula, {options});
  Totals totals;
  const VerdictTable table = court.table(traces.data().recording, totals);

  // Each trace alone, and so without the rewrite.
  Checker alone(formula, other_backend(options));
  for (std::size_t i = 0; i < traces.size(); ++i) {
    if (alone.summaries(traces.at(i))[0].first == (table.verdicts[i] == Verdict::True)) continue;
    row["status"] = "wrong";
    return {};
  }
  row["traces"] = std::to_string(traces.size());
  row["true_share"] = fmt::format("{:.9g}", static_cast<double>(totals.properties[0].holding) /
                                                static_cast<double>(traces.size()));
  return time_calls(size_in(row, "repetitions"),
                    [&] { court.table(traces.data().recording, totals); });
}

std::vector<double> time_monitor(const Formula& formula, const Trace& trace,
                                 const CheckOptions& options, Row& row) {
  const Chunks chunks(formula, trace, size_in(row, "chunk"));
  WatchOptions watching{.check = options, .shows_digits = true};
  watching.check.at = At::All;
  std::size_t fed = 0;
  std::size_t violations = 0;
  std::size_t waited = 0;
  std::string digits;
  const auto count = [&](const Violation& violation, const Places& /*place*/) {
    ++violations;
    waited += fed - 1 - violation.position;
  };
  Watcher verified(formula, watching,
                   {count, [&](std::size_t /*trace*/, std::string_view more) { digits += more; }});
  chunks.feed(verified, fed);
  const Bits expected = Checker(formula, other_backend(options)).verdicts(trace)[0];
  if (digits != expected.to_string()) {
    row["status"] = "wrong";
    return {};
  }
  row["true_share"] = fmt::format("{:.9g}", true_share(expected));
  row["violations"] = std::to_string(violations);
  if (violations > 0)
    row["delay_rows"] =
        fmt::format("{:.6g}", static_cast<double>(waited) / static_cast<double>(violations));

  watching.shows_digits = false;
  std::vector<double> seconds = time_calls(size_in(row, "repetitions"), [&] {
    Watcher watcher(formula, watching, {count});
    chunks.feed(watcher, fed);
  });
  row["chunk_seconds"] =
      fmt::format("{:.4e}", median(seconds) / static_cast<double>(chunks.atoms.size()));
  return seconds;
}

}  // namespace ltlpath::bench
