// The loop of parse() defines the rows of CSV. parse_table() is the fast path: it takes only chunks
// that it reads the same way, and leaves the rest, with every fault, to that loop.
#include "lib/input/csv/csv_parser.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lib/input/csv/csv_booleans.hpp"
#include "lib/input/csv/csv_cells.hpp"
#include "lib/input/csv/csv_record.hpp"
#include "lib/support/limits.hpp"
#include "lib/support/text.hpp"

namespace ltlpath {
namespace {

/// Files that were joined end to end keep their marks.
std::string_view without_byte_order_mark(std::string_view text) {
  return text.substr(text.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0);
}

class CsvParser final : public LineParser {
 public:
  explicit CsvParser(const CsvFile& file)
      : file_(file),
        layout_(file.layout),
        fields_(file.selection.fields),
        width_(layout_.names.size()),
        cells_(layout_.separator, width_) {
    for (std::size_t column = 0;
         column < std::min(width_, layout_.spellings.size()) && !word_column_; ++column) {
      if (!is_value(layout_.names[column])) word_column_ = column;
    }
    for (const Selection::Field& field : fields_) {
      if (field.type.use != Use::Boolean) continue;
      has_booleans_ = layout_.separator != ' ';
      if (is_value(layout_.names[file_.columns[field.name]])) booleans_exclude_header_ = false;
    }
  }

  std::size_t parse(std::string_view text, bool is_last, ParsedLines& parsed) override {
    if (file_.fast_paths && text.size() <= limits::kLineBytes) {
      if (parse_table(text, parsed)) return text.size();
      parsed.batch.clear(fields_.size());
    }
    std::size_t used = 0;
    while (used < text.size()) {
      const std::string_view rest = text.substr(used);
      if (is_ignored(first_line(rest), parsed)) {
        used += first_line(rest).size();
        ++parsed.lines;
      } else if (record_.split(rest, layout_.separator)) {
        used += record_.bytes();
        add_record(parsed, rest, used == text.size());
      } else if (is_last) {
        throw RowFault{"a quote opens here and is never closed"};
      } else {
        break;
      }
    }
    return used;
  }

 private:
  /// Blank lines and comments. With one column, a blank line could be an empty cell.
  bool is_ignored(std::string_view line, ParsedLines& parsed) {
    check_line_size(line.size() - 1);
    if (!line.starts_with('#')) {
      return width_ > 1 && without_leading_space(line).empty() &&
             (layout_.separator != '\t' || line.find('\t') == std::string_view::npos);
    }
    if (!record_.split(line, layout_.separator)) return true;
    const std::vector<std::string_view>& cells = record_.cells();
    const bool spaced = line.starts_with("# ") || without_leading_space(line.substr(1)).empty();
    const bool has_value = std::ranges::any_of(cells, [&](std::string_view cell) {
      const bool is_error_value = cell.starts_with('#') && cell.back() != '#' && is_marker(cell);
      return is_error_value || read_number(cell, file_.decimal);
    });
    if (cells.size() != width_) {
      const bool doubtful = !spaced && (has_value || is_digit(line[1]));
      if (doubtful && !parsed.doubtful_comment) parsed.doubtful_comment = parsed.lines;
      return true;
    }
    if (spaced != has_value) return spaced;
    throw RowFault{"this line could be a comment or a row; remove it, or quote its first cell"};
  }

  void check_width() const {
    const std::vector<std::string_view>& cells = record_.cells();
    const std::size_t named = width_ - (layout_.rows_end_in_separator ? 1 : 0);
    if (cells.size() == width_ && (named == width_ || cells.back().empty())) return;
    const std::size_t expected = cells.size() < width_ ? width_ : named;
    throw RowFault{fmt::format("the row has {} cell{}, but the header has {} (column {} is {}){}",
                               cells.size(), cells.size() == 1 ? "" : "s", expected,
                               std::min(cells.size(), expected) + 1,
                               cells.size() < expected ? "absent" : "extra",
                               width_ == 1 ? "; for decimal commas, pass --decimal comma"
                               : cells.size() == named + 1
                                   ? "; if the rows start with their names, give that column a name"
                                   : "")};
  }

