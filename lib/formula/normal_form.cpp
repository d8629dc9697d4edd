// One pass down the arena finds the polarities in which each node is needed; one pass up builds
// them by the dualities of the paper's section 2.1, pruning bounds as its lemma there allows.
#include "lib/formula/normal_form.hpp"

#include <algorithm>
#include <array>

#include "lib/formula/bounds.hpp"
#include "lib/formula/operators.hpp"

namespace ltlpath {
namespace {

Op dual(Op op) {
  constexpr auto kPairs = std::to_array<std::pair<Op, Op>>({{Op::False, Op::True},
                                                            {Op::Next, Op::WeakNext},
                                                            {Op::Previous, Op::WeakPrevious},
                                                            {Op::And, Op::Or},
                                                            {Op::Until, Op::Release},
                                                            {Op::Since, Op::Trigger}});
  for (const auto& [first, second] : kPairs) {
    if (op == first) return second;
    if (op == second) return first;
  }
  return op;
}

class Normalizer {
 public:
  Normalizer(const Formula& source, std::uint64_t length, XorMode xor_mode, const TimeBase* base,
             std::uint64_t step)
      : source_(source),
        length_(length),
        xor_mode_(xor_mode),
        base_(base),
        step_(step),
        needed_(source.nodes().size()),
        built_(source.nodes().size()),
        sizes_(source.nodes().size(), 1) {}

  Formula run() {
    for (const Property& property : source_.properties()) needed_[property.root][0] = true;
    for (std::size_t id = needed_.size(); id-- > 0;) {
      for (const bool negated : {false, true}) {
        if (needed_[id][negated]) mark_operands(source_.nodes()[id], negated);
      }
    }
    for (std::size_t id = 0; id < needed_.size(); ++id) {
      const Node& node = source_.nodes()[id];
      for_each_operand(node, [&](NodeId operand) { sizes_[id] += sizes_[operand]; });
      for (const bool negated : {false, true}) {
        if (needed_[id][negated]) built_[id][negated] = build(node, negated);
      }
    }
    std::vector<Property> roots = source_.properties();
    for (Property& property : roots) property.root = built_[property.root][0];
    return extract(result_, roots);
  }

 private:
  void mark_operands(const Node& node, bool negated) {
    if (node.op == Op::Xor || node.op == Op::Iff) {
      needed_[node.left][0] = true;
      needed_[node.right][negated != (node.op == Op::Iff)] = true;
      if (xor_mode_ == XorMode::Expand) needed_[node.left] = needed_[node.right] = {true, true};
      return;
    }
    const bool flips_left = node.op == Op::Not || node.op == Op::Implies;
    if (arity(node.op) >= 1) needed_[node.left][negated != flips_left] = true;
    if (arity(node.op) == 2) needed_[node.right][negated] = true;
  }

  NodeId build(const Node& node, bool negated) {
    const auto add = [&](Op op, NodeId left = 0, NodeId right = 0) {
      return result_.add(Node{negated ? dual(op) : op, left, right});
    };
    const auto add_temporal = [&](Op op, NodeId left, NodeId right) {
      const Node temporal{negated ? dual(op) : op, left, right, node.low, node.high};
      if (node.timing.is_gap) return add_gap(temporal, interval(node));
      return has_bounds(node) ? add_bounded(temporal, interval(node)) : add_pruned(temporal);
    };
    const NodeId left = arity(node.op) >= 1 ? built_[node.left][negated] : 0;
    const NodeId right = arity(node.op) == 2 ? built_[node.right][negated] : 0;
    switch (node.op) {
      case Op::Atom: {
        const NodeId atom = result_.add(source_.atoms()[node.left]);
        return negated ? result_.add(Node{Op::Not, atom}) : atom;
      }
      case Op::False:
      case Op::True:
      case Op::And:
      case Op::Or:
        return add(node.op, left, right);
      case Op::First:
      case Op::Last: {
        const Op step = node.op == Op::First ? Op::WeakPrevious : Op::WeakNext;
        return add_pruned({negated ? dual(step) : step, add(Op::False), 0, 1});
      }
      case Op::Not:
        return built_[node.left][!negated];
      case Op::Eventually:
        return add_temporal(Op::Until, add(Op::True), left);
      case Op::Always:
        return add_temporal(Op::Release, add(Op::False), left);
      case Op::Once:
        return add_temporal(Op::Since, add(Op::True), left);
      case Op::Historically:
        return add_temporal(Op::Trigger, add(Op::False), left);
      case Op::Implies:
        return add(Op::Or, built_[node.left][!negated], right);
      case Op::Xor:
      case Op::Iff:
        return add_xor(node, negated != (node.op == Op::Iff));
      case Op::WeakUntil:
      case Op::StrongRelease:
        return add_weak_until(node, negated);
      default:
        return add_temporal(node.op, left, right);
    }
  }

