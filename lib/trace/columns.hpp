#pragma once

#include <vector>

#include "ltlpath/trace.hpp"

namespace ltlpath {

/// The trace's column for each atom of the formula, as Problem::atoms wants them.
inline std::vector<const Bits*> columns_of(const Formula& formula, const Trace& trace) {
  std::vector<const Bits*> columns;
  columns.reserve(formula.atoms().size());
  for (const Atom& atom : formula.atoms()) columns.push_back(&trace.values(atom));
  return columns;
}

/// Null if the trace has no stamps.
inline const TimeBase* time_base_of(const Trace& trace) {
  return trace.stamps() ? &trace.stamps()->base() : nullptr;
}

inline std::span<const std::int64_t> ticks_of(const Trace& trace) {
  return trace.stamps() ? trace.stamps()->ticks() : std::span<const std::int64_t>();
}

}  // namespace ltlpath
