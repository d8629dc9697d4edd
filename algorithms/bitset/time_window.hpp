#pragma once

#include <span>

#include "algorithms/bitset/kernels.hpp"
#include "algorithms/bitset/terms.hpp"

namespace ltlpath::bitset {

/// O[low,amount] in ticks, or with `backward` F[low,amount], of a whole column. The bits of `out`
/// past the trace's end are arbitrary. That many threads take a part of it each.
void time_window(const Term& term, Operand in, std::span<const std::int64_t> stamps, Word* out,
                 std::size_t parts);

}  // namespace ltlpath::bitset
