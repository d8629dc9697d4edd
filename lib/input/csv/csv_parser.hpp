#pragma once

#include "lib/input/csv/csv_layout.hpp"
#include "lib/input/lines.hpp"

namespace ltlpath {

/// What the parsers of one file share.
struct CsvFile {
  const CsvLayout& layout;
  const Selection& selection;
  std::vector<std::size_t> columns;  ///< By name of the selection.
  Decimal decimal;
  std::optional<std::size_t> time_column;
  bool fast_paths;
};

std::unique_ptr<LineParser> make_csv_parser(const CsvFile& file);

}  // namespace ltlpath
