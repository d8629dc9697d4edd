// The schedule of bottom-up evaluation: the operators of one height together.
#pragma once

#include <vector>

#include "ltlpath/formula.hpp"

namespace ltlpath {

struct Level {
  std::vector<NodeId> made;   ///< Its operators, and the literals that the next level reads first.
  std::vector<NodeId> freed;  ///< What no later level reads.
};

/// For a normal form. Level 0 has only literals.
std::vector<Level> plan_levels(const Formula& formula);

}  // namespace ltlpath
