#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "ltlpath/trace.hpp"

namespace ltlpath {

/// What the start of a CSV file says about the rest.
struct CsvLayout {
  char separator = ',';
  std::vector<std::string> names;
  std::vector<std::string> spellings = {};  ///< The header's cells, byte for byte.
  bool rows_end_in_separator = false;  ///< The header does not, and `names` has an empty one added.
  std::size_t bytes = 0;               ///< Up to the end of the header.
  std::size_t lines = 0;               ///< Likewise.
  std::vector<std::string> doubts = {};  ///< Readings that the user should hear of.
};

/// Finds the separator and the header, below any title or comments. The search ends at the first
/// line that is as wide as those below it, unless that is plainly a title. Up to there, the line
/// with the most of the `wanted` names wins. Runs of spaces separate only if nothing else does.
CsvLayout find_layout(std::string_view head, std::span<const std::string> wanted, Decimal decimal);

/// Calls visit(column, cell) for the well-formed rows of a sample.
void visit_sample(std::string_view rows, const CsvLayout& layout,
                  const std::function<void(std::size_t, std::string_view)>& visit);

}  // namespace ltlpath
