// All the rows of a file, kept so that they can be put in another order before any term sees them.
#pragma once

#include "lib/columns/time/stamp_reader.hpp"

namespace ltlpath {

struct RowTable {
  /// `spelled` keeps each stamp's spelling in the places.
  void append(const Batch& batch, std::span<const std::uint32_t> traces_of_rows,
              const StampReader& stamps, bool spelled);

  Batch rows;
  std::vector<std::uint32_t> traces;  ///< By row.

  // Once the file is read:
  std::optional<Selection> selection;
  std::vector<std::string> described;  ///< By name of the selection: how messages speak of it.
  TextList keys;                       ///< By trace, if there are groups.
  TickColumn ticks;
  TimeBase base;
  StampKind kind = StampKind::Number;
};

/// A value of one batch, for another.
inline Value moved_between(Value value, const Dictionary& from, Dictionary& to) {
  if (value.has_code()) value.detail = to.add(from.text(value.detail));
  return value;
}

}  // namespace ltlpath
