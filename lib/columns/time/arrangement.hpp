// --sort, --sample and --merge. All three walk the rows of each trace in the order of time, and
// hand a Recorder the latest values: at every row, at the points of a grid, or at each distinct
// stamp.
#pragma once

#include "lib/columns/keeping.hpp"
#include "lib/columns/recording.hpp"
#include "lib/columns/time/row_table.hpp"
#include "lib/formula/bounds.hpp"

namespace ltlpath {

struct Arrangement {
  struct Source {
    std::size_t table;
    std::size_t field;
  };

  const Selection& selection;
  std::vector<RowTable> tables;
  std::vector<Source> sources;  ///< By field of the selection.
  bool merges = false;
  std::string period = {};  ///< Of the grid, as --sample takes it.
  Keeping keeping = {};
};

Recording arrange(const Arrangement& arrangement);

/// Throws Error unless the text is a positive number, with or without a unit.
Duration parse_period(std::string_view text);

}  // namespace ltlpath