  /// A lone name, or names that are all numbers, could as well be a row.
  bool repeats_header(std::string_view text) {
    const bool has_mark = text.starts_with(kByteOrderMark);
    if (!has_mark)
      return word_column_ && width_ > 1 && std::ranges::equal(record_.cells(), layout_.spellings);
    CsvRecord unmarked;
    return unmarked.split(without_byte_order_mark(text), layout_.separator) &&
           std::ranges::equal(unmarked.cells(), layout_.spellings);
  }

  void add_record(ParsedLines& parsed, std::string_view text, bool ends_chunk) {
    if (repeats_header(text)) throw RowFault{"this line repeats the header"};
    check_width();
    Batch& batch = parsed.batch;
    if (batch.rows < kTimedRows || ends_chunk) watch_time(batch.rows, batch);
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      const std::string_view cell = record_.cells()[file_.columns[fields_[i].name]];
      const CellType& type = fields_[i].type;
      type.push(type.read(cell.empty() ? Cell() : cell, batch.texts), batch.columns[i]);
    }
    batch.places.mark(batch.rows++, parsed.lines);
    parsed.lines += record_.lines();
  }

  void watch_time(std::size_t row, Batch& batch) const {
    if (file_.time_column)
      sample_time(record_.cells()[*file_.time_column], file_.decimal, row, batch);
  }

  bool parse_table(std::string_view text, ParsedLines& parsed) {
    Batch& batch = parsed.batch;
    std::optional<std::size_t> rows =
        has_booleans_ ? booleans_.classify(text, layout_.separator, width_) : std::nullopt;
    bool all_packed = rows.has_value();
    bool may_repeat_header = true;
    for (std::size_t i = 0; rows && i < fields_.size(); ++i) {
      std::optional<Bits> values = fields_[i].type.use == Use::Boolean
                                       ? booleans_.column(file_.columns[fields_[i].name])
                                       : std::nullopt;
      if (values) batch.columns[i].assign_booleans(std::move(*values));
      all_packed = all_packed && values;
      if (values && booleans_exclude_header_) may_repeat_header = false;
    }
    if (!all_packed || may_repeat_header || layout_.rows_end_in_separator) {
      rows = cells_.find(text);
      if (!rows || has_extra_cell() || (may_repeat_header && may_have_header())) return false;
      for (std::size_t i = 0; i < fields_.size(); ++i) {
        if (batch.columns[i].is_packed()) continue;
        fields_[i].type.append(cells_.column(file_.columns[fields_[i].name]), batch.columns[i],
                               batch.texts);
      }
    }
    if (file_.time_column) sample_times(text, *rows, batch);
    batch.places.mark(0, 0);
    batch.rows = parsed.lines = *rows;
    return true;
  }

  bool has_extra_cell() {
    return layout_.rows_end_in_separator &&
           !std::ranges::all_of(cells_.column(width_ - 1), &Cell::empty);
  }

  bool may_have_header() {
    return word_column_ && width_ > 1 &&
           cells_.may_contain(*word_column_, layout_.spellings[*word_column_]);
  }

  void sample_times(std::string_view text, std::size_t rows, Batch& batch) {
    std::string_view rest = text;
    for (std::size_t row = 0; row < rows; ++row, rest.remove_prefix(record_.bytes())) {
      if (row == kTimedRows) {
        row = rows - 1;
        rest = text.substr(text.rfind('\n', text.size() - 2) + 1);
      }
      record_.split(rest, layout_.separator);
      watch_time(row, batch);
    }
  }

  const CsvFile& file_;
  const CsvLayout& layout_;
  const std::vector<Selection::Field>& fields_;
  std::size_t width_;
  std::optional<std::size_t> word_column_;  // one whose name is not a value
  bool has_booleans_ = false;
  bool booleans_exclude_header_ = true;
  CsvRecord record_;
  BooleanTable booleans_;
  CellTable cells_;
};

}  // namespace

std::unique_ptr<LineParser> make_csv_parser(const CsvFile& file) {
  return std::make_unique<CsvParser>(file);
}

}  // namespace ltlpath
