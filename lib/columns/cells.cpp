#include "lib/columns/cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lib/columns/short_decimal.hpp"
#include "lib/columns/time/stamp_text.hpp"
#include "lib/support/date.hpp"
#include "lib/support/text.hpp"

namespace ltlpath {
namespace {

/// An identifier such as 12e3456 or 0e8305 is a number only by accident, and its double says
/// nothing about it.
bool is_beyond_doubles(std::string_view text, double number) {
  if (std::isinf(number)) return is_digit(text.back());
  const std::size_t exponent = text.find_last_of("eE");
  if (number != 0 || exponent == std::string_view::npos) return false;
  return std::abs(parse_number(text.substr(exponent + 1)).value_or(Number{}).nearest) > 308;
}

/// No digit is taken for a mark, so while that is in doubt only integers take a short path.
char short_mark(Decimal decimal) {
  return decimal == Decimal::Point ? '.' : decimal == Decimal::Comma ? ',' : '0';
}

/// The commonest plain stamps: whole numbers of up to 16 digits. The cell has kCellPadding.
bool read_short_stamp(Cell cell, Value& value) {
  if (cell.empty() || cell.size() > 16) return false;
  std::uint64_t wrong = 0;
  std::uint64_t digits = short_decimal::append(0, load_word(cell.data()),
                                               std::min<std::size_t>(cell.size(), 8), wrong);
  if (cell.size() > 8)
    digits = short_decimal::append(digits, load_word(cell.data() + 8), cell.size() - 8, wrong);
  value = {std::bit_cast<double>(digits), 0, Value::kLong};
  return wrong == 0;
}

std::optional<Value> number_value(std::string_view text, const CellType& type, Dictionary& texts) {
  const std::optional<Number> number = read_number(text, type.decimal);
  if (!number) return std::nullopt;
  if (number->is_integer) return Value::of(*number);
  if (const auto wide = std::abs(number->nearest) >= 0x1p64 ? wide_integer(text) : std::nullopt) {
    constexpr double kLargest = std::numeric_limits<double>::max();
    return Value{std::clamp(number->nearest, -kLargest, kLargest), texts.add(*wide), Value::kWide};
  }
  if (type.use == Use::Any && is_beyond_doubles(text, number->nearest)) return std::nullopt;
  return Value::of(*number);
}

}  // namespace

Value CellType::read(Cell cell, Dictionary& texts) const {
  if (cell.data() == nullptr) return {};
  if (use == Use::Text) return Value::text(texts.add(cell));
  const std::string_view text = trim(cell);
  if (use == Use::Stamp) {
    Value plain;
    return read_plain_stamp(text, short_mark(decimal), plain) ? plain
                                                              : Value::text(texts.add(cell));
  }
  if (const auto value = number_value(text, *this, texts)) return *value;
  if (const auto date = use == Use::Any ? parse_date(text) : std::nullopt)
    return Value::of_date(*date);
  return {.detail = texts.add(cell), .kind = is_marker(text) ? Value::kMissing : Value::kText};
}

void CellType::append(std::span<const Cell> cells, Series& column, Dictionary& texts) const {
  Series::Writer out = column.extend(cells.size());
  if (use == Use::Text) {
    std::fill_n(out.number, cells.size(), Value().number);
    std::fill_n(out.kind, cells.size(), Value::kText);
    if (texts.add_padded(cells, out.detail)) return;
    for (const Cell& cell : cells)
      out.put(cell.empty() ? read(cell, texts) : Value::text(*out.detail));
    return;
  }
  const char mark = short_mark(decimal);
  if (use == Use::Stamp) {
    for (const Cell& cell : cells) {
      Value plain;
      out.put(read_short_stamp(cell, plain) || read_plain_stamp(cell, mark, plain)
                  ? plain
                  : read(cell, texts));
    }
    return;
  }
  for (const Cell& cell : cells) {
    if (Value value; !cell.empty() && read_short_decimal(cell, mark, value)) {
      out.put(value);
    } else {
      out.put(cell.data() == nullptr ? Value() : read(cell, texts));
    }
  }
}

std::optional<Number> read_number(std::string_view text, Decimal decimal) {
  if (text.empty() || (decimal == Decimal::Detect && has_two_readings(text))) return std::nullopt;
  // The only numbers that start with a letter are inf and nan.
  if (const char first = lower(text[0]); first > '9') {
    if (const auto word = parse_truth_word(text)) return Number{*word ? 1.0 : 0.0, 0, true};
    if (first != 'i' && first != 'n') return std::nullopt;
  }
  if (decimal != Decimal::Comma) {
    if (const auto value = parse_number(text)) return value;
  }
  return decimal != Decimal::Point ? parse_number(text, ',') : std::nullopt;
}

bool is_numeric(std::string_view text) { return parse_number(text) || parse_number(text, ','); }

bool is_value(std::string_view text) { return is_numeric(text) || parse_truth_word(text); }

bool has_two_readings(std::string_view text) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  if (text.size() < 5 || text.size() > 7 || text[0] == '0') return false;
  const char mark = text[text.size() - 4];
  return (mark == '.' || mark == ',') &&
         static_cast<std::size_t>(std::ranges::count_if(text, is_digit)) == text.size() - 1;
}

