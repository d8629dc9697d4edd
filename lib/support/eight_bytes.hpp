// Eight bytes of text at a time, the first in the lowest byte.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

namespace ltlpath {

inline constexpr std::uint64_t kEachByte = 0x0101010101010101;

inline std::uint64_t load_word(const char* bytes) {
  std::uint64_t word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

/// Asks for what a sweep will need a little later. The processor's own guess stops at each page.
inline void prefetch_ahead(const void* address) {
  constexpr std::uintptr_t kDistance = 4096;
  __builtin_prefetch(
      std::bit_cast<const void*>(std::bit_cast<std::uintptr_t>(address) + kDistance));
}

/// The first `count` bytes, from 1 to 8, with zeros after them.
inline std::uint64_t keep_bytes(std::uint64_t word, std::size_t count) {
  return word & (~std::uint64_t{0} >> (64 - 8 * count));
}

/// A byte of 0 or 1 for each of the lowest eight bits.
inline std::uint64_t bytes_of_bits(std::uint64_t bits) {
  const std::uint64_t spread = ((bits & 0xFFU) * kEachByte) & 0x8040201008040201;
  return ((spread + 0x7F * kEachByte) >> 7U) & kEachByte;
}
/// The reverse.
inline std::uint64_t bits_of_bytes(std::uint64_t bytes) {
  return (bytes * 0x0102040810204080) >> 56U;
}

/// Its top bits depend on all of the word.
inline std::uint64_t hash_word(std::uint64_t word) { return word * 0x9E3779B97F4A7C15; }

/// The top bit of each byte that is above 9. A byte above 0x89 can also mark the next one.
inline std::uint64_t above_nine(std::uint64_t values) {
  return ((values + kEachByte * 0x76) | values) & (kEachByte * 0x80);
}

/// How many digits start the word.
inline int leading_digits(std::uint64_t word) {
  return std::countr_zero(above_nine(word ^ (kEachByte * '0'))) / 8;
}

}  // namespace ltlpath
