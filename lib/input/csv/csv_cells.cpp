#include "lib/input/csv/csv_cells.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "lib/input/chunks.hpp"
#include "lib/support/text.hpp"

namespace ltlpath {
namespace {

static_assert(kChunkPadding >= kCellPadding);

/// The bytes that clean() may have to take off the ends of a cell.
constexpr std::array<bool, 256> kWrapping = [] {
  std::array<bool, 256> table{};
  for (const char c : std::string_view(" \t\r\"\xC2\xA0"))
    table[static_cast<unsigned char>(c)] = true;
  return table;
}();

unsigned is_wrapping(char c) { return kWrapping[static_cast<unsigned char>(c)] ? 1 : 0; }

}  // namespace

std::optional<std::size_t> CellTable::find(std::string_view text) {
  const auto [ends, lines] = finder_.cell_ends(text, separator_);
  if (ends.size() != lines * width_ + 1) return std::nullopt;
  for (std::size_t at = 0; at + 1 < ends.size(); at += width_) {
    const char first = text[ends[at] + 1];
    if (text[ends[at + width_]] != '\n' || first == '#' || first == kByteOrderMark[0])
      return std::nullopt;
    // Spaces at the end of a line start no cell.
    if (separator_ == ' ' &&
        trim(text.substr(ends[at + width_ - 1] + 1, ends[at + width_] - ends[at + width_ - 1] - 1))
            .empty())
      return std::nullopt;
  }
  text_ = text;
  ends_ = ends.data();
  return rows_ = lines;
}

std::span<const Cell> CellTable::column(std::size_t index) {
  if (cells_.size() < rows_) cells_.resize(rows_);
  unquoted_.clear();
  const char* const text = text_.data();
  const std::size_t width = width_;
  const std::int32_t* ends = ends_ + index;
  const std::span<Cell> cells(cells_.data(), rows_);
  for (Cell& cell : cells) {
    const char* const first = text + ends[0] + 1;
    const std::size_t size = ends[1] - ends[0] - 1;
    // An empty cell has only its separator to look at, and no branch tells it from the others.
    const std::size_t filled = size != 0 ? 1 : 0;
    if ((is_wrapping(first[0]) | is_wrapping(first[size - filled])) == 0) {
      cell = Cell(std::bit_cast<const char*>(std::bit_cast<std::uintptr_t>(first) & -filled), size);
    } else {
      cell = clean({first, size});
    }
    ends += width;
  }
  return cells;
}

Cell CellTable::clean(std::string_view raw) {
  if (raw.ends_with('\r')) raw.remove_suffix(1);
  // Only a run of spaces that separates can stand before a quote that opens.
  while (raw.starts_with(' ')) raw.remove_prefix(1);
  Cell cell;
  if (!raw.starts_with('"')) {
    cell = trim(raw);
  } else if (std::find(raw.begin() + 1, raw.end(), '"') == raw.end() - 1) {
    cell = raw.substr(1, raw.size() - 2);
  } else {
    record_.split(raw, separator_);
    unquoted_.reserve(text_.size() + kCellPadding);  // once, so that earlier cells stay in place
    const std::size_t start = unquoted_.size();
    cell = std::string_view(unquoted_ += record_.cells()[0]).substr(start);
  }
  return cell.empty() ? Cell() : cell;
}

bool CellTable::may_contain(std::size_t index, std::string_view text) {
  const char* const bytes = text_.data();
  const char start = text.empty() ? separator_ : text[0];
  const std::int32_t* ends = ends_ + index;
  for (std::size_t row = 0; row < rows_; ++row, ends += width_) {
    const char* const first = bytes + ends[0] + 1;
    if (*first != start && *first != '\n' && is_wrapping(*first) == 0) continue;
    unquoted_.clear();
    if (clean({first, bytes + ends[1]}) == text) return true;
  }
  return false;
}

}  // namespace ltlpath
