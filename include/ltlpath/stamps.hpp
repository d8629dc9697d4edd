#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "ltlpath/formula.hpp"

namespace ltlpath {

/// What a trace's ticks mean.
struct TimeBase {
  /// What a bound without a unit counts.
  enum class Bare : std::uint8_t { Time, Rows, Refused };

  int decimals = 0;                ///< A tick is 10^-decimals of the unit; from -18 to 18.
  TimeUnit unit = TimeUnit::None;  ///< Without one, only bare bounds can be in time.
  Bare bare = Bare::Time;

  auto operator<=>(const TimeBase&) const = default;
};

/// The time of each position, in whole ticks. Copies share them.
class Stamps {
 public:
  /// Throws Error if there are none, they decrease, or they span more than 2^63 - 1 ticks.
  explicit Stamps(std::vector<std::int64_t> ticks, TimeBase base = {});
  /// The same over ticks that something else holds, such as a mapped file.
  Stamps(std::shared_ptr<const std::int64_t> ticks, std::size_t size, TimeBase base);

  [[nodiscard]] std::span<const std::int64_t> ticks() const { return {ticks_.get(), size_}; }
  [[nodiscard]] const TimeBase& base() const { return base_; }
  /// The gap between all neighbours, or 0 if it varies.
  [[nodiscard]] std::uint64_t step() const { return step_; }

 private:
  void validate();

  std::shared_ptr<const std::int64_t> ticks_;
  std::size_t size_;
  TimeBase base_;
  std::uint64_t step_ = 0;
};

}  // namespace ltlpath
