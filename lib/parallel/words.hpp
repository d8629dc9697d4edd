// What the machine of docs/paper.md offers beyond the textbook primitives: a word as 64 positions,
// and concurrent updates of one word. `contraction` and its tuned rivals all stand on these.
#pragma once

#include <array>
#include <atomic>
#include <bit>
#include <cstdint>

#include "lib/support/word.hpp"
#include "ltlpath/parallel.hpp"

namespace ltlpath {

using Words = parallel::Buffer<Word>;

/// Concurrent updates, each of one step. They return the old value.
template <class T>
T fetch_add(T& counter, std::int64_t amount) {
  return std::atomic_ref(counter).fetch_add(static_cast<T>(amount), std::memory_order_relaxed);
}
template <class T>
T fetch_xor(T& target, T bits) {
  return std::atomic_ref(target).fetch_xor(bits, std::memory_order_relaxed);
}
template <class T>
T exchange_shared(T& target, T value) {
  return std::atomic_ref(target).exchange(value, std::memory_order_relaxed);
}

/// As for_each, but a lone iteration needs no fork and is part of the caller's step. Not for use in
/// a sequential loop, which would then go uncounted.
template <class Body>
void spread(std::size_t count, Body body, std::size_t weight = 1) {
  count == 1 ? body(0) : parallel::for_each(count, body, weight);
}

/// Calls body(row, column) for a whole grid in one step. A row is never split between threads.
template <class Body>
void for_each_pair(std::size_t rows, std::size_t columns, Body body) {
  if (parallel::detail::meter != nullptr) {
    return parallel::for_each(rows * columns,
                              [&](std::size_t i) { body(i / columns, i % columns); });
  }
  const auto run_row = [=](std::size_t row) {
    for (std::size_t column = 0; column < columns; ++column) body(row, column);
  };
  parallel::for_each(rows, run_row, columns);
}

/// One step, in which up to 64 processors each put a bit into a common word.
template <class Bit>
Word ballot(std::size_t count, Bit bit) {
  if (parallel::detail::meter != nullptr) {
    Word shared = 0;
    parallel::for_each(count, [&](std::size_t i) { shared |= Word{bit(i)} << i; });
    return shared;
  }
  Word word = 0;
  for (std::size_t i = 0; i < count; ++i) word |= Word{bit(i)} << i;
  return word;
}

/// Word w of the row bit(0), ..., bit(size - 1).
template <class Bit>
Word gather_word(std::size_t size, std::size_t w, Bit bit) {
  return ballot(std::min<std::size_t>(64, size - 64 * w),
                [&](std::size_t i) -> bool { return bit(64 * w + i); });
}

template <class Bit>
void gather_into(Word* row, std::size_t size, Bit bit) {
  spread(
      words_in(size), [=](std::size_t w) { row[w] = gather_word(size, w, bit); }, 64);
}

template <class Bit>
Words gather(std::size_t size, Bit bit) {
  Words row(words_in(size));
  gather_into(row.data(), size, bit);
  return row;
}

/// Finds the nearest earlier word that matters, in a tree of arity 64.
class WordTree {
 public:
  WordTree() = default;

  template <class Matters>
  WordTree(std::size_t words, Matters matters) {
    if (words < 2) return;
    std::size_t levels = 1;
    for (std::size_t size = words_in(words); size > 1; size = words_in(size), ++levels) {
      starts_[levels] = starts_[levels - 1] + size;
    }
    marks_ = Words(starts_[levels - 1] + 1);
    gather_into(marks_.data(), words, matters);
    for (std::size_t level = 1; level < levels; ++level) {
      gather_into(&marks_[starts_[level]], starts_[level] - starts_[level - 1],
                  [below = &marks_[starts_[level - 1]]](std::size_t w) { return below[w] != 0; });
    }
  }

