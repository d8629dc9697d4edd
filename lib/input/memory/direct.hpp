// The commonest atoms, decided straight from the arrays on all threads, at the speed of memory.
#pragma once

#include "lib/columns/selection.hpp"
#include "lib/input/memory/frame.hpp"

namespace ltlpath {

/// Whether the test reads one column at one row: as a Boolean, or against a constant.
bool is_simple(const Selection::Test& test);

/// For a simple test. Like every fast path it reports no error: it gives nothing if a value is
/// missing, is bad or needs care.
std::optional<Bits> decide_directly(const Selection& selection, const Selection::Test& test,
                                    const ChunkedArray& column);

}  // namespace ltlpath
