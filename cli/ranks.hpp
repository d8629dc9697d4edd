#pragma once

#include "checking/check.hpp"
#include "cli/commands.hpp"

namespace ltlpath::cli {

/// check_files(), with the files dealt out to the ranks. Rank 0 delivers all reports in the order
/// of the files, and gets the totals.
Totals check_files_on_ranks(Court& court, std::span<const std::string> paths,
                            const ReadOptions& options, Front& front, const Cluster& cluster);

}  // namespace ltlpath::cli
