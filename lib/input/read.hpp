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

}  // namespace ltlpath
