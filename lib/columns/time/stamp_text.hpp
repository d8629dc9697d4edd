// Stamps as files spell them.
#pragma once

#include <bit>
#include <optional>

#include "lib/columns/series.hpp"
#include "lib/support/date.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/stamps.hpp"

namespace ltlpath {

inline constexpr int kStampDecimals = 9;

/// A file has stamps of one kind only.
enum class StampKind : std::uint8_t { Number, LocalDate, ZonedDate };

/// digits · 10^-decimals
struct ExactDecimal {
  Int128 digits;
  int decimals;
};

/// In a field of stamps, a plain decimal is a kLong with its digits in the bits of `number`, and
/// their decimals in `detail`. Any other cell stays text, and only data in memory has
/// values that are dates. False if this one must stay text.
inline bool read_plain_stamp(std::string_view cell, char mark, Value& value) {
  constexpr std::size_t kMostDigits = 19;
  if (cell.empty() || cell.size() > kMostDigits + 1) return false;
  std::uint64_t digits = 0;
  std::size_t i = 0;
  const auto take_digits = [&] {
    for (; i < cell.size() && is_digit(cell[i]); ++i) digits = 10 * digits + (cell[i] - '0');
  };
  take_digits();
  const std::size_t whole = i;
  if (i + 1 < cell.size() && cell[i] == mark) ++i, take_digits();
  const std::size_t decimals = i == whole ? 0 : i - whole - 1;
  value = {std::bit_cast<double>(digits), static_cast<std::int32_t>(decimals), Value::kLong};
  return i == cell.size() && whole > 0 && whole <= kMostDigits && decimals <= kStampDecimals;
}

inline ExactDecimal plain_stamp(const Value& value) {
  return {std::bit_cast<std::uint64_t>(value.number), value.detail};
}

/// A whole text with a sign, a mark and an exponent, all optional. Digits past the ninth decimal
/// are rounded to nearest. A huge number comes out as some number beyond 64 bits.
std::optional<ExactDecimal> parse_exact_decimal(std::string_view text, char mark);

/// Throws Error if dates read by this format for strptime could be misread. It also has %f for the
/// decimals of a second.
void check_time_format(const std::string& format);
std::optional<Date> parse_date(std::string_view text, const std::string& format);

/// Dates are in seconds.
std::string spell_stamp(ExactDecimal stamp, StampKind kind, char mark = '.');
/// What follows the spelling of a tick: a waveform's unit, since no column shows that.
std::string unit_after_stamps(const TimeBase& base, StampKind kind);

}  // namespace ltlpath
