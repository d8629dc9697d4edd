// The paper's transducer circuits, and those that its appendix gives for each operator.
#pragma once

#include "lib/circuit/circuit.hpp"

namespace ltlpath {

/// A circuit whose first n gates are its variables and inputs, with n outputs.
struct GateTransducer {
  Circuit gates;
  parallel::Buffer<GateId> outputs;

  [[nodiscard]] std::size_t arity() const { return outputs.size(); }
  [[nodiscard]] GateValue output(std::size_t i) const {
    const Gate& gate = gates[outputs[i]];
    return !gate.is_constant()            ? kDependent
           : gate.kind == Gate::Kind::One ? kAlwaysOne
                                          : kAlwaysZero;
  }

  /// Of next or previous. This and the other makers return evaluated circuits.
  static GateTransducer step(const Node& node, std::size_t length);
  /// Of a binary operator of the normal form, other than xor, with one operand known.
  static GateTransducer partial(const Node& node, Side side, const Column& known);
  /// The evaluation of `lower` followed by `upper`; both are evaluated.
  static GateTransducer compose(const GateTransducer& lower, const GateTransducer& upper);

  /// The function that the transducer represents.
  [[nodiscard]] Column apply(const Column& input) const;

  /// Throws Error unless it is evaluated, planar and one-input-face, with inputs and outputs in
  /// order and not interleaved on the outer face.
  void audit() const;

  /// An upper estimate for what one operator adds to a transducer, with room for evaluating it.
  static double bytes(const Node& node, std::size_t length);
};

}  // namespace ltlpath
