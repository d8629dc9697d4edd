// A shape says how leaves split between operands; a family says what stands at each node.
// Every random draw is a statement of its own, as the order of a call's arguments is not fixed.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "generators/patterns.hpp"
#include "generators/random.hpp"
#include "lib/formula/operators.hpp"
#include "lib/support/limits.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"
#include "ltlpath/generate.hpp"

namespace ltlpath {
namespace {

enum class Shape : std::uint8_t { LeftComb, RightComb, Zigzag, Balanced, Random };
enum class Logic : std::uint8_t { Ltl, Past, Bounded, Timed };
enum class Family : std::uint8_t { Random, EveryOperator, Live, Steps, Pinned, XorNest, LetNest };

template <class Choice>
Choice choose(std::string_view what, const std::string& name,
              const std::vector<std::string>& names) {
  const auto found = std::ranges::find(names, name);
  if (found != names.end()) return static_cast<Choice>(found - names.begin());
  throw Error(fmt::format("there is no {} {}; there are {}", what, cite(name), join(names)));
}

class Generator {
 public:
  explicit Generator(const FormulaRecipe& recipe)
      : recipe_(recipe),
        shape_(choose<Shape>("shape", recipe.shape,
                             {"left-comb", "right-comb", "zigzag", "balanced", "random"})),
        logic_(choose<Logic>("logic", recipe.logic, {"ltl", "past", "bounded", "timed"})),
        family_(choose<Family>("family", recipe.family, formula_families())),
        random_(recipe.seed) {
    if (family_ >= Family::Pinned && family_ <= Family::LetNest && recipe.atoms < 2) {
      throw Error(fmt::format("the family {} needs two atoms or more", recipe.family));
    }
  }

  Formula run() {
    const bool nest = family_ == Family::XorNest || family_ == Family::LetNest;
    formula_.add_property(family_ == Family::Steps ? steps() : nest ? this->nest() : tree());
    return extract(formula_, formula_.properties());
  }

 private:
  struct Subtree {
    NodeId root;
    std::size_t height;
    bool true_at_pins = false;
  };

  NodeId tree() {
    constexpr std::size_t kJoin = 0;
    std::vector<std::size_t> todo{recipe_.leaves};
    std::vector<Subtree> done;
    std::size_t leaves_made = 0;
    while (!todo.empty()) {
      const std::size_t leaves = todo.back();
      todo.pop_back();
      if (leaves == kJoin) {
        const Subtree right = done.back();
        done.pop_back();
        const Subtree left = done.back();
        const std::size_t below = std::max(left.height, right.height);
        done.back() = {family_ == Family::Live     ? live_node(left.root, right.root, below)
                       : family_ == Family::Pinned ? pinned_node(left, right.root, below)
                                                   : random_node(left.root, right.root),
                       below + 1, right.true_at_pins};
      } else if (leaves == 1 && family_ == Family::Pinned) {
        const bool rightmost = ++leaves_made == recipe_.leaves;
        done.push_back(rightmost ? Subtree{atom(0), 0} : pinned_leaf(leaves_made % 2 == 0));
      } else if (leaves == 1) {
        done.push_back({family_ == Family::Live ? any_atom() : random_leaf(), 0});
      } else {
        const std::size_t left = leaves_on_left(leaves);
        todo.insert(todo.end(), {kJoin, leaves - left, left});
      }
    }
    return done.back().root;
  }

  std::size_t leaves_on_left(std::size_t leaves) {
    switch (shape_) {
      case Shape::LeftComb:
        return leaves - 1;
      case Shape::RightComb:
        return 1;
      case Shape::Zigzag:
        return leaves % 2 == 0 ? leaves - 1 : 1;
      case Shape::Balanced:
        return leaves / 2;
      default:
        return 1 + random_.below(leaves - 1);
    }
  }

  NodeId atom(std::size_t index) { return formula_.add(Atom{fmt::format("p{}", index)}); }
  NodeId any_atom() { return atom(random_.below(recipe_.atoms)); }
  NodeId negation(NodeId operand) { return formula_.add(Node{Op::Not, operand}); }

