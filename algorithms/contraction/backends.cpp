// The two contraction backends differ only in the transducers on the edges.
//
// `contraction-gates` is the paper to the letter. Its oracle is a wavefront, so its depth is that
// of its circuits. Work is n·m·log m, times the bounds. Its audit also compares its labels with
// those of `contraction`.
//
// `contraction` uses window layers and the split oracle: work n·m·log m whatever the bounds, and
// depth log n · log² m.
//
// The depths hold for each level of nested xors and shared subformulas.
#include "algorithms/builtin.hpp"
#include "algorithms/contraction/driver.hpp"
#include "algorithms/contraction/paired_transducer.hpp"

namespace ltlpath {

std::unique_ptr<Evaluator> prepare_contraction_gates(const Formula& formula) {
  return std::make_unique<ContractionEvaluator<GateTransducer, PairedTransducer>>(formula);
}

std::unique_ptr<Evaluator> prepare_contraction(const Formula& formula) {
  return std::make_unique<ContractionEvaluator<WindowTransducer>>(formula);
}

}  // namespace ltlpath
