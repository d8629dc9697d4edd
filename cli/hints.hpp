#pragma once

#include "cli/commands.hpp"

namespace ltlpath::cli {

/// The traps that the formula and flags alone show.
std::vector<std::string> hints_for(const Formula& formula, const CheckArguments& arguments);

/// Whether some operator counts rows, which a reader could take for time.
bool counts_rows(const Formula& formula);

}  // namespace ltlpath::cli