  Op pick(std::initializer_list<Op> ops) {
    while (true) {
      const Op op = ops.begin()[random_.below(ops.size())];
      if (logic_ != Logic::Ltl || (!is_past(op) && op != Op::First)) return op;
    }
  }

  NodeId with_random_bounds(Node node) {
    const bool extras = family_ == Family::EveryOperator && logic_ >= Logic::Bounded;
    if (is_step(node.op))
      node.low = extras && random_.one_in(2) ? random_.below(recipe_.bound + 1) : 1;
    if (logic_ >= Logic::Bounded && takes_interval(node.op) && !random_.one_in(4)) {
      node.high = random_.below(recipe_.bound + 1);
      if (random_.one_in(2)) node.low = random_.below(node.high + 1);
      if (extras && random_.one_in(5)) node.high = kUnbounded;
    }
    if (extras && logic_ == Logic::Timed) vary_timing(node);
    return formula_.add(node);
  }

  /// Open ends, bounds in rows beside those in time, and steps that ask for a gap.
  void vary_timing(Node& node) {
    if (is_step(node.op) && random_.one_in(2)) {
      node.timing.is_gap = true;
      node.high = random_.below(recipe_.bound + 1);
      node.low = random_.below(node.high / 2 + 1);
    }
    if (!has_bounds(node) && !node.timing.is_gap) return;
    if (random_.one_in(6)) node.timing.scale = Timing::Scale::Rows;
    if (node.low == node.high) return;
    node.timing.low.is_open = random_.one_in(4);
    node.timing.high.is_open = node.high != kUnbounded && random_.one_in(4);
  }

  NodeId maybe_prefixed(NodeId operand) {
    if (!random_.one_in(4)) return operand;
    return with_random_bounds(
        {pick({Op::Not, Op::Not, Op::Next, Op::WeakNext, Op::Previous, Op::WeakPrevious}),
         operand});
  }

  NodeId random_leaf() {
    if (family_ != Family::EveryOperator || !random_.one_in(12)) return maybe_prefixed(any_atom());
    return formula_.add(Node{pick({Op::True, Op::False, Op::First, Op::Last})});
  }

  NodeId random_node(NodeId left, NodeId right) {
    // Xor keeps verdicts from settling at a constant.
    const Op op = family_ == Family::EveryOperator && random_.one_in(2)
                      ? pick({Op::Xor, Op::Iff, Op::Xor, Op::Iff, Op::Implies, Op::WeakUntil,
                              Op::StrongRelease})
                      : pick({Op::And, Op::Or, Op::Until, Op::Release, Op::Since, Op::Trigger});
    NodeId node = with_random_bounds({op, left, right});
    if (random_.one_in(8)) {
      node = with_random_bounds(
          {pick({Op::Eventually, Op::Always, Op::Once, Op::Historically}), node});
    }
    return maybe_prefixed(node);
  }

  /// Keeps constants from flooding the circuits; docs/experiments.md says why each case does.
  NodeId live_node(NodeId left, NodeId right, std::size_t index) {
    constexpr std::size_t kConstantEvery = 17;
    if (shape_ == Shape::RightComb && index % kConstantEvery == kConstantEvery - 1) {
      const NodeId single = single_position();
      return index / kConstantEvery % 2 == 0 ? formula_.add(Node{Op::Or, single, right})
                                             : formula_.add(Node{Op::And, negation(single), right});
    }
    const bool zigzag = shape_ == Shape::Zigzag;
    const bool universal = (zigzag ? (index + 1) / 2 : index) % 2 == 1;
    const bool past = logic_ != Logic::Ltl && index / (zigzag ? 4 : 2) % 2 == 1;
    if (shape_ == Shape::LeftComb || (zigzag && index % 2 == 0)) {
      right = universal ? negation(atom(0)) : atom(0);
    } else if (zigzag) {
      left = universal ? atom(0) : negation(atom(0));
    }
    return temporal_node(past, universal, left, right);
  }

