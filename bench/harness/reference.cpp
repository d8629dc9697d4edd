#include "bench/harness/reference.hpp"

#include <boost/multiprecision/cpp_int.hpp>

#include <array>
#include <cstdint>
#include <vector>

namespace ltlpath::bench {
namespace {

using Values = std::vector<char>;

/// Compares the distance between two positions with the ends of an interval as they are written.
/// Times are multiplied out to whole numbers, so nothing is rounded.
class Bounds {
 public:
  Bounds(const Node& node, const Trace& trace) : node_(node) {
    const Timing& timing = node.timing;
    const bool has_unit = timing.low.unit != TimeUnit::None || timing.high.unit != TimeUnit::None;
    const std::optional<Stamps>& stamps = trace.stamps();
    if (!stamps || timing.scale == Timing::Scale::Rows) return;
    const TimeBase& base = stamps->base();
    if (!has_unit && base.bare == TimeBase::Bare::Rows) return;
    ticks_ = stamps->ticks().data();
    tick_ = length_of(base.decimals, base.unit);
    const auto bound = [&](std::uint64_t digits, const Timing::End& end) -> Exact {
      return digits * length_of(end.decimals, end.unit == TimeUnit::None ? base.unit : end.unit);
    };
    low_ = bound(node.low, timing.low);
    high_ = bound(node.high, timing.high);
  }

  [[nodiscard]] bool too_near(std::int64_t i, std::int64_t j) const {
    const auto before = [&](const auto& distance, const auto& low) {
      return node_.timing.low.is_open ? distance <= low : distance < low;
    };
    return ticks_ != nullptr ? before(time(i, j), low_) : before(rows(i, j), node_.low);
  }

  [[nodiscard]] bool too_far(std::int64_t i, std::int64_t j) const {
    const auto after = [&](const auto& distance, const auto& high) {
      return node_.timing.high.is_open ? distance >= high : distance > high;
    };
    if (node_.high == kUnbounded) return false;
    return ticks_ != nullptr ? after(time(i, j), high_) : after(rows(i, j), node_.high);
  }

 private:
  using Exact = boost::multiprecision::int256_t;

  /// Of 10^-decimals units, in 10^-18 femtoseconds.
  static Exact length_of(int decimals, TimeUnit unit) {
    constexpr std::array kSeconds{1, 1, 1, 1, 1, 1, 1, 60, 3600, 86400};
    constexpr std::array kDigits{15, 0, 3, 6, 9, 12, 15, 15, 15, 15};
    const auto index = static_cast<std::size_t>(unit);
    return kSeconds[index] * pow(Exact(10), kDigits[index] + 18 - decimals);
  }

  static std::uint64_t rows(std::int64_t i, std::int64_t j) { return std::abs(i - j); }
  [[nodiscard]] Exact time(std::int64_t i, std::int64_t j) const {
    return std::abs(ticks_[i] - ticks_[j]) * tick_;
  }

  const Node& node_;
  const std::int64_t* ticks_ = nullptr;  // if the interval is in time
  Exact tick_;
  Exact low_;
  Exact high_;
};

/// Whether, looking from i in `direction` (1 or -1), there is a position in the interval at which
/// `goal` holds, with `before` at every one on the way.
template <class Before, class Goal>
bool exists(const Bounds& bounds, std::int64_t n, std::int64_t i, int direction, Before before,
            Goal goal) {
  for (std::int64_t j = i; j >= 0 && j < n && !bounds.too_far(i, j); j += direction) {
    if (goal(j) && !bounds.too_near(i, j)) return true;
    if (!before(j)) return false;
  }
  return false;
}

bool holds(const Node& node, const Bounds& bounds, const Values& left, const Values& right,
           std::int64_t n, std::int64_t i) {
  const auto l = [&](std::int64_t j) { return left[j] != 0; };
  const auto r = [&](std::int64_t j) { return right[j] != 0; };
  const auto not_l = [&](std::int64_t j) { return !l(j); };
  const auto not_r = [&](std::int64_t j) { return !r(j); };
  const auto anything = [](std::int64_t /*j*/) { return true; };
  const auto steps = static_cast<std::int64_t>(node.timing.is_gap ? 1 : node.low);
  const auto gap_fits = [&](std::int64_t j) {
    return !node.timing.is_gap || (!bounds.too_near(i, j) && !bounds.too_far(i, j));
  };
  switch (node.op) {
    case Op::True:
      return true;
    case Op::First:
      return i == 0;
    case Op::Last:
      return i == n - 1;
    case Op::Not:
      return !l(i);
    case Op::And:
      return l(i) && r(i);
    case Op::Or:
      return l(i) || r(i);
    case Op::Xor:
      return l(i) != r(i);
    case Op::Implies:
      return !l(i) || r(i);
    case Op::Iff:
      return l(i) == r(i);
    case Op::Next:
      return steps < n - i && gap_fits(i + steps) && l(i + steps);
    case Op::WeakNext:
      return steps >= n - i || !gap_fits(i + steps) || l(i + steps);
    case Op::Previous:
      return steps <= i && gap_fits(i - steps) && l(i - steps);
    case Op::WeakPrevious:
      return steps > i || !gap_fits(i - steps) || l(i - steps);
    case Op::Eventually:
      return exists(bounds, n, i, 1, anything, l);
    case Op::Always:
      return !exists(bounds, n, i, 1, anything, not_l);
    case Op::Once:
      return exists(bounds, n, i, -1, anything, l);
    case Op::Historically:
      return !exists(bounds, n, i, -1, anything, not_l);
    case Op::Until:
      return exists(bounds, n, i, 1, l, r);
    case Op::Release:
      return !exists(bounds, n, i, 1, not_l, not_r);
    case Op::Since:
      return exists(bounds, n, i, -1, l, r);
    case Op::Trigger:
      return !exists(bounds, n, i, -1, not_l, not_r);
    case Op::WeakUntil:
      return exists(bounds, n, i, 1, l, r) || !exists(bounds, n, i, 1, anything, not_l);
    case Op::StrongRelease:
      return exists(bounds, n, i, 1, r, [&](std::int64_t j) { return l(j) && r(j); });
    default:
      return false;
  }
}

}  // namespace

Bits reference_verdicts(const Formula& formula, NodeId root, const Trace& trace) {
  const auto n = static_cast<std::int64_t>(trace.length());
  std::vector<Values> values(root + 1, Values(n));
  for (NodeId id = 0; id <= root; ++id) {
    const Node& node = formula.nodes()[id];
    if (node.op == Op::Atom) {
      const Bits& column = trace.values(formula.atoms()[node.left]);
      for (std::int64_t i = 0; i < n; ++i) values[id][i] = column[i] ? 1 : 0;
      continue;
    }
    const Bounds bounds(node, trace);
    for (std::int64_t i = 0; i < n; ++i) {
      values[id][i] = holds(node, bounds, values[node.left], values[node.right], n, i) ? 1 : 0;
    }
  }
  Bits verdicts(trace.length());
  for (std::int64_t i = 0; i < n; ++i) verdicts.set(i, values[root][i] != 0);
  return verdicts;
}

}  // namespace ltlpath::bench
