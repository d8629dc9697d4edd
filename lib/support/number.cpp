#include "lib/support/number.hpp"

#include <fast_float/fast_float.h>

#include <charconv>
#include <cstdint>

#include "lib/support/text.hpp"

namespace ltlpath {

std::optional<Number> parse_number(std::string_view text, char decimal_mark) {
  const Number sign = text.starts_with('-') ? -1 : 1;
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || text.starts_with('-')) return std::nullopt;

  const bool hexadecimal = text.size() > 2 && text[0] == '0' && lower(text[1]) == 'x';
  const char* const end = text.data() + text.size();
  std::uint64_t integer = 0;
  const auto as_integer = hexadecimal ? std::from_chars(text.data() + 2, end, integer, 16)
                                      : std::from_chars(text.data(), end, integer);
  if (as_integer.ec == std::errc{} && as_integer.ptr == end) return sign * integer;

  double real = 0;
  const fast_float::parse_options options(fast_float::chars_format::general, decimal_mark);
  const auto as_real = fast_float::from_chars_advanced(text.data(), end, real, options);
  if (as_real.ec == std::errc::invalid_argument || as_real.ptr != end) return std::nullopt;
  return sign * real;
}

std::optional<bool> parse_truth_word(std::string_view text) {
  if (equal_ignoring_case(text, "true") || equal_ignoring_case(text, "yes")) return true;
  if (equal_ignoring_case(text, "false") || equal_ignoring_case(text, "no")) return false;
  return std::nullopt;
}

}  // namespace ltlpath
