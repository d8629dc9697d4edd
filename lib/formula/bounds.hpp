// From an interval as it is written to the whole rows or ticks that it holds.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "ltlpath/stamps.hpp"

namespace ltlpath {

std::string_view symbol(TimeUnit unit);
std::optional<TimeUnit> unit_named(std::string_view name);
/// Of --time-unit. Throws Error.
TimeUnit parse_time_unit(std::string_view name);
inline constexpr std::string_view kUnitNames = "fs, ps, ns, us, ms, s, min, h, d";

/// digits · 10^-decimals of a unit
struct Duration {
  std::uint64_t digits = 0;
  int decimals = 0;
  TimeUnit unit = TimeUnit::None;

  /// "0.25s"
  [[nodiscard]] std::string text() const;
};

/// Takes digits, perhaps decimals, and perhaps a unit from the front of `text`. Nothing if it
/// starts with no digit. Throws Error if the digits do not fit.
std::optional<Duration> take_duration(std::string_view& text);

struct Ticks {
  std::uint64_t whole;  ///< Rounded down; kUnbounded if it passes kMaxBound.
  bool is_exact;
};
/// A duration without a unit is in that of the base.
Ticks in_ticks(const Duration& duration, const TimeBase& base);
/// Both have a unit, or neither.
bool is_shorter(const Duration& a, const Duration& b);

Duration low_of(const Node& node);
Duration high_of(const Node& node);

/// "[0,2.5s)"
std::string interval_text(const Node& node);

/// Both ends are included. It is empty if low > high.
struct Interval {
  std::uint64_t low = 0;
  std::uint64_t high = kUnbounded;
  bool in_time = false;

  [[nodiscard]] bool is_empty() const { return low > high; }
  [[nodiscard]] bool contains(std::uint64_t distance) const {
    return low <= distance && distance <= high;
  }
  /// The same in rows, for stamps that are `step` apart.
  [[nodiscard]] Interval in_steps(std::uint64_t step) const;
};

/// Of a node that has bounds or is about a gap, on a trace whose stamps have this base, or null if
/// it has none. Throws Error, with the way out, if the two do not go together.
Interval interval_of(const Node& node, const TimeBase* base);

/// Whether some bound is in time on such a trace. Throws as interval_of() does.
bool uses_time(const Formula& formula, const TimeBase* base);
/// Whether some bound has a unit, and so needs stamps.
bool has_units(const Formula& formula);

/// In a normal form, `X[a,b] f` is `X f` and an atom that the stamps decide.
struct Gap {
  Interval interval;
  bool to_previous;

  [[nodiscard]] Atom as_atom() const;
  static std::optional<Gap> from(const Atom& atom);
};

}  // namespace ltlpath
