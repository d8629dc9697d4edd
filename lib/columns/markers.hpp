// NA is missing among numbers and text among text. Where the formula does not say which a column
// is, as in `x == y`, the first other value of the columns compared does. Until then, rows wait.
#pragma once

#include "lib/columns/batch.hpp"
#include "lib/columns/selection.hpp"

namespace ltlpath {

class Markers {
 public:
  explicit Markers(const Selection& selection);

  /// Learns from the next batch. Returns whether the markers of all batches so far are settled.
  bool observe(const Batch& batch);
  /// Turns markers among text into text, in a batch that starts at `first_row` of the file.
  /// Those that are not settled stay missing.
  void apply(Batch& batch, std::size_t first_row, FirstFault& faults) const;

 private:
  static constexpr std::size_t kNever = ~std::size_t{0};

  /// Fields that are compared with each other, directly or not.
  struct Family {
    std::vector<std::size_t> fields;
    std::size_t first_marker = kNever;  // a row
    std::size_t first_value = kNever;
    std::size_t first_field = 0;  // of that value
    bool is_text = false;
  };

  std::vector<Family> families_;
  std::size_t rows_ = 0;
};

}  // namespace ltlpath
