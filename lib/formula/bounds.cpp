#include "lib/formula/bounds.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <sstream>

#include "lib/formula/operators.hpp"
#include "lib/support/number.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

using Scale = Timing::Scale;

/// factor · 10^exponent seconds
struct UnitSize {
  std::string_view name;
  int factor;
  int exponent;
};

constexpr auto kUnits = std::to_array<UnitSize>({{"", 1, 0},
                                                 {"fs", 1, -15},
                                                 {"ps", 1, -12},
                                                 {"ns", 1, -9},
                                                 {"us", 1, -6},
                                                 {"ms", 1, -3},
                                                 {"s", 1, 0},
                                                 {"min", 6, 1},
                                                 {"h", 36, 2},
                                                 {"d", 864, 2}});

const UnitSize& size_of(TimeUnit unit) { return kUnits.at(static_cast<std::size_t>(unit)); }

struct Fraction {
  Int128 above;
  Int128 below;
};

/// Of a duration to a tick. It stops scaling once the result is plainly huge, or plainly below 1.
Fraction ratio(const Duration& duration, int decimals, TimeUnit unit) {
  const UnitSize& own = size_of(duration.unit == TimeUnit::None ? unit : duration.unit);
  Fraction result{Int128{duration.digits} * own.factor, size_of(unit).factor};
  int exponent = own.exponent - duration.decimals - size_of(unit).exponent + decimals;
  for (; exponent > 0 && result.above >> 100U == 0; --exponent) result.above *= 10;
  for (; exponent < 0 && result.below <= result.above; ++exponent) result.below *= 10;
  return result;
}

/// 0 and inf mean the same in any unit.
bool has_bare_number(const Node& node) {
  return (node.timing.low.unit == TimeUnit::None && node.low != 0) ||
         (node.timing.high.unit == TimeUnit::None && node.high != 0 && node.high != kUnbounded);
}

bool is_in_time(const Node& node, const TimeBase* base) {
  const auto fail = [&](std::string_view cause) {
    throw Error(fmt::format("the interval {} {}", interval_text(node), cause));
  };
  const Scale scale = node.timing.scale;
  const bool bare_is_rows = base == nullptr || base->bare == TimeBase::Bare::Rows;
  if (scale == Scale::Rows) return false;
  if (scale == Scale::OnlyRows && !bare_is_rows) {
    fail("counts rows in this syntax; write the formula in the default one to bound time");
  }
  if (scale != Scale::Ticks && !has_unit(node) && bare_is_rows) {
    if (node.timing.low.decimals == 0 && node.timing.high.decimals == 0) return false;
    fail(base == nullptr ? "has decimals, but counts rows; name the column of stamps with --time"
                         : "has decimals, but without a unit it counts rows here; add one");
  }
  if (base == nullptr)
    fail("is in time, and the trace has no stamps; name their column with --time");
  if (scale == Scale::Ticks) return true;
  if (has_unit(node) && base->unit == TimeUnit::None) {
    fail("has a unit, and the stamps have none; give theirs with --time-unit");
  }
  if (has_bare_number(node) && base->bare != TimeBase::Bare::Time) {
    fail(fmt::format("needs a unit on each bound but 0 and inf: {}, or rows", kUnitNames));
  }
  return true;
}

constexpr std::array<std::string_view, 2> kGapNames{"gap to the next row", "gap to the row before"};

}  // namespace

std::string_view symbol(TimeUnit unit) { return size_of(unit).name; }

std::optional<TimeUnit> unit_named(std::string_view name) {
  if (name == "µs" || name == "μs") return TimeUnit::Microseconds;
  const auto found = std::ranges::find(kUnits.begin() + 1, kUnits.end(), name, &UnitSize::name);
  if (found == kUnits.end()) return std::nullopt;
  return static_cast<TimeUnit>(found - kUnits.begin());
}

TimeUnit parse_time_unit(std::string_view name) {
  if (const std::optional<TimeUnit> unit = unit_named(name)) return *unit;
  throw Error(fmt::format("--time-unit: {} is not one of {}", cite(name), kUnitNames));
}

std::string Duration::text() const {
  std::string result = fmt::format("{:0{}}", digits, decimals + 1);
  if (decimals > 0) result.insert(result.size() - decimals, 1, '.');
  return result.append(symbol(unit));
}

