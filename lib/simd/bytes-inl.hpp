// Blocks of 64 bytes as bit masks. Included once for each instruction set, after highway.h.
#if defined(LTLPATH_SIMD_BYTES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LTLPATH_SIMD_BYTES_INL
#undef LTLPATH_SIMD_BYTES_INL
#else
#define LTLPATH_SIMD_BYTES_INL
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ltlpath::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using ByteLanes = hn::CappedTag<std::uint8_t, 64>;
inline constexpr std::size_t kByteLanes = hn::MaxLanes(ByteLanes());

HWY_INLINE hn::Vec<ByteLanes> load_bytes(const char* at) {
  return hn::LoadU(ByteLanes(), reinterpret_cast<const std::uint8_t*>(at));
}

HWY_INLINE hn::Mask<ByteLanes> equal(hn::Vec<ByteLanes> bytes, char c) {
  return hn::Eq(bytes, hn::Set(ByteLanes(), static_cast<std::uint8_t>(c)));
}

HWY_INLINE std::uint64_t bits_of(hn::Mask<ByteLanes> mask) {
  std::uint64_t bits = 0;
  hn::StoreMaskBits(ByteLanes(), mask, reinterpret_cast<std::uint8_t*>(&bits));
  return bits;
}

/// Bit i says whether byte i of the block is `c`.
HWY_INLINE std::uint64_t matches(const char* block, char c) {
  std::uint64_t all = 0;
  for (std::size_t i = 0; i < 64; i += kByteLanes) {
    all |= bits_of(equal(load_bytes(block + i), c)) << i;
  }
  return all;
}

/// The bits of a block that stand for the first `bytes` bytes.
HWY_INLINE std::uint64_t first_bytes(std::size_t bytes) {
  return bytes >= 64 ? ~0ULL : (1ULL << bytes) - 1;
}

}  // namespace ltlpath::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