  NodeId add_xor(const Node& node, bool negated) {
    const auto& left = built_[node.left];
    const auto& right = built_[node.right];
    if (xor_mode_ == XorMode::Keep) return result_.add(Node{Op::Xor, left[0], right[negated]});
    const NodeId only_left = result_.add(Node{Op::And, left[0], right[!negated]});
    const NodeId only_right = result_.add(Node{Op::And, left[1], right[negated]});
    return result_.add(Node{Op::Or, only_left, only_right});
  }

  /// l W r is r R (l | r), and also (l U r) | G l; M is its dual. Either way an operand is read
  /// twice. Contraction must evaluate that one first, so take the smaller: such waits then nest
  /// only logarithmically deep.
  NodeId add_weak_until(const Node& node, bool negated) {
    const bool weak = (node.op == Op::WeakUntil) != negated;
    const auto add = [&](Op op, NodeId left = 0, NodeId right = 0) {
      return result_.add(Node{weak ? op : dual(op), left, right});
    };
    const NodeId left = built_[node.left][negated];
    const NodeId right = built_[node.right][negated];
    if (sizes_[node.right] <= sizes_[node.left]) {
      return add(Op::Release, right, add(Op::Or, left, right));
    }
    const NodeId always_left = add(Op::Release, add(Op::False), left);
    return add(Op::Or, add(Op::Until, left, right), always_left);
  }

  [[nodiscard]] Interval interval(const Node& node) const {
    const Interval written = interval_of(node, base_);
    return written.in_time && step_ > 0 && !written.is_empty() ? written.in_steps(step_) : written;
  }

  NodeId add_bounded(Node node, Interval interval) {
    if (interval.is_empty()) return result_.add(Node{is_universal(node.op) ? Op::True : Op::False});
    node.low = interval.low;
    node.high = interval.high;
    if (!interval.in_time || !has_bounds(node)) return add_pruned(node);
    node.timing.scale = Timing::Scale::Ticks;
    return result_.add(node);
  }

  NodeId add_gap(const Node& node, Interval interval) {
    const bool weak = is_weak_step(node.op);
    if (interval.is_empty() || (!interval.in_time && !interval.contains(1))) {
      return result_.add(Node{weak ? Op::True : Op::False});
    }
    const NodeId step = add_pruned({node.op, node.left, 0, 1});
    if (!interval.in_time) return step;
    const NodeId gap = result_.add(Gap{interval, is_past(node.op)}.as_atom());
    return result_.add(weak ? Node{Op::Or, result_.add(Node{Op::Not, gap}), step}
                            : Node{Op::And, gap, step});
  }

  NodeId add_pruned(Node node) {
    if (node.low >= length_) {
      const bool holds = is_weak_step(node.op) || is_universal(node.op);
      return result_.add(Node{holds ? Op::True : Op::False});
    }
    if (is_step(node.op) && node.low == 0) return node.left;
    if (node.high >= length_ - 1) node.high = kUnbounded;
    return result_.add(node);
  }

  const Formula& source_;
  std::uint64_t length_;
  XorMode xor_mode_;
  const TimeBase* base_;
  std::uint64_t step_;
  std::vector<std::array<bool, 2>> needed_;   // by node, then by whether it is negated
  std::vector<std::array<NodeId, 2>> built_;  // likewise
  std::vector<double> sizes_;                 // as trees, which sharing can make huge
  Formula result_;
};

}  // namespace

Formula normal_form(const Formula& formula, std::uint64_t length, XorMode xor_mode,
                    const TimeBase* base, std::uint64_t step) {
  return Normalizer(formula, length, xor_mode, base, step).run();
}

}  // namespace ltlpath
