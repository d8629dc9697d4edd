// Which positions an operator's interval covers, in rows or in time. All are offsets of a Heading.
// No function here ever decreases, and that is all that a window layer asks of them.
#pragma once

#include "lib/formula/operators.hpp"
#include "lib/parallel/column.hpp"

namespace ltlpath {

class RowReach {
 public:
  RowReach(const Node& node, std::size_t length)
      : low_(node.low), high_(std::min<std::size_t>(node.high, length)), length_(length) {}

  /// From offset i, the interval covers [first(i), end(i)).
  [[nodiscard]] std::size_t first(std::size_t i) const { return std::min(i + low_, length_); }
  [[nodiscard]] std::size_t end(std::size_t i) const { return std::min(i + high_ + 1, length_); }
  /// It covers j from the offsets [first_covering(j), end_covering(j)).
  [[nodiscard]] std::size_t first_covering(std::size_t j) const { return j - std::min(j, high_); }
  [[nodiscard]] std::size_t end_covering(std::size_t j) const {
    return j + 1 - std::min(j + 1, low_);
  }

 private:
  std::size_t low_;
  std::size_t high_;
  std::size_t length_;
};

/// The same by searches in the stamps, whose steps are charged.
class TimeReach {
 public:
  TimeReach(const Node& node, std::span<const std::int64_t> stamps)
      : low_(node.low),
        high_(node.high),
        stamps_(stamps.data()),
        at_{stamps.size(), is_past(node.op)} {}

  [[nodiscard]] std::size_t first(std::size_t i) const {
    return i + run_length(at_.length - i, [&](std::size_t d) { return gap(i, i + d) < low_; });
  }
  [[nodiscard]] std::size_t end(std::size_t i) const {
    if (high_ == kUnbounded) return at_.length;
    return i + run_length(at_.length - i, [&](std::size_t d) { return gap(i, i + d) <= high_; });
  }
  [[nodiscard]] std::size_t first_covering(std::size_t j) const {
    if (high_ == kUnbounded) return 0;
    return j + 1 - run_length(j + 1, [&](std::size_t d) { return gap(j - d, j) <= high_; });
  }
  [[nodiscard]] std::size_t end_covering(std::size_t j) const {
    return j + 1 - run_length(j + 1, [&](std::size_t d) { return gap(j - d, j) < low_; });
  }

 private:
  [[nodiscard]] std::uint64_t gap(std::size_t near, std::size_t far) const {
    return std::abs(stamps_[at_(far)] - stamps_[at_(near)]);
  }

  /// How many of 0, 1, ... below `limit` pass a test that fails from some point on. It doubles its
  /// stride and then halves it, so it takes steps logarithmic in the answer.
  template <class Passes>
  static std::size_t run_length(std::size_t limit, Passes passes) {
    std::size_t count = 0;
    const auto advance = [&](std::size_t stride) {
      parallel::charge(1);
      const bool all = count + stride <= limit && passes(count + stride - 1);
      if (all) count += stride;
      return all;
    };
    std::size_t stride = 1;
    while (advance(stride)) stride *= 2;
    for (stride /= 2; stride > 0; stride /= 2) advance(stride);
    return count;
  }

  std::uint64_t low_;
  std::uint64_t high_;
  const std::int64_t* stamps_;
  Heading at_;
};

/// Calls use(reach) with the one that a node of the normal form needs.
template <class Use>
auto with_reach(const Node& node, const Problem& problem, Use use) {
  return is_timed(node) ? use(TimeReach(node, problem.stamps))
                        : use(RowReach(node, problem.length));
}

}  // namespace ltlpath
