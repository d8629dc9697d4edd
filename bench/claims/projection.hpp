// Running times beyond the machine's cores, projected by Brent's bound.
#pragma once

#include "bench/harness/table.hpp"

namespace ltlpath::bench {

struct Projection {
  /// length, leaves, backend, processors, seconds, basis
  std::vector<Row> times;
  /// length, leaves, rival, processors: from how many `contraction` is ahead, or "never".
  std::vector<Row> crossovers;
};

/// From rows that count and time the same inputs. A counted backend takes c · (work / P + depth)
/// on P processors, at most its time on one, where c is its measured time per unit of work. An
/// uncounted backend keeps its best measured time.
Projection project(const std::vector<Row>& rows);

}  // namespace ltlpath::bench
