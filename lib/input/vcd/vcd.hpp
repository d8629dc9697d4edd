// Value Change Dumps (IEEE 1364, section 18).
#pragma once

#include "lib/input/read.hpp"

namespace ltlpath {

bool is_vcd(std::string_view head);

Recording read_vcd(Source& source, std::span<const Atom> atoms, const ReadOptions& options);

}  // namespace ltlpath
