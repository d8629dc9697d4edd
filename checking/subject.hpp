#pragma once

#include <string>

#include "lib/columns/recording.hpp"

namespace ltlpath {

/// A file, or one group of its rows.
struct Subject {
  const std::string& path;
  const Recording& recording;
  const Group* group;
  const Trace& trace;
  double read_seconds;

  [[nodiscard]] std::string name() const {
    return group == nullptr ? path : path + "#" + group->key;
  }
  [[nodiscard]] std::size_t row_of(std::size_t position) const {
    return group == nullptr ? position : group->row_of(position);
  }
  /// "line 7", "time 35 ns" or nothing.
  [[nodiscard]] std::string place(std::size_t position) const {
    return recording.places.describe(row_of(position));
  }
};

}  // namespace ltlpath
