#include <fmt/format.h>

#include "algorithms/builtin.hpp"
#include "bench/harness/metrics.hpp"
#include "bench/harness/timing.hpp"
#include "checking/remarks.hpp"
#include "cli/inputs.hpp"
#include "cli/json.hpp"
#include "cli/terminal.hpp"
#include "lib/formula/operators.hpp"
#include "lib/trace/columns.hpp"

namespace ltlpath::cli {
namespace {

struct Entry {
  std::string backend;
  std::optional<std::string> refusal = {};
  std::optional<std::size_t> difference = {};
  std::vector<double> seconds = {};
  std::optional<Counts> counts = {};

  [[nodiscard]] std::optional<double> time() const {
    return seconds.empty() ? std::nullopt : std::optional(bench::median(seconds));
  }
};

Entry measure(const Backend& backend, const Formula& formula, const Trace& trace,
              const Bits& expected, Options options) {
  Entry entry{backend.name, refusal_of_time(backend, formula, time_base_of(trace))};
  if (entry.refusal) return entry;
  try {
    Checker timed(formula, backend.name, options);
    const Stopwatch first;
    entry.difference = bench::first_difference(timed.verdicts(trace)[0], expected);
    if (entry.difference) return entry;
    entry.seconds = bench::time_calls(first.seconds() > 1 ? 1 : 5, [&] { timed.verdicts(trace); });
    if (!backend.counted) return entry;
    options.count = true;
    Checker counted(formula, backend.name, options);
    entry.difference = bench::first_difference(counted.verdicts(trace)[0], expected);
    entry.counts = counted.counts();
  } catch (const MemoryLimitError& error) {
    entry.refusal = error.what();
  }
  return entry;
}

std::optional<double> speedup(const Entry& entry, const Entry& baseline) {
  const auto own = entry.time();
  const auto base = baseline.time();
  return own && base ? std::optional(*base / *own) : std::nullopt;
}

std::vector<std::string> as_row(const Entry& entry, const Entry& baseline) {
  std::vector<std::string> row(8, "-");
  row[0] = entry.backend;
  row[1] = entry.refusal ? "skipped" : entry.difference ? "DISAGREES" : "agrees";
  if (const auto time = entry.time()) {
    const auto [least, most] = std::ranges::minmax(entry.seconds);
    row[2] = format_seconds(*time);
    if (entry.seconds.size() > 1) row[3] = fmt::format("{:.0f}%", 100 * (most - least) / *time);
  }
  if (const auto& counts = entry.counts) {
    row[4] = std::to_string(counts->work);
    row[5] = std::to_string(counts->depth);
    if (counts->rounds) row[6] = std::to_string(*counts->rounds);
  }
  if (const auto ratio = speedup(entry, baseline)) row[7] = fmt::format("{:.3g}", *ratio);
  return row;
}

std::string as_json(const Entry& entry, const Entry& baseline, Json object) {
  object["backend"] = entry.backend;
  object["agrees"] = entry.refusal ? Json() : Json(!entry.difference);
  object["first_difference"] = or_null(entry.difference);
  object["seconds"] = or_null(entry.time());
  object["speedup"] = or_null(speedup(entry, baseline));
  add_counts(entry.counts, object);
  return json_line(object);
}

}  // namespace

int compare(const CheckArguments& arguments) {
  const Formula all = arguments.formulas.load();
  const Trace trace = only_trace(
      read_one_trace(arguments.traces, all.atoms(), reading_for(all, arguments.reading)));
  int status = kSuccess;
  for (const Property& property : all.properties()) {
    const Formula formula = isolate(all, property);
    const Bits expected = Checker(formula, "scan").verdicts(trace)[0];
    std::vector<Entry> entries;
    for (const Backend& backend : backends())
      entries.push_back(measure(backend, formula, trace, expected, arguments.check.options));

    std::vector<std::vector<std::string>> rows{
        {"backend", "verdicts", "time", "spread", "work", "depth", "rounds", "speedup"}};
    std::string differences;
    for (const Entry& entry : entries) {
      rows.push_back(as_row(entry, entries[0]));
      if (entry.refusal) tell("note", *entry.refusal);
      if (entry.difference) {
        status = kViolated;
        differences += fmt::format("{} first disagrees with scan at position {}\n", entry.backend,
                                   *entry.difference);
      }
      if (arguments.format != Format::Json) continue;
      print(
          as_json(entry, entries[0],
                  {{"formula", formula_text(all, property.root)}, {"trace", arguments.traces[0]}}));
    }
    if (arguments.format == Format::Json) continue;
    print(fmt::format("{}\n{} positions, {:.1f}% true; speedup is against scan\n{}{}",
                      property_label(all, property), trace.length(),
                      100 * bench::true_share(expected), format_table(rows), differences));
  }
  return status;
}

}  // namespace ltlpath::cli
