// Chooses among the instruction sets that Highway compiles each kernel for.
//
// Highway's own dispatcher lives in its shared library, which in version 1.0.3 calibrates a timer
// on loading. That takes longer than checking a million rows, so only its headers are used.
#pragma once

#include <string>
#include <string_view>
#include <vector>

/// The versions of a function, in the order of simd::current().
#define LTLPATH_SIMD_VERSIONS(function)                                                   \
  {                                                                                       \
    HWY_CHOOSE_FALLBACK(function), HWY_CHOOSE_SSSE3(function), HWY_CHOOSE_SSE4(function), \
        HWY_CHOOSE_AVX2(function), HWY_CHOOSE_AVX3(function), HWY_CHOOSE_NEON(function)   \
  }

namespace ltlpath::simd {

inline constexpr std::size_t kTargets = 6;

/// The instruction sets that this build and this processor both have, the best last.
std::vector<std::string> available();

/// Throws Error unless `name` is available.
void force(std::string_view name);

std::size_t current();
std::string current_name();

}  // namespace ltlpath::simd
