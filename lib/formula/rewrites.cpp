#include "lib/formula/rewrites.hpp"

#include "lib/formula/bounds.hpp"
#include "lib/formula/normal_form.hpp"
#include "lib/formula/operators.hpp"

namespace ltlpath {
namespace {

class EndOpener {
 public:
  EndOpener(const Formula& source, const TimeBase* base) : source_(source), base_(base) {}

  OpenBounds run() {
    last_ = add(Op::Last);
    const std::vector<bool> looks_ahead = containing(source_, meets_the_end);
    for (const Node& node : source_.nodes()) {
      const bool is_open = looks_ahead[result_.lower.size()];
      result_.lower.push_back(node.op == Op::Atom ? result_.formula.add(source_.atoms()[node.left])
                                                  : bound(node, false));
      result_.upper.push_back(is_open ? bound(node, true) : result_.lower.back());
    }
    return std::move(result_);
  }

 private:
  NodeId add(Op op, NodeId left = 0, NodeId right = 0) {
    return result_.formula.add(Node{op, left, right});
  }

  [[nodiscard]] NodeId of(NodeId operand, bool upper) const {
    return (upper ? result_.upper : result_.lower)[operand];
  }

  NodeId bound(const Node& node, bool upper) {
    Node same = node;
    const bool flips_left = node.op == Op::Not || node.op == Op::Implies;
    if (arity(node.op) >= 1) same.left = of(node.left, upper != flips_left);
    if (arity(node.op) == 2) same.right = of(node.right, upper);
    switch (node.op) {
      case Op::Last:
        return upper ? last_ : add(Op::False);
      case Op::Xor:
        return differing(node, upper);
      case Op::Iff:
        return add(Op::Not, differing(node, !upper));
      case Op::Next:
      case Op::WeakNext:
        return step(same, upper);
      case Op::WeakUntil:
        return add(upper ? Op::WeakUntil : Op::Until, same.left, same.right);
      case Op::StrongRelease:
        return add(upper ? Op::Release : Op::StrongRelease, same.left, same.right);
      case Op::Until:
      case Op::Eventually:
        if (!upper) break;
        return add(Op::Or, result_.formula.add(same),
                   outlasting(node, node.op == Op::Until ? same.left : add(Op::True)));
      case Op::Release:
      case Op::Always:
        if (upper) break;
        return add(Op::And, result_.formula.add(same),
                   add(Op::Not, outlasting(node, node.op == Op::Release ? add(Op::Not, same.left)
                                                                        : add(Op::True))));
      default:
        break;
    }
    return result_.formula.add(same);
  }

  NodeId differing(const Node& node, bool upper) {
    const auto only = [&](NodeId one, NodeId other) {
      return add(Op::And, of(one, upper), add(Op::Not, of(other, !upper)));
    };
    const auto is_exact = [&](NodeId id) { return of(id, true) == of(id, false); };
    if (is_exact(node.left) && is_exact(node.right))
      return add(Op::Xor, of(node.left, upper), of(node.right, upper));
    return add(Op::Or, only(node.left, node.right), only(node.right, node.left));
  }

  NodeId step(Node node, bool upper) {
    if (!node.timing.is_gap) {
      node.op = upper ? Op::WeakNext : Op::Next;
      return result_.formula.add(node);
    }
    const Interval gaps = interval_of(node, base_);
    const NodeId closed = result_.formula.add(node);
    if (is_weak_step(node.op) == upper || (!gaps.in_time && !gaps.contains(1))) return closed;
    return upper ? add(Op::Or, closed, last_) : add(Op::And, closed, add(Op::Not, last_));
  }

  /// `left` holds up to the last row, and one more could still be in the node's interval.
  NodeId outlasting(const Node& node, NodeId left) {
    Node until{Op::Until, left, add(Op::And, left, last_)};
    const Interval interval = has_bounds(node) ? interval_of(node, base_) : Interval{};
    if (interval.in_time) {
      until.high = node.high;
      until.timing = node.timing;
      until.timing.low = {.unit = node.timing.low.unit};
    } else if (interval.is_empty() || interval.high == 0) {
      return add(Op::False);
    } else if (interval.high != kUnbounded) {
      until.high = interval.high - 1;
      until.timing.scale = Timing::Scale::Rows;
    }
    return result_.formula.add(until);
  }

  const Formula& source_;
  const TimeBase* base_;
  OpenBounds result_;
  NodeId last_ = 0;
};

/// Of an operator of the normal form.
NodeId confined(Node node, Formula& into) {
  if (!is_past(node.op) && !is_future(node.op)) return into.add(node);
  const bool is_dual = is_universal(node.op) || is_weak_step(node.op);
  const NodeId edge = into.add(is_past(node.op) ? first_rows() : last_rows());
  const NodeId guard = is_dual ? edge : into.add(Node{Op::Not, edge});
  const auto guarded = [&](NodeId id) {
    return into.add(Node{is_dual ? Op::Or : Op::And, guard, id});
  };
  if (!is_timed(node)) node.timing.scale = Timing::Scale::Rows;
  if (!is_step(node.op)) {
    node.left = guarded(node.left);
    return into.add(node);
  }
  if (node.low == 1) return guarded(into.add(node));
  const Op until =
      is_past(node.op) ? (is_dual ? Op::Trigger : Op::Since) : (is_dual ? Op::Release : Op::Until);
  return into.add(Node{until, guard, node.left, node.low, node.low, node.timing});
}

}  // namespace

OpenBounds open_bounds(const Formula& formula, const TimeBase* base) {
  return EndOpener(formula, base).run();
}

// No parsed atom has such a name and kind.
const Atom& first_rows() {
  static const Atom kAtom{.column = "the first row of a trace", .kind = Atom::Kind::Terms};
  return kAtom;
}

const Atom& last_rows() {
  static const Atom kAtom{.column = "the last row of a trace", .kind = Atom::Kind::Terms};
  return kAtom;
}

Formula confine_to_traces(const Formula& formula, std::uint64_t longest, const TimeBase* base) {
  return rewritten(normal_form(formula, longest, XorMode::Keep, base), confined);
}

}  // namespace ltlpath
