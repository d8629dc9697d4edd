#include "lib/circuit/unroll.hpp"

#include "lib/formula/operators.hpp"
#include "lib/parallel/runtime.hpp"

namespace ltlpath {
namespace {

// An until without an upper bound has a row of ands and a row of ors that feed each other. With
// one, it has a copy of its right side and then such a pair for each step of the bound, as in the
// paper's figure 3. A lower bound a adds a rows of ands.
std::size_t rows_without_lower_bound(const Node& node) {
  return node.high == kUnbounded ? 2 : 1 + 2 * (node.high - node.low);
}

std::size_t rows_of(const Node& node) {
  return takes_interval(node.op) ? rows_without_lower_bound(node) + node.low : 1;
}

Gate temporal_gate(const UnrolledCircuit& circuit, NodeId id, const Node& node, std::size_t row,
                   std::size_t position) {
  const std::size_t n = circuit.length;
  const Heading at{n, is_past(node.op)};
  const bool dual = is_universal(node.op);
  const bool at_end = at(position) + 1 == n;
  const std::size_t first_row = circuit.row_ends[id] - rows_of(node);
  const auto here = [&](std::size_t r) { return (first_row + r) * n + position; };
  const auto left_and_next = [&](std::size_t r) {
    if (at_end) return Gate::constant(dual);
    const std::size_t next = (first_row + r) * n + at(at(position) + 1);
    return Gate::binary(!dual, circuit.output(node.left, position), next);
  };
  const auto either = [&](std::size_t now, std::size_t later) {
    return at_end ? Gate::id(now) : Gate::binary(dual, now, later);
  };
  const std::size_t right = circuit.output(node.right, position);

  if (row >= rows_without_lower_bound(node)) return left_and_next(row - 1);
  if (node.high == kUnbounded) return row == 0 ? left_and_next(1) : either(right, here(0));
  if (row == 0) return Gate::id(right);
  return row % 2 == 1 ? left_and_next(row - 1) : either(here(row - 2), here(row - 1));
}

}  // namespace

double unrolled_size(const Formula& formula, std::size_t length) {
  double rows = 0;
  for (const Node& node : formula.nodes()) rows += static_cast<double>(rows_of(node));
  return rows * static_cast<double>(length);
}

UnrolledCircuit unroll(const Formula& formula, const Problem& problem) {
  const std::vector<Node>& nodes = formula.nodes();
  const std::size_t n = problem.length;
  UnrolledCircuit circuit{{}, parallel::Buffer<std::size_t>(nodes.size()), n};
  parallel::scan(
      nodes.size(), std::size_t{0}, [&](std::size_t id) { return rows_of(nodes[id]); },
      std::plus<>{}, [&](std::size_t id, std::size_t end) { circuit.row_ends[id] = end; });
  const std::size_t rows = circuit.row_ends[nodes.size() - 1];
  require_small_index(static_cast<double>(rows) * static_cast<double>(n), "gates");
  circuit.gates = Circuit(rows * n);

  const auto unroll_node = [&](std::size_t index) {
    const auto id = static_cast<NodeId>(index);
    const Node& node = nodes[id];
    const Literal literal(formula, id, problem);
    const Heading at{n, is_past(node.op)};
    Gate* const first = &circuit.gates[(circuit.row_ends[id] - rows_of(node)) * n];
    parallel::for_each_cell(rows_of(node), n, [&](std::size_t row, std::size_t i) {
      Gate& gate = first[row * n + i];
      if (is_literal(node.op)) {
        gate = Gate::constant(literal(i));
      } else if (is_step(node.op)) {
        gate = at(i) + node.low < n ? Gate::id(circuit.output(node.left, at(at(i) + node.low)))
                                    : Gate::constant(is_weak_step(node.op));
      } else if (takes_interval(node.op)) {
        gate = temporal_gate(circuit, id, node, row, i);
      } else {
        gate = Gate::binary(node.op == Op::And, circuit.output(node.left, i),
                            circuit.output(node.right, i));
      }
    });
  };
  parallel::for_each(nodes.size(), unroll_node, n);
  return circuit;
}

}  // namespace ltlpath
