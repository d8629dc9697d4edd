// Open ends and many traces are rewrites of the formula, so every backend can run them.
#pragma once

#include <vector>

#include "lib/formula/operators.hpp"
#include "ltlpath/stamps.hpp"

namespace ltlpath {

/// The paper's two assignments, for the rows that may still come. Where the two bounds of a
/// subformula agree, no continuation can change it.
struct OpenBounds {
  Formula formula;            ///< Without properties.
  std::vector<NodeId> lower;  ///< By node of the source: it holds whatever follows.
  std::vector<NodeId> upper;  ///< It may hold. The same node if nothing in it looks ahead.
};

/// `base` only tells which bounds are in time. They stay as written, since later rows can fall
/// between today's ticks.
OpenBounds open_bounds(const Formula& formula, const TimeBase* base);

/// The columns that mark where traces start and end.
const Atom& first_rows();
const Atom& last_rows();

/// For traces of at most `longest` positions that stand end to end: at each position, this has the
/// verdict that the formula has within that position's own trace.
Formula confine_to_traces(const Formula& formula, std::uint64_t longest, const TimeBase* base);

/// The same atoms and properties. `rewrite(node, into)` stands in for each other node, whose
/// operands are in `into` already.
template <class Rewrite>
Formula rewritten(const Formula& formula, Rewrite rewrite) {
  Formula result;
  std::vector<NodeId> copies;
  for (const Node& node : formula.nodes()) {
    copies.push_back(node.op == Op::Atom ? result.add(formula.atoms()[node.left])
                                         : rewrite(over_copies(node, copies), result));
  }
  for (const Property& property : formula.properties()) result.add_property(copies[property.root]);
  return result;
}

/// By node: whether it is, or holds, one for which `is_it` is true.
template <class IsIt>
std::vector<bool> containing(const Formula& formula, IsIt is_it) {
  std::vector<bool> contains;
  for (const Node& node : formula.nodes()) {
    contains.push_back(is_it(node.op) || (arity(node.op) >= 1 && contains[node.left]) ||
                       (arity(node.op) == 2 && contains[node.right]));
  }
  return contains;
}

}  // namespace ltlpath
