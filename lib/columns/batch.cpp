#include "lib/columns/batch.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lib/support/text.hpp"

namespace ltlpath {

void Places::mark(std::size_t row, std::size_t line) {
  if (marks.empty() || marks.back().line + row - marks.back().row != line) {
    marks.push_back({row, line});
  }
}

void Places::append(const Places& other, std::size_t first, std::size_t count, std::size_t to) {
  time_unit = other.time_unit;
  for (std::size_t row = first; row < std::min(first + count, other.times.size()); ++row) {
    times.push_back(other.times[row]);
  }
  append_lines(other, first, count, to);
}

void Places::append_lines(const Places& other, std::size_t first, std::size_t count,
                          std::size_t to) {
  unit = other.unit;
  auto next = std::ranges::upper_bound(other.marks, first, {}, &Mark::row);
  if (next == other.marks.begin()) return;
  mark(to, std::prev(next)->line + first - std::prev(next)->row);
  for (; next != other.marks.end() && next->row < first + count; ++next) {
    mark(to + next->row - first, next->line);
  }
}

std::optional<std::size_t> Places::line(std::size_t row) const {
  const auto after = std::ranges::upper_bound(marks, row, {}, &Mark::row);
  if (after == marks.begin()) return std::nullopt;
  return std::prev(after)->line + row - std::prev(after)->row;
}

std::string Places::time(std::size_t row) const {
  return row < times.size() ? std::string(times[row]) + time_unit : "";
}

std::string Places::describe(std::size_t row) const {
  std::vector<std::string> parts;
  if (const std::optional<std::size_t> number = line(row))
    parts.push_back(fmt::format("{} {}", unit, *number));
  if (row < times.size() && !times[row].empty()) parts.push_back("time " + printable(time(row)));
  return join(parts);
}

void Batch::clear(std::size_t fields) {
  rows = 0;
  columns.resize(fields);
  for (Series& column : columns) column.clear();
  texts.clear();
  places.marks.clear();
  places.times.clear();
  times.clear();
  starts.clear();
}

}  // namespace ltlpath
