#pragma once

#include <vector>

#include "lib/trace/bit_ranges.hpp"
#include "ltlpath/trace.hpp"

namespace ltlpath {

/// The trace's column for each atom of the formula, as Problem::atoms wants them.
inline std::vector<const Bits*> columns_of(const Formula& formula, const Trace& trace) {
  std::vector<const Bits*> columns;
  columns.reserve(formula.atoms().size());
  for (const Atom& atom : formula.atoms()) columns.push_back(&trace.values(atom));
  return columns;
}

/// Some rows, without their stamps.
inline Trace slice(const Trace& trace, std::size_t first, std::size_t count) {
  Trace part(count);
  for (const auto& [atom, values] : trace.columns()) part.add(atom, slice(values, first, count));
  return part;
}

/// Null if the trace has no stamps.
inline const TimeBase* time_base_of(const Trace& trace) {
  return trace.stamps() ? &trace.stamps()->base() : nullptr;
}

inline std::span<const std::int64_t> ticks_of(const Trace& trace) {
  return trace.stamps() ? trace.stamps()->ticks() : std::span<const std::int64_t>();
}

}  // namespace ltlpath
