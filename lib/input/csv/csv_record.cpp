#include "lib/input/csv/csv_record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "lib/input/lines.hpp"
#include "lib/support/limits.hpp"
#include "lib/support/text.hpp"

namespace ltlpath {
namespace {

std::size_t end_of_cell(std::string_view text, std::size_t at, char separator) {
  while (at < text.size() && text[at] != separator && text[at] != '\n') ++at;
  return at;
}

}  // namespace

bool CsvRecord::split(std::string_view text, char separator) {
  cells_.clear();
  unquoted_.clear();
  lines_ = 1;
  bool was_quoted = false;
  for (bytes_ = 0;; ++bytes_) {
    if (cells_.size() == limits::kColumns) {
      throw RowFault{fmt::format("the row passes the limit of {} columns", limits::kColumns)};
    }
    while (bytes_ < text.size() && text[bytes_] == ' ') ++bytes_;
    was_quoted = bytes_ < text.size() && text[bytes_] == '"';
    if (was_quoted) {
      if (!read_quoted(text, separator)) return false;
    } else {
      const std::size_t start = std::exchange(bytes_, end_of_cell(text, bytes_, separator));
      cells_.push_back(trim(text.substr(start, bytes_ - start)));
    }
    if (bytes_ == text.size() || text[bytes_] == '\n') break;
  }
  if (separator == ' ' && cells_.size() > 1 && cells_.back().empty() && !was_quoted)
    cells_.pop_back();
  check_line_size(bytes_);
  bytes_ = std::min(bytes_ + 1, text.size());
  return true;
}

bool CsvRecord::read_quoted(std::string_view text, char separator) {
  std::string& cell = unquoted_.emplace_back();
  while (true) {
    const std::size_t close = text.find('"', ++bytes_);
    if (close == std::string_view::npos) return false;
    cell += text.substr(bytes_, close - bytes_);
    bytes_ = close + 1;
    if (bytes_ == text.size() || text[bytes_] != '"') break;
    cell += '"';
  }
  const auto breaks = static_cast<std::size_t>(std::ranges::count(cell, '\n'));
  const std::size_t start = std::exchange(bytes_, end_of_cell(text, bytes_, separator));
  const std::string_view after = text.substr(start, bytes_ - start);
  if (!trim(after).empty()) {
    // Most likely two stray quotes, and reading on would swallow the rows between them.
    if (breaks > 0) throw RowFault{"a quote opens here and closes inside a cell of a later line"};
    cell += after.substr(0, after.find_last_not_of(" \t\r") + 1);
  }
  lines_ += breaks;
  cells_.emplace_back(cell);
  return true;
}

bool CsvRecord::has_only_empty_cells() const {
  return std::ranges::all_of(cells_, [](std::string_view cell) { return cell.empty(); });
}

}  // namespace ltlpath
