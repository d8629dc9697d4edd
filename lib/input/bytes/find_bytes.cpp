#include "lib/input/bytes/find_bytes.hpp"

#include <array>
#include <bit>

#include "lib/simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/input/bytes/find_bytes.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "lib/simd/bytes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace ltlpath::HWY_NAMESPACE {

/// Writes in groups, past the last offset, since a branch per offset would be mispredicted.
template <int kGroup>
std::int32_t* write_offsets(std::string_view text, char separator, std::int32_t* out) {
  for (std::size_t base = 0; base < text.size(); base += 64) {
    std::uint64_t bits = matches(text.data() + base, kGroup > 2 ? separator : '\n', '\n') &
                         first_bytes(text.size() - base);
    std::int32_t* const end = out + hwy::PopCount(bits);
    do {
      for (int i = 0; i < kGroup; ++i, bits &= bits - 1)
        *out++ = static_cast<std::int32_t>(base) + std::countr_zero(bits);
    } while (out < end);
    out = end;
  }
  return out;
}

std::int32_t* find_ends(std::string_view text, char separator, std::int32_t* out) {
  return separator == '\n' ? write_offsets<2>(text, separator, out)
                           : write_offsets<6>(text, separator, out);
}

}  // namespace ltlpath::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ltlpath {

std::span<const std::int32_t> ByteFinder::ends(std::string_view text, char separator) {
  constexpr std::size_t kOvershoot = 8;
  if (offsets_.size() < text.size() + kOvershoot)
    offsets_ = parallel::Buffer<std::int32_t>(2 * text.size() + kOvershoot);
  offsets_[0] = -1;
  return {offsets_.data(), LTLPATH_SIMD_CHOOSE(find_ends)(text, separator, offsets_.data() + 1)};
}

}  // namespace ltlpath
#endif
