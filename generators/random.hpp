#pragma once

#include <cstdint>

namespace ltlpath {

/// SplitMix64 (Steele, Lea and Flood, 2014). The standard distributions differ between libraries,
/// and a stream here can start anywhere, so neither platform nor threads change the output.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t z = state_ += 0x9E3779B97F4A7C15;
    z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9;
    z = (z ^ (z >> 27U)) * 0x94D049BB133111EB;
    return z ^ (z >> 31U);
  }
  std::uint64_t below(std::uint64_t limit) { return next() % limit; }
  bool one_in(std::uint64_t chances) { return below(chances) == 0; }

  /// An independent stream for each index.
  [[nodiscard]] Random branch(std::uint64_t index) const {
    return Random(Random(Random(state_).next() + index).next());
  }

 private:
  std::uint64_t state_;
};

}  // namespace ltlpath
