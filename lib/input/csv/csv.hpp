#pragma once

#include "lib/input/read.hpp"

namespace ltlpath {

Catalog catalog_of_csv(Source& source, std::span<const std::string> wanted,
                       const ReadOptions& options);

Recording read_csv(Source& source, std::span<const Atom> atoms, const ReadOptions& options);

}  // namespace ltlpath
