// The one place where the text of a cell becomes a value, whatever the format of the file.
// Reading never fails: what is not of the wanted type stays text, and is refused in its turn.
#pragma once

#include <span>

#include "lib/columns/series.hpp"
#include "lib/formula/term.hpp"
#include "ltlpath/trace.hpp"

namespace ltlpath {

/// Missing if its data is null. Otherwise an empty one is the empty text.
using Cell = std::string_view;

/// The readable bytes that CellType::append() needs from the start of each cell.
inline constexpr std::size_t kCellPadding = 48;

struct CellType {
  Use use = Use::Boolean;
  /// With Decimal::Detect, a number such as 1,234 that has two readings is none.
  Decimal decimal = Decimal::Point;

  [[nodiscard]] Value read(Cell cell, Dictionary& texts) const;
  /// Keeps Booleans packed.
  void push(const Value& value, Series& column) const {
    if (use == Use::Boolean && (value.number == 0 || value.number == 1)) {
      column.append_booleans(value.number == 1 ? 1 : 0, 1);
    } else {
      column.push(value);
    }
  }
  /// Reads and pushes many cells, with a short path for plain decimals.
  void append(std::span<const Cell> cells, Series& column, Dictionary& texts) const;
};

/// With true and yes as 1, and false and no as 0.
std::optional<Number> read_number(std::string_view text, Decimal decimal);
/// With either decimal mark.
bool is_numeric(std::string_view text);
/// A number with either mark, or a Boolean.
bool is_value(std::string_view text);
/// As 1,234 and 12.500 do, where the mark could also group thousands.
bool has_two_readings(std::string_view text);
/// Which decimal mark `text` shows beyond doubt; Decimal::Detect if it shows none.
Decimal decimal_mark_of(std::string_view text);
/// NA and its like: missing among numbers, text among text.
bool is_marker(std::string_view text);

/// The value as a message or an explanation shows it.
std::string spell(const Value& value, const Dictionary& texts);
/// Why the value is not a number, or not Boolean.
std::string why_not(Use wanted, const Value& value, const Dictionary& texts);

}  // namespace ltlpath
