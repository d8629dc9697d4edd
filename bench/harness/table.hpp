// Result files: tidy CSV with a format version and the provenance in every row.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ltlpath::bench {

inline constexpr int kResultsVersion = 1;

/// By column. An absent column is an empty cell.
using Row = std::map<std::string, std::string>;

/// Throws Error unless the cell is a number.
double number(const Row& row, const std::string& column);
std::string text(const Row& row, const std::string& column);

/// The commit, compiler, flags, cpu and instruction_set of this program.
Row provenance();

/// Writes format_version, `columns` and the provenance, which a row may bring with it.
void write_table(const std::string& path, const std::vector<std::string>& columns,
                 const std::vector<Row>& rows);
std::vector<Row> read_table(const std::string& path);

/// The rows that have every cell of `wanted`.
std::vector<Row> where(const std::vector<Row>& rows, const Row& wanted);

}  // namespace ltlpath::bench
