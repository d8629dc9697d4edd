// CSV and TSV. parse_records() defines the format. parse_plain() is the fast path: it takes only
// chunks that it reads the same way, and leaves the rest, with every error, to parse_records().
#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <unordered_map>

#include "lib/input/bytes/find_bytes.hpp"
#include "lib/input/chunks.hpp"
#include "lib/input/csv/csv_booleans.hpp"
#include "lib/input/csv/csv_layout.hpp"
#include "lib/input/csv/csv_record.hpp"
#include "lib/support/limits.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

/// What the threads share.
struct CsvFile {
  const CsvLayout& layout;
  const Selection& selection;
  std::vector<std::size_t> fields;  // by selected column
  std::optional<std::size_t> time_field;
  bool fast_paths;
  std::atomic<bool> dropped_empty_rows = false;
};

class CsvParser final : public ChunkParser {
 public:
  explicit CsvParser(CsvFile& file)
      : file_(file),
        selection_(file.selection),
        width_(file.layout.names.size()),
        decider_(file.selection),
        cells_(file.fields.size()) {}

  std::size_t parse(std::string_view text, bool is_last, Fragment& fragment) override {
    if (file_.fast_paths && text.size() <= limits::kLineBytes) {
      try {
        if (parse_plain(text, fragment)) return text.size();
      } catch (const RowFault&) {
        // parse_records() finds the first fault in reading order.
      }
      fragment = Fragment(selection_);
    }
    return parse_records(text, is_last, fragment);
  }

  [[nodiscard]] std::string describe(std::size_t column) const override {
    const std::size_t field = file_.fields[column];
    return fmt::format("column {} ({})", field + 1, cite(file_.layout.names[field]));
  }

 private:
  std::size_t parse_records(std::string_view text, bool is_last, Fragment& fragment) {
    std::size_t used = 0;
    std::size_t empty_rows_end = 0;
    while (used < text.size()) {
      const std::string_view rest = text.substr(used);
      if (is_ignored(first_line(rest))) {
        used += first_line(rest).size();
        ++fragment.lines;
        continue;
      }
      if (!record_.split(rest, file_.layout.separator)) {
        if (is_last) throw RowFault{"a quote opens here and is never closed"};
        break;
      }
      if (used >= empty_rows_end && may_be_padding(first_line(rest))) {
        empty_rows_end = used + padding_bytes(rest);
        if (empty_rows_end == text.size()) {
          if (is_last && width_ > 1) file_.dropped_empty_rows = true;
          return is_last ? text.size() : used;
        }
      }
      used += record_.bytes();
      add_record(fragment, used == text.size());
    }
    return used;
  }

  /// Blank lines and comments. With one column, a blank line could be an empty cell.
  bool is_ignored(std::string_view line) {
    check_line_size(line.size() - 1);
    if (!line.starts_with('#')) {
      return width_ > 1 && is_blank(line) &&
             line.find(file_.layout.separator) == std::string_view::npos;
    }
    if (!record_.split(line, file_.layout.separator) || record_.cells().size() != width_)
      return true;
    const bool spaced = line.starts_with("# ") || is_blank(line.substr(1));
    const bool has_value = std::ranges::any_of(record_.cells(), [&](std::string_view cell) {
      return selection_.number(cell).has_value();
    });
    if (spaced != has_value) return spaced;
    throw RowFault{"this line could be a comment or a row; remove it, or quote its first cell"};
  }

  static bool is_blank(std::string_view line) {
    return trim(line.substr(0, line.size() - 1)).empty();
  }

  /// Editors and spreadsheets leave empty rows at the end of a file.
  [[nodiscard]] bool may_be_padding(std::string_view line) const {
    if (width_ > 1 && selection_.missing() != Missing::Error) return false;
    return padding_bytes(line) == line.size();
  }

  [[nodiscard]] std::size_t padding_bytes(std::string_view text) const {
    const std::string padding = std::string(" \t\r\n") + file_.layout.separator;
    return std::min(text.find_first_not_of(padding), text.size());
  }

  void add_record(Fragment& fragment, bool ends_chunk) {
    const auto& cells = record_.cells();
    if (cells.size() != width_) {
      throw RowFault{fmt::format("the row has {} cell{}, but the header has {} (column {} is {})",
                                 cells.size(), cells.size() == 1 ? "" : "s", width_,
                                 std::min(cells.size(), width_) + 1,
                                 cells.size() < width_ ? "absent" : "extra") +
                     (width_ == 1 ? "; for decimal commas, pass --decimal comma" : "")};
    }
    if (width_ > 1 && std::ranges::equal(cells, file_.layout.names))
      throw RowFault{"this line repeats the header"};
    if (file_.time_field && (fragment.rows < kTimedRows || ends_chunk)) {
      fragment.sample_time(selection_, fragment.rows, cells[*file_.time_field]);
    }
    for (std::size_t i = 0; i < cells_.size(); ++i)
      cells_[i] = selection_.cell(i, cells[file_.fields[i]]);
    fragment.mark_line(fragment.lines);
    decider_.add_row(cells_, fragment);
    fragment.lines += record_.lines();
  }

