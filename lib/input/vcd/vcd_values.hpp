// How a Value Change Dump spells values.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "lib/columns/series.hpp"

namespace ltlpath {

/// Besides Verilog's four values, those of VHDL's std_logic.
inline constexpr std::string_view kVcdDigits = "01lLhHxXzZuUwW-";

enum class VcdLogic : std::uint8_t { Known, Unknown, Malformed };

/// If it is known, leaves the value in `bits` as 0s and 1s without leading zeros.
VcdLogic read_logic(std::string_view digits, std::string& bits);

/// `bits` are as read_logic() gives them. They are negative if they fill a `signed_width`.
Value logic_value(std::string_view bits, std::optional<std::size_t> signed_width,
                  Dictionary& texts);

/// Simulators write spaces and other bytes of a string as escapes.
std::string unescape_string(std::string_view text);

}  // namespace ltlpath
