#include "bench/harness/metrics.hpp"

#include <algorithm>
#include <bit>

#include "checking/explain.hpp"
#include "lib/formula/operators.hpp"
#include "lib/formula/rewrites.hpp"

namespace ltlpath::bench {
namespace {

std::vector<TreeSize> tree_sizes(const Formula& formula) {
  std::vector<TreeSize> sizes;
  for (const Node& node : formula.nodes()) {
    TreeSize size{1, arity(node.op) == 0 ? 1.0 : 0.0, 0};
    for_each_operand(node, [&](NodeId operand) {
      size.nodes += sizes[operand].nodes;
      size.leaves += sizes[operand].leaves;
      size.height = std::max(size.height, sizes[operand].height + (arity(node.op) == 2 ? 1 : 0));
    });
    sizes.push_back(size);
  }
  return sizes;
}

NodeId unfold(const Node& node, Formula& into) {
  const bool dual = is_universal(node.op);
  const Op step = is_past(node.op) ? (dual ? Op::WeakPrevious : Op::Previous)
                                   : (dual ? Op::WeakNext : Op::Next);
  const auto left_then = [&](NodeId later) {
    return into.add(Node{dual ? Op::Or : Op::And, node.left, into.add(Node{step, later, 0, 1})});
  };
  NodeId result =
      node.high == kUnbounded ? into.add(Node{node.op, node.left, node.right}) : node.right;
  for (std::uint64_t i = node.low; node.high != kUnbounded && i < node.high; ++i) {
    result = into.add(Node{dual ? Op::And : Op::Or, node.right, left_then(result)});
  }
  for (std::uint64_t i = 0; i < node.low; ++i) result = left_then(result);
  return result;
}

/// `path` runs from the root down, and says at each operator whether it goes left.
double share_that_depends(Formula formula, const std::vector<std::pair<NodeId, bool>>& path,
                          const Trace& trace) {
  std::vector<NodeId> roots;
  for (const Op constant : {Op::False, Op::True}) {
    NodeId below = formula.add(Node{constant});
    for (auto step = path.rbegin(); step != path.rend(); ++step) {
      Node node = formula.nodes()[step->first];
      (step->second ? node.left : node.right) = below;
      below = formula.add(node);
    }
    roots.push_back(below);
  }
  const std::vector<Verdicts> verdicts = evaluate_nodes(formula, roots, trace);
  return true_share(verdicts[1].holds) - true_share(verdicts[0].holds);
}

}  // namespace

TreeSize tree_size(const Formula& formula) {
  return tree_sizes(formula)[formula.properties()[0].root];
}

Formula unfold_bounds(const Formula& normal) {
  return rewritten(normal, [](const Node& node, Formula& into) {
    return has_bounds(node) ? unfold(node, into) : into.add(node);
  });
}

std::optional<double> live_share(const Formula& normal, const Trace& trace) {
  const std::vector<TreeSize> sizes = tree_sizes(normal);
  const std::vector<std::uint32_t> readers = count_readers(normal);
  std::vector<std::pair<NodeId, bool>> path;
  for (NodeId id = normal.properties()[0].root; !is_literal(normal.nodes()[id].op);) {
    const Node& node = normal.nodes()[id];
    if (node.op == Op::Xor || readers[id] > 1) return std::nullopt;
    const bool left = arity(node.op) == 1 || sizes[node.left].height > sizes[node.right].height;
    path.emplace_back(id, left);
    id = left ? node.left : node.right;
  }
  double share = share_that_depends(normal, path, trace);
  // The lowest operator may have two deepest leaves.
  if (!path.empty() && !path.back().second) {
    path.back().second = true;
    share = std::max(share, share_that_depends(normal, path, trace));
  }
  return share;
}

std::optional<double> binding_share(const Formula& formula, const Trace& trace) {
  Formula both = formula;
  std::vector<NodeId> differences;
  for (NodeId id = 0; id < formula.nodes().size(); ++id) {
    const Node& node = formula.nodes()[id];
    if (!has_bounds(node)) continue;
    const NodeId unbounded = both.add(Node{node.op, node.left, node.right});
    differences.push_back(both.add(Node{Op::Xor, id, unbounded}));
  }
  if (differences.empty()) return std::nullopt;
  const std::vector<Verdicts> verdicts = evaluate_nodes(both, differences, trace);
  const auto binding = std::ranges::count_if(
      verdicts, [](const Verdicts& differ) { return true_share(differ.holds) > 0; });
  return static_cast<double>(binding) / static_cast<double>(differences.size());
}

double true_share(const Bits& verdicts) {
  std::size_t count = 0;
  for (const std::uint64_t word : verdicts.words()) count += std::popcount(word);
  return static_cast<double>(count) / static_cast<double>(verdicts.size());
}

std::optional<std::size_t> first_difference(const Bits& a, const Bits& b) {
  if (a == b) return std::nullopt;
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (a[i] != b[i]) return i;
  }
  return a.size();  // They differ in the padding.
}

}  // namespace ltlpath::bench
