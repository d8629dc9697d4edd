#pragma once

#include "lib/support/word.hpp"

namespace ltlpath {

/// Packs the bits of `in` at which `mask` has a 1 into `out`, which has a word to spare.
void select_bits(const Word* in, const Word* mask, std::size_t words, Word* out);

}  // namespace ltlpath
