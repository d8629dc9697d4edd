// Packing chosen bits. Included once for each instruction set, after highway.h.
#if defined(LTLPATH_SIMD_BITS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LTLPATH_SIMD_BITS_INL
#undef LTLPATH_SIMD_BITS_INL
#else
#define LTLPATH_SIMD_BITS_INL
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ltlpath::HWY_NAMESPACE {

/// The bits of `word` that `keep` selects, moved together.
HWY_INLINE std::uint64_t squeeze(std::uint64_t word, std::uint64_t keep) {
#if HWY_ARCH_X86_64 && HWY_TARGET <= HWY_AVX2
  return _pext_u64(word, keep);
#else
  std::uint64_t result = 0;
  for (unsigned i = 0; keep != 0; keep &= keep - 1, ++i)
    result |= ((word & keep & -keep) != 0 ? 1ULL : 0) << i;
  return result;
#endif
}

/// Appends to `size` bits, of which those in the unfinished word are also in `open`.
HWY_INLINE void append(std::uint64_t bits, std::size_t count, std::size_t size, std::uint64_t& open,
                       std::uint64_t* words) {
  open |= bits << size % 64;
  words[size / 64] = open;
  const std::uint64_t full = -static_cast<std::uint64_t>((size % 64 + count) / 64);
  open = (open & ~full) | (bits >> 1U >> (63 - size % 64));
}

}  // namespace ltlpath::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
