#include "lib/columns/time/stamp_text.hpp"

#include <fmt/format.h>

#include <charconv>
#include <chrono>
#include <ctime>

#include "lib/formula/bounds.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

constexpr std::string_view kDigits = "0123456789";

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of(kDigits));
  text.remove_prefix(digits.size());
  return digits;
}

bool take_minus(std::string_view& text) {
  const bool minus = text.starts_with('-');
  if (minus || text.starts_with('+')) text.remove_prefix(1);
  return minus;
}

/// Where the format has % and this letter, or npos.
std::size_t find_directive(std::string_view format, char letter) {
  for (std::size_t at = format.find('%'); at < format.size() - 1; at = format.find('%', at + 2)) {
    if (format[at + 1] == letter) return at;
  }
  return std::string_view::npos;
}

}  // namespace

std::optional<ExactDecimal> parse_exact_decimal(std::string_view text, char mark) {
  const bool negative = take_minus(text);
  std::string digits(take_digits(text));
  auto point = static_cast<std::int64_t>(digits.size());
  if (text.starts_with(mark)) digits += take_digits(text = text.substr(1));
  if (digits.empty()) return std::nullopt;
  if (text.starts_with('e') || text.starts_with('E')) {
    const bool shrinks = take_minus(text = text.substr(1));
    const std::string_view written = take_digits(text);
    std::int16_t exponent = 0;
    if (std::from_chars(written.begin(), written.end(), exponent).ec != std::errc{})
      return std::nullopt;
    point += shrinks ? -exponent : exponent;
  }
  if (!text.empty()) return std::nullopt;

  const auto digit = [&](std::int64_t i) {
    return i >= 0 && i < std::ssize(digits) ? digits[i] - '0' : 0;
  };
  Int128 value = 0;
  const std::int64_t end = point + kStampDecimals;
  for (std::int64_t i = 0; i < end && value >> 110U == 0; ++i) value = 10 * value + digit(i);
  value += digit(end) >= 5 ? 1 : 0;
  return ExactDecimal{negative ? -value : value, kStampDecimals};
}

void check_time_format(const std::string& format) {
  if (find_directive(format, 'Z') != std::string::npos) {
    throw Error(
        "--time-format: the name of a zone can be ambiguous; use %z, or spell the name out");
  }
  if (find_directive(format, 's') != std::string::npos) {
    throw Error("--time-format: seconds since 1970 are numbers; pass --time-unit s in its place");
  }
  const auto has = [&](char letter) { return find_directive(format, letter) != std::string::npos; };
  if ((has('p') || has('P')) != (has('I') || has('l')) && !has('r'))
    throw Error("--time-format: AM and PM need both %I and %p; %H is for hours up to 23");
}

std::optional<Date> parse_date(std::string_view text, const std::string& format) {
  std::string cell(text);
  std::string pattern = format;
  std::tm fields{};
  Int128 nanoseconds = 0;
  // strptime has no decimals, so they are taken out of both first.
  if (const std::size_t at = find_directive(pattern, 'f'); at != std::string::npos) {
    const char* start = strptime(cell.c_str(), pattern.substr(0, at).c_str(), &fields);
    if (start == nullptr || !is_digit(*start)) return std::nullopt;
    std::string_view rest = start;
    const std::string_view digits = take_digits(rest);
    nanoseconds =
        parse_exact_decimal(fmt::format(".{}", digits), '.').value_or(ExactDecimal{}).digits;
    cell.erase(start - cell.c_str(), digits.size());
    pattern.erase(at, 2);
  }
  fields = {};
  fields.tm_year = 70;
  fields.tm_mday = 1;
  if (strptime(cell.c_str(), pattern.c_str(), &fields) != cell.c_str() + cell.size())
    return std::nullopt;

  namespace chrono = std::chrono;
  const chrono::year_month_day day =
      chrono::year(1900 + fields.tm_year) / (1 + fields.tm_mon) / fields.tm_mday;
  if (!day.ok()) return std::nullopt;
  constexpr std::int32_t kSecond = 1'000'000'000;
  const std::int64_t midnight =
      chrono::sys_seconds(chrono::sys_days(day)).time_since_epoch().count();
  return Date{midnight + 3600 * fields.tm_hour + 60 * fields.tm_min + fields.tm_sec -
                  fields.tm_gmtoff + static_cast<std::int64_t>(nanoseconds / kSecond),
              static_cast<std::int32_t>(nanoseconds % kSecond),
              find_directive(pattern, 'z') != std::string::npos};
}

std::string spell_stamp(ExactDecimal stamp, StampKind kind, char mark) {
  for (; stamp.decimals < 0; ++stamp.decimals) stamp.digits *= 10;
  if (kind != StampKind::Number) {
    for (; stamp.decimals < kStampDecimals; ++stamp.decimals) stamp.digits *= 10;
    for (; stamp.decimals > kStampDecimals; --stamp.decimals) stamp.digits /= 10;
    constexpr std::int32_t kSecond = 1'000'000'000;
    const Int128 nanoseconds = (stamp.digits % kSecond + kSecond) % kSecond;
    return to_string(Date{static_cast<std::int64_t>((stamp.digits - nanoseconds) / kSecond),
                          static_cast<std::int32_t>(nanoseconds), kind == StampKind::ZonedDate});
  }
  const bool negative = stamp.digits < 0;
  std::string text =
      fmt::format("{:0{}}", negative ? -stamp.digits : stamp.digits, stamp.decimals + 1);
  if (stamp.decimals > 0) text.insert(text.size() - stamp.decimals, 1, mark);
  return negative ? '-' + text : text;
}

std::string unit_after_stamps(const TimeBase& base, StampKind kind) {
  const bool is_waveform = kind == StampKind::Number && base.bare == TimeBase::Bare::Rows;
  return is_waveform && base.unit != TimeUnit::None ? fmt::format(" {}", symbol(base.unit)) : "";
}

}  // namespace ltlpath
