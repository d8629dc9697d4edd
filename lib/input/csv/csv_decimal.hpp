#pragma once

#include "lib/columns/selection.hpp"
#include "lib/input/bytes/pull.hpp"
#include "lib/input/csv/csv_layout.hpp"

namespace ltlpath {

inline constexpr std::size_t kLinesForMarks = 256;

/// The decimal mark of each column, as given or as a sample of rows shows it. Decimal::Detect where
/// that leaves it open.
class DecimalMarks {
 public:
  DecimalMarks(std::string_view sample, const CsvLayout& layout, Decimal given);

  [[nodiscard]] Decimal of_file() const { return file_; }
  /// Gives each field the mark of its column; `columns` are by name of the selection. Adds a doubt
  /// where the reading of its numbers rests on other columns alone.
  void apply(std::span<const std::size_t> columns, Selection& selection,
             std::vector<std::string>& doubts) const;
  /// Whether later rows could still settle how this cell is read.
  [[nodiscard]] bool leaves_open(std::size_t column, std::string_view cell) const;

 private:
  Decimal of_column(std::size_t column, std::vector<std::string>& doubts) const;

  struct Evidence {
    bool shows_mark = false;
    std::string two_readings;  // the first such number
  };

  char separator_;
  Decimal file_;
  bool is_shown_ = false;
  std::vector<Evidence> columns_;  // empty if there is nothing to doubt
};

/// For the rows of a live file. It renews the marks of the selection as the sample grows, and holds
/// back the rows from the first that they leave open.
Decoder marks_as_they_come(CsvLayout& layout, Decimal given, std::span<const std::size_t> columns,
                           Selection& selection);

}  // namespace ltlpath