  bool parse_plain(std::string_view text, Fragment& fragment) {
    const std::optional<std::size_t> rows = table_.classify(text, file_.layout.separator, width_);
    if (!rows) return false;
    text_ = text;
    ends_ = {};
    for (std::size_t i = 0; i < fragment.values.size(); ++i) {
      const Selection::Test& test = selection_.tests()[i];
      std::optional<Bits> values =
          test.is_plain() ? table_.column(file_.fields[test.left]) : std::nullopt;
      if (!values) values = decide_cells(test, *rows);
      if (!values) return false;
      fragment.values[i] = std::move(*values);
    }
    if (const auto& group = selection_.group_column()) {
      for (std::size_t row = 0; row < *rows; ++row)
        fragment.add_key(selection_, plain_cell(row, *group));
    }
    if (file_.time_field) sample_times(*file_.time_field, *rows, fragment);
    fragment.mark_line(0);
    fragment.rows = fragment.lines = *rows;
    return true;
  }

  std::optional<Bits> decide_cells(const Selection::Test& test, std::size_t rows) {
    Bits values(rows);
    for (std::size_t row = 0; row < rows; ++row) {
      const Cell left = plain_cell(row, test.left);
      // It could be a blank line, or the header again.
      if (left ? *left == file_.layout.names[file_.fields[test.left]] : width_ == 1)
        return std::nullopt;

      values.set(row,
                 selection_.decide(test, left,
                                   test.right == test.left ? left : plain_cell(row, test.right)));
    }
    return values;
  }

  void sample_times(std::size_t field, std::size_t rows, Fragment& fragment) {
    std::string_view rest = text_;
    for (std::size_t row = 0; row < rows; ++row, rest.remove_prefix(record_.bytes())) {
      if (row == kTimedRows) {
        row = rows - 1;
        rest = text_.substr(text_.rfind('\n', text_.size() - 2) + 1);
      }
      record_.split(rest, file_.layout.separator);
      fragment.sample_time(selection_, row, record_.cells()[field]);
    }
  }

  Cell plain_cell(std::size_t row, std::size_t column) {
    if (ends_.empty()) ends_ = finder_.ends(text_, file_.layout.separator);
    const std::int32_t* ends = &ends_[row * width_ + file_.fields[column]];
    return selection_.cell(column, trim(text_.substr(ends[0] + 1, ends[1] - ends[0] - 1)));
  }

  CsvFile& file_;
  const Selection& selection_;
  std::size_t width_;
  RowDecider decider_;
  CsvRecord record_;
  std::vector<Cell> cells_;
  BooleanTable table_;
  ByteFinder finder_;
  std::string_view text_;
  std::span<const std::int32_t> ends_;  // of the cells of text_, once they are needed
};

std::vector<std::size_t> find_fields(const Selection& selection, const CsvLayout& layout) {
  std::unordered_map<std::string_view, std::vector<std::size_t>> exact;
  for (std::size_t i = 0; i < layout.names.size(); ++i) exact[layout.names[i]].push_back(i);
  std::vector<std::size_t> fields;
  for (const std::string& name : selection.columns()) {
    const auto matches = exact.contains(name) ? exact[name] : matching_names(name, layout.names);
    if (matches.empty()) throw Error(unknown_column(name, layout.names));
    if (matches.size() > 1) {
      throw Error(fmt::format("line {}: duplicate column: {} could be column {} or column {}",
                              layout.lines, cite(name), matches[0] + 1, matches[1] + 1));
    }
    fields.push_back(matches[0]);
  }
  return fields;
}

}  // namespace

Recording read_csv(Source& source, std::span<const Atom> atoms, const ReadOptions& options) {
  constexpr std::size_t kSampledLines = 256;
  const std::string head(peek_lines(source, kSampledLines));
  const CsvLayout layout =
      find_layout(head, Selection(atoms, options, Decimal::Point).columns(), options.load.decimal);
  const std::string_view rows = std::string_view(head).substr(layout.bytes);
  if (rows.empty() && source.peek(head.size() + 1).size() == head.size()) {
    throw Error("the trace is empty: it has a header and no rows");
  }

  BooleanColumns booleans;
  std::vector<Atom> chosen(atoms.begin(), atoms.end());
  if (options.all_booleans) {
    visit_sample(rows, layout, [&](std::size_t field, std::string_view cell) {
      booleans.observe(layout.names[field], cell);
    });
    chosen = booleans.atoms();
  }
  const Decimal decimal = options.load.decimal != Decimal::Detect ? options.load.decimal
                                                                  : find_decimal_mark(rows, layout);
  const Selection selection(chosen, options, decimal);
  const auto times = matching_names("time", layout.names);
  CsvFile file{
      .layout = layout,
      .selection = selection,
      .fields = find_fields(selection, layout),
      .time_field = options.watch_time && !times.empty() ? std::optional(times[0]) : std::nullopt,
      .fast_paths = options.fast_paths && !chosen.empty() && selection.missing() != Missing::Hold};

  source.skip(layout.bytes);
  Assembler assembler(selection, options, layout.lines);
  try {
    read_chunks(
        source, options, selection, [&] { return std::make_unique<CsvParser>(file); }, assembler);
  } catch (const Error& error) {
    if (layout.doubts.empty()) throw;
    throw Error(fmt::format("{}\nnote: {}", error.what(), join(layout.doubts)));
  }
  Recording recording = assembler.finish();
  recording.notes = layout.doubts;
  booleans.add_note(recording.notes);
  if (file.dropped_empty_rows) recording.notes.emplace_back("left out the empty rows at the end");
  return recording;
}

}  // namespace ltlpath
