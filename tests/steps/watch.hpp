#pragma once

#include <cstdint>

#include "ltlpath/parallel.hpp"

namespace ltlpath::test {

/// From now on, watches how much code runs between two changes of `counts`.
void start_watching(const Counts* counts);

/// The most basic blocks, and words copied or filled, that ran for one counted step.
std::uint64_t stop_watching();

}  // namespace ltlpath::test
