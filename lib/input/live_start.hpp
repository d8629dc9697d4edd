#pragma once

#include "lib/input/read.hpp"

namespace ltlpath {

/// Waits until a live source has shown enough of its text for the format to be told as it would be
/// of the whole file. That is the header and a row, unless a title comes first.
void await_format(Source& source, std::span<const std::string> wanted, const ReadOptions& options);

}  // namespace ltlpath
