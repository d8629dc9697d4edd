#pragma once

#include <deque>
#include <functional>

#include "lib/columns/batch.hpp"
#include "lib/columns/lineage.hpp"
#include "lib/columns/selection.hpp"

namespace ltlpath {

/// Evaluates terms and decides atoms, a column at a time. Each test must be given every batch, in
/// order.
class TermEvaluator {
 public:
  using Observer = std::function<void(TermId, const Series&)>;

  explicit TermEvaluator(const Selection& selection)
      : selection_(selection), last_values_(selection.remembered) {}

  /// A bit per row, until the next call. `lineage` matters only if the test looks back.
  std::span<const std::uint64_t> decide(const Selection::Test& test, Batch& batch,
                                        const Lineage& lineage, FirstFault& faults,
                                        const Observer& observe = {});

 private:
  void evaluate(const Selection::Side& side, Batch& batch, const Lineage& lineage,
                const Observer& observe);
  void look_back(std::size_t index, const Series& values, const Series& at_first,
                 const Lineage& lineage, Dictionary& texts);
  void push_result();

  const Selection& selection_;
  LastValues last_values_;
  std::vector<const Series*> stack_;
  std::deque<Series> storage_;  // by height on the stack
  Series result_;
  std::vector<std::uint64_t> words_;
};

}  // namespace ltlpath
