// Rows on their way to a Recording. Threads each fill a Fragment; an Assembler joins them in order.
#pragma once

#include <unordered_map>

#include "lib/columns/selection.hpp"

namespace ltlpath {

/// Consecutive rows. Rows and lines count from its own start.
struct Fragment {
  struct KeyRun {
    std::string key;
    std::size_t count;
  };
  struct TimeSample {
    std::size_t row;
    Number time;
  };

  explicit Fragment(const Selection& selection)
      : values(selection.tests().size()), seen(selection.columns().size()) {}

  /// Says that the rows added next start at `line`.
  void mark_line(std::size_t line);
  /// Throws RowFault if the key is missing.
  void add_key(const Selection& selection, const Cell& key);
  void sample_time(const Selection& selection, std::size_t row, const Cell& time);

  std::size_t rows = 0;
  std::size_t lines = 0;
  std::vector<Bits> values;  ///< By test.
  std::vector<bool> seen;    ///< By column: whether a row names it. For formats without a header.
  std::vector<KeyRun> keys;
  std::vector<Places::Mark> marks;
  std::vector<TimeSample> times;
};

/// Decides the atoms row by row. It carries the values that --missing hold repeats.
class RowDecider {
 public:
  explicit RowDecider(const Selection& selection) : selection_(selection) {}

  /// `cells` follow Selection::columns(). Throws RowFault.
  void add_row(std::span<Cell> cells, Fragment& fragment);

 private:
  void hold(std::span<Cell> cells, std::string_view key);

  const Selection& selection_;
  std::unordered_map<std::string, std::vector<std::optional<std::string>>> held_;  // by group
};

class Assembler {
 public:
  /// `lines` stand before the first fragment.
  Assembler(const Selection& selection, const ReadOptions& options, std::size_t lines)
      : selection_(selection), locate_(options.locate), whole_(selection) {
    whole_.lines = lines;
  }

  void append(const Fragment& fragment);
  [[nodiscard]] std::size_t lines() const { return whole_.lines; }
  [[nodiscard]] bool has_seen(std::size_t column) const { return whole_.seen[column]; }
  /// Throws Error if there are no rows.
  Recording finish();

 private:
  void check_time(std::size_t row, Number time);

  const Selection& selection_;
  bool locate_;
  Fragment whole_;
  std::vector<Group> groups_;
  std::unordered_map<std::string, std::size_t> group_indices_;
  bool uneven_time_ = false;
};

}  // namespace ltlpath
