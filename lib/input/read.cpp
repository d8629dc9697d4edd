#include "lib/input/read.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "lib/columns/time/arrangement.hpp"
#include "lib/columns/time/step_watch.hpp"
#include "lib/input/csv/csv.hpp"
#include "lib/input/events/events.hpp"
#include "lib/input/foreign.hpp"
#include "lib/input/json/json.hpp"
#include "lib/input/live_start.hpp"
#include "lib/input/packed/packed.hpp"
#include "lib/input/vcd/vcd.hpp"
#include "lib/input/vcd/vcd_header.hpp"
#include "lib/input/xes/xes.hpp"
#include "lib/parallel/runtime.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {

std::string display_name(const std::string& path) {
  return path == "-" ? "standard input" : printable(path);
}

ReadOptions reading_for(const Formula& formula, ReadOptions options) {
  options.needs_stamps = has_units(formula);
  return options;
}

Selection select_from_table(std::span<const Atom> atoms, const ReadOptions& options) {
  const LoadOptions& load = options.load;
  return {atoms, load.missing, options.group_by, load.time, !load.time_format.empty()};
}

std::optional<std::size_t> time_to_watch(std::span<const std::string> names,
                                         const Selection& selection, const ReadOptions& options) {
  const LoadOptions& load = options.load;
  if (!load.time.empty()) return std::nullopt;
  const std::optional<std::size_t> likely = likely_time_column(names, selection);
  const char* needing = options.needs_stamps               ? "a bound with a unit"
                        : options.merging                  ? "--merge"
                        : load.sort                        ? "--sort"
                        : !load.sample.empty()             ? "--sample"
                        : load.time_unit != TimeUnit::None ? "--time-unit"
                        : !load.time_format.empty()        ? "--time-format"
                                                           : nullptr;
  if (needing == nullptr) return options.watch_time ? likely : std::nullopt;
  throw Error(fmt::format("{} needs stamps; name their column with --time{}", needing,
                          likely ? ", perhaps " + cite(names[*likely]) : ""));
}

void refuse_time_column(const ReadOptions& options, std::string_view format) {
  if (options.load.time.empty() || options.merging) return;
  throw Error(fmt::format("{} brings its own stamps, and takes no --time", format));
}

StampRules stamp_rules(const ReadOptions& options) {
  return {options.load.time_unit, options.load.time_format, options.load.sort};
}

std::vector<std::string> find_keys(const Selection& selection, const Catalog& sample) {
  if (selection.missing != Missing::Error || sample.names.empty()) return selection.names;
  std::vector<std::string> keys;
  for (const std::vector<std::size_t>& fits : sample.match(selection.names)) {
    const std::string& name = selection.names[keys.size()];
    if (fits.empty()) {
      throw Error(unknown_column(name, sample.names) +
                  "\nhint: if the key first appears in a later line, pass --missing false");
    }
    if (fits.size() > 1) {
      throw Error(fmt::format("duplicate key: {} could be {} or {}", cite(name),
                              cite(sample.names[fits[0]]), cite(sample.names[fits[1]])));
    }
    keys.push_back(sample.names[fits[0]]);
  }
  return keys;
}

Catalog with_keys(Catalog sample, const std::vector<std::string>& keys) {
  const auto matches = sample.match(keys);
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (matches[i].empty() || sample.names[matches[i][0]] != keys[i])
      sample.names.push_back(keys[i]);
  }
  return sample;
}

