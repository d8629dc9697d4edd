// Facts about operators that every pass and backend shares.
#pragma once

#include <algorithm>
#include <string_view>

#include "ltlpath/formula.hpp"

namespace ltlpath {

inline constexpr std::uint64_t kMaxBound = kUnbounded / 2;
inline constexpr int kMostDecimals = 18;

/// Next and previous, strong or weak.
constexpr bool is_step(Op op) { return op >= Op::Next && op <= Op::WeakPrevious; }
constexpr bool is_weak_step(Op op) { return op == Op::WeakNext || op == Op::WeakPrevious; }

constexpr bool is_past(Op op) {
  return op == Op::Previous || op == Op::WeakPrevious || op == Op::Once || op == Op::Historically ||
         op == Op::Since || op == Op::Trigger;
}

constexpr bool is_future(Op op) {
  return op == Op::Next || op == Op::WeakNext || op == Op::Eventually || op == Op::Always ||
         (op >= Op::Until && op <= Op::StrongRelease);
}

/// Whether its value at a row can depend on what follows that row.
constexpr bool meets_the_end(Op op) { return is_future(op) || op == Op::Last; }

constexpr bool takes_interval(Op op) {
  return (op >= Op::Eventually && op <= Op::Historically) || op == Op::Until || op == Op::Release ||
         op == Op::Since || op == Op::Trigger;
}

/// Among the binary operators of the normal form, those that are negated untils, sinces or ors.
constexpr bool is_universal(Op op) {
  return op == Op::Release || op == Op::Trigger || op == Op::And;
}

/// In the normal form, Not stands only before an atom.
constexpr bool is_literal(Op op) { return arity(op) == 0 || op == Op::Not; }

constexpr bool has_bounds(const Node& node) {
  return takes_interval(node.op) &&
         (node.low != 0 || node.high != kUnbounded || node.timing.low.is_open);
}

constexpr bool has_unit(const Node& node) {
  return node.timing.low.unit != TimeUnit::None || node.timing.high.unit != TimeUnit::None;
}

/// Of a node of the normal form.
constexpr bool is_timed(const Node& node) { return node.timing.scale == Timing::Scale::Ticks; }

/// Higher binds tighter.
constexpr int precedence(Op op) {
  switch (op) {
    case Op::Implies:
    case Op::Iff:
      return 1;
    case Op::Or:
      return 2;
    case Op::Xor:
      return 3;
    case Op::And:
      return 4;
    default:
      return 7 - arity(op);
  }
}

constexpr bool groups_right(Op op) { return op >= Op::Implies; }

/// How the printer spells the operator.
std::string_view symbol(Op op);

template <class Visit>
void for_each_operand(const Node& node, Visit visit) {
  if (arity(node.op) >= 1) visit(node.left);
  if (arity(node.op) == 2) visit(node.right);
}

/// The node with the copies of its operands in their places.
template <class Copies>
Node over_copies(Node node, Copies& copies) {
  if (arity(node.op) >= 1) node.left = copies[node.left];
  if (arity(node.op) == 2) node.right = copies[node.right];
  return node;
}

template <class Copies>
NodeId copy_node(const Formula& from, NodeId id, Copies& copies, Formula& to) {
  const Node node = from.nodes()[id];
  return node.op == Op::Atom ? to.add(from.atoms()[node.left]) : to.add(over_copies(node, copies));
}

/// Sethi and Ullman's numbers, for nodes or terms: the values alive at once while each is
/// evaluated.
template <class Item>
std::vector<std::uint8_t> values_needed(const std::vector<Item>& items) {
  std::vector<std::uint8_t> needs(items.size());
  for (std::size_t id = 0; id < items.size(); ++id) {
    const Item& item = items[id];
    if (arity(item.op) == 0) continue;
    const int left = needs[item.left];
    const int right = arity(item.op) == 2 ? needs[item.right] : 0;
    const int need = left == right ? left + 1 : std::max(left, right);
    needs[id] = static_cast<std::uint8_t>(std::min(need, 255));
  }
  return needs;
}

/// For each node, how many operators and properties read it.
std::vector<std::uint32_t> count_readers(const Formula& formula);

/// The given subformulas as the properties of a formula that holds nothing else. Its order keeps
/// few values alive in a bottom-up pass: the operand that needs more of them comes first.
Formula extract(const Formula& formula, const std::vector<Property>& roots);

/// One property as a formula of its own, in a time that does not depend on the others.
Formula isolate(const Formula& formula, const Property& property);

}  // namespace ltlpath
