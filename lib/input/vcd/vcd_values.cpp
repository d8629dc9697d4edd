#include "lib/input/vcd/vcd_values.hpp"

#include "lib/columns/cells.hpp"
#include "lib/support/text.hpp"

namespace ltlpath {

VcdLogic read_logic(std::string_view digits, std::string& bits) {
  // Some simulators written in Python leave its prefix on.
  if (digits.size() > 2 && digits.starts_with("0b")) digits.remove_prefix(2);
  bool known = !digits.empty();
  bits.assign(digits);
  for (char& digit : bits) {
    if ((digit | 1) == '1') continue;
    if (kVcdDigits.find(digit) == std::string_view::npos) return VcdLogic::Malformed;
    known = known && (lower(digit) == 'l' || lower(digit) == 'h');
    digit = lower(digit) == 'h' ? '1' : '0';
  }
  bits.erase(0, bits.find('1'));
  return known ? VcdLogic::Known : VcdLogic::Unknown;
}

Value logic_value(std::string_view bits, std::optional<std::size_t> signed_width,
                  Dictionary& texts) {
  const bool negative = bits.size() > 1 && bits.size() == signed_width;
  if (bits.size() <= 64) {
    std::uint64_t value = 0;
    for (const char bit : bits) value = 2 * value + (bit & 1U);
    return Value::of(Number::integer(value - (negative ? Int128{1} << bits.size() : 0)));
  }
  std::string magnitude(bits);
  // The two's complement flips every bit above the lowest 1.
  for (std::size_t i = negative ? magnitude.rfind('1') : 0; i-- > 0;) magnitude[i] ^= 1;
  return CellType{Use::Number}.read(wide_integer_of_bits(magnitude, negative), texts);
}

std::string unescape_string(std::string_view text) {
  std::string value;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view code = text.substr(i + 1, 3);
    if (text[i] != '\\' || code.empty()) {
      value += text[i];
    } else if (code.size() == 3 && code.find_first_not_of("01234567") == std::string_view::npos) {
      value += static_cast<char>(std::stoi(std::string(code), nullptr, 8));
      i += 3;
    } else {
      value += code[0] == 'n' ? '\n' : code[0] == 't' ? '\t' : code[0];
      ++i;
    }
  }
  return value;
}

}  // namespace ltlpath
