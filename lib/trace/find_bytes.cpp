#include "lib/trace/find_bytes.hpp"

#include <array>
#include <bit>

#include "lib/simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/trace/find_bytes.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ltlpath::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::CappedTag<std::uint8_t, 64> kBytes;

/// Bit i says whether byte i of a block of 64 is `a` or `b`.
HWY_INLINE std::uint64_t matches(const char* block, char a, char b) {
  const auto first = hn::Set(kBytes, static_cast<std::uint8_t>(a));
  const auto second = hn::Set(kBytes, static_cast<std::uint8_t>(b));
  std::uint64_t all = 0;
  for (std::size_t i = 0; i < 64; i += hn::Lanes(kBytes)) {
    const auto bytes = hn::LoadU(kBytes, reinterpret_cast<const std::uint8_t*>(block + i));
    std::uint64_t bits = 0;
    hn::StoreMaskBits(kBytes, hn::Or(hn::Eq(bytes, first), hn::Eq(bytes, second)),
                      reinterpret_cast<std::uint8_t*>(&bits));
    all |= bits << i;
  }
  return all;
}

/// Writes in groups, past the last offset, since a branch per offset would be mispredicted.
template <int kGroup>
HWY_INLINE std::int32_t* write_offsets(std::uint64_t bits, std::size_t base, std::int32_t* out) {
  std::int32_t* const end = out + hwy::PopCount(bits);
  do {
    for (int i = 0; i < kGroup; ++i) {
      out[i] = static_cast<std::int32_t>(base) + std::countr_zero(bits);
      bits &= bits - 1;
    }
    out += kGroup;
  } while (out < end);
  return end;
}

HWY_INLINE std::uint64_t inside(std::size_t left) {
  return left >= 64 ? ~0ULL : (1ULL << left) - 1;
}

}  // namespace

ByteFinder::Cells find_cells(std::string_view text, char separator, std::int32_t* offsets) {
  std::int32_t* out = offsets + 1;
  std::size_t lines = 0;
  std::uint64_t special = 0;
  for (std::size_t base = 0; base < text.size(); base += 64) {
    const char* block = text.data() + base;
    const std::uint64_t valid = inside(text.size() - base);
    const std::uint64_t ends = matches(block, separator, '\n') & valid;
    lines += hwy::PopCount(matches(block, '\n', '\n') & valid);
    special |= matches(block, '"', '#') & valid;
    out = write_offsets<6>(ends, base, out);
  }
  return {{offsets, out}, lines, special == 0};
}

std::span<const std::int32_t> find_line_ends(std::string_view text, std::int32_t* offsets) {
  std::int32_t* out = offsets + 1;
  for (std::size_t base = 0; base < text.size(); base += 64) {
    const std::uint64_t ends = matches(text.data() + base, '\n', '\n') & inside(text.size() - base);
    out = write_offsets<2>(ends, base, out);
  }
  return {offsets, out};
}

}  // namespace ltlpath::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ltlpath {

std::int32_t* ByteFinder::room_for(std::string_view text) {
  constexpr std::size_t kOvershoot = 8;
  if (offsets_.size() < text.size() + kOvershoot) {
    offsets_ = parallel::Buffer<std::int32_t>(2 * text.size() + kOvershoot);
  }
  offsets_[0] = -1;
  return offsets_.data();
}

ByteFinder::Cells ByteFinder::cells(std::string_view text, char separator) {
  static constexpr std::array<decltype(&HWY_STATIC_DISPATCH(find_cells)), simd::kTargets> kVersions
      LTLPATH_SIMD_VERSIONS(find_cells);
  return kVersions[simd::current()](text, separator, room_for(text));
}

std::span<const std::int32_t> ByteFinder::line_ends(std::string_view text) {
  static constexpr std::array<decltype(&HWY_STATIC_DISPATCH(find_line_ends)), simd::kTargets>
      kVersions LTLPATH_SIMD_VERSIONS(find_line_ends);
  return kVersions[simd::current()](text, room_for(text));
}

}  // namespace ltlpath
#endif
