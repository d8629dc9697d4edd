// Lets one kernel on words serve since and its three relatives, as Heading does for positions.
#pragma once

#include "lib/formula/operators.hpp"
#include "lib/parallel/words.hpp"

namespace ltlpath {

/// A row as an operator's kernel sees it: mirrored for the future, so that carries run the right
/// way, negated for the duals, and 0 outside the trace.
class WordView {
 public:
  WordView(std::size_t length, Op op)
      : length_(length),
        words_(words_in(length)),
        mirrored_(is_future(op)),
        dual_(is_universal(op) || is_weak_step(op)) {}

  [[nodiscard]] bool dual() const { return dual_; }
  /// From a word's place in the view to its place in the row, and back.
  [[nodiscard]] std::size_t place(std::size_t w) const { return mirrored_ ? words_ - 1 - w : w; }

  /// Word w of the view of a row.
  template <class Row>
  [[nodiscard]] Word read(const Row& row, std::size_t w) const {
    const Word word = (row(place(w)) ^ word_of(dual_)) & bits_inside(length_, place(w));
    return mirrored_ ? reversed(word) : word;
  }

  /// What word w of the view puts at place(w) of a row.
  [[nodiscard]] Word stored(Word word, std::size_t w) const {
    return ((mirrored_ ? reversed(word) : word) ^ word_of(dual_)) & bits_inside(length_, place(w));
  }

 private:
  static Word reversed(Word x) {
    x = ((x >> 1U) & 0x5555555555555555) | ((x & 0x5555555555555555) << 1U);
    x = ((x >> 2U) & 0x3333333333333333) | ((x & 0x3333333333333333) << 2U);
    return __builtin_bswap64(((x >> 4U) & 0x0F0F0F0F0F0F0F0F) | ((x & 0x0F0F0F0F0F0F0F0F) << 4U));
  }

  std::size_t length_;
  std::size_t words_;
  bool mirrored_;
  bool dual_;
};

/// Word w of a row that is moved up by `distance` positions.
template <class Row>
Word delayed(const Row& row, std::size_t w, std::uint64_t distance) {
  if (w < distance / 64) return 0;
  const std::size_t from = w - distance / 64;
  const std::size_t shift = distance % 64;
  return (row(from) << shift) | (shift > 0 && from > 0 ? row(from - 1) >> (64 - shift) : 0);
}

}  // namespace ltlpath
