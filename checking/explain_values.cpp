#include <algorithm>
#include <set>

#include "checking/explain.hpp"
#include "checking/subject.hpp"
#include "lib/columns/value_log.hpp"
#include "lib/formula/operators.hpp"

namespace ltlpath {
namespace {

/// The first few atoms that a subformula reads at its own position, from left to right.
std::vector<NodeId> atoms_at_hand(const Formula& formula, NodeId root) {
  constexpr std::size_t kMostNodes = 32;
  std::vector<NodeId> atoms;
  std::vector<NodeId> todo{root};
  for (std::size_t visited = 0; !todo.empty() && visited < kMostNodes; ++visited) {
    const Node& node = formula.nodes()[todo.back()];
    todo.pop_back();
    if (node.op == Op::Atom) atoms.push_back(node.left);
    if (is_past(node.op) || is_future(node.op)) continue;
    if (arity(node.op) == 2) todo.push_back(node.right);
    if (arity(node.op) >= 1) todo.push_back(node.left);
  }
  return atoms;
}

}  // namespace

void add_values(const Formula& formula, const Subject& subject, Explanation& explanation) {
  if (!subject.recording.values) return;
  std::set<std::pair<std::size_t, std::string>> shown;
  const auto add = [&](NodeId node, std::size_t position) {
    for (const NodeId atom : atoms_at_hand(formula, node)) {
      for (TermValue& value : subject.recording.values->values_behind(
               formula.atoms()[atom], position,
               [&](std::size_t at) { return subject.row_of(at); })) {
        if (shown.emplace(position, value.term).second)
          explanation.values[position].push_back(std::move(value));
      }
    }
  };
  constexpr std::size_t kLastFindings = 8;
  const std::span findings(explanation.findings);
  for (const Finding& finding : findings.last(std::min(findings.size(), kLastFindings))) {
    add(finding.node, finding.position);
  }
  if (const auto& stretch = explanation.stretch) {
    add(stretch->node, stretch->first);
    add(stretch->node, stretch->last);
  }
}

}  // namespace ltlpath
