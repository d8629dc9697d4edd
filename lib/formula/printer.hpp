#pragma once

#include <string>

#include "ltlpath/formula.hpp"

namespace ltlpath {

/// Its first property, in lines. Shared subformulas get a `let` each, since the tree can be
/// exponentially larger.
std::string as_specification(const Formula& formula);

}  // namespace ltlpath
