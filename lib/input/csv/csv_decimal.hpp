#pragma once

#include "lib/input/csv/csv_layout.hpp"

namespace ltlpath {

/// The decimal mark of each column, as given or as a sample of rows shows it. Decimal::Detect where
/// that leaves it open.
class DecimalMarks {
 public:
  DecimalMarks(std::string_view sample, const CsvLayout& layout, Decimal given);

  [[nodiscard]] Decimal of_file() const { return file_; }
  /// Adds a doubt if the reading of its numbers rests on other columns alone.
  Decimal of_column(std::size_t column, std::vector<std::string>& doubts) const;

 private:
  struct Evidence {
    bool shows_mark = false;
    std::string two_readings;  // the first such number
  };

  char separator_;
  Decimal file_;
  std::vector<Evidence> columns_;  // empty if there is nothing to doubt
};

}  // namespace ltlpath
