// All that reading a file gives.
#pragma once

#include <functional>
#include <memory>

#include "lib/columns/batch.hpp"
#include "lib/columns/names.hpp"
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

  [[nodiscard]] Trace cut_from(const Trace& all) const;
  [[nodiscard]] std::size_t row_of(std::size_t position) const;
};

/// What a packed trace must know of the file that it is made from, to answer as that would.
struct Origin {
  Catalog catalog = {};
  bool missing_is_false = false;
};

struct Recording {
  Trace trace;
  std::vector<Group> groups = {};  ///< In order of first appearance.
  Places places = {};
  std::shared_ptr<const ValueLog> values = {};  ///< For explanations.
  Origin origin = {};
  bool uneven_time = false;
  std::vector<std::string> notes = {};  ///< What was left out or assumed, for the user to know.
  /// Throws Error if the trace is a mapped file that has been cut since. Call it after use.
  std::function<void()> confirm = [] {};
};

}  // namespace ltlpath
