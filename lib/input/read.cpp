#include "lib/input/read.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "lib/columns/group_filter.hpp"
#include "lib/formula/bounds.hpp"
#include "lib/input/csv/csv.hpp"
#include "lib/input/events/events.hpp"
#include "lib/input/foreign.hpp"
#include "lib/input/format.hpp"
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
  } catch (const AbsentGroup& absence) {
    throw AbsentGroup(fmt::format("{}: {}", display_name(path), absence.what()));
  } catch (const Error& error) {
    throw Error(fmt::format("{}: {}", display_name(path), error.what()));
  }
}

}  // namespace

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
