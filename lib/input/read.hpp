// Reading a trace, with what checking needs beyond load_trace().
#pragma once

#include <functional>
#include <span>
#include <string>

#include "lib/columns/keeping.hpp"
#include "lib/columns/recording.hpp"
#include "lib/columns/time/row_table.hpp"
#include "lib/input/bytes/source.hpp"
#include "ltlpath/trace.hpp"

namespace ltlpath {

struct ReadOptions {
  LoadOptions load = {};
  std::string group_by = {};
  bool all_booleans = false;  ///< Read every Boolean column in place of the given atoms.
  Keeping keep = {};
  bool watch_time = false;    ///< Fill Recording::unused_time.
  bool needs_stamps = false;  ///< Some bound has a unit.
  bool keeps_stamps = false;  ///< Read a format's own stamps even if none does.
  bool merging = false;       ///< The files are one trace.
  /// Gets the bytes read, and the total or 0 if that is unknown.
  std::function<void(std::uint64_t, std::uint64_t)> progress = {};
  /// Gets Recording::unused_time as soon as that is known, and then again.
  std::function<void(const std::string&)> on_unused_time = {};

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

/// What read() gives, sorted or sampled if the options say so.
Recording arranged(const ReadOptions& options,
                   const std::function<Recording(const ReadOptions&)>& read);
/// Where each row names its own keys: the key for each name of the selection. While keys may be
/// absent, the exact one could still come, so no other spelling stands in.
std::vector<std::string> find_keys(const Selection& selection, const Catalog& sample);
/// A key can first appear after the sample.
Catalog with_keys(Catalog sample, const std::vector<std::string>& keys);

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
