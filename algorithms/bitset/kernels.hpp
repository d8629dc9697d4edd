// Vector kernels over tiles of packed positions. A tile is a multiple of 8 words.
#pragma once

#include <cstddef>
#include <cstdint>

#include "lib/support/word.hpp"

namespace ltlpath::bitset {

inline constexpr std::size_t kBlockWords = 8;
inline constexpr std::size_t kNowhere = ~std::size_t{0};

/// Words that are read xor `flip`, which is all zeros or all ones.
struct Operand {
  const Word* words;
  Word flip;
};

/// AndNot negates the second operand, and NotAnd the first. That one serves only as `outer`.
enum class Logic : std::uint8_t { And, AndNot, Or, Xor, NotAnd };

/// No output may overlap an input, except that a Boolean kernel may work in place.
struct Kernels {
  using Chain = void (*)(Operand left, Operand right, bool carry, std::size_t words, Word* out);
  using Find = std::size_t (*)(Operand a, Operand b, std::size_t words);
  using Unary = void (*)(Operand in, std::size_t words, Word* out);

  void (*binary)(Logic logic, const Word* a, const Word* b, std::size_t words, Word* out);
  /// (a inner b) outer c
  void (*ternary)(Logic inner, Logic outer, const Word* a, const Word* b, const Word* c,
                  std::size_t words, Word* out);

  /// `carry` is the verdict just before the tile, or for until just after it.
  Chain since;
  Chain until;
  /// O[0,reach], with nothing before the tile. `reach` is at least 1; it and the tile are below
  /// 2^28 positions.
  void (*window)(Operand in, std::size_t reach, std::size_t words, Word* out);
  /// out[i] is in[i + 1] moved up by `bits` (below 64) and filled from in[i]. For any count.
  void (*funnel)(const Word* in, unsigned bits, std::size_t count, Word* out);

  /// For the 64 stamps from `near` on: whether the gap to the one `distance` rows away, which may
  /// be negative, is at most `most`.
  Word (*gaps_within)(const std::int64_t* near, std::ptrdiff_t distance, std::int64_t most);

  /// The first, or last, position at which `a` or `b` holds; else kNowhere.
  Find find_first;
  Find find_last;

  Unary copy;
  /// Reverses the order of all positions.
  Unary mirror;
  void (*fill)(Word value, std::size_t words, Word* out);
};

/// For the instruction set that is chosen now.
const Kernels& kernels();

}  // namespace ltlpath::bitset
