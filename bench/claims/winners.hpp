#pragma once

#include "bench/harness/table.hpp"

namespace ltlpath::bench {

/// For each sweep in which n = leaves grows: whose median depth is
/// the least at the largest size, by how much, and from what size on it always is.
std::vector<Row> depth_winners(const std::vector<Row>& rows);

}  // namespace ltlpath::bench
