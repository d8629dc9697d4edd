// Running times beyond the machine's cores, projected from a profile of the run on one thread.
#pragma once

#include "bench/harness/table.hpp"

namespace ltlpath::bench {

struct Projection {
  /// By length, leaves, backend and processors: the seconds with their range, and the error where
  /// that many threads were measured too.
  std::vector<Row> times;
  /// By length, leaves and rival: from how many processors `contraction` is ahead, or "never", with
  /// the range of that.
  std::vector<Row> crossovers;
};

/// From timed rows; docs/experiments.md has the model. A backend without a profile keeps its best
/// measured time. Without a measured cost of synchronisation nothing is projected.
Projection project(const std::vector<Row>& rows);

}  // namespace ltlpath::bench
