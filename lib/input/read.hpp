// Reading a trace, with what checking needs beyond load_trace().
#pragma once

#include <functional>
#include <span>
#include <string>

#include "lib/columns/recording.hpp"
#include "lib/columns/time/row_table.hpp"
#include "lib/input/bytes/source.hpp"
#include "ltlpath/trace.hpp"

namespace ltlpath {

struct ReadOptions {
  LoadOptions load = {};
  std::string group_by = {};
  bool all_booleans = false;  ///< Read every Boolean column in place of the given atoms.
  bool explain = false;       ///< Fill Recording::places and Recording::values.
  bool watch_time = false;    ///< Fill Recording::unused_time.
  bool needs_stamps = false;  ///< Some bound has a unit.
  bool keeps_stamps = false;  ///< Read a waveform's stamps even if none does.
  bool merging = false;       ///< The files are one trace.
  RowTable* table = nullptr;  ///< Where the rows go while they wait to be arranged.
  /// Gets the bytes read, and the total or 0 if that is unknown.
  std::function<void(std::uint64_t, std::uint64_t)> progress = {};

  // Neither changes a result or an error; tests vary them to show that.
  bool fast_paths = true;
  std::size_t chunk_bytes = std::size_t{1} << 17U;
};

/// The options, with what the formula needs of stamps.
ReadOptions reading_for(const Formula& formula, ReadOptions options);

/// How messages name a path.
std::string display_name(const std::string& path);

Recording read_trace(const std::string& path, std::span<const Atom> atoms,
                     const ReadOptions& options);
/// Its errors do not name a file.
Recording read_trace(Source& source, std::span<const Atom> atoms, const ReadOptions& options);

/// Its errors name the file that they are about.
Recording read_merged(std::span<const std::string> paths, std::span<const Atom> atoms,
                      const ReadOptions& options);

/// The names that the start of a text file shows. The `wanted` ones help to find a header.
Catalog read_catalog(const std::string& path, std::span<const std::string> wanted,
                     const ReadOptions& options);

// For the formats:

/// Of a table, in which --time names the stamps.
Selection select_from_table(std::span<const Atom> atoms, const ReadOptions& options);
/// The column that is worth a hint if its steps are not all 1. Throws Error, naming it, if the
/// options need stamps and have no --time.
std::optional<std::size_t> time_to_watch(std::span<const std::string> names,
                                         const Selection& selection, const ReadOptions& options);
/// For a format that brings its own stamps.
void refuse_time_column(const ReadOptions& options, std::string_view format);
StampRules stamp_rules(const ReadOptions& options);

}  // namespace ltlpath
