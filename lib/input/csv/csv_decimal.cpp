#include "lib/input/csv/csv_decimal.hpp"

#include <fmt/format.h>

#include "lib/columns/cells.hpp"
#include "lib/input/lines.hpp"
#include "lib/support/limits.hpp"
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
  is_shown_ = point != comma;
  if (is_shown_) file_ = point ? Decimal::Point : Decimal::Comma;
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

void DecimalMarks::apply(std::span<const std::size_t> columns, Selection& selection,
                         std::vector<std::string>& doubts) const {
  for (Selection::Field& field : selection.fields) {
    if (field.type.use != Use::Text) field.type.decimal = of_column(columns[field.name], doubts);
  }
}

bool DecimalMarks::leaves_open(std::size_t column, std::string_view cell) const {
  if (!has_two_readings(cell) || columns_.empty()) return false;
  std::vector<std::string> ignored;
  return of_column(column, ignored) == Decimal::Detect ||
         (!is_shown_ && cell.find(',') != std::string_view::npos);
}

namespace {

class MarkGate {
 public:
  MarkGate(Pull input, CsvLayout& layout, Decimal given, std::span<const std::size_t> columns,
           Selection& selection)
      : input_(std::move(input)),
        layout_(layout),
        given_(given),
        columns_(columns),
        selection_(selection) {}

  std::size_t operator()(char* bytes, std::size_t size) {
    while (given_out_ == released_) {
      if (failure_) std::rethrow_exception(failure_);
      if (is_over_) return input_(bytes, size);
      learn(!take_more(bytes, size));
    }
    size = rows_.copy(bytes, std::min(size, released_ - given_out_), given_out_);
    given_out_ += size;
    return size;
  }

 private:
  /// An interrupt must not lose the rows that wait, so it comes after them.
  bool take_more(char* room, std::size_t size) {
    try {
      size = input_(room, size);
    } catch (...) {
      failure_ = std::current_exception();
      rows_.resize(rows_.rfind('\n') + 1);
      return false;
    }
    rows_.append(room, size);
    return size > 0;
  }

  void learn(bool at_end) {
    const std::string_view whole(rows_.data(), at_end ? rows_.size() : rows_.rfind('\n') + 1);
    is_over_ = at_end || rows_.size() > limits::kLineBytes ||
               count_rows(whole, kLinesForMarks) == kLinesForMarks;
    if (!is_over_ && whole.size() == released_) return;
    const DecimalMarks marks(whole, layout_, given_);
    std::vector<std::string> early_doubts;
    marks.apply(columns_, selection_, is_over_ ? layout_.doubts : early_doubts);
    if (is_over_) released_ = rows_.size();
    while (released_ < whole.size() && !must_wait(first_line(whole.substr(released_)), marks))
      released_ += first_line(whole.substr(released_)).size();
  }

  [[nodiscard]] bool must_wait(std::string_view line, const DecimalMarks& marks) const {
    bool waits = false;
    visit_sample(line, layout_, [&](std::size_t column, std::string_view cell) {
      for (const Selection::Field& field : selection_.fields) {
        waits = waits || (field.type.use != Use::Text && columns_[field.name] == column &&
                          marks.leaves_open(column, cell));
      }
    });
    return waits;
  }

  Pull input_;
  CsvLayout& layout_;
  Decimal given_;
  std::span<const std::size_t> columns_;
  Selection& selection_;
  std::string rows_;
  std::size_t released_ = 0;
  std::size_t given_out_ = 0;
  bool is_over_ = false;
  std::exception_ptr failure_;
};

}  // namespace

Decoder marks_as_they_come(CsvLayout& layout, Decimal given, std::span<const std::size_t> columns,
                           Selection& selection) {
  return [&layout, given, columns, &selection](Pull input) -> Pull {
    return MarkGate(std::move(input), layout, given, columns, selection);
  };
}

}  // namespace ltlpath
