#include "lib/simd/targets.hpp"

#include <fmt/format.h>
#include <hwy/detect_targets.h>

#if HWY_ARCH_X86
#include <cpuid.h>
#elif HWY_ARCH_ARM_A64
#include <sys/auxv.h>
#endif

#include <array>
#include <atomic>

#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath::simd {
namespace {

constexpr std::array<const char*, kTargets> kNames{"scalar", "ssse3",  "sse4",
                                                   "avx2",   "avx512", "neon"};

std::array<bool, kTargets> find_usable() {
  const auto built = [](std::int64_t target) { return ((HWY_TARGETS)&target) != 0; };
#if HWY_ARCH_X86
  // All that a target lets the compiler use, in any version of Highway. Clang 14 has no names for
  // F16C and LZCNT.
  const auto has_bit = [](unsigned leaf, unsigned bit) {
    std::array<unsigned, 4> registers{};
    __get_cpuid(leaf, registers.data(), &registers[1], &registers[2], &registers[3]);
    return (registers[2] & bit) != 0;
  };
  const bool ssse3 = __builtin_cpu_supports("sse3") && __builtin_cpu_supports("ssse3");
  const bool sse4 = ssse3 && __builtin_cpu_supports("sse4.1") && __builtin_cpu_supports("sse4.2") &&
                    __builtin_cpu_supports("popcnt") && __builtin_cpu_supports("pclmul") &&
                    __builtin_cpu_supports("aes");
  const bool avx2 = sse4 && __builtin_cpu_supports("avx") && __builtin_cpu_supports("avx2") &&
                    __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
                    __builtin_cpu_supports("fma") && has_bit(1, bit_F16C) &&
                    has_bit(0x80000001, bit_LZCNT);
  const bool avx512 = avx2 && __builtin_cpu_supports("avx512f") &&
                      __builtin_cpu_supports("avx512cd") && __builtin_cpu_supports("avx512vl") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  return {true,
          ssse3 && built(HWY_SSSE3),
          sse4 && built(HWY_SSE4),
          avx2 && built(HWY_AVX2),
          avx512 && built(HWY_AVX3),
          false};
#elif HWY_ARCH_ARM_A64
  // Highway's target takes AES too, which some small boards lack.
  return {true,  false, false,
          false, false, built(HWY_NEON) && (getauxval(AT_HWCAP) & HWCAP_AES) != 0};
#else
  return {built(HWY_STATIC_TARGET)};
#endif
}

/// In a virtual machine, each question to the processor takes microseconds.
const std::array<bool, kTargets>& usable() {
  static const std::array<bool, kTargets> kUsable = find_usable();
  return kUsable;
}

std::atomic<std::size_t>& chosen() {
  static std::atomic<std::size_t> target = [] {
    std::size_t best = kTargets - 1;
    while (!usable()[best]) --best;
    return best;
  }();
  return target;
}

}  // namespace

std::vector<std::string> available() {
  std::vector<std::string> names;
  for (std::size_t target = 0; target < kTargets; ++target) {
    if (usable()[target]) names.emplace_back(kNames[target]);
  }
  return names;
}

void force(std::string_view name) {
  for (std::size_t target = 0; target < kTargets; ++target) {
    if (usable()[target] && kNames[target] == name) return chosen().store(target);
  }
  throw Error(fmt::format("the instruction set {} is not available; this machine has {}",
                          cite(name), join(available())));
}

std::size_t current() { return chosen().load(std::memory_order_relaxed); }

std::string current_name() { return kNames[current()]; }

}  // namespace ltlpath::simd