Decimal decimal_mark_of(std::string_view text) {
  if (has_two_readings(text)) return Decimal::Detect;
  if (text.find('.') != std::string_view::npos && parse_number(text)) return Decimal::Point;
  if (text.find(',') != std::string_view::npos && parse_number(text, ',')) return Decimal::Comma;
  return Decimal::Detect;
}

bool is_marker(std::string_view text) {
  constexpr auto kMarkers = std::to_array<std::string_view>(
      {"-", "--", "?", ".", "na", "n/a", "<na>", "nat", "null", "none", "\\n", "#n/a", "#na",
       "#div/0!", "#value!", "#ref!", "#name?", "#num!", "#null!"});
  return text.find_first_not_of('#') == std::string_view::npos ||
         std::ranges::any_of(kMarkers,
                             [&](auto marker) { return equal_ignoring_case(text, marker); });
}

std::string spell(const Value& value, const Dictionary& texts) {
  switch (value.kind) {
    case Value::kMissing:
      return "missing";
    case Value::kReal:
      return std::isnan(value.number) ? "nan" : fmt::format("{}", value.number);
    case Value::kInteger:
    case Value::kLong:
      return fmt::format("{}", value.as_number().exact());
    case Value::kLocalTime:
    case Value::kZonedTime:
      return to_string(Date{static_cast<std::int64_t>(value.number), value.detail,
                            value.kind == Value::kZonedTime});
    default:
      return std::string(texts.text(value.detail));
  }
}

std::string why_not(Use wanted, const Value& value, const Dictionary& texts) {
  const std::string text = spell(value, texts);
  const std::string_view trimmed = trim(text);
  const bool is_grouped =
      trimmed.size() > 4 && is_digit(trimmed.back()) && !is_numeric(trimmed) &&
      trimmed.find_first_not_of("0123456789.,' -\u00A0\u202F") == std::string_view::npos &&
      trimmed.find('-', 1) == std::string_view::npos;
  if (is_grouped) return cite(text) + " is not a number; thousands separators are not read";
  if (value.kind != Value::kText || !is_numeric(trimmed)) {
    return cite(text) +
           (wanted == Use::Boolean
                ? " is not Boolean (0, 1, true, false, yes, no); other values need a comparison"
                : " is not a number");
  }
  if (trimmed.find_first_of(".,") == std::string_view::npos) {
    return cite(text) + " is beyond the range of numbers";
  }
  return fmt::format("{} {}; say which mark the file uses with --decimal point|comma", cite(text),
                     has_two_readings(trimmed) ? "has a decimal mark or groups thousands"
                                               : "does not use the file's decimal mark");
}

}  // namespace ltlpath
