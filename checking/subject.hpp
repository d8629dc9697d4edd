#pragma once

#include <string>

#include "lib/columns/recording.hpp"

namespace ltlpath {

/// One trace of a recording.
struct Subject {
  const Recording& recording;
  std::size_t index = 0;

  /// In the order of the file.
  [[nodiscard]] std::size_t row_of(std::size_t position) const {
    const std::vector<std::size_t>& rows = recording.groups.rows;
    position += recording.start(index);
    return rows.empty() ? position : rows[position];
  }
  /// "7 (line 9)", "7 (time 35 ns)" or "7".
  [[nodiscard]] std::string located(std::size_t position) const {
    const std::string place = recording.places.describe(row_of(position));
    return std::to_string(position) + (place.empty() ? "" : " (" + place + ")");
  }

  /// Gives what use(trace) does. Only one of many is copied for it.
  template <class Use>
  auto with_trace(Use use) const {
    return recording.groups.empty() ? use(recording.trace) : use(recording.trace_at(index));
  }
};

}  // namespace ltlpath
