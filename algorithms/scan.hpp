#pragma once

#include <vector>

#include "lib/parallel/column.hpp"

namespace ltlpath {

/// The verdicts of every node of a normal form, by the sweeps of the backend `scan`.
std::vector<Column> scan_every_node(const Formula& formula, const Problem& problem);

}  // namespace ltlpath
