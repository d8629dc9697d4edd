// All that reading a file gives.
#pragma once

#include <functional>
#include <memory>

#include "lib/columns/batch.hpp"
#include "lib/columns/names.hpp"
#include "lib/columns/time/stamp_text.hpp"
#include "ltlpath/trace.hpp"

namespace ltlpath {

class ValueLog;

/// The rows that share a value of the grouping column.
struct Group {
  struct Run {
    std::size_t first;
    std::size_t count;
  };
  std::string key;
  std::vector<Run> runs;

  [[nodiscard]] std::size_t row_of(std::size_t position) const;
};

/// What a packed trace must know of the file that it is made from, to answer as that would.
struct Origin {
  Catalog catalog = {};
  bool missing_is_false = false;
  std::string time_column = {};  ///< Empty if the format brings its own stamps.
  StampKind stamp_kind = StampKind::Number;
};

struct Recording {
  Trace trace;
  std::vector<Group> groups = {};  ///< In order of first appearance.
  Places places = {};
  std::shared_ptr<const ValueLog> values = {};  ///< For explanations.
  Origin origin = {};
  /// A column that seems to hold the time, is not used so, and has steps other than 1.
  std::string unused_time = {};
  std::vector<std::string> notes = {};  ///< What was left out or assumed, for the user to know.
  /// Throws Error if the trace is a mapped file that has been cut since. Call it after use.
  std::function<void()> confirm = [] {};
  /// With groups: by row. Only within a group are they in order, so `trace` cannot have them.
  std::shared_ptr<const std::int64_t> group_ticks = {};
  TimeBase group_base = {};

  /// A tick for each row.
  void set_stamps(std::shared_ptr<const std::int64_t> ticks, const TimeBase& base);
  [[nodiscard]] Trace trace_of(const Group& group) const;
};

}  // namespace ltlpath
