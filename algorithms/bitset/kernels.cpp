// Each kernel is written once in Highway and compiled for every instruction set.
#include "algorithms/bitset/kernels.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "lib/simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "algorithms/bitset/kernels.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ltlpath::bitset::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Words = hn::CappedTag<Word, kBlockWords>;
using Vector = hn::Vec<Words>;
constexpr Words kWords;
constexpr std::size_t kLanes = hn::MaxLanes(kWords);

HWY_INLINE Vector load(const Word* words) { return hn::LoadU(kWords, words); }
HWY_INLINE void store(Vector vector, Word* words) { hn::StoreU(vector, kWords, words); }

/// The processor's own prefetching does not keep up with a descending sweep.
HWY_INLINE void prefetch_below(const Word* words) { hwy::Prefetch(words - 256); }

// Boolean operators and moves

template <Logic kLogic>
HWY_INLINE Vector combine(Vector a, Vector b) {
  if constexpr (kLogic == Logic::And) return hn::And(a, b);
  if constexpr (kLogic == Logic::AndNot) return hn::AndNot(b, a);
  if constexpr (kLogic == Logic::Or) return hn::Or(a, b);
  if constexpr (kLogic == Logic::Xor) return hn::Xor(a, b);
  return hn::AndNot(a, b);
}

template <Logic kLogic>
void binary_with(const Word* a, const Word* b, std::size_t words, Word* out) {
  for (std::size_t block = 0; block < words; block += kBlockWords) {
    for (std::size_t lane = 0; lane < kBlockWords; lane += kLanes) {
      const std::size_t i = block + lane;
      store(combine<kLogic>(load(a + i), load(b + i)), out + i);
    }
  }
}

void binary(Logic logic, const Word* a, const Word* b, std::size_t words, Word* out) {
  using enum Logic;
  constexpr std::array kByLogic{binary_with<And>, binary_with<AndNot>, binary_with<Or>,
                                binary_with<Xor>};
  kByLogic[static_cast<std::size_t>(logic)](a, b, words, out);
}

template <Logic kInner, Logic kOuter>
void ternary_with(const Word* a, const Word* b, const Word* c, std::size_t words, Word* out) {
  for (std::size_t i = 0; i < words; i += kLanes)
    store(combine<kOuter>(combine<kInner>(load(a + i), load(b + i)), load(c + i)), out + i);
}

template <Logic kInner>
constexpr std::array kTernaries{ternary_with<kInner, Logic::And>,
                                ternary_with<kInner, Logic::AndNot>,
                                ternary_with<kInner, Logic::Or>, ternary_with<kInner, Logic::Xor>,
                                ternary_with<kInner, Logic::NotAnd>};

void ternary(Logic inner, Logic outer, const Word* a, const Word* b, const Word* c,
             std::size_t words, Word* out) {
  using enum Logic;
  static constexpr std::array kByInner{kTernaries<And>, kTernaries<AndNot>, kTernaries<Or>,
                                       kTernaries<Xor>};
  kByInner[static_cast<std::size_t>(inner)][static_cast<std::size_t>(outer)](a, b, c, words, out);
}

/// Reverses the bits of each word, and leaves the words in place.
HWY_INLINE Vector reverse_bits(Vector vector) {
#if HWY_TARGET == HWY_SCALAR
  Word word = __builtin_bswap64(hn::GetLane(vector));
  word = ((word & 0x0F0F0F0F0F0F0F0F) << 4U) | ((word >> 4U) & 0x0F0F0F0F0F0F0F0F);
  word = ((word & 0x3333333333333333) << 2U) | ((word >> 2U) & 0x3333333333333333);
  return hn::Set(kWords, ((word & 0x5555555555555555) << 1U) | ((word >> 1U) & 0x5555555555555555));
#else
  alignas(16) static constexpr std::array<Word, 2> kNibbles{0x0E060A020C040800, 0x0F070B030D050901};
  alignas(16) static constexpr std::array<Word, 2> kSwap{0x0001020304050607, 0x08090A0B0C0D0E0F};
  const Vector nibbles = hn::LoadDup128(kWords, kNibbles.data());
  const Vector low_half = hn::Set(kWords, 0x0F0F0F0F0F0F0F0F);
  const Vector high = hn::TableLookupBytes(hn::ShiftLeft<4>(nibbles), hn::And(vector, low_half));
  const Vector low = hn::TableLookupBytes(nibbles, hn::And(hn::ShiftRight<4>(vector), low_half));
  return hn::TableLookupBytes(hn::Or(high, low), hn::LoadDup128(kWords, kSwap.data()));
#endif
}

