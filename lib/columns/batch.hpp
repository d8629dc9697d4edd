// What every reader makes: some consecutive rows, as a typed column for each field of a Selection.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lib/columns/series.hpp"
#include "lib/support/text_list.hpp"

namespace ltlpath {

/// Where in its file each row stands.
struct Places {
  struct Mark {
    std::size_t row;
    std::size_t line;
  };
  std::vector<Mark> marks;  ///< Rows between marks take a line each.
  TextList times;
  std::string time_unit = {};      ///< What follows each of the times.
  std::string_view unit = "line";  ///< What the marks count.

  /// Says that `row`, which is after all rows so far, starts at `line`.
  void mark(std::size_t row, std::size_t line);
  /// Gives the rows from `to` on the places of `count` rows of `other` from `first`.
  void append(const Places& other, std::size_t first, std::size_t count, std::size_t to);
  /// The same without the times.
  void append_lines(const Places& other, std::size_t first, std::size_t count, std::size_t to);
  [[nodiscard]] std::optional<std::size_t> line(std::size_t row) const;
  /// "35 ns" or nothing.
  [[nodiscard]] std::string time(std::size_t row) const;
  /// "line 7", "time 35 ns", both or nothing.
  [[nodiscard]] std::string describe(std::size_t row) const;
};

struct Batch {
  /// A value of the column that seems to hold the time, if one is watched.
  struct TimeSample {
    std::size_t row;
    Number time;
  };

  /// Of a trace, where the format says so itself. The first batch then has one at row 0.
  struct Start {
    std::size_t row;
    std::string key;
  };

  /// So that a batch stays in the cache, and absent cells cannot make it huge.
  static std::size_t most_rows(std::size_t fields) {
    return std::max<std::size_t>(64, (std::size_t{1} << 17U) / (fields + 1));
  }

  /// Fewer, where no chunk of a file sets the size.
  static std::size_t usual_rows(std::size_t fields) {
    return std::min<std::size_t>(4096, most_rows(fields));
  }

  /// Keeps its memory.
  void clear(std::size_t fields);

  std::size_t rows = 0;
  std::vector<Series> columns;
  Dictionary texts;
  Places places;
  std::vector<TimeSample> times;
  std::vector<Start> starts;
};

/// What is wrong with a value.
struct CellFault {
  static constexpr std::size_t kNoField = ~std::size_t{0};

  std::size_t row;
  std::size_t field;
  std::string cause;
};

/// Batches are checked a column at a time, but the fault to report is the first by row.
class FirstFault {
 public:
  void report(CellFault fault) {
    if (!first_ || fault.row < first_->row) first_ = std::move(fault);
  }
  [[nodiscard]] const std::optional<CellFault>& get() const { return first_; }

 private:
  std::optional<CellFault> first_;
};

}  // namespace ltlpath
