#include "lib/input/json/boolean_run.hpp"

#include <algorithm>

#include "lib/simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/input/json/boolean_run.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "lib/simd/bytes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace ltlpath::HWY_NAMESPACE {
namespace {

template <std::size_t kBooleans>
bool match_with(const BooleanRun::Spelling* spellings, const std::int32_t* given_offsets,
                const char* text, std::span<std::int32_t> cursors, std::uint64_t* values) {
  std::array<std::int32_t, kBooleans> offsets{};
  std::copy_n(given_offsets, kBooleans, offsets.begin());
  std::array<char, 64> indices{};
  // In a loop of its own, many rows' chains of loads are in flight at once.
  for (std::size_t row = 0; kBooleans > 0 && row < cursors.size(); ++row) {
    const char* at = text + cursors[row];
    unsigned index = 0;
    for (std::size_t i = 0; i != kBooleans; ++i) {
      // Bit 1 of the first byte tells "false", which is a byte longer, from "true".
      const unsigned is_false = (static_cast<unsigned char>(at[offsets[i]]) >> 1U) & 1U;
      index |= is_false << i;
      at += is_false;
    }
    indices[row] = static_cast<char>(index);
  }
  std::uint64_t wrong = 0;
  for (std::size_t row = 0; row < cursors.size(); ++row) {
    const BooleanRun::Spelling& spelling = spellings[static_cast<unsigned char>(indices[row])];
    const char* const at = text + cursors[row];
    std::uint64_t same = 0;
    for (std::size_t i = 0;
         i < BooleanRun::kBytes && (i == 0 || kByteLanes >= 16 || spelling.mask >> i != 0);
         i += kByteLanes)
      same |= bits_of(hn::Eq(load_bytes(at + i), load_bytes(&spelling.bytes[i]))) << i;
    wrong |= spelling.mask & ~same;
    cursors[row] += spelling.size;
  }
  for (std::size_t i = 0; i != kBooleans; ++i) {
    const auto bit = hn::Set(ByteLanes(), static_cast<std::uint8_t>(1U << i));
    values[i] = 0;
    for (std::size_t row = 0; row < 64; row += kByteLanes)
      values[i] |= bits_of(equal(hn::And(load_bytes(&indices[row]), bit), 0)) << row;
  }
  return wrong == 0;
}

}  // namespace

bool match_run(const BooleanRun::Spelling* spellings, std::span<const std::int32_t> offsets,
               const char* text, std::span<std::int32_t> cursors, std::uint64_t* values) {
  constexpr std::array kByCount{match_with<0>, match_with<1>, match_with<2>,
                                match_with<3>, match_with<4>, match_with<5>};
  static_assert(kByCount.size() == BooleanRun::kMostBooleans + 1);
  return kByCount[offsets.size()](spellings, offsets.data(), text, cursors, values);
}

}  // namespace ltlpath::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ltlpath {
namespace {

void extend(BooleanRun::Spelling& spelling, std::string_view text) {
  if (text.empty()) return;
  spelling.size +=
      static_cast<std::int32_t>(text.copy(&spelling.bytes[spelling.size], text.size()));
  spelling.mask = ~std::uint64_t{0} >> (BooleanRun::kBytes - spelling.size);
}

}  // namespace

std::string_view BooleanRun::add_text(std::string_view text) {
  const std::string_view taken = text.substr(0, kBytes - spellings_.back().size);
  for (Spelling& spelling : spellings_) extend(spelling, taken);
  return text.substr(taken.size());
}

bool BooleanRun::add_boolean() {
  constexpr std::string_view kFalse = "false";
  if (booleans() == kMostBooleans || spellings_.back().size + kFalse.size() > kBytes) return false;
  offsets_.push_back(spellings_[0].size);
  const std::size_t count = spellings_.size();
  spellings_.resize(2 * count);
  for (std::size_t i = 0; i < count; ++i) {
    extend(spellings_[count + i] = spellings_[i], kFalse);
    extend(spellings_[i], "true");
  }
  return true;
}

bool BooleanRun::match(const char* text, std::span<std::int32_t> cursors,
                       std::uint64_t* values) const {
  return LTLPATH_SIMD_CHOOSE(match_run)(spellings_.data(), offsets_, text, cursors, values);
}

}  // namespace ltlpath
#endif