  NodeId temporal_node(bool past, bool universal, NodeId left, NodeId right) {
    Node node{past ? (universal ? Op::Trigger : Op::Since) : (universal ? Op::Release : Op::Until),
              left, right};
    const std::uint64_t bound = recipe_.bound - random_.below(recipe_.bound / 2 + 1);
    if (logic_ >= Logic::Bounded) node.high = bound;
    return formula_.add(node);
  }

  Subtree pinned_leaf(bool true_at_pins) {
    const NodeId leaf = atom(1 + random_.below(recipe_.atoms - 1));
    return {true_at_pins ? negation(leaf) : leaf, 0, true_at_pins};
  }

  /// The operator that passes its right operand through at the pins, given its left one there.
  NodeId pinned_node(const Subtree& left, NodeId right, std::size_t index) {
    const bool universal = left.true_at_pins;
    constexpr std::size_t kConstantsEvery = 17;
    if (left.height > 0 || index % kConstantsEvery != kConstantsEvery - 1) {
      const bool past = logic_ != Logic::Ltl && random_.one_in(2);
      return temporal_node(past, universal, left.root, right);
    }
    // Constants where one atom holds and another fails, which is at no pin.
    const NodeId other = pinned_leaf(!universal).root;
    const NodeId known = formula_.add(Node{universal ? Op::Or : Op::And, left.root, other});
    return formula_.add(Node{universal ? Op::And : Op::Or, known, right});
  }

  /// Each level is `p xor (q U below)`, or `(q U below) & (p | below)` and its dual in turn.
  /// Two leaves go to a level.
  NodeId nest() {
    NodeId below = atom(0);
    for (std::size_t level = 0; level < recipe_.leaves / 2; ++level) {
      const bool universal = level % 2 == 1;
      const bool past = logic_ != Logic::Ltl && level / 2 % 2 == 1;
      const NodeId inner = temporal_node(past, universal, pinned_leaf(universal).root, below);
      const NodeId beside = pinned_leaf(universal).root;
      if (family_ == Family::XorNest) {
        below = formula_.add(Node{Op::Xor, beside, inner});
      } else {
        const NodeId again = formula_.add(Node{universal ? Op::And : Op::Or, beside, below});
        below = formula_.add(Node{universal ? Op::Or : Op::And, inner, again});
      }
    }
    return below;
  }

  NodeId single_position() {
    const bool from_start = logic_ != Logic::Ltl && random_.one_in(2);
    const std::uint64_t distance = 1 + random_.below(recipe_.leaves - 1);
    const NodeId edge = formula_.add(Node{from_start ? Op::First : Op::Last});
    return formula_.add(Node{from_start ? Op::Previous : Op::Next, edge, 0, distance});
  }

  NodeId steps() {
    NodeId node = any_atom();
    for (std::size_t i = 0; i < recipe_.leaves; ++i) {
      node = formula_.add(
          Node{pick({Op::Next, Op::WeakNext, Op::Previous, Op::WeakPrevious}), node, 0, 1});
    }
    return node;
  }

  const FormulaRecipe& recipe_;
  Shape shape_;
  Logic logic_;
  Family family_;
  Random random_;
  Formula formula_;
};

}  // namespace

std::vector<std::string> formula_families() {
  std::vector<std::string> names{"random", "every-operator", "live",    "steps",
                                 "pinned", "xor-nest",       "let-nest"};
  for (const auto& [name, text] : fixed_formulas()) names.push_back(name);
  return names;
}

Formula generate_formula(const FormulaRecipe& recipe) {
  constexpr std::size_t kMostLeaves = limits::kFormulaNodes / 4;
  if (recipe.leaves == 0 || recipe.leaves > kMostLeaves) {
    throw Error(fmt::format("the number of leaves must be from 1 to {}", kMostLeaves));
  }
  if (recipe.atoms == 0) throw Error("there must be at least one atom");
  if (recipe.bound > kMaxBound) throw Error("bounds go to 2^63-1");
  Generator generator(recipe);
  const auto fixed = fixed_formulas();
  return fixed.contains(recipe.family) ? parse_formula(fixed.at(recipe.family)) : generator.run();
}

}  // namespace ltlpath
