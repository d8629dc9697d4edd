#include "lib/input/json/boolean_run.hpp"

#include <algorithm>
#include <bit>

#include "lib/simd/targets.hpp"
#include "lib/support/text.hpp"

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
                std::int32_t size, const char* text, std::span<std::int32_t> cursors,
                std::uint64_t* values) {
  std::array<std::int32_t, kBooleans> offsets{};
  std::copy_n(given_offsets, kBooleans, offsets.begin());
  const std::size_t bytes = kByteLanes >= 32 ? BooleanRun::kBytes : size + kBooleans;
  std::array<char, 64> indices{};
  auto wrong = hn::Zero(ByteLanes());
  for (std::size_t row = 0; row < cursors.size(); ++row) {
    const char* const first = text + cursors[row];
    const char* at = first;
    unsigned index = 0;
    for (std::size_t i = 0; i != kBooleans; ++i) {
      // Bit 1 of the first byte tells "false", which is a byte longer, from "true".
      const unsigned is_false = (static_cast<unsigned char>(at[offsets[i]]) >> 1U) & 1U;
      index |= is_false << i;
      at += is_false;
    }
    indices[row] = static_cast<char>(index);
    cursors[row] = static_cast<std::int32_t>(at - text) + size;
    const BooleanRun::Spelling& spelling = spellings[index];
    for (std::size_t i = 0; i < bytes; i += kByteLanes) {
      const auto above = hn::Sub(load_bytes(first + i), load_bytes(&spelling.least[i]));
      wrong = hn::Or(wrong, hn::SaturatedSub(above, load_bytes(&spelling.spread[i])));
    }
  }
  for (std::size_t i = 0; i != kBooleans; ++i) {
    const auto bit = hn::Set(ByteLanes(), static_cast<std::uint8_t>(1U << i));
    values[i] = 0;
    for (std::size_t row = 0; row < 64; row += kByteLanes)
      values[i] |= bits_of(equal(hn::And(load_bytes(&indices[row]), bit), 0)) << row;
  }
  return hn::AllTrue(ByteLanes(), equal(wrong, 0));
}

}  // namespace

bool match_run(const BooleanRun::Spelling* spellings, std::span<const std::int32_t> offsets,
               std::int32_t size, const char* text, std::span<std::int32_t> cursors,
               std::uint64_t* values) {
  constexpr std::array kByCount{match_with<0>, match_with<1>, match_with<2>,
                                match_with<3>, match_with<4>, match_with<5>};
  static_assert(kByCount.size() == BooleanRun::kMostBooleans + 1);
  return kByCount[offsets.size()](spellings, offsets.data(), size, text, cursors, values);
}

}  // namespace ltlpath::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ltlpath {

BooleanRun::BooleanRun() : spellings_(1) { spellings_[0].spread.fill('\xFF'); }

void BooleanRun::extend(std::size_t spelling, std::string_view text, bool digits_vary) {
  // The bit of a Boolean that is being added does not count yet.
  std::size_t at = size_ + std::popcount(spelling % (std::size_t{1} << booleans()));
  for (const char c : text) {
    const bool varies = digits_vary && is_digit(c);
    spellings_[spelling].least[at] = varies ? '0' : c;
    spellings_[spelling].spread[at++] = varies ? 9 : 0;
  }
}

std::string_view BooleanRun::add_text(std::string_view text, bool digits_vary) {
  const std::string_view taken = text.substr(0, room());
  for (std::size_t i = 0; i < spellings_.size(); ++i) extend(i, taken, digits_vary);
  size_ += static_cast<std::int32_t>(taken.size());
  return text.substr(taken.size());
}

bool BooleanRun::add_boolean() {
  constexpr std::string_view kTrue = "true";
  constexpr std::string_view kFalse = "false";
  if (booleans() == kMostBooleans || room() < kFalse.size()) return false;
  const std::size_t count = spellings_.size();
  spellings_.resize(2 * count);
  std::copy_n(spellings_.begin(), count, &spellings_[count]);
  for (std::size_t i = 0; i < 2 * count; ++i) extend(i, i < count ? kTrue : kFalse, false);
  offsets_.push_back(size_);
  size_ += kTrue.size();
  return true;
}

bool BooleanRun::match(const char* text, std::span<std::int32_t> cursors,
                       std::uint64_t* values) const {
  return LTLPATH_SIMD_CHOOSE(match_run)(spellings_.data(), offsets_, size_, text, cursors, values);
}

}  // namespace ltlpath
#endif
