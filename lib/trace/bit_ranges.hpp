// Ranges of packed positions that start and end anywhere.
#pragma once

#include <algorithm>
#include <bit>
#include <cstring>

#include "lib/support/word.hpp"
#include "ltlpath/bits.hpp"

namespace ltlpath {

/// The `count` bits from `first` on, at most 64. No word beyond them is read.
inline Word bits_from(const Word* words, std::size_t first, std::size_t count) {
  const std::size_t shift = first % 64;
  Word bits = words[first / 64] >> shift;
  if (shift + count > 64) bits |= words[first / 64 + 1] << (64 - shift);
  return bits & low_bits(count);
}

/// The target may overlap the source from below. Words that stay the same are not written, so
/// untouched pages of zeros stay free.
inline void copy_bits(const Word* source, std::size_t first, std::size_t count, Word* target,
                      std::size_t to) {
  while (count > 0) {
    const std::size_t take = std::min(count, 64 - to % 64);
    Word& word = target[to / 64];
    const Word changed =
        ((bits_from(source, first, take) << (to % 64)) ^ word) & (low_bits(take) << (to % 64));
    if (changed != 0) word ^= changed;
    first += take;
    to += take;
    count -= take;
  }
}

/// Sets the positions [begin, end) to `value`.
inline void fill_range(Word* words, std::size_t begin, std::size_t end, bool value) {
  if (begin >= end) return;
  const auto blend = [&](std::size_t i, Word mask) {
    words[i] = (words[i] & ~mask) | (word_of(value) & mask);
  };
  const std::size_t first = begin / 64;
  const std::size_t last = (end - 1) / 64;
  const Word head = ~low_bits(begin % 64);
  const Word tail = bits_inside(end, last);
  if (first == last) return blend(first, head & tail);
  blend(first, head);
  blend(last, tail);
  std::memset(words + first + 1, value ? 0xFF : 0, (last - first - 1) * sizeof(Word));
}

/// The first position from `begin` on at which word(index) has a 1, or else `end`.
template <class WordAt>
std::size_t find_one(std::size_t begin, std::size_t end, WordAt word) {
  for (std::size_t w = begin / 64; 64 * w < end; ++w) {
    const Word ones = word(w) & ~low_bits(64 * w < begin ? begin % 64 : 0);
    if (ones != 0) return std::min<std::size_t>(64 * w + std::countr_zero(ones), end);
  }
  return end;
}

inline std::size_t find_bit(const Bits& bits, std::size_t begin, std::size_t end, bool value) {
  const Word* words = bits.words().data();
  return find_one(begin, end, [=](std::size_t w) { return words[w] ^ word_of(!value); });
}

/// Calls visit(i) for each 1 of the word.
template <class Visit>
void for_each_one(Word word, Visit visit) {
  for (; word != 0; word &= word - 1) visit(static_cast<std::size_t>(std::countr_zero(word)));
}

inline Bits slice(const Bits& bits, std::size_t first, std::size_t count) {
  Bits part(count);
  const Word* source = bits.words().data();
  Word* target = part.words().data();
  for (std::size_t done = 0; done < count; done += 64)
    target[done / 64] = bits_from(source, first + done, std::min<std::size_t>(64, count - done));
  return part;
}

}  // namespace ltlpath
