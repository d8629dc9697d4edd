// Logs of lines like `@12 p q()`: a stamp, and the events that happen then.
#pragma once

#include "lib/input/read.hpp"

namespace ltlpath {

bool is_event_log(Source& source);

/// The events of its first lines.
Catalog catalog_of_events(Source& source);

Recording read_events(Source& source, std::span<const Atom> atoms, const ReadOptions& options);

}  // namespace ltlpath
