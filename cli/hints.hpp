#pragma once

#include "cli/commands.hpp"

namespace ltlpath::cli {

/// The traps that the formula and flags alone show.
std::vector<std::string> hints_for(const Formula& formula, const CheckArguments& arguments);

}  // namespace ltlpath::cli
