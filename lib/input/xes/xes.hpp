// Event logs in XES (IEEE 1849): a trace per <trace>, and a row per <event>.
#pragma once

#include "lib/input/read.hpp"

namespace ltlpath {

/// Whether it is XML whose root is a <log> of traces.
bool is_xes(Source& source);

Recording read_xes(Source& source, std::span<const Atom> atoms, const ReadOptions& options);

}  // namespace ltlpath
