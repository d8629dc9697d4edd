#include "lib/trace/csv_layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <unordered_set>

#include "lib/support/text.hpp"
#include "lib/trace/csv_record.hpp"
#include "lib/trace/selection.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

constexpr std::size_t kCandidateRecords = 40;
constexpr std::size_t kFittedRows = 8;

std::string lowered(std::string text) {
  std::ranges::transform(text, text.begin(), lower);
  return text;
}

bool is_value(std::string_view cell) {
  return parse_number(cell) || parse_number(cell, ',') || parse_truth_word(cell);
}

/// A line near the top of the file, read with one separator.
struct Line {
  CsvLayout as_header;
  bool is_comment = false;
  std::size_t values = 0;
  std::size_t words = 0;
};

std::vector<Line> leading_lines(std::string_view head, char separator) {
  std::vector<Line> result;
  CsvRecord record;
  std::size_t records = 0;
  CsvLayout at{.separator = separator, .names = {}};
  while (at.bytes < head.size() && records < kCandidateRecords) {
    const std::string_view rest = head.substr(at.bytes);
    Line line{.as_header = {}, .is_comment = rest.starts_with('#')};
    bool whole = false;
    try {
      whole = record.split(line.is_comment ? first_line(rest).substr(1) : rest, separator);
    } catch (const RowFault& fault) {
      if (records > 0) break;  // The reader reports it, if this turns out to be the separator.
      throw Error(fmt::format("line {}: {}", at.lines + 1, fault.cause));
    }
    at.bytes += whole && !line.is_comment ? record.bytes() : first_line(rest).size();
    at.lines += whole ? record.lines() : 1;
    if (!whole || record.has_only_empty_cells()) continue;
    line.as_header = at;
    for (const std::string_view cell : record.cells()) {
      line.as_header.names.push_back(to_utf8(cell));
      if (!cell.empty()) ++(is_value(cell) ? line.values : line.words);
    }
    if (!line.is_comment) ++records;
    result.push_back(std::move(line));
  }
  return result;
}

/// Greater is better. Earlier lines win ties, but of comments the one nearest the rows does.
auto merit(const std::vector<Line>& lines, std::size_t index,
           const std::unordered_set<std::string>& wanted) {
  const Line& line = lines[index];
  std::unordered_set<std::string> found;
  for (const std::string& name : line.as_header.names) {
    if (wanted.contains(lowered(name))) found.insert(lowered(name));
  }
  const std::size_t width = line.as_header.names.size();
  std::size_t fitting = 0;
  std::size_t rows = 0;
  for (std::size_t i = index + 1; i < lines.size() && rows < kFittedRows; ++i) {
    if (lines[i].is_comment) continue;
    ++rows;
    if (lines[i].as_header.names.size() == width) ++fitting;
  }
  const bool fits = 2 * fitting >= rows;
  // Spreadsheets pad a title with empty cells.
  const bool is_title =
      width > 1 && line.words == 1 && !line.as_header.names[0].empty() && line.values == 0;
  const bool above_values = index + 1 < lines.size() && lines[index + 1].values > 0;
  return std::tuple(found.size(), fits && width > 1, !is_title, line.values == 0, above_values,
                    width, !line.is_comment, line.is_comment ? index : 0);
}

}  // namespace

CsvLayout find_layout(std::string_view head, std::span<const std::string> wanted) {
  std::unordered_set<std::string> lowered_wanted;
  for (const std::string& name : wanted) lowered_wanted.insert(lowered(name));

  std::optional<CsvLayout> best;
  decltype(merit({}, 0, {})) best_merit;
  for (const char separator : {',', ';', '\t', '|'}) {
    if (separator != ',' && head.find(separator) == std::string_view::npos) continue;
    const std::vector<Line> lines = leading_lines(head, separator);
    for (std::size_t i = 0; i < lines.size(); ++i) {
      const auto line_merit = merit(lines, i, lowered_wanted);
      const bool has_wanted = std::get<0>(line_merit) > 0;
      if (lines[i].words == 0 && !has_wanted) {
        if (lines[i].is_comment) continue;
        break;
      }
      if (!best || line_merit > best_merit) {
        best = lines[i].as_header;
        best_merit = line_merit;
      }
    }
  }
  if (best) return *best;
  if (head.find_first_not_of(" \t\r\n") == std::string_view::npos) {
    throw Error("the trace is empty: it has no header and no rows");
  }
  throw Error("line 1: expected a header with the names of the columns");
}

void visit_sample(std::string_view rows, const CsvLayout& layout,
                  const std::function<void(std::size_t, std::string_view)>& visit) {
  CsvRecord record;
  try {
    for (; !rows.empty() && record.split(rows, layout.separator);
         rows.remove_prefix(record.bytes())) {
      if (rows.starts_with('#') || record.cells().size() != layout.names.size()) continue;
      for (std::size_t i = 0; i < layout.names.size(); ++i) visit(i, record.cells()[i]);
    }
  } catch (const RowFault&) {
    // The sample ends here; the reader reports the fault with its line.
  }
}

Decimal find_decimal_mark(std::string_view rows, const CsvLayout& layout) {
  if (layout.separator == ',' && rows.find('"') == std::string_view::npos) return Decimal::Point;
  bool point = false;
  bool comma = false;
  visit_sample(rows, layout, [&](std::size_t /*column*/, std::string_view cell) {
    const Decimal mark = decimal_mark_of(cell);
    point = point || mark == Decimal::Point;
    comma = comma || mark == Decimal::Comma;
  });
  if (point != comma) return point ? Decimal::Point : Decimal::Comma;
  // Where commas separate cells, an unused list such as "1,2" must not put the points in doubt.
  return layout.separator == ',' ? Decimal::Point : Decimal::Detect;
}

}  // namespace ltlpath
