// Bounds count rows unless --time says otherwise. This finds files where that may be a surprise.
#pragma once

#include "lib/columns/batch.hpp"
#include "lib/columns/selection.hpp"

namespace ltlpath {

/// The column whose name most suggests that it holds the time, unless it is in use as a Boolean.
std::optional<std::size_t> likely_time_column(std::span<const std::string> names,
                                              const Selection& selection);

/// A sample of that column, if the cell could be a time. It is NaN for a date.
void sample_time(std::string_view cell, Decimal decimal, std::size_t row, Batch& batch);

/// Readers sample a few rows of each batch. That is enough, as a gap shifts every later time.
class StepWatch {
 public:
  /// `traces` is by row, or empty if there is only one.
  void observe(const Batch& batch, std::span<const std::uint32_t> traces);
  /// Whether the column looks like a time whose steps are not all 1.
  [[nodiscard]] bool has_other_steps() const { return has_other_steps_; }

 private:
  struct Progress {
    std::size_t rows = 0;
    std::optional<Number> start;  // of its time, if all steps were 1
  };

  std::vector<Progress> traces_;
  bool has_other_steps_ = false;
};

}  // namespace ltlpath
