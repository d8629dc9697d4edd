#pragma once

#include "lib/input/read.hpp"

namespace ltlpath {

Catalog catalog_of_csv(Source& source, std::span<const std::string> wanted,
                       const ReadOptions& options);

/// Whether the first lines of a live file show its header beyond doubt, and a row.
bool shows_csv_layout(std::string_view head, std::span<const std::string> wanted, Decimal decimal);

Recording read_csv(Source& source, std::span<const Atom> atoms, const ReadOptions& options);

}  // namespace ltlpath
