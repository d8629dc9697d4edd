#include "lib/circuit/transducer.hpp"

namespace ltlpath {

using parallel::for_each;

// As in the paper's lemma on composition: the constant outputs of the lower circuit move into the
// upper one, which alone then needs evaluating.
GateTransducer GateTransducer::compose(const GateTransducer& lower, const GateTransducer& upper) {
  const std::size_t n = upper.arity();
  const std::size_t base = lower.gates.size();
  require_small_index(static_cast<double>(base + upper.gates.size()), "gates");

  Circuit moved(upper.gates.size());
  for_each(moved.size(), [&](std::size_t g) {
    const bool fixed = g < n && lower.gates[lower.outputs[g]].is_constant();
    moved[g] = fixed ? lower.gates[lower.outputs[g]] : upper.gates[g];
  });
  evaluate(moved);

  GateTransducer result{Circuit(base + moved.size()), parallel::Buffer<GateId>(n)};
  for_each(base, [&](std::size_t g) { result.gates[g] = lower.gates[g]; });
  for_each(moved.size(), [&](std::size_t g) {
    Gate gate = moved[g];
    if (gate.fan_in() >= 1) gate.left += base;
    if (gate.fan_in() == 2) gate.right += base;
    result.gates[base + g] = gate.kind == Gate::Kind::Variable ? Gate::id(lower.outputs[g]) : gate;
  });
  for_each(n, [&](std::size_t i) { result.outputs[i] = base + upper.outputs[i]; });
  return result;
}

Column GateTransducer::apply(const Column& input) const {
  const Circuit fed(gates.size());
  for_each(fed.size(),
           [&](std::size_t g) { fed[g] = g < arity() ? Gate::constant(input[g] != 0) : gates[g]; });
  const Column values = wavefront(fed);
  return make_column(arity(), [&](std::size_t i) { return values[outputs[i]] == kAlwaysOne; });
}

}  // namespace ltlpath