namespace {

void refuse_clock(const ReadOptions& options) {
  if (!options.load.clock.empty() && !options.merging)
    throw Error("--clock is for VCD files, and this is not one");
}

void refuse_if_live(const Source& source, std::string_view format) {
  if (source.is_live()) throw Error(fmt::format("{} cannot be monitored; use check", format));
}

Recording read_text(Source& source, std::span<const Atom> atoms, const ReadOptions& options) {
  refuse_foreign_binary(source.peek(kSniffedBytes));
  source.decode_text();
  if (source.is_live()) await_format(source, select_from_table(atoms, options).names, options);
  if (is_vcd(source.peek(kSniffedBytes))) return read_vcd(source, atoms, options);
  if (is_xes(source)) {
    refuse_clock(options);
    refuse_if_live(source, "an XES log");
    return read_xes(source, atoms, options);
  }
  refuse_foreign_text(source.peek(kSniffedBytes));
  refuse_clock(options);
  if (is_event_log(source)) return read_events(source, atoms, options);
  const std::optional<JsonLayout> layout = find_json(source);
  Recording recording =
      layout ? read_json(source, *layout, atoms, options) : read_csv(source, atoms, options);
  recording.origin.time_column = to_utf8(options.load.time);
  return recording;
}

template <class Read>
auto naming_file(const std::string& path, Read read) {
  try {
    Source source(path);
    return read(source);
  } catch (const Error& error) {
    throw Error(fmt::format("{}: {}", display_name(path), error.what()));
  }
}

}  // namespace

Recording arranged(const ReadOptions& options,
                   const std::function<Recording(const ReadOptions&)>& read) {
  const LoadOptions& load = options.load;
  if ((!load.sort && load.sample.empty()) || options.keep.table != nullptr) return read(options);
  if (!load.sample.empty()) parse_period(load.sample);
  std::vector<RowTable> tables(1);
  ReadOptions collecting = options;
  collecting.keep.table = tables.data();
  Recording collected = read(collecting);
  std::vector<Atom> chosen;
  for (const Selection::Test& test : tables[0].selection.value().tests) chosen.push_back(test.atom);
  const Selection selection(chosen, load.missing, {});
  Arrangement plan{selection, std::move(tables), {}, false, load.sample, options.keep};
  for (std::size_t field = 0; field < selection.fields.size(); ++field)
    plan.sources.push_back({0, field});

  Recording recording = arrange(plan);
  recording.origin.catalog = std::move(collected.origin.catalog);
  recording.origin.time_column = std::move(collected.origin.time_column);
  recording.notes.insert(recording.notes.begin(), collected.notes.begin(), collected.notes.end());
  return recording;
}

Recording read_trace(Source& source, std::span<const Atom> atoms, const ReadOptions& options) {
  const parallel::ThreadScope threads(options.load.threads);
  if (is_packed(source.peek(kSniffedBytes))) {
    refuse_clock(options);
    refuse_if_live(source, "a packed trace");
    return read_packed(source, atoms, options);
  }
  Recording recording =
      arranged(options, [&](const ReadOptions& own) { return read_text(source, atoms, own); });
  recording.origin.group_column = to_utf8(options.group_by);
  return recording;
}

Catalog read_catalog(const std::string& path, std::span<const std::string> wanted,
                     const ReadOptions& options) {
  return naming_file(path, [&](Source& source) -> Catalog {
    if (std::error_code ignored; path == "-" || !std::filesystem::is_regular_file(path, ignored)) {
      throw Error("--merge reads each file twice, so it cannot take a pipe");
    }
    if (is_packed(source.peek(kSniffedBytes)))
      throw Error("--merge needs the rows, and a packed trace has only atoms");
    refuse_foreign_binary(source.peek(kSniffedBytes));
    source.decode_text();
    if (is_vcd(source.peek(kSniffedBytes))) return VcdHeader::read(source).catalog;
    if (is_xes(source)) throw Error("--merge makes one trace, and an XES log has its own");
    refuse_foreign_text(source.peek(kSniffedBytes));
    if (is_event_log(source)) return catalog_of_events(source);
    return find_json(source) ? catalog_of_json(source, wanted)
                             : catalog_of_csv(source, wanted, options);
  });
}

Recording read_trace(const std::string& path, std::span<const Atom> atoms,
                     const ReadOptions& options) {
  return naming_file(path, [&](Source& source) {
    // A damaged packed file must not get a second reading as text.
    if (path.ends_with(".bits") && !is_packed(source.peek(kSniffedBytes))) {
      throw Error("this is not a packed trace; `ltlpath convert` makes one");
    }
    return read_trace(source, atoms, options);
  });
}

Trace load_trace(const std::string& path, const Formula& formula, const LoadOptions& options) {
  return only_trace(read_trace(path, formula.atoms(), reading_for(formula, {.load = options})));
}

}  // namespace ltlpath
