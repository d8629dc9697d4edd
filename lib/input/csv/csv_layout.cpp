#include "lib/input/csv/csv_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <unordered_set>

#include "lib/input/csv/csv_record.hpp"
#include "lib/input/lines.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

constexpr std::size_t kCandidateRecords = 40;
constexpr std::size_t kFittedRows = 8;
constexpr std::size_t kCandidateComments = 128;

/// A line near the top of the file, read with one separator.
struct Line {
  CsvLayout as_header;
  bool is_comment = false;
  std::size_t values = 0;
  std::size_t words = 0;

  [[nodiscard]] const std::vector<std::string>& cells() const { return as_header.names; }
  [[nodiscard]] bool has_cell_starting_with_digit() const {
    return std::ranges::any_of(cells(), [](const std::string& cell) { return is_digit(cell[0]); });
  }
  /// Spreadsheets pad a title with empty cells.
  [[nodiscard]] bool is_padded_title() const {
    return cells().size() > 1 && words == 1 && values == 0 && !cells()[0].empty();
  }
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
      line.as_header.spellings.emplace_back(cell);
      if (!cell.empty()) ++(is_value(cell) ? line.values : line.words);
    }
    if (!line.is_comment) ++records;
    // Of a long banner, only the ends could hold the header.
    const auto in_banner = result.rbegin() + std::min(result.size(), kCandidateComments);
    if (line.is_comment && result.size() >= kCandidateComments &&
        std::all_of(result.rbegin(), in_banner,
                    [](const Line& above) { return above.is_comment; })) {
      result.erase(result.end() - kCandidateComments / 2);
    }
    result.push_back(std::move(line));
  }
  return result;
}

/// The lines that could be the header, with one separator.
class Candidates {
 public:
  /// Greater is better. Earlier lines win ties, but of comments the one nearest the rows does.
  using Merit =
      std::tuple<std::size_t, bool, bool, bool, std::size_t, std::size_t, bool, std::size_t>;

  Candidates(std::string_view head, char separator, std::span<const std::string> wanted)
      : lines_(leading_lines(head, separator)), exact_(wanted.begin(), wanted.end()) {
    for (const std::string& name : wanted) loose_.insert(lowered(name));
  }

  void improve(std::optional<CsvLayout>& best, Merit& best_merit) const {
    std::optional<std::size_t> passed;
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      const Line& line = lines_[i];
      if (line.words == 0 && count_wanted(line, true) == 0) {
        if (line.is_comment) continue;
        return;
      }
      if (!best || merit(i) > best_merit) {
        best = layout(i);
        best_merit = merit(i);
        if (passed)
          best->doubts.push_back(fmt::format(
              "line {} is taken for a title, and line {} for the header", *passed, best->lines));
      }
      if (line.is_comment || !fits(i) || (line.is_padded_title() && count_wanted(line, false) == 0))
        continue;
      // What follows a line as wide as the rows is rows, whatever words they hold.
      if (!is_title_above_header(i)) return;
      passed = line.as_header.lines;
    }
  }

 private:
  [[nodiscard]] std::size_t count_wanted(const Line& line, bool exactly) const {
    std::unordered_set<std::string> found;
    for (const std::string& cell : line.cells()) {
      if (exactly ? exact_.contains(cell) : loose_.contains(lowered(cell)))
        found.insert(lowered(cell));
    }
    return found.size();
  }

  [[nodiscard]] std::vector<const Line*> rows_below(std::size_t index) const {
    std::vector<const Line*> rows;
    for (std::size_t i = index + 1; i < lines_.size() && rows.size() < kFittedRows; ++i) {
      if (!lines_[i].is_comment) rows.push_back(&lines_[i]);
    }
    return rows;
  }

  [[nodiscard]] bool fits(std::size_t index) const {
    const std::vector<const Line*> rows = rows_below(index);
    const std::size_t width = layout(index).names.size();
    return rows.size() <=
           2 * static_cast<std::size_t>(std::ranges::count_if(
                   rows, [&](const Line* row) { return row->cells().size() == width; }));
  }

  /// Prose that names no wanted column, and then a line of names above values.
  [[nodiscard]] bool is_title_above_header(std::size_t index) const {
    const Line& line = lines_[index];
    const std::vector<const Line*> rows = rows_below(index);
    const auto has_space = [](const std::string& cell) {
      return cell.find(' ') != std::string::npos;
    };
    if (count_wanted(line, false) > 0 || rows.size() < 2) return false;
    const bool set_apart = rows[0]->as_header.lines > line.as_header.lines + 1;
    return (set_apart || std::ranges::any_of(line.cells(), has_space)) && rows[0]->values == 0 &&
           !rows[0]->has_cell_starting_with_digit() && (set_apart || rows[1]->values > 0);
  }

  [[nodiscard]] CsvLayout layout(std::size_t index) const {
    CsvLayout result = lines_[index].as_header;
    const std::vector<const Line*> rows = rows_below(index);
    if (rows.empty()) return result;
    // Loggers end the header with a separator, or each row, but not always both.
    const std::size_t width = result.names.size();
    const auto all_rows = [&](auto test) { return std::ranges::all_of(rows, test, &Line::cells); };
    if (all_rows(
            [&](const auto& cells) { return cells.size() == width + 1 && cells.back().empty(); })) {
      result.names.emplace_back();
      result.rows_end_in_separator = true;
    } else if (result.names.back().empty() &&
               all_rows([&](const auto& cells) { return cells.size() + 1 == width; })) {
      result.names.pop_back();
    }
    if (rows.size() > 1 && rows[0]->values == 0 && !rows[0]->has_cell_starting_with_digit() &&
        rows[1]->values > 0 && !std::ranges::all_of(rows[0]->cells(), is_marker)) {
      result.doubts.push_back(
          fmt::format("line {} counts as a row; if it holds units, start it with '# '",
                      rows[0]->as_header.lines));
    }
    return result;
  }

  [[nodiscard]] Merit merit(std::size_t index) const {
    const Line& line = lines_[index];
    return {count_wanted(line, false), fits(index) && line.cells().size() > 1,
            !line.is_padded_title(),   line.values == 0 && !line.has_cell_starting_with_digit(),
            count_wanted(line, true),  line.cells().size(),
            !line.is_comment,          line.is_comment ? index : 0};
  }

  std::vector<Line> lines_;
  std::unordered_set<std::string> exact_;
  std::unordered_set<std::string> loose_;
};

}  // namespace

CsvLayout find_layout(std::string_view head, std::span<const std::string> wanted, Decimal decimal) {
  std::optional<CsvLayout> best;
  Candidates::Merit merit;
  for (const char separator : {',', ';', '\t', '|'}) {
    if (separator == ',' || head.find(separator) != std::string_view::npos) {
      Candidates(head, separator, wanted).improve(best, merit);
    }
  }
  const auto [wanted_names, is_table] = std::pair(std::get<0>(merit), std::get<1>(merit));
  if (wanted_names == 0 && !is_table) {
    std::optional<CsvLayout> spaced;
    Candidates(head, ' ', wanted).improve(spaced, merit);
    if (spaced && std::get<1>(merit)) return *spaced;
  }
  if (best && best->names.size() == 1 && decimal == Decimal::Comma) best->separator = ';';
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

}  // namespace ltlpath
