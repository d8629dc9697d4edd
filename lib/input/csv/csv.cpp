// Settles from the start of a CSV file how the rest is to be read.
#include "lib/input/csv/csv.hpp"

#include <fmt/format.h>

#include "lib/input/csv/csv_decimal.hpp"
#include "lib/input/csv/csv_parser.hpp"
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
    if (fits.empty()) throw Error(unknown_column(name, catalog.names));
    if (fits.size() > 1) {
      throw Error(fmt::format("line {}: duplicate column: {} could be column {} or column {}", line,
                              cite(name), fits[0] + 1, fits[1] + 1));
    }
    columns.push_back(fits[0]);
  }
  return columns;
}

std::optional<std::size_t> find_time(const Catalog& catalog) {
  const std::vector<std::size_t> fits = catalog.match(std::vector<std::string>{"time"})[0];
  return fits.empty() ? std::nullopt : std::optional(fits[0]);
}

}  // namespace

Recording read_csv(Source& source, std::span<const Atom> atoms, const ReadOptions& options) {
  constexpr std::size_t kSampledLines = 256;
  const std::string_view head = peek_lines(source, kSampledLines, limits::kLineBytes);
  Selection selection(atoms, options.load.missing, options.group_by);
  CsvLayout layout = find_layout(head, selection.names, options.load.decimal);
  const std::string_view sample = head.substr(layout.bytes);
  // R's write.table starts each row with its number in quotes, and gives that no header cell.
  if (layout.rows_end_in_separator && head.starts_with('"') && sample.starts_with("\"1\"")) {
    layout.doubts.emplace_back(
        "the rows are taken to end in a separator; if they start with their names instead, give that column a name");
  }

  BooleanColumns booleans;
  if (options.all_booleans) {
    visit_sample(sample, layout, [&](std::size_t column, std::string_view cell) {
      booleans.observe(layout.names[column], cell);
    });
    selection = Selection(booleans.atoms(), options.load.missing, options.group_by);
  }
  const DecimalMarks marks(sample, layout, options.load.decimal);
  source.skip(layout.bytes);
  if (source.peek(1).empty()) throw Error("the trace is empty: it has a header and no rows");

  Catalog catalog{layout.names};
  const CsvFile file{.layout = layout,
                     .selection = selection,
                     .columns = find_columns(selection, catalog, layout.lines),
                     .decimal = marks.of_file(),
                     .time_column = options.watch_time ? find_time(catalog) : std::nullopt,
                     .fast_paths = options.fast_paths};
  for (Selection::Field& field : selection.fields) {
    if (field.type.use == Use::Text) continue;
    field.type.decimal = marks.of_column(file.columns[field.name], layout.doubts);
  }

  LineFormat format{.make_parser = [&] { return make_csv_parser(file); },
                    .describe =
                        [&](std::size_t name, bool /*missing*/) {
                          const std::size_t column = file.columns[name];
                          return fmt::format("column {} ({})", column + 1,
                                             cite(layout.names[column]));
                        },
                    .lines_before = layout.lines};
  // Editors and spreadsheets leave empty rows at the end of a file.
  if (layout.names.size() == 1 || selection.missing == Missing::Error) {
    format.padding = std::string(" \t\r\n") + layout.separator;
  }
  try {
    Recording recording = read_lines(source, options, selection, format);
    recording.origin.catalog = std::move(catalog);
    recording.notes.insert(recording.notes.begin(), layout.doubts.begin(), layout.doubts.end());
    booleans.add_note(recording.notes);
    return recording;
  } catch (const Error& error) {
    if (layout.doubts.empty()) throw;
    throw Error(fmt::format("{}\nnote: {}", error.what(), join(layout.doubts)));
  }
}

}  // namespace ltlpath