void copy(Operand in, std::size_t words, Word* out) {
  const Vector flip = hn::Set(kWords, in.flip);
  for (std::size_t i = 0; i < words; i += kLanes) store(hn::Xor(load(in.words + i), flip), out + i);
}

void mirror(Operand in, std::size_t words, Word* out) {
  const Vector flip = hn::Set(kWords, in.flip);
  for (std::size_t i = words; i > 0; i -= kLanes, out += kLanes) {
    prefetch_below(in.words + i);
    store(hn::Reverse(kWords, reverse_bits(hn::Xor(load(in.words + i - kLanes), flip))), out);
  }
}

void fill(Word value, std::size_t words, Word* out) {
  for (std::size_t i = 0; i < words; i += kLanes) store(hn::Set(kWords, value), out + i);
}

void funnel(const Word* in, unsigned bits, std::size_t count, Word* out) {
  if (bits == 0) {
    std::copy_n(in + 1, count, out);
    return;
  }
  const auto up = static_cast<int>(bits);
  std::size_t i = 0;
  for (; i + kLanes <= count; i += kLanes) {
    store(
        hn::Or(hn::ShiftLeftSame(load(in + i + 1), up), hn::ShiftRightSame(load(in + i), 64 - up)),
        out + i);
  }
  for (; i < count; ++i) out[i] = (in[i + 1] << bits) | (in[i] >> (64 - bits));
}

// Searches

template <bool kLast>
std::size_t find(Operand a, Operand b, std::size_t words) {
  const Vector flip_a = hn::Set(kWords, a.flip);
  const Vector flip_b = hn::Set(kWords, b.flip);
  for (std::size_t done = 0; done < words; done += kBlockWords) {
    const std::size_t block = kLast ? words - kBlockWords - done : done;
    Vector any = hn::Zero(kWords);
    for (std::size_t lane = 0; lane < kBlockWords; lane += kLanes) {
      any = hn::Or(any, hn::Or(hn::Xor(load(a.words + block + lane), flip_a),
                               hn::Xor(load(b.words + block + lane), flip_b)));
    }
    if (hn::AllTrue(kWords, hn::Eq(any, hn::Zero(kWords)))) continue;
    for (std::size_t lane = 0;; ++lane) {
      const std::size_t i = block + (kLast ? kBlockWords - 1 - lane : lane);
      const Word word = (a.words[i] ^ a.flip) | (b.words[i] ^ b.flip);
      if (word != 0) return 64 * i + (kLast ? 63 - std::countl_zero(word) : std::countr_zero(word));
    }
  }
  return kNowhere;
}

// Since and until
//
// With either = left | right, the sum either + right carries exactly where since holds. The words
// of a vector are added apart; one scalar addition, of the words that generate and those that
// propagate a carry, then gives the carry into each. Until is the same on reversed bits.

constexpr auto kReversedLanes = [] {
  std::array<std::uint8_t, 1U << kLanes> table{};
  for (std::size_t i = 1; i < table.size(); ++i)
    table[i] = table[i / 2] / 2 + i % 2 * table.size() / 2;
  return table;
}();

/// For each set of lanes, a vector with 1 in those lanes.
alignas(64) constexpr auto kOnesIn = [] {
  std::array<Word, kLanes << kLanes> ones{};
  for (std::size_t i = 0; i < ones.size(); ++i) ones[i] = ((i / kLanes) >> (i % kLanes)) & 1U;
  return ones;
}();

HWY_INLINE unsigned lanes_where(hn::Mask<Words> mask) {
  std::array<std::uint8_t, 8> bits{};
  hn::StoreMaskBits(kWords, mask, bits.data());
  return bits[0];
}

