// Plain decimals of up to 19 digits, eight digits at a time. Their lengths vary from cell to cell,
// so a loop over the digits would be mispredicted in every cell; these branches go by eights, which
// one column seldom crosses.
#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include "lib/columns/series.hpp"
#include "lib/support/eight_bytes.hpp"

namespace ltlpath {
namespace short_decimal {

inline constexpr std::size_t kMostDigits = 19;

template <class T>
inline constexpr auto kPowersOfTen = [] {
  std::array<T, kMostDigits + 1> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

/// Multiplying by entry n moves the first n bytes of a word to its end.
inline constexpr auto kToEnd = [] {
  std::array<std::uint64_t, 9> factors{};
  for (std::size_t n = 1; n <= 8; ++n) factors[n] = std::uint64_t{1} << (64 - 8 * n);
  return factors;
}();

/// Appends the first `count` digits of a word to `value`. Other bytes leave bits in `wrong`.
inline std::uint64_t append(std::uint64_t value, std::uint64_t word, std::size_t count,
                            std::uint64_t& wrong) {
  word = (word ^ (kEachByte * '0')) * kToEnd[count];
  wrong |= above_nine(word);
  word = (word * (1 + (10U << 8U)) >> 8U) & 0x00FF00FF00FF00FF;
  word = (word * (1 + (100U << 16U)) >> 16U) & 0x0000FFFF0000FFFF;
  word = word * (1 + (std::uint64_t{10000} << 32U)) >> 32U;
  return value * kPowersOfTen<std::uint64_t>[count] + word;
}

/// The double nearest to a quotient whose dividend a double does not hold. The integer quotient has
/// at least 62 bits, and its last one also stands for the remainder, so it is rounded only once.
inline double divide(std::uint64_t dividend, std::uint64_t divisor) {
  using Wide = unsigned __int128;
  const int up = std::countl_zero(dividend);
  const int down = std::countl_zero(divisor);
  const Wide scaled = Wide{dividend << up} << 62U;
  const auto quotient = static_cast<std::uint64_t>(scaled / (divisor << down));
  const bool inexact = Wide{quotient} * (divisor << down) != scaled;
  const auto scale =
      std::bit_cast<double>(static_cast<std::uint64_t>(1023 - 62 - up + down) << 52U);
  return static_cast<double>(static_cast<std::int64_t>(quotient | (inexact ? 1U : 0U))) * scale;
}

}  // namespace short_decimal

/// False if the cell, which is not empty and has kCellPadding, is anything else.
inline bool read_short_decimal(std::string_view cell, char mark, Value& value) {
  using namespace short_decimal;
  const std::size_t negative = cell[0] == '-' ? 1 : 0;
  const char* text = cell.data() + negative;
  std::size_t size = cell.size() - negative;
  if (size > kMostDigits + 1) return false;

  std::uint64_t wrong = 0;
  std::uint64_t digits = 0;
  std::size_t whole = std::min<std::size_t>(leading_digits(load_word(text)), size);
  if (whole == 0) return false;
  if (whole == 8) {
    digits = append(0, load_word(text), 8, wrong);
    text += 8;
    size -= 8;
    whole = std::min<std::size_t>(leading_digits(load_word(text)), size);
    if (whole == 8) return false;
  }
  if (whole == size) {
    digits = append(digits, load_word(text), size, wrong);
    value = {static_cast<double>(static_cast<std::int64_t>((digits ^ -negative) + negative)), 0,
             Value::kInteger};
    return true;
  }

  if (text[whole] != mark) return false;
  // The bytes after the mark move up by one, to close its gap.
  const std::uint64_t after_mark = -kToEnd[8 - whole];
  const std::uint64_t joined = (load_word(text) & ~after_mark) | (load_word(text + 1) & after_mark);
  const std::size_t count = size - 1;
  const std::size_t places = count - whole;
  digits = append(digits, joined, std::min<std::size_t>(count, 8), wrong);
  if (count > 8)
    digits = append(digits, load_word(text + 9), std::min<std::size_t>(count - 8, 8), wrong);
  if (count > 16) digits = append(digits, load_word(text + 17), count - 16, wrong);
  // Up to 2^53 both operands are exact, so the division rounds correctly.
  const double real = digits >> 53U == 0 ? static_cast<double>(static_cast<std::int64_t>(digits)) /
                                               kPowersOfTen<double>[places]
                                         : divide(digits, kPowersOfTen<std::uint64_t>[places]);
  value = {std::bit_cast<double>(std::bit_cast<std::uint64_t>(real) | negative << 63U), 0,
           Value::kReal};
  return wrong == 0;
}

}  // namespace ltlpath
