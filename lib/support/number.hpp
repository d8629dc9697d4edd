// Numbers and Booleans as formulas and traces spell them.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace ltlpath {

using Int128 = __int128;

/// Up to this magnitude, a double holds every integer.
inline constexpr double kExactIntegers = 0x1p53;

/// A double, or an integer of up to 64 bits and a sign: the nearest double and what that leaves.
/// Rounding keeps the order, so comparing such pairs is exact.
struct Number {
  double nearest = 0;
  std::int32_t rest = 0;
  bool is_integer = false;

  /// A real, if `value` needs more than 64 bits.
  static Number integer(Int128 value);
  /// For integers.
  [[nodiscard]] Int128 exact() const { return static_cast<Int128>(nearest) + rest; }

  explicit operator double() const { return nearest; }
  std::partial_ordering operator<=>(const Number& other) const {
    return nearest == other.nearest ? rest <=> other.rest : nearest <=> other.nearest;
  }
  bool operator==(const Number& other) const { return std::is_eq(*this <=> other); }
};

/// Exact on integers while the result fits; otherwise in doubles.
Number operator+(const Number& a, const Number& b);
Number operator-(const Number& a, const Number& b);
Number operator*(const Number& a, const Number& b);

/// A whole text that is a decimal or hexadecimal integer, a real, inf or nan.
std::optional<Number> parse_number(std::string_view text, char decimal_mark = '.');

/// true, false, yes or no, in any letter case.
std::optional<bool> parse_truth_word(std::string_view text);

// An integer beyond 64 bits is kept in one spelling: an optional minus, 0x, and lower-case digits.

/// That spelling of `text`, which is a decimal or hexadecimal number; nothing if it is a real.
std::optional<std::string> wide_integer(std::string_view text);
/// The same from 0s and 1s, the highest first.
std::string wide_integer_of_bits(std::string_view bits, bool negative);
std::strong_ordering compare_wide(std::string_view a, std::string_view b);

}  // namespace ltlpath
