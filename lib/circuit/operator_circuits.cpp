// The circuits of the paper's appendix. Each is written once, for until and or: Heading mirrors
// it for the past, and `dual` swaps and with or, and 0 with 1, for release, trigger and and.
//
// Departures from the printed text, which docs/paper.md explains: the window of a bounded operator
// with its right side known is inclusive, and every circuit is evaluated before it is returned.
#include "lib/circuit/transducer.hpp"
#include "lib/formula/operators.hpp"
#include "lib/parallel/runtime.hpp"

namespace ltlpath {
namespace {

/// Inputs, then `rows` rows of gate(row, offset); the last row is the output.
template <class MakeGate>
GateTransducer evaluated_grid(Heading at, std::size_t rows, MakeGate gate) {
  const std::size_t n = at.length;
  require_small_index(static_cast<double>(n) * static_cast<double>(rows + 1), "gates");
  GateTransducer result{Circuit((rows + 1) * n), parallel::Buffer<GateId>(n)};
  parallel::for_each_cell(rows + 1, n, [&](std::size_t row, std::size_t i) {
    result.gates[row * n + at(i)] = row == 0 ? Gate::variable() : gate(row, i);
  });
  parallel::for_each(n, [&](std::size_t i) { result.outputs[i] = rows * n + i; });
  evaluate(result.gates);
  return result;
}

class Circuits {
 public:
  Circuits(Heading at, bool dual) : at_(at), n_(at.length), dual_(dual) {}

  [[nodiscard]] Circuits opposite() const { return {at_, !dual_}; }

  /// cir(X), `steps` times over
  [[nodiscard]] GateTransducer next(std::uint64_t steps) const {
    return evaluated_grid(at_, 1, [&](std::size_t /*row*/, std::size_t i) {
      return i + steps < n_ ? Gate::id(gate(0, i + steps)) : constant(false);
    });
  }

  /// cir(or, s)
  [[nodiscard]] GateTransducer disjunction(const Column& s) const {
    return evaluated_grid(at_, 1, [&](std::size_t /*row*/, std::size_t i) {
      return holds(s, i) ? constant(true) : Gate::id(gate(0, i));
    });
  }

  /// cir(s, U) and cir(s, U_b). The paper numbers the rows of the latter from the outputs.
  [[nodiscard]] GateTransducer known_until(const Column& s, std::uint64_t bound) const {
    const bool bounded = bound != kUnbounded;
    return evaluated_grid(at_, bounded ? bound : 1, [&](std::size_t row, std::size_t i) {
      if (i + 1 == n_ || !holds(s, i)) return Gate::id(gate(row - 1, i));
      return Gate::binary(dual_, gate(row - 1, i), gate(bounded ? row - 1 : row, i + 1));
    });
  }

  /// cir(U, s) and cir(U_b, s)
  [[nodiscard]] GateTransducer until_known(const Column& s, std::uint64_t bound) const {
    const bool bounded = bound != kUnbounded;
    const auto goals = bounded ? next_where(s, !dual_, at_) : parallel::Buffer<std::uint32_t>();
    return evaluated_grid(at_, 1, [&](std::size_t /*row*/, std::size_t i) {
      if (holds(s, i)) return constant(true);
      if (i + 1 == n_ || (bounded && (goals[i] == n_ || goals[i] > i + bound))) {
        return constant(false);
      }
      return Gate::binary(!dual_, gate(0, i), gate(1, i + 1));
    });
  }

  // The paper has no intervals. For a > 0 they are compositions of its circuits.

  /// s U[a,b] v = G[0,a-1] s & X[a] (s U[0,b-a] v)
  [[nodiscard]] GateTransducer known_until_interval(const Column& s, const Node& node) const {
    const auto breaks = next_where(s, dual_, at_);
    const Column lasts = column([&](std::size_t i) { return breaks[i] >= i + node.low; });
    return chain(known_until(s, width(node)), next(node.low), opposite().disjunction(lasts));
  }

  /// v U[a,b] s = F[a,b] s & G[0,a-1] (X s R v), as v must hold up to the first s from i+a on.
  [[nodiscard]] GateTransducer until_known_interval(const Column& s, const Node& node) const {
    const auto goals = next_where(s, !dual_, at_);
    const Column next_s = column([&](std::size_t i) { return i + 1 < n_ && holds(s, i + 1); });
    const Column never = column([](std::size_t /*i*/) { return false; });
    const Column reachable = column([&](std::size_t i) {
      return i + node.low < n_ && goals[i + node.low] < n_ && goals[i + node.low] - i <= node.high;
    });
    const Circuits release = opposite();
    return chain(release.known_until(next_s, kUnbounded), release.known_until(never, node.low - 1),
                 release.disjunction(reachable));
  }

 private:
  [[nodiscard]] std::size_t gate(std::size_t row, std::size_t i) const { return row * n_ + at_(i); }
  [[nodiscard]] Gate constant(bool value) const { return Gate::constant(value != dual_); }
  [[nodiscard]] bool holds(const Column& s, std::size_t i) const {
    return (s[at_(i)] != 0) != dual_;
  }

  template <class Value>
  [[nodiscard]] Column column(Value value) const {
    return make_column(n_, [&](std::size_t position) { return value(at_(position)) != dual_; });
  }

  static std::uint64_t width(const Node& node) {
    return node.high == kUnbounded ? kUnbounded : node.high - node.low;
  }

  static GateTransducer chain(const GateTransducer& first, const GateTransducer& second,
                              const GateTransducer& third) {
    return GateTransducer::compose(GateTransducer::compose(first, second), third);
  }

  Heading at_;
  std::size_t n_;
  bool dual_;
};

}  // namespace

GateTransducer GateTransducer::step(const Node& node, std::size_t length) {
  return Circuits({length, is_past(node.op)}, is_weak_step(node.op)).next(node.low);
}

GateTransducer GateTransducer::partial(const Node& node, Side side, const Column& known) {
  const Circuits circuits({known.size(), is_past(node.op)}, is_universal(node.op));
  if (node.op == Op::And || node.op == Op::Or) return circuits.disjunction(known);
  if (side == Side::Left) {
    return node.low == 0 ? circuits.known_until(known, node.high)
                         : circuits.known_until_interval(known, node);
  }
  return node.low == 0 ? circuits.until_known(known, node.high)
                       : circuits.until_known_interval(known, node);
}

double GateTransducer::bytes(const Node& node, std::size_t length) {
  double rows = 2;
  if (has_bounds(node)) {
    const std::uint64_t width = node.high == kUnbounded ? 0 : node.high - node.low;
    rows += static_cast<double>(std::max(width, node.low)) + (node.low > 0 ? 4 : 0);
  }
  return rows * static_cast<double>(length) * (sizeof(Gate) + kBytesPerGate);
}

}  // namespace ltlpath
