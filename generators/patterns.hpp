#pragma once

#include <map>
#include <string>

namespace ltlpath {

/// By family name, the fixed formulas: the paper's example and the specification patterns.
std::map<std::string, std::string> fixed_formulas();

}  // namespace ltlpath
