// Monotone Boolean circuits, as in section 3 of the paper.
#pragma once

#include <cstdint>

#include "lib/parallel/column.hpp"

namespace ltlpath {

using GateId = std::uint32_t;

struct Gate {
  enum class Kind : std::uint8_t { Zero, One, Variable, Id, And, Or };

  // No defaults: an array of gates starts uninitialised.
  Kind kind;
  GateId left;
  GateId right;

  static Gate constant(bool value) { return {value ? Kind::One : Kind::Zero, 0, 0}; }
  static Gate variable() { return {Kind::Variable, 0, 0}; }
  static Gate id(std::size_t source) { return {Kind::Id, static_cast<GateId>(source), 0}; }
  static Gate binary(bool is_and, std::size_t left, std::size_t right) {
    return {is_and ? Kind::And : Kind::Or, static_cast<GateId>(left), static_cast<GateId>(right)};
  }

  [[nodiscard]] bool is_constant() const { return kind <= Kind::One; }
  [[nodiscard]] int fan_in() const {
    return (kind >= Kind::Id ? 1 : 0) + (kind >= Kind::And ? 1 : 0);
  }

  template <class Visit>
  void for_each_source(Visit visit) const {
    if (fan_in() >= 1) visit(left);
    if (fan_in() == 2) visit(right);
  }
};

/// Gates in any order, without cycles.
using Circuit = parallel::Buffer<Gate>;

/// A gate under two assignments: bit 0 with every variable 0, bit 1 with every variable 1.
/// The circuit is monotone, so a gate is constant exactly if they agree.
enum GateValue : std::uint8_t { kAlwaysZero = 0, kDependent = 2, kAlwaysOne = 3 };

/// The oracle for gate circuits: evaluates level by level, each level in parallel.
/// Work is linear in the size; depth is the length of the longest path.
Column wavefront(const Circuit& circuit);

/// Bytes per gate of a circuit and its wavefront.
inline constexpr double kBytesPerGate = sizeof(Gate) + 22;

/// The paper's evaluation, by the two assignments of its corollary: afterwards every gate that
/// does not depend on the variables is a constant, and no gate reads a constant.
void evaluate(Circuit& circuit);

}  // namespace ltlpath
