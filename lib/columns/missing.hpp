// What --missing means, and which values a field must not have.
#pragma once

#include "lib/columns/batch.hpp"
#include "lib/columns/lineage.hpp"
#include "lib/columns/selection.hpp"

namespace ltlpath {

class Cleaner {
 public:
  explicit Cleaner(const Selection& selection)
      : selection_(selection), last_values_(selection.fields.size()) {}

  /// Whether clean() needs a lineage.
  [[nodiscard]] bool holds() const {
    return selection_.missing == Missing::Hold || selection_.missing == Missing::Wait;
  }

  /// Reports the values that are not of their field's type.
  void check_types(const Batch& batch, FirstFault& faults) const;
  /// Fills the gaps that are to be filled. Reports the others unless they are allowed. Batches must
  /// come in order.
  void clean(Batch& batch, const Lineage& lineage, FirstFault& faults);

  /// After clean(): by row, whether its trace is still waiting for a value. Empty if none is.
  [[nodiscard]] const std::vector<bool>& waiting() const { return waiting_; }
  /// A field that has had no value in this trace.
  [[nodiscard]] std::size_t awaited_field(std::uint32_t trace) const;

 private:
  void hold(std::size_t field, Batch& batch, const Lineage& lineage);
  void treat_gaps(std::size_t field, const Batch& batch, FirstFault& faults);

  const Selection& selection_;
  LastValues last_values_;
  std::vector<bool> waiting_;
};

}  // namespace ltlpath
