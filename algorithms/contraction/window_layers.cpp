// With one operand known, every operator is a single layer. Each is written once, for until and
// or: Heading mirrors it for the past, and `dual` swaps and with or, and 0 with 1.
#include "algorithms/contraction/window_transducer.hpp"
#include "lib/formula/operators.hpp"

namespace ltlpath {
namespace {

/// A window of offsets, or a constant if it is empty.
struct LayerGate {
  std::size_t low = 0;
  std::size_t high = 0;
  bool constant = false;
};

constexpr LayerGate kZero{0, 0, false};
constexpr LayerGate kOne{0, 0, true};

template <class GateAt>
WindowTransducer make_layer(Heading at, bool dual, bool is_or, GateAt gate_at) {
  const std::size_t n = at.length;
  WindowTransducer result{LayerStack(n, 1, n), Column(n)};
  parallel::for_each(n, [=, outputs = result.outputs.data()](std::size_t i) {
    const LayerGate gate = gate_at(at(i));
    outputs[i] = gate.low < gate.high    ? kDependent
                 : gate.constant != dual ? kAlwaysOne
                                         : kAlwaysZero;
  });
  const std::size_t width = parallel::pack(
      n, [outputs = result.outputs.data()](std::size_t i) { return outputs[i] == kDependent; },
      [=, windows = result.stack.windows(0)](std::size_t i, std::size_t rank) {
        const LayerGate gate = gate_at(at(i));
        windows[rank] = {static_cast<std::uint32_t>(at.past ? n - gate.high : gate.low),
                         static_cast<std::uint32_t>(at.past ? n - gate.low : gate.high)};
      });
  result.stack.layer(0) = {static_cast<std::uint32_t>(width), is_or != dual};
  if (width == 0) result.stack = LayerStack(n, 0, n);
  return result;
}

}  // namespace

WindowTransducer WindowTransducer::step(const Node& node, std::size_t length) {
  return make_layer({length, is_past(node.op)}, is_weak_step(node.op), true, [&](std::size_t i) {
    return i + node.low < length ? LayerGate{i + node.low, i + node.low + 1} : kZero;
  });
}

WindowTransducer WindowTransducer::partial(const Node& node, Side side, const Column& known) {
  const std::size_t n = known.size();
  const Heading at{n, is_past(node.op)};
  const bool dual = is_universal(node.op);
  const std::size_t high = std::min<std::size_t>(node.high, n);
  if (node.op == Op::And || node.op == Op::Or) {
    return make_layer(at, dual, true, [&](std::size_t i) {
      return (known[i] != 0) != dual ? kOne : LayerGate{i, i + 1};
    });
  }
  if (side == Side::Left) {
    // The goal may be anywhere in the interval, up to the first failure of the left side.
    const auto breaks = next_where(known, dual, at);
    return make_layer(at, dual, true, [&](std::size_t i) {
      return LayerGate{i + node.low, std::min<std::size_t>({i + high, breaks[i], n - 1}) + 1};
    });
  }
  // The left side must hold up to the nearest goal in the interval.
  const auto goals = next_where(known, !dual, at);
  return make_layer(at, dual, false, [&](std::size_t i) {
    const std::size_t goal = i + node.low < n ? goals[i + node.low] : n;
    if (goal == n || goal > i + high) return kZero;
    return goal == i ? kOne : LayerGate{i, goal};
  });
}

}  // namespace ltlpath
