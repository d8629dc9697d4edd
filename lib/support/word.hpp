// A word as 64 positions, the first in the lowest bit.
#pragma once

#include <cstddef>
#include <cstdint>

namespace ltlpath {

using Word = std::uint64_t;
inline constexpr Word kAllOnes = ~Word{0};

constexpr std::size_t words_in(std::size_t bits) { return (bits + 63) / 64; }
constexpr Word low_bits(std::size_t count) {
  return count < 64 ? (Word{1} << count) - 1 : kAllOnes;
}
/// The bits of word w that lie in a row of `size`.
constexpr Word bits_inside(std::size_t size, std::size_t w) { return low_bits(size - 64 * w); }
constexpr Word word_of(bool value) { return value ? kAllOnes : 0; }
constexpr bool bit_of(Word word, std::size_t i) { return ((word >> (i % 64)) & 1U) != 0; }
inline bool bit_at(const Word* row, std::size_t i) { return bit_of(row[i / 64], i); }

/// Without a processor flag, std::popcount is a call into the compiler's library.
constexpr std::uint32_t count_ones(Word x) {
  x -= (x >> 1U) & 0x5555555555555555;
  x = (x & 0x3333333333333333) + ((x >> 2U) & 0x3333333333333333);
  return (((x + (x >> 4U)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101) >> 56U;
}

/// Bit i is 1 if `set` has it, and else repeats bit i - 1 if `keep` has it. The carry of an
/// addition runs the same way.
constexpr Word latch(Word set, Word keep, bool before) {
  const Word either = set | keep;
  return set | (either & ((either + set + (before ? 1 : 0)) ^ either ^ set));
}

}  // namespace ltlpath
