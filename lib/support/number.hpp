// Numbers and Booleans as formulas and traces spell them.
#pragma once

#include <limits>
#include <optional>
#include <string_view>

namespace ltlpath {

/// Holds every double and every 64-bit integer exactly, so mixed comparisons are exact too.
using Number = long double;
static_assert(std::numeric_limits<Number>::digits >= 64);

/// A whole text that is a decimal or hexadecimal integer, a real, inf or nan.
std::optional<Number> parse_number(std::string_view text, char decimal_mark = '.');

/// true, false, yes or no, in any letter case.
std::optional<bool> parse_truth_word(std::string_view text);

}  // namespace ltlpath
