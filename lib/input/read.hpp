// Reading a trace, with what checking needs beyond load_trace().
#pragma once

#include <functional>
#include <span>
#include <string>

#include "lib/columns/recording.hpp"
#include "lib/input/bytes/source.hpp"
#include "ltlpath/trace.hpp"

namespace ltlpath {

struct ReadOptions {
  LoadOptions load = {};
  std::string group_by = {};
  bool all_booleans = false;  ///< Read every Boolean column in place of the given atoms.
  bool explain = false;       ///< Fill Recording::places and Recording::values.
  bool watch_time = false;    ///< Fill Recording::uneven_time.
  /// Gets the bytes read, and the total or 0 if that is unknown.
  std::function<void(std::uint64_t, std::uint64_t)> progress = {};

  // Neither changes a result or an error; tests vary them to show that.
  bool fast_paths = true;
  std::size_t chunk_bytes = std::size_t{1} << 17U;
};

/// How messages name a path.
std::string display_name(const std::string& path);

Recording read_trace(const std::string& path, std::span<const Atom> atoms,
                     const ReadOptions& options);
/// Its errors do not name a file.
Recording read_trace(Source& source, std::span<const Atom> atoms, const ReadOptions& options);

}  // namespace ltlpath