template <bool kUntil, bool kFlipLeft, bool kFlipRight>
void chain_with(const Word* left, const Word* right, bool carry_in, std::size_t words, Word* out) {
  const hn::RebindToSigned<Words> signs;
  const auto in_order = [](unsigned lanes) -> unsigned {
    return kUntil ? kReversedLanes[lanes] : lanes;
  };
  unsigned carry = carry_in ? 1 : 0;
  for (std::size_t done = 0; done < words; done += kLanes) {
    const std::size_t i = kUntil ? words - kLanes - done : done;
    Vector goal = kFlipRight ? hn::Not(load(right + i)) : load(right + i);
    Vector either = hn::Or(kFlipLeft ? hn::Not(load(left + i)) : load(left + i), goal);
    if constexpr (kUntil) {
      prefetch_below(left + i);
      prefetch_below(right + i);
      prefetch_below(out + i);
      goal = reverse_bits(goal);
      either = reverse_bits(either);
    }
    const Vector sum = hn::Add(either, goal);
    const auto alone = hn::BitCast(signs, hn::Or(goal, hn::AndNot(sum, either)));
    const unsigned generate = lanes_where(hn::RebindMask(kWords, hn::Lt(alone, hn::Zero(signs))));
    const unsigned propagate = lanes_where(hn::Eq(sum, hn::Set(kWords, kAllOnes)));
    const unsigned total = 2 * in_order(generate) + in_order(propagate) + carry;
    carry = total >> kLanes;
    const Vector carries = load(&kOnesIn[(in_order(total % (1U << kLanes)) ^ propagate) * kLanes]);
    const Vector holds = hn::Or(goal, hn::AndNot(hn::Add(sum, carries), either));
    store(kUntil ? reverse_bits(holds) : holds, out + i);
  }
}

template <bool kUntil>
void chain(Operand left, Operand right, bool carry, std::size_t words, Word* out) {
  constexpr std::array kByFlips{chain_with<kUntil, false, false>, chain_with<kUntil, false, true>,
                                chain_with<kUntil, true, false>, chain_with<kUntil, true, true>};
  kByFlips[(left.flip & 2U) | (right.flip & 1U)](left.words, right.words, carry, words, out);
}

// Windows

/// The first vector of a tile, after one word that reads as zero.
HWY_INLINE std::array<Word, kLanes + 1> with_empty_past(Operand in) {
  std::array<Word, kLanes + 1> words{in.flip};
  std::copy_n(in.words, kLanes, words.begin() + 1);
  return words;
}

/// Below 64: widens each word, and what spills from the word before, by doubling shifts.
template <int kDoublings>
void short_window(Operand in, std::size_t reach, std::size_t words, Word* out) {
  const Vector flip = hn::Set(kWords, in.flip);
  const int rest = static_cast<int>(reach) + 1 - (1 << kDoublings);
  const int spilled = 64 - static_cast<int>(reach);
  const auto first = with_empty_past(in);
  const Word* at = first.data() + 1;
  for (std::size_t i = 0; i < words; i += kLanes, at = in.words + i) {
    Vector own = hn::Xor(load(at), flip);
    Vector spill = hn::ShiftRightSame(hn::Xor(load(at - 1), flip), spilled);
    for (int step = 0; step < kDoublings; ++step) {
      own = hn::Or(own, hn::ShiftLeftSame(own, 1 << step));
      spill = hn::Or(spill, hn::ShiftRightSame(spill, 1 << step));
    }
    own = hn::Or(own, hn::ShiftLeftSame(own, rest));
    store(hn::Or3(own, spill, hn::ShiftRightSame(spill, rest)), out + i);
  }
}

// From 64 on, a word holds from its first 1 onwards, and as far as the last 1 of any earlier word
// reaches. That is a running maximum.

#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2

using Halves = hn::Repartition<std::uint32_t, Words>;
constexpr Halves kHalves;

/// Unlike Highway's shift, these are defined for counts of 32 and more.
HWY_INLINE hn::Vec<Halves> ones_from(hn::Vec<Halves> first) {
#if HWY_TARGET == HWY_AVX2
  return {_mm256_sllv_epi32(_mm256_set1_epi32(-1), first.raw)};
#else
  return {_mm512_sllv_epi32(_mm512_set1_epi32(-1), first.raw)};
#endif
}