std::optional<Duration> take_duration(std::string_view& text) {
  const auto at_digit = [&](std::size_t i) { return i < text.size() && is_digit(text[i]); };
  const auto at_point = [&] { return text.starts_with('.') && at_digit(1); };
  if (!at_digit(0) && !at_point()) return std::nullopt;
  Duration result;
  const auto append = [&](char digit) {
    if (result.digits > (kMaxBound - (digit - '0')) / 10) throw Error("bounds go to 2^63-1");
    result.digits = 10 * result.digits + (digit - '0');
  };
  for (; at_digit(0); text.remove_prefix(1)) append(text[0]);
  if (at_point()) {
    text.remove_prefix(1);
    std::string_view decimals = text.substr(0, text.find_first_not_of("0123456789"));
    text.remove_prefix(decimals.size());
    decimals = decimals.substr(0, decimals.find_last_not_of('0') + 1);
    if (decimals.size() > kMostDecimals) throw Error("a bound has at most 18 decimals");
    for (const char digit : decimals) append(digit);
    result.decimals = static_cast<int>(decimals.size());
  }
  const std::string_view after = without_leading_space(text);
  const std::string_view word = after.substr(0, after.find_first_of(" \t\r\n,:.])!+-"));
  if (const std::optional<TimeUnit> unit = unit_named(word)) {
    result.unit = *unit;
    text = after.substr(word.size());
  }
  return result;
}

Ticks in_ticks(const Duration& duration, const TimeBase& base) {
  const auto [above, below] = ratio(duration, base.decimals, base.unit);
  if (above / below > kMaxBound) return {kUnbounded, false};
  return {static_cast<std::uint64_t>(above / below), above % below == 0};
}

bool is_shorter(const Duration& a, const Duration& b) {
  const auto [above, below] = ratio(a, b.decimals, b.unit);
  return above / below < b.digits;
}

Duration low_of(const Node& node) {
  return {node.low, node.timing.low.decimals, node.timing.low.unit};
}

Duration high_of(const Node& node) {
  return {node.high, node.timing.high.decimals, node.timing.high.unit};
}

std::string interval_text(const Node& node) {
  const Timing& timing = node.timing;
  return fmt::format("{}{},{}{}{}", timing.low.is_open ? '(' : '[', low_of(node).text(),
                     node.high == kUnbounded ? "inf" : high_of(node).text(),
                     timing.scale == Scale::Rows ? " rows" : "", timing.high.is_open ? ')' : ']');
}

Interval Interval::in_steps(std::uint64_t step) const {
  return {(low + step - 1) / step, high == kUnbounded ? kUnbounded : high / step, false};
}

Interval interval_of(const Node& node, const TimeBase* base) {
  const bool in_time = is_in_time(node, base);
  const TimeBase ticks = in_time && node.timing.scale != Scale::Ticks ? *base : TimeBase{};
  const Interval empty{1, 0, in_time};

  const Ticks low = in_ticks(low_of(node), ticks);
  const bool above_low = node.timing.low.is_open || !low.is_exact;
  if (low.whole > kMaxBound - (above_low ? 1 : 0)) return empty;
  Interval result{low.whole + (above_low ? 1 : 0), kUnbounded, in_time};
  if (node.high == kUnbounded) return result;

  const Ticks high = in_ticks(high_of(node), ticks);
  // Only now can a bare end be compared with one that has a unit.
  if (high.whole < low.whole)
    throw Error(fmt::format("the interval {} is empty", interval_text(node)));
  const bool below_high = node.timing.high.is_open && high.is_exact;
  if (below_high && high.whole == 0) return empty;
  result.high = high.whole - (below_high ? 1 : 0);
  if (result.high >= kMaxBound) result.high = kUnbounded;
  return result;
}

bool uses_time(const Formula& formula, const TimeBase* base) {
  return std::ranges::any_of(formula.nodes(), [&](const Node& node) {
    return (has_bounds(node) || node.timing.is_gap) && is_in_time(node, base);
  });
}

bool has_units(const Formula& formula) { return std::ranges::any_of(formula.nodes(), has_unit); }

Atom Gap::as_atom() const {
  return {std::string(kGapNames[to_previous ? 1 : 0]), Atom::Relation::None, Atom::Kind::Terms,
          fmt::format("{} {}", interval.low, interval.high)};
}

std::optional<Gap> Gap::from(const Atom& atom) {
  if (atom.kind != Atom::Kind::Terms || std::ranges::count(kGapNames, atom.column) == 0) {
    return std::nullopt;
  }
  Gap gap{{.in_time = true}, atom.column == kGapNames[1]};
  std::istringstream(atom.operand) >> gap.interval.low >> gap.interval.high;
  return gap;
}

}  // namespace ltlpath
