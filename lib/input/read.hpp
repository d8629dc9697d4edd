// Reading a trace, with what the command line needs beyond load_trace().
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "lib/input/bytes/source.hpp"
#include "ltlpath/trace.hpp"

namespace ltlpath {

struct ReadOptions {
  LoadOptions load = {};
  std::string group_by = {};
  bool all_booleans = false;  ///< Read every Boolean column in place of the given atoms.
  bool locate = false;        ///< Fill Recording::places.
  bool watch_time = false;    ///< Fill Recording::uneven_time.
  /// Gets the bytes read, and the total or 0 if that is unknown.
  std::function<void(std::uint64_t, std::uint64_t)> progress = {};

  // Neither changes a result or an error; tests vary them to show that.
  bool fast_paths = true;
  std::size_t chunk_bytes = std::size_t{1} << 17U;
};

/// Where in its file each row stands.
struct Places {
  struct Mark {
    std::size_t row;
    std::size_t line;
  };
  std::vector<Mark> marks;  ///< Rows between marks take a line each.
  std::vector<std::string> times;

  /// "line 7", "time 35 ns" or nothing.
  [[nodiscard]] std::string describe(std::size_t row) const;
};

/// The rows that share a value of the grouping column.
struct Group {
  struct Run {
    std::size_t first;
    std::size_t count;
  };
  std::string key;
  std::vector<Run> runs;

  [[nodiscard]] Trace cut_from(const Trace& all) const;
  [[nodiscard]] std::size_t row_of(std::size_t position) const;
};

struct Recording {
  Trace trace;
  std::vector<Group> groups = {};  ///< In order of first appearance.
  Places places = {};
  bool uneven_time = false;
  std::vector<std::string> notes = {};  ///< What was left out, for the user to know.
};

/// How messages name a path.
std::string display_name(const std::string& path);

Recording read_trace(const std::string& path, std::span<const Atom> atoms,
                     const ReadOptions& options);
/// Its errors do not name a file.
Recording read_trace(Source& source, std::span<const Atom> atoms, const ReadOptions& options);

// The readers that read_trace() chooses among.
Recording read_csv(Source& source, std::span<const Atom> atoms, const ReadOptions& options);
Recording read_json_lines(Source& source, std::span<const Atom> atoms, const ReadOptions& options);
Recording read_vcd(Source& source, std::span<const Atom> atoms, const ReadOptions& options);

}  // namespace ltlpath
