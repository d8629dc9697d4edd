#pragma once

#include "algorithms/contraction/layer_stack.hpp"
#include "lib/circuit/circuit.hpp"

namespace ltlpath {

/// An evaluated transducer as a stack of window layers. It has the members of GateTransducer, and
/// takes space linear in the trace for each operator, whatever its bounds.
struct WindowTransducer {
  /// Only the gates that are not constant. It has no layers if all outputs are constant.
  LayerStack stack;
  /// A GateValue for each output. The dependent ones are the top row's gates, in order.
  Column outputs;

  [[nodiscard]] std::size_t arity() const { return outputs.size(); }

  static WindowTransducer step(const Node& node, std::size_t length);
  static WindowTransducer partial(const Node& node, Side side, const Column& known);
  static WindowTransducer compose(const WindowTransducer& lower, const WindowTransducer& upper);
  [[nodiscard]] Column apply(const Column& input) const;

  /// Throws Error unless the layers are as LayerStack describes and match the outputs.
  void audit() const;

  static double bytes(const Node& node, std::size_t length);
};

}  // namespace ltlpath
