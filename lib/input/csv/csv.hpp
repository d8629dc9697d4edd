#pragma once

#include "lib/input/read.hpp"

namespace ltlpath {

Recording read_csv(Source& source, std::span<const Atom> atoms, const ReadOptions& options);

}  // namespace ltlpath