  /// One more than the last word before w that matters, or 0. Each level read is a step.
  [[nodiscard]] std::size_t after_last(std::size_t w) const {
    for (std::size_t level = 0; w > 0; ++level) {
      parallel::charge(1);
      const std::size_t group = (w - 1) / 64;
      const Word earlier = marks_[starts_[level] + group] & low_bits(w - 64 * group);
      w = group;
      if (earlier == 0) continue;
      w = 64 * group + std::bit_width(earlier);
      for (; level > 0; --level) {
        parallel::charge(1);
        w = 64 * (w - 1) + std::bit_width(marks_[starts_[level - 1] + w - 1]);
      }
      break;
    }
    return w;
  }

 private:
  Words marks_;
  std::array<std::size_t, 10> starts_{};  // by level; 64^10 words are more than any memory
};

/// Searches a row, which must outlive it, for the last place with a given value.
class LastWhere {
 public:
  LastWhere(const Word* row, std::size_t size, bool value)
      : row_(row),
        flip_(word_of(!value)),
        tree_(words_in(size), [row, flip = flip_](std::size_t w) { return row[w] != flip; }) {}

  /// One more than the last such position before `end`, or 0.
  [[nodiscard]] std::size_t after_last(std::size_t end) const {
    if (end == 0) return 0;
    const std::size_t w = (end - 1) / 64;
    const Word near = (row_[w] ^ flip_) & (kAllOnes >> (63 - (end - 1) % 64));
    if (near != 0) return 64 * w + std::bit_width(near);
    const std::size_t after = tree_.after_last(w);
    return after == 0 ? 0 : 64 * (after - 1) + std::bit_width(row_[after - 1] ^ flip_);
  }

 private:
  const Word* row_;
  Word flip_;
  WordTree tree_;
};

/// Calls emit(w, word) for a row that starts as `initial`, turns 1 where `sets` has a bit and 0
/// where `resets` has one. No bit is in both.
template <class Emit>
void latch_row(std::size_t words, const Word* sets, const Word* resets, bool initial, Emit emit,
               std::size_t weight = 1) {
  const WordTree tree(words, [=](std::size_t w) { return (sets[w] | resets[w]) != 0; });
  const auto latch_word = [&](std::size_t w) {
    const std::size_t after = tree.after_last(w);
    // The greater of two words without a common bit has the last one.
    emit(w, latch(sets[w], ~resets[w], after == 0 ? initial : sets[after - 1] > resets[after - 1]));
  };
  spread(words, latch_word, weight);
}

/// A row that tells in one step how many 1s lie before a cut.
class RankedRow {
 public:
  RankedRow() = default;

  /// Sums by doubling, a step for each level. On words, its extra work is less than a step per bit.
  template <class WordAt>
  RankedRow(std::size_t size, WordAt word_at) : size_(size), blocks_(size / 64 + 1) {
    spread(blocks_.size(), [&](std::size_t w) {
      const Word bits = 64 * w < size ? word_at(w) & bits_inside(size, w) : 0;
      blocks_[w] = {bits, {count_ones(bits), 0}};
    });
    for (std::size_t reach = 1; reach < blocks_.size(); reach *= 2, side_ ^= 1U) {
      parallel::for_each(blocks_.size(), [=, side = side_, blocks = blocks_.data()](std::size_t w) {
        blocks[w].through[side ^ 1U] =
            blocks[w].through[side] + (w < reach ? 0 : blocks[w - reach].through[side]);
      });
    }
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::uint32_t ones() const { return blocks_[size_ / 64].through[side_]; }
  [[nodiscard]] Word word(std::size_t w) const { return blocks_[w].bits; }
  bool operator[](std::size_t i) const { return bit_of(word(i / 64), i); }
  /// `cut` is at most size().
  [[nodiscard]] std::uint32_t before(std::size_t cut) const {
    const Block& block = blocks_[cut / 64];
    return block.through[side_] -
           (block.bits == kAllOnes ? 64 - cut % 64 : count_ones(block.bits >> (cut % 64)));
  }

 private:
  struct Block {
    Word bits;
    std::array<std::uint32_t, 2> through;  // a step reads one and writes the other
  };

  std::size_t size_ = 0;
  std::size_t side_ = 0;
  parallel::Buffer<Block> blocks_;
};

}  // namespace ltlpath
