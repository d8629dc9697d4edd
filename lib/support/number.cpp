#include "lib/support/number.hpp"

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <vector>

#include "lib/support/text.hpp"

namespace ltlpath {
namespace {

constexpr std::string_view kHexDigits = "0123456789abcdefABCDEF";

bool fits(Int128 value) { return value > -(Int128{1} << 64U) && value < Int128{1} << 64U; }

Number exact_or(Int128 exact, double approximate) {
  return fits(exact) ? Number::integer(exact) : Number{approximate};
}

/// Returns whether the sign was a minus.
bool remove_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

bool is_hexadecimal(std::string_view text) {
  return text.size() > 2 && text[0] == '0' && lower(text[1]) == 'x' &&
         text.find_first_not_of(kHexDigits, 2) == std::string_view::npos;
}

std::string spell_wide(std::string_view digits, bool negative) {
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size() - 1));
  return (negative ? "-0x" : "0x") + lowered(digits);
}

std::string hexadecimal_of(std::string_view decimal) {
  std::vector<std::uint32_t> limbs{0};  // the lowest first
  for (const char digit : decimal) {
    std::uint64_t carry = digit - '0';
    for (std::uint32_t& limb : limbs) {
      carry += std::uint64_t{limb} * 10;
      limb = static_cast<std::uint32_t>(carry);
      carry >>= 32U;
    }
    if (carry != 0) limbs.push_back(static_cast<std::uint32_t>(carry));
  }
  std::string digits;
  for (auto limb = limbs.rbegin(); limb != limbs.rend(); ++limb)
    digits += fmt::format("{:08x}", *limb);
  return digits;
}

}  // namespace

Number Number::integer(Int128 value) {
  if (value == static_cast<std::int32_t>(value)) {
    return {static_cast<double>(static_cast<std::int32_t>(value)), 0, true};
  }
  const auto nearest = static_cast<double>(value);
  if (!fits(value)) return {nearest};
  return {nearest, static_cast<std::int32_t>(value - static_cast<Int128>(nearest)), true};
}

Number operator+(const Number& a, const Number& b) {
  const double sum = a.nearest + b.nearest;
  return a.is_integer && b.is_integer ? exact_or(a.exact() + b.exact(), sum) : Number{sum};
}

Number operator-(const Number& a, const Number& b) {
  const double difference = a.nearest - b.nearest;
  return a.is_integer && b.is_integer ? exact_or(a.exact() - b.exact(), difference)
                                      : Number{difference};
}

Number operator*(const Number& a, const Number& b) {
  const double product = a.nearest * b.nearest;
  const bool exact = a.is_integer && b.is_integer && std::abs(product) < 0x1p100;
  return exact ? exact_or(a.exact() * b.exact(), product) : Number{product};
}

std::optional<Number> parse_number(std::string_view text, char decimal_mark) {
  const int sign = remove_sign(text) ? -1 : 1;
  if (text.empty() || text.starts_with('-') || text.starts_with('+')) return std::nullopt;

  const bool hexadecimal = is_hexadecimal(text);
  const char* const end = text.data() + text.size();
  std::uint64_t integer = 0;
  const auto as_integer = hexadecimal ? std::from_chars(text.data() + 2, end, integer, 16)
                                      : std::from_chars(text.data(), end, integer);
  if (as_integer.ec == std::errc{} && as_integer.ptr == end) {
    return Number::integer(sign * Int128{integer});
  }
  if (hexadecimal) return Number{sign * std::strtod(std::string(text).c_str(), nullptr)};

  double real = 0;
  const fast_float::parse_options options(fast_float::chars_format::general, decimal_mark);
  const auto as_real = fast_float::from_chars_advanced(text.data(), end, real, options);
  if (as_real.ec == std::errc::invalid_argument || as_real.ptr != end) return std::nullopt;
  return Number{sign * real};
}

std::optional<bool> parse_truth_word(std::string_view text) {
  if (equal_ignoring_case(text, "true") || equal_ignoring_case(text, "yes")) return true;
  if (equal_ignoring_case(text, "false") || equal_ignoring_case(text, "no")) return false;
  return std::nullopt;
}

std::optional<std::string> wide_integer(std::string_view text) {
  // Changing the base takes quadratic time.
  constexpr std::size_t kMostDecimalDigits = 20'000;
  const bool negative = remove_sign(text);
  if (is_hexadecimal(text)) return spell_wide(text.substr(2), negative);
  if (text.size() > kMostDecimalDigits || !std::ranges::all_of(text, is_digit)) return std::nullopt;
  return spell_wide(hexadecimal_of(text), negative);
}

std::string wide_integer_of_bits(std::string_view bits, bool negative) {
  std::string digits;
  std::size_t digit = 0;
  for (std::size_t i = 0; i < bits.size(); ++i) {
    digit = 2 * digit + (bits[i] == '1' ? 1 : 0);
    if ((bits.size() - 1 - i) % 4 != 0) continue;
    digits += kHexDigits[digit];
    digit = 0;
  }
  return spell_wide(digits, negative);
}

std::strong_ordering compare_wide(std::string_view a, std::string_view b) {
  const bool negative = a.starts_with('-');
  if (negative != b.starts_with('-')) return !negative <=> negative;
  if (negative) std::swap(a, b);
  return a.size() != b.size() ? a.size() <=> b.size() : a <=> b;
}

}  // namespace ltlpath
