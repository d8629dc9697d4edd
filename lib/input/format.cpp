#include "lib/input/format.hpp"

#include <fmt/format.h>

#include "lib/columns/time/arrangement.hpp"
#include "lib/columns/time/step_watch.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {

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
      const auto is_field = [&](const std::optional<std::size_t>& field) {
        return field && selection.fields[*field].name == keys.size();
      };
      const bool may_be_missing =
          !is_field(selection.time_field) && !is_field(selection.group_field);
      throw Error(unknown_column(name, sample.names, &selection) +
                  (may_be_missing
                       ? "\nhint: if the key first appears in a later line, pass --missing false"
                       : ""));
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

}  // namespace ltlpath
