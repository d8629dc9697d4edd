// Settles from the start of a CSV file how the rest is to be read.
#include "lib/input/csv/csv.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lib/columns/group_filter.hpp"
#include "lib/input/csv/csv_decimal.hpp"
#include "lib/input/csv/csv_parser.hpp"
#include "lib/input/format.hpp"
#include "lib/support/limits.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

std::vector<std::size_t> find_columns(const Selection& selection, const Catalog& catalog,
                                      std::size_t line) {
  std::vector<std::size_t> columns;
  for (const std::vector<std::size_t>& fits : catalog.match(selection.names)) {
    const std::string& name = selection.names[columns.size()];
    if (fits.empty()) throw Error(unknown_column(name, catalog.names, &selection));
    if (fits.size() > 1) {
      throw Error(fmt::format("line {}: duplicate column: {} could be column {} or column {}", line,
                              cite(name), fits[0] + 1, fits[1] + 1));
    }
    columns.push_back(fits[0]);
  }
  return columns;
}

std::string_view peek_head(Source& source) {
  return peek_lines(source, kLinesForMarks, limits::kLineBytes);
}

/// R2U2 lets a row start with a stamp that the header has no column for.
void refuse_stamped_rows(std::string_view rows, std::size_t line) {
  for (; !rows.empty(); rows.remove_prefix(first_line(rows).size()), ++line) {
    const std::size_t end = rows.starts_with('@') ? rows.find_first_not_of("0123456789", 1) : 0;
    if (end < 2 || end >= rows.size() - 1 || rows[end] != ' ' || !is_digit(rows[end + 1])) continue;
    throw Error(
        fmt::format("line {}: the row starts with the stamp {}, as R2U2's may; make the stamps a "
                    "column and name it with --time",
                    line, cite(rows.substr(0, end))));
  }
}

}  // namespace

Catalog catalog_of_csv(Source& source, std::span<const std::string> wanted,
                       const ReadOptions& options) {
  return {find_layout(peek_head(source), wanted, options.load.decimal).names};
}

bool shows_csv_layout(std::string_view head, std::span<const std::string> wanted, Decimal decimal) {
  constexpr std::size_t kRowsThatSettle = 8;
  std::optional<CsvLayout> layout;
  try {
    layout = find_layout(head, wanted, decimal);
  } catch (const Error&) {
    return head.find_first_of("0123456789") != std::string_view::npos && count_rows(head, 2) == 2;
  }
  const std::string_view rows = head.substr(layout->bytes);
  const std::size_t count = count_rows(rows, kRowsThatSettle);
  const auto fits = Catalog{layout->names}.match(wanted);
  if (std::ranges::none_of(fits, &std::vector<std::size_t>::empty)) return count > 0;
  // It could be a title, unless rows of values or many others follow.
  std::size_t values = 0;
  std::size_t words = 0;
  visit_sample(rows, *layout, [&](std::size_t /*column*/, std::string_view cell) {
    ++(is_value(cell) ? values : words);
  });
  return count == kRowsThatSettle || (values > 0 && words == 0);
}

Recording read_csv(Source& source, std::span<const Atom> atoms, const ReadOptions& options) {
  const std::string_view head = peek_head(source);
  Selection selection = select_from_table(atoms, options);
  CsvLayout layout = find_layout(head, selection.names, options.load.decimal);
  const std::string_view sample = head.substr(layout.bytes);
  if (layout.separator != ' ') refuse_stamped_rows(sample, layout.lines + 1);
  // R's write.table starts each row with its number in quotes, and gives that no header cell.
  if (layout.rows_end_in_separator && head.starts_with('"') && sample.starts_with("\"1\"")) {
    layout.doubts.emplace_back(
        "the rows are taken to end in a separator; if they start with their names instead, give "
        "that column a name");
  }

  BooleanColumns booleans;
  if (options.all_booleans) {
    visit_sample(sample, layout, [&](std::size_t column, std::string_view cell) {
      booleans.observe(layout.names[column], cell);
    });
    selection = select_from_table(booleans.atoms(), options);
  }
  const DecimalMarks marks(sample, layout, options.load.decimal);
  source.skip(layout.bytes);
  if (source.peek(1).empty()) throw Error("the trace is empty: it has a header and no rows");

  Catalog catalog{layout.names};
  const CsvFile file{.layout = layout,
                     .selection = selection,
                     .columns = find_columns(selection, catalog, layout.lines),
                     .decimal = marks.of_file(),
                     .time_column = time_to_watch(catalog.names, selection, options),
                     .fast_paths = options.fast_paths};
  if (source.is_live()) {
    source.wrap(marks_as_they_come(layout, options.load.decimal, file.columns, selection));
  } else {
    marks.apply(file.columns, selection, layout.doubts);
  }

  LineFormat format{.make_parser = [&] { return make_csv_parser(file); },
                    .describe =
                        [&](std::size_t name, bool /*missing*/) {
                          const std::size_t column = file.columns[name];
                          return fmt::format("column {} ({})", column + 1,
                                             cite(layout.names[column]));
                        },
                    .lines_before = layout.lines};
  if (file.time_column) format.watched_time = layout.names[*file.time_column];
  // Editors and spreadsheets leave empty rows at the end of a file.
  if (layout.names.size() == 1 || selection.missing == Missing::Error || selection.time_field) {
    format.padding = std::string(" \t\r\n") + layout.separator;
  }
  try {
    Recording recording = read_lines(source, options, selection, format);
    recording.origin.catalog = std::move(catalog);
    recording.notes.insert(recording.notes.begin(), layout.doubts.begin(), layout.doubts.end());
    booleans.add_note(recording.notes, options.load.time);
    return recording;
  } catch (const AbsentGroup&) {
    throw;
  } catch (const Error& error) {
    if (layout.doubts.empty()) throw;
    throw Error(fmt::format("{}\nnote: {}", error.what(), join(layout.doubts)));
  }
}

}  // namespace ltlpath
