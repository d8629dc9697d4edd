// The shapes of formulas that reports treat specially.
#pragma once

#include <optional>

#include "lib/formula/operators.hpp"
#include "ltlpath/verdicts.hpp"

namespace ltlpath {

constexpr bool is_invariant(const Node& node) { return node.op == Op::Always && !has_bounds(node); }

/// What a violation is a failure of: f in `G f`, and otherwise the whole.
inline NodeId watched_part(const Formula& formula, NodeId root) {
  return is_invariant(formula.nodes()[root]) ? formula.nodes()[root].left : root;
}

/// a in `G (a -> b)`, or in `a -> b` at all positions. If it never holds, a pass is vacuous.
inline std::optional<NodeId> premise_of(const Formula& formula, NodeId root, At at) {
  const NodeId watched = watched_part(formula, root);
  const Node& node = formula.nodes()[watched];
  if (node.op != Op::Implies || (watched == root && at != At::All)) return std::nullopt;
  return node.left;
}

}  // namespace ltlpath
