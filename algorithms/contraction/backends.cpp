// The two contraction backends differ only in the transducers on the edges.
//
// `contraction-gates` is the paper to the letter. Its oracle is a wavefront, so its depth is that
// of its circuits. Work is n·m·log m, times the bounds.
//
// `contraction` uses window layers and the split oracle: work n·m·log m whatever the bounds, and
// depth log n · log² m.
#include "algorithms/builtin.hpp"
#include "algorithms/contraction/driver.hpp"
#include "algorithms/contraction/window_transducer.hpp"
#include "lib/circuit/transducer.hpp"

namespace ltlpath {

std::unique_ptr<Evaluator> prepare_contraction_gates(const Formula& formula) {
  return std::make_unique<ContractionEvaluator<GateTransducer>>(formula);
}

std::unique_ptr<Evaluator> prepare_contraction(const Formula& formula) {
  return std::make_unique<ContractionEvaluator<WindowTransducer>>(formula);
}

}  // namespace ltlpath
