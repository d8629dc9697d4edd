// The header and the directory of a packed trace.
#pragma once

#include "lib/columns/recording.hpp"
#include "lib/input/bytes/source.hpp"

namespace ltlpath {

inline constexpr std::string_view kPackedMagic = "\x89LTLBIT\n";

struct PackedDirectory {
  static constexpr std::uint32_t kVersion = 2;

  std::uint32_t version = kVersion;
  std::uint64_t length = 0;
  std::vector<Atom> atoms = {};
  Origin origin = {};                      ///< From version 2 on.
  std::optional<TimeBase> time_base = {};  ///< If a tick for each position follows the columns.
  bool has_steps_of_one = false;           ///< Then bounds in rows and in time are the same.
  Groups groups = {};                      ///< Only their keys and starts.

  /// Leaves the source at the first column.
  static PackedDirectory read(Source& source);
  /// In the current version.
  [[nodiscard]] std::string bytes() const;
};

[[noreturn]] void fail_truncated();
[[noreturn]] void fail_damaged(std::string_view what);

}  // namespace ltlpath
