// Chooses among the instruction sets that Highway compiles each kernel for.
//
// Highway's own dispatcher lives in its shared library, which in version 1.0.3 calibrates a timer
// on loading. That takes longer than checking a million rows, so only its headers are used.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

/// A pointer to the version of a function or table for the current instruction set.
#define LTLPATH_SIMD_CHOOSE(name)                                               \
  (std::array<decltype(&HWY_STATIC_DISPATCH(name)), ltlpath::simd::kTargets>{   \
      HWY_CHOOSE_FALLBACK(name), HWY_CHOOSE_SSSE3(name), HWY_CHOOSE_SSE4(name), \
      HWY_CHOOSE_AVX2(name), HWY_CHOOSE_AVX3(name),                             \
      HWY_CHOOSE_NEON(name)}[ltlpath::simd::current()])

namespace ltlpath::simd {

inline constexpr std::size_t kTargets = 6;

/// The instruction sets that this build and this processor both have, the best last.
std::vector<std::string> available();

/// Throws Error unless `name` is available.
void force(std::string_view name);

std::size_t current();
std::string current_name();

}  // namespace ltlpath::simd