/// A lane looks back kBack words through memory, and further through its own running maximum.
template <std::size_t kBack>
void long_window_with(Operand in, std::size_t reach, std::size_t words, Word* out) {
  constexpr std::size_t kBatchWords = 256;
  constexpr std::uint32_t kBias = 127;
  const hn::RebindToSigned<Halves> ints;
  const hn::RebindToFloat<Halves> floats;
  const Vector flip = hn::Set(kWords, in.flip);
  const auto stride = hn::Set(kHalves, 64 * kLanes);
  auto start = hn::ShiftLeft<5>(hn::Iota(kHalves, 0));
  auto end_for_exponent = hn::Add(start, hn::Set(kHalves, reach + 1 - kBias));
  auto covered = hn::Zero(kHalves);

  alignas(64) std::array<Word, kLanes + kBatchWords> buffer;
  Word* const ends = buffer.data() + kLanes;
  store(hn::Zero(kWords), buffer.data());
  for (std::size_t first = 0; first < words; first += kBatchWords) {
    const std::size_t count = std::min(kBatchWords, words - first);
    for (std::size_t i = 0; i < count; i += kLanes) {
      // A float's exponent is the highest 1. Clearing the bit below it stops it from rounding up.
      const auto bits = hn::BitCast(kHalves, hn::Xor(load(in.words + first + i), flip));
      const auto sparse = hn::BitCast(ints, hn::AndNot(hn::ShiftRight<1>(bits), bits));
      const auto as_float = hn::BitCast(kHalves, hn::ConvertTo(floats, sparse));
      const auto exponent = hn::Min(hn::ShiftRight<23>(as_float), hn::Set(kHalves, kBias + 31));
      // As an integer, a float is either 0 or larger than any end.
      store(hn::BitCast(kWords, hn::Min(hn::Add(exponent, end_for_exponent), as_float)), ends + i);
      end_for_exponent = hn::Add(end_for_exponent, stride);
    }
    for (std::size_t i = 0; i < count; i += kLanes) {
      auto recent = hn::BitCast(kHalves, load(ends + i - 1));
      for (std::size_t back = 2; back <= kBack; ++back) {
        recent = hn::Max(recent, hn::BitCast(kHalves, load(ends + i - back)));
      }
      covered = kBack == kLanes ? hn::Max(covered, recent) : recent;
      const auto end = hn::Max(hn::Max(covered, hn::Shuffle2301(covered)), start);
      const Vector open = hn::BitCast(kWords, ones_from(hn::Sub(end, start)));
      const Vector none = hn::Xor(load(in.words + first + i), hn::Not(flip));
      const Vector before_first = hn::AndNot(hn::Add(none, hn::Set(kWords, 1)), none);
      store(hn::Not(hn::And(before_first, open)), out + first + i);
      start = hn::Add(start, stride);
    }
    store(load(ends + count - kLanes), buffer.data());
  }
}

void long_window(Operand in, std::size_t reach, std::size_t words, Word* out) {
  (reach <= 128 ? long_window_with<2> : long_window_with<kLanes>)(in, reach, words, out);
}

#else

void long_window(Operand in, std::size_t reach, std::size_t words, Word* out) {
  std::size_t covered = 0;
  for (std::size_t i = 0; i < words; ++i) {
    const Word word = in.words[i] ^ in.flip;
    out[i] = word | -word | low_bits(covered);
    covered = word != 0 ? reach - std::countl_zero(word) : std::max<std::size_t>(covered, 64) - 64;
  }
}

#endif

void window(Operand in, std::size_t reach, std::size_t words, Word* out) {
  constexpr std::array kByWidth{short_window<0>, short_window<1>, short_window<2>, short_window<3>,
                                short_window<4>, short_window<5>, long_window};
  kByWidth[std::min<std::size_t>(std::bit_width(reach), kByWidth.size()) - 1](in, reach, words,
                                                                              out);
}

Word gaps_within(const std::int64_t* near, std::ptrdiff_t distance, std::int64_t most) {
  const hn::RebindToSigned<Words> ticks;
  const std::int64_t* earlier = near + std::min<std::ptrdiff_t>(distance, 0);
  const std::int64_t* later = near + std::max<std::ptrdiff_t>(distance, 0);
  Word beyond = 0;
  for (std::size_t i = 0; i < 64; i += kLanes) {
    const auto gaps = hn::Sub(hn::LoadU(ticks, later + i), hn::LoadU(ticks, earlier + i));
    beyond |= Word{lanes_where(hn::RebindMask(kWords, hn::Gt(gaps, hn::Set(ticks, most))))} << i;
  }
  return ~beyond;
}

}  // namespace

constexpr Kernels kKernels{.binary = binary,
                           .ternary = ternary,
                           .since = chain<false>,
                           .until = chain<true>,
                           .window = window,
                           .funnel = funnel,
                           .gaps_within = gaps_within,
                           .find_first = find<false>,
                           .find_last = find<true>,
                           .copy = copy,
                           .mirror = mirror,
                           .fill = fill};

}  // namespace ltlpath::bitset::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ltlpath::bitset {

const Kernels& kernels() { return *LTLPATH_SIMD_CHOOSE(kKernels); }

}  // namespace ltlpath::bitset
#endif
