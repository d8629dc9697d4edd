#pragma once

#include "algorithms/contraction/layer_stack.hpp"
#include "lib/circuit/circuit.hpp"
#include "lib/parallel/words.hpp"

namespace ltlpath {

/// An evaluated transducer as a stack of window layers. It has the members of GateTransducer, and
/// takes space linear in the trace for each operator, whatever its bounds.
struct WindowTransducer {
  /// Only the gates that are not constant. It has no layers if all outputs are constant.
  LayerStack stack;
  /// The outputs that are not constant. They are the top row's gates, in order.
  RankedRow dependent;
  /// The outputs that are the constant 1.
  Words ones;

  [[nodiscard]] std::size_t arity() const { return dependent.size(); }
  [[nodiscard]] GateValue output(std::size_t i) const {
    return dependent[i] ? kDependent : bit_at(ones.data(), i) ? kAlwaysOne : kAlwaysZero;
  }

  static WindowTransducer step(const Node& node, std::size_t length);
  /// `stamps` are for a node with bounds in time.
  static WindowTransducer partial(const Node& node, Side side, const Column& known,
                                  std::span<const std::int64_t> stamps = {});
  /// Layers that do not change are handed on, not copied.
  static WindowTransducer compose(WindowTransducer lower, WindowTransducer upper);
  [[nodiscard]] Column apply(const Column& input) const;

  /// Throws Error unless the layers are as Layer describes and match the outputs.
  void audit() const;

  static double bytes(const Node& node, std::size_t length);
};

}  // namespace ltlpath
