// The fastest path of CSV: it never finds where a cell is. Vector comparisons say for every byte
// whether a Boolean starts there; keeping only the bytes that start cells leaves a bit per cell,
// and keeping every width-th of those leaves a column.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "ltlpath/bits.hpp"

namespace ltlpath {

/// A bit per cell, in reading order.
struct CellBits {
  std::size_t count = 0;
  std::vector<std::uint64_t> ends_line;
  std::vector<std::uint64_t> is_boolean;
  std::vector<std::uint64_t> is_true;
};

class BooleanTable {
 public:
  /// The number of rows, if the text has no quote and no '#', and `width` cells in every line.
  /// It is whole lines, and needs kChunkPadding.
  std::optional<std::size_t> classify(std::string_view text, char separator, std::size_t width);

  /// After that: a column, if its cells are all 0, 1, true or false, in any letter case.
  [[nodiscard]] std::optional<Bits> column(std::size_t field) const;

 private:
  CellBits cells_;
  std::size_t width_ = 0;
};

}  // namespace ltlpath
