#include "ltlpath/formula.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "lib/formula/operators.hpp"
#include "lib/support/limits.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {

NodeId Formula::add(const Node& node) {
  if (nodes_.size() >= limits::kFormulaNodes) {
    throw Error(fmt::format("the formula passes the limit of {} nodes", limits::kFormulaNodes));
  }
  bool known = node.op != Op::Atom || node.left < atoms_.size();
  for_each_operand(node, [&](NodeId operand) { known = known && operand < nodes_.size(); });
  if (!known) throw Error("an operand must be added before its operator");
  const auto& [scale, low, high, is_gap] = node.timing;
  const bool comparable =
      node.high == kUnbounded || (low.decimals == high.decimals && low.unit == high.unit);
  if (is_gap && !is_step(node.op)) throw Error("only next and previous are about a gap");
  if (std::max(low.decimals, high.decimals) > kMostDecimals)
    throw Error("a bound has at most 18 decimals");
  if ((comparable && node.low > node.high) || node.low > kMaxBound ||
      (node.high > kMaxBound && node.high != kUnbounded)) {
    throw Error(fmt::format("[{},{}] is not an interval", node.low, node.high));
  }
  nodes_.push_back(node);
  return static_cast<NodeId>(nodes_.size() - 1);
}

NodeId Formula::add(const Atom& atom) {
  if (const auto found = atom_nodes_.find(atom); found != atom_nodes_.end()) return found->second;
  atoms_.push_back(atom);
  return atom_nodes_[atom] = add(Node{Op::Atom, static_cast<NodeId>(atoms_.size() - 1)});
}

void Formula::add_property(NodeId root, std::string name) {
  if (root >= nodes_.size()) throw Error("a property's root must be added first");
  properties_.push_back({root, std::move(name)});
}

void Formula::append(const Formula& other) {
  const std::size_t nodes = other.nodes_.size();
  const std::vector<Property> properties = other.properties_;
  std::vector<NodeId> copies(nodes);
  for (NodeId id = 0; id < nodes; ++id) copies[id] = copy_node(other, id, copies, *this);
  for (const Property& property : properties) add_property(copies[property.root], property.name);
}

std::vector<std::uint32_t> count_readers(const Formula& formula) {
  std::vector<std::uint32_t> readers(formula.nodes().size());
  for (const Node& node : formula.nodes()) {
    for_each_operand(node, [&](NodeId operand) { ++readers[operand]; });
  }
  for (const Property& property : formula.properties()) ++readers[property.root];
  return readers;
}

Formula extract(const Formula& formula, const std::vector<Property>& roots) {
  constexpr NodeId kNotCopied = std::numeric_limits<NodeId>::max();
  const std::vector<std::uint8_t> needs = values_needed(formula.nodes());
  std::vector<NodeId> copies(needs.size(), kNotCopied);
  Formula result;
  for (const Property& property : roots) {
    std::vector<NodeId> path;
    if (copies[property.root] == kNotCopied) path.push_back(property.root);
    while (!path.empty()) {
      NodeId next = kNotCopied;
      for_each_operand(formula.nodes()[path.back()], [&](NodeId operand) {
        if (copies[operand] != kNotCopied) return;
        if (next == kNotCopied || needs[operand] > needs[next]) next = operand;
      });
      if (next != kNotCopied) {
        path.push_back(next);
      } else {
        copies[path.back()] = copy_node(formula, path.back(), copies, result);
        path.pop_back();
      }
    }
    result.add_property(copies[property.root], property.name);
  }
  return result;
}

Formula isolate(const Formula& formula, const Property& property) {
  std::unordered_map<NodeId, NodeId> copies{{property.root, 0}};
  std::vector<NodeId> used{property.root};
  for (std::size_t i = 0; i < used.size(); ++i) {
    for_each_operand(formula.nodes()[used[i]], [&](NodeId operand) {
      if (copies.emplace(operand, 0).second) used.push_back(operand);
    });
  }
  std::ranges::sort(used);
  Formula result;
  for (const NodeId id : used) copies[id] = copy_node(formula, id, copies, result);
  result.add_property(copies[property.root], property.name);
  return result;
}

}  // namespace ltlpath
