// The fast path of CSV for any values: vectors find every cell, and only the used ones are looked
// at.
#pragma once

#include "lib/columns/cells.hpp"
#include "lib/input/bytes/find_bytes.hpp"
#include "lib/input/csv/csv_record.hpp"

namespace ltlpath {

class CellTable {
 public:
  CellTable(char separator, std::size_t width) : separator_(separator), width_(width) {}

  /// The number of rows, if each line is one with the right number of cells, and none starts like a
  /// comment or a new file. The text is whole lines, and needs kChunkPadding.
  std::optional<std::size_t> find(std::string_view text);

  /// After that: a column as CsvRecord would give it, with kCellPadding. It lasts until the next
  /// call.
  std::span<const Cell> column(std::size_t index);
  /// False only if no cell of the column is this text.
  [[nodiscard]] bool may_contain(std::size_t index, std::string_view text);

 private:
  Cell clean(std::string_view raw);

  char separator_;
  std::size_t width_;
  std::string_view text_;
  std::size_t rows_ = 0;
  ByteFinder finder_;
  const std::int32_t* ends_ = nullptr;
  std::vector<Cell> cells_;
  CsvRecord record_;
  std::string unquoted_;
};

}  // namespace ltlpath
