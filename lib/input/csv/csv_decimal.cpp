#include "lib/input/csv/csv_decimal.hpp"

#include <fmt/format.h>

#include "lib/columns/cells.hpp"
#include "lib/support/text.hpp"

namespace ltlpath {

DecimalMarks::DecimalMarks(std::string_view sample, const CsvLayout& layout, Decimal given)
    : separator_(layout.separator), file_(given) {
  if (given != Decimal::Detect) return;
  // Where commas separate cells, an unused list such as "1,2" must not put the points in doubt.
  if (separator_ == ',') file_ = Decimal::Point;
  if (separator_ == ',' && sample.find('"') == std::string_view::npos) return;
  columns_.resize(layout.names.size());
  bool point = false;
  bool comma = false;
  visit_sample(sample, layout, [&](std::size_t column, std::string_view cell) {
    const Decimal mark = decimal_mark_of(cell);
    point = point || mark == Decimal::Point;
    comma = comma || mark == Decimal::Comma;
    Evidence& evidence = columns_[column];
    evidence.shows_mark = evidence.shows_mark || mark != Decimal::Detect;
    if (evidence.two_readings.empty() && has_two_readings(cell)) evidence.two_readings = cell;
  });
  if (point != comma) file_ = point ? Decimal::Point : Decimal::Comma;
}

Decimal DecimalMarks::of_column(std::size_t column, std::vector<std::string>& doubts) const {
  // Semicolons go with decimal commas, and every other separator with points.
  const bool usual = file_ == (separator_ == ';' ? Decimal::Comma : Decimal::Point);
  if (columns_.empty() || file_ == Decimal::Detect || usual || columns_[column].shows_mark)
    return file_;
  if (separator_ == ',') return Decimal::Detect;
  if (const std::string& number = columns_[column].two_readings; !number.empty()) {
    doubts.push_back(
        fmt::format("{} in column {} is read as a decimal, as other columns suggest; --decimal "
                    "point|comma settles it",
                    cite(number), column + 1));
  }
  return file_;
}

}  // namespace ltlpath
