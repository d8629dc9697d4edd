#include "lib/simd/select_bits.hpp"

#include "lib/simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/simd/select_bits.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "lib/simd/bits-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace ltlpath::HWY_NAMESPACE {

void squeeze_all(const Word* in, const Word* mask, std::size_t words, Word* out) {
  Word open = 0;
  std::size_t size = 0;
  for (std::size_t i = 0; i < words; ++i) {
    const std::size_t count = hwy::PopCount(mask[i]);
    append(squeeze(in[i], mask[i]), count, size, open, out);
    size += count;
  }
  out[size / 64] = open;
}

}  // namespace ltlpath::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ltlpath {

void select_bits(const Word* in, const Word* mask, std::size_t words, Word* out) {
  LTLPATH_SIMD_CHOOSE(squeeze_all)(in, mask, words, out);
}

}  // namespace ltlpath
#endif
