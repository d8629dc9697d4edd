#include "lib/columns/vector_compare.hpp"

#include <bit>

#include "lib/simd/targets.hpp"
#include "lib/support/eight_bytes.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/columns/vector_compare.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ltlpath::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Relation = Atom::Relation;
using Doubles = hn::CappedTag<double, 8>;
constexpr std::size_t kLanes = hn::MaxLanes(Doubles());

template <Relation kRelation>
HWY_INLINE hn::Mask<Doubles> related(hn::Vec<Doubles> a, hn::Vec<Doubles> b) {
  if constexpr (kRelation == Relation::Less) return hn::Lt(a, b);
  if constexpr (kRelation == Relation::LessEqual) return hn::Le(a, b);
  if constexpr (kRelation == Relation::Greater) return hn::Gt(a, b);
  if constexpr (kRelation == Relation::GreaterEqual) return hn::Ge(a, b);
  return hn::Eq(a, b);
}

template <Relation kRelation>
void compare_all(const double* left, const double* right, bool is_constant,
                 std::span<std::uint64_t> words) {
  std::array<double, 64> constant{};
  if (is_constant) {
    constant.fill(*right);
    right = constant.data();
  }
  for (std::uint64_t& word : words) {
    std::uint64_t all = 0;
    for (std::size_t i = 0; i < 64; i += kLanes) {
      // An array in memory comes faster so, and a batch is in the cache anyway.
      if (i % 8 == 0) prefetch_ahead(left + i);
      std::array<std::uint8_t, 8> bits{};
      const auto mask =
          related<kRelation>(hn::LoadU(Doubles(), left + i), hn::LoadU(Doubles(), right + i));
      hn::StoreMaskBits(Doubles(), mask, bits.data());
      all |= std::uint64_t{bits[0]} << i;
    }
    // Highway's own != differs between instruction sets on NaN.
    word = kRelation == Relation::NotEqual ? ~all : all;
    left += 64;
    right += is_constant ? 0 : 64;
  }
}

}  // namespace

void compare_in_vectors(const double* left, Relation relation, const double* right,
                        bool is_constant, std::span<std::uint64_t> words) {
  using enum Atom::Relation;
  constexpr std::array kKernels{compare_all<Less>,    compare_all<LessEqual>,
                                compare_all<Greater>, compare_all<GreaterEqual>,
                                compare_all<Equal>,   compare_all<NotEqual>};
  kKernels[static_cast<std::size_t>(relation) - static_cast<std::size_t>(Less)](left, right,
                                                                                is_constant, words);
}

void mark_in_vectors(const std::int32_t* codes, std::int32_t code, std::span<std::uint64_t> words) {
  const hn::CappedTag<std::int32_t, 16> lanes;
  for (std::uint64_t& word : words) {
    std::uint64_t all = word;
    for (std::size_t i = 0; i < 64; i += hn::MaxLanes(lanes), codes += hn::MaxLanes(lanes)) {
      std::array<std::uint8_t, 8> bits{};
      hn::StoreMaskBits(lanes, hn::Eq(hn::LoadU(lanes, codes), hn::Set(lanes, code)), bits.data());
      all |= std::uint64_t{std::bit_cast<std::array<std::uint16_t, 4>>(bits)[0]} << i;
    }
    word = all;
  }
}

}  // namespace ltlpath::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ltlpath {

void compare_doubles(const double* left, Atom::Relation relation, const double* right,
                     bool is_constant, std::span<std::uint64_t> words) {
  LTLPATH_SIMD_CHOOSE(compare_in_vectors)(left, relation, right, is_constant, words);
}

void mark_code(const std::int32_t* codes, std::int32_t code, std::span<std::uint64_t> words) {
  LTLPATH_SIMD_CHOOSE(mark_in_vectors)(codes, code, words);
}

}  // namespace ltlpath
#endif
