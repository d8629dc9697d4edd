#include "bench/harness/reference.hpp"

#include <cstdint>
#include <vector>

namespace ltlpath::bench {
namespace {

using Values = std::vector<char>;

/// Whether, looking from i in `direction` (1 or -1), there is a distance d in the interval at
/// which `goal` holds inside the trace, with `before` at every smaller distance.
template <class Before, class Goal>
bool exists(const Node& node, std::int64_t n, std::int64_t i, int direction, Before before,
            Goal goal) {
  for (std::uint64_t d = 0; d <= node.high && i >= 0 && i < n; ++d, i += direction) {
    if (d >= node.low && goal(i)) return true;
    if (!before(i)) return false;
  }
  return false;
}

bool holds(const Node& node, const Values& left, const Values& right, std::int64_t n,
           std::int64_t i) {
  const auto l = [&](std::int64_t j) { return left[j] != 0; };
  const auto r = [&](std::int64_t j) { return right[j] != 0; };
  const auto not_l = [&](std::int64_t j) { return !l(j); };
  const auto not_r = [&](std::int64_t j) { return !r(j); };
  const auto anything = [](std::int64_t /*j*/) { return true; };
  const auto steps = static_cast<std::int64_t>(node.low);
  switch (node.op) {
    case Op::True:
      return true;
    case Op::First:
      return i == 0;
    case Op::Last:
      return i == n - 1;
    case Op::Not:
      return !l(i);
    case Op::And:
      return l(i) && r(i);
    case Op::Or:
      return l(i) || r(i);
    case Op::Xor:
      return l(i) != r(i);
    case Op::Implies:
      return !l(i) || r(i);
    case Op::Iff:
      return l(i) == r(i);
    case Op::Next:
      return steps < n - i && l(i + steps);
    case Op::WeakNext:
      return steps >= n - i || l(i + steps);
    case Op::Previous:
      return steps <= i && l(i - steps);
    case Op::WeakPrevious:
      return steps > i || l(i - steps);
    case Op::Eventually:
      return exists(node, n, i, 1, anything, l);
    case Op::Always:
      return !exists(node, n, i, 1, anything, not_l);
    case Op::Once:
      return exists(node, n, i, -1, anything, l);
    case Op::Historically:
      return !exists(node, n, i, -1, anything, not_l);
    case Op::Until:
      return exists(node, n, i, 1, l, r);
    case Op::Release:
      return !exists(node, n, i, 1, not_l, not_r);
    case Op::Since:
      return exists(node, n, i, -1, l, r);
    case Op::Trigger:
      return !exists(node, n, i, -1, not_l, not_r);
    case Op::WeakUntil:
      return exists(node, n, i, 1, l, r) || !exists(node, n, i, 1, anything, not_l);
    case Op::StrongRelease:
      return exists(node, n, i, 1, r, [&](std::int64_t j) { return l(j) && r(j); });
    default:
      return false;
  }
}

}  // namespace

Bits reference_verdicts(const Formula& formula, NodeId root, const Trace& trace) {
  const auto n = static_cast<std::int64_t>(trace.length());
  std::vector<Values> values(root + 1, Values(n));
  for (NodeId id = 0; id <= root; ++id) {
    const Node& node = formula.nodes()[id];
    if (node.op == Op::Atom) {
      const Bits& column = trace.values(formula.atoms()[node.left]);
      for (std::int64_t i = 0; i < n; ++i) values[id][i] = column[i] ? 1 : 0;
      continue;
    }
    for (std::int64_t i = 0; i < n; ++i) {
      values[id][i] = holds(node, values[node.left], values[node.right], n, i) ? 1 : 0;
    }
  }
  Bits verdicts(trace.length());
  for (std::int64_t i = 0; i < n; ++i) verdicts.set(i, values[root][i] != 0);
  return verdicts;
}

}  // namespace ltlpath::bench
