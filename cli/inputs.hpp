#pragma once

#include "cli/commands.hpp"

namespace ltlpath::cli {

/// For the commands that take one trace: a file, or with --merge several.
Recording read_one_trace(const std::vector<std::string>& paths, std::span<const Atom> atoms,
                         const ReadOptions& options);

/// read_trace(), with a progress bar.
Recording read_with_progress(const std::string& path, std::span<const Atom> atoms,
                             ReadOptions options);

/// Throws Error if it would have to twice.
bool reads_standard_input(const CheckArguments& arguments);

}  // namespace ltlpath::cli
