#include "bench/harness/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>

#include "bench/harness/build_info.hpp"
#include "lib/input/csv/csv_record.hpp"
#include "lib/input/lines.hpp"
#include "lib/simd/targets.hpp"
#include "lib/support/files.hpp"
#include "lib/support/limits.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath::bench {
namespace {

std::string cpu_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) return std::string(trim(line.substr(line.find(':') + 1)));
  }
  return "unknown";
}

}  // namespace

std::string text(const Row& row, const std::string& column) {
  const auto found = row.find(column);
  return found == row.end() ? "" : found->second;
}

double number(const Row& row, const std::string& column) {
  if (const auto value = parse_number(text(row, column))) return static_cast<double>(*value);
  throw Error(fmt::format("a result has {} for {}, which is not a number", cite(text(row, column)),
                          column));
}

Row provenance() {
  return {{"commit", build_info().commit},
          {"compiler", build_info().compiler},
          {"flags", build_info().flags},
          {"cpu", cpu_name()},
          {"instruction_set", simd::current_name()}};
}

void write_table(const std::string& path, const std::vector<std::string>& columns,
                 const std::vector<Row>& rows) {
  const Row origin = provenance();
  std::vector<std::string> all = columns;
  for (const auto& [column, value] : origin) all.push_back(column);
  std::string csv = "format_version";
  for (const std::string& column : all) csv += "," + spreadsheet_cell(column);
  for (Row row : rows) {
    row.insert(origin.begin(), origin.end());
    csv += fmt::format("\n{}", kResultsVersion);
    for (const std::string& column : all) csv += "," + spreadsheet_cell(text(row, column));
  }
  write_file(path, csv + "\n");
}

std::vector<Row> read_table(const std::string& path) {
  const std::string csv = read_text_file(path, limits::kSpecificationBytes);
  const auto fail = [&](std::size_t line, std::string_view cause) {
    throw Error(fmt::format("{}: line {}: {}", printable(path), line, cause));
  };
  CsvRecord record;
  std::vector<std::string> columns;
  std::vector<Row> rows;
  std::size_t line = 1;
  for (std::string_view rest = csv; !rest.empty(); rest.remove_prefix(record.bytes()), ++line) {
    try {
      if (!record.split(rest, ',')) fail(line, "a quote is never closed");
    } catch (const RowFault& fault) {
      fail(line, fault.cause);
    }
    if (line == 1) {
      columns.assign(record.cells().begin(), record.cells().end());
      continue;
    }
    if (record.cells().size() != columns.size()) fail(line, "the row does not fit the header");
    Row& row = rows.emplace_back();
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const std::string_view cell = record.cells()[i];
      if (!cell.empty()) row[columns[i]] = cell.substr(cell.starts_with('\'') ? 1 : 0);
    }
    if (text(row, "format_version") != std::to_string(kResultsVersion)) {
      fail(line, fmt::format("this release reads results of format version {}", kResultsVersion));
    }
  }
  return rows;
}

std::vector<Row> where(const std::vector<Row>& rows, const Row& wanted) {
  std::vector<Row> found;
  std::ranges::copy_if(rows, std::back_inserter(found), [&](const Row& row) {
    return std::ranges::all_of(
        wanted, [&](const auto& cell) { return text(row, cell.first) == cell.second; });
  });
  return found;
}

}  // namespace ltlpath::bench
