// The audit that ties `contraction` to the paper's circuits.
#pragma once

#include "algorithms/contraction/window_transducer.hpp"
#include "lib/circuit/transducer.hpp"

namespace ltlpath {

/// The labels of both contraction backends, taken through the same steps.
struct PairedTransducer {
  GateTransducer gates;
  WindowTransducer windows;

  [[nodiscard]] std::size_t arity() const { return gates.arity(); }

  static PairedTransducer step(const Node& node, std::size_t length);
  static PairedTransducer partial(const Node& node, Side side, const Column& known);
  static PairedTransducer compose(PairedTransducer lower, PairedTransducer upper);
  /// Throws Error if the two disagree.
  [[nodiscard]] Column apply(const Column& input) const;

  /// Throws Error unless each passes its own audit, they have the same constant outputs, and they
  /// agree on seeded random inputs.
  void audit() const;
};

}  // namespace ltlpath
