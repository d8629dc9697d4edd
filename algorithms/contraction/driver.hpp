// The paper's path checking algorithm (section 5), for any type of transducer.
//
// Invariant: the label of an edge maps the verdicts of the subformula below it to those of the
// operand that its parent needs. A contraction step evaluates a leaf, turns its parent into a
// transducer, and composes that with the labels on either side. Algorithm 1 does so for every
// other leaf in each round, so L leaves take floor(log2 L) rounds.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "algorithms/builtin.hpp"
#include "algorithms/contraction/tree.hpp"
#include "algorithms/scan.hpp"
#include "lib/formula/operators.hpp"
#include "lib/parallel/runtime.hpp"
#include "lib/parallel/words.hpp"
#include "lib/support/cancellation.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {

/// What the trees of one evaluation share.
struct Valuation {
  const Formula& formula;
  const Problem& problem;
  std::vector<Column> expected = {};  ///< By node, if auditing.
  /// By node, once an earlier stage has evaluated it.
  parallel::Buffer<Column> finished{formula.nodes().size()};

  [[nodiscard]] bool knows(NodeId id) const {
    return is_literal(formula.nodes()[id].op) || finished[id].size() > 0;
  }
  [[nodiscard]] Column column(NodeId id) const {
    if (finished[id].size() == 0) return make_column(problem.length, Literal(formula, id, problem));
    return make_column(problem.length, [&](std::size_t i) { return finished[id][i] != 0; });
  }
};

/// The contraction of one tree.
template <class Transducer>
class Contraction {
 public:
  using Index = ContractionTree::Index;
  /// Empty for the identity.
  using Label = std::optional<Transducer>;

  /// The initialisation step.
  Contraction(const TreePlan& plan, const Valuation& valuation)
      : tree_(plan), valuation_(valuation), labels_(tree_.vertices.size()) {
    parallel::for_each(
        labels_.size(), [&](std::size_t v) { labels_[v] = chain(plan.steps[v]); },
        valuation_.problem.length);
  }

  /// Algorithm 1. Calls observe() at the start and after each half of a round.
  template <class Observe>
  Column run(Observe observe) {
    observe();
    // After r rounds the leaves left are those whose numbers, from 1, are multiples of 2^r.
    for (std::size_t spacing = 1; tree_.leaves.size() / spacing > 1; spacing *= 2, ++rounds_) {
      const std::size_t odd = (tree_.leaves.size() / spacing + 1) / 2;
      // A step moves only the sibling, never an odd leaf, so the sides hold for the whole round.
      poll_cancellation();
      for (const Side side : {Side::Left, Side::Right}) {
        const auto step = [&](std::size_t i) {
          const Index leaf = tree_.leaves[(2 * i + 1) * spacing - 1];
          if (tree_.vertices[leaf].side == side) contract(leaf);
        };
        parallel::for_each(odd, step, 16 * spacing * valuation_.problem.length);
        observe();
      }
    }
    return value_through(tree_.root);
  }

  /// Throws Error unless the three conditions of a contraction tree hold.
  void audit() const {
    const std::size_t n = valuation_.problem.length;
    for (const Index v : tree_.remaining()) {
      const ContractionTree::Vertex& vertex = tree_.vertices[v];
      if (vertex.is_leaf() && !valuation_.knows(vertex.formula))
        throw Error("a leaf is not evaluated");
      Column value = make_column(
          n, [&](std::size_t i) { return valuation_.expected[vertex.formula][i] != 0; });
      if (const Label& label = labels_[v]) {
        if (label->arity() != n) throw Error("a label has the wrong arity");
        label->audit();
        value = label->apply(value);
      }
      if (!std::equal(value.data(), value.data() + n, valuation_.expected[vertex.operand].data())) {
        throw Error("a label does not compute the operand of its parent");
      }
    }
  }

  [[nodiscard]] std::size_t rounds() const { return rounds_; }
  [[nodiscard]] const ContractionTree& tree() const { return tree_; }
  Label& label(Index vertex) { return labels_[vertex]; }

 private:
  static Label compose(Label lower, Label upper) {
    if (!lower) return upper;
    if (!upper) return lower;
    return Transducer::compose(std::move(*lower), std::move(*upper));
  }

  /// Composes in a balanced tree, as a chain may be as long as the formula.
  [[nodiscard]] Label chain(std::span<const NodeId> steps) const {
    const std::size_t n = valuation_.problem.length;
    if (steps.empty()) return std::nullopt;
    if (steps.size() == 1) return Transducer::step(valuation_.formula.nodes()[steps[0]], n);
    Label lower;
    Label upper;
    parallel::fork([&] { lower = chain(steps.subspan(steps.size() / 2)); },
                   [&] { upper = chain(steps.first(steps.size() / 2)); }, steps.size() * n);
    return compose(std::move(lower), std::move(upper));
  }

  /// The paper's circuits have no bounds in time.
  [[nodiscard]] Transducer partial(const Node& node, Side side, const Column& known) const {
    if constexpr (requires { Transducer::partial(node, side, known, valuation_.problem.stamps); }) {
      return Transducer::partial(node, side, known, valuation_.problem.stamps);
    } else {
      return Transducer::partial(node, side, known);
    }
  }

  Label take_label(Index vertex) { return std::exchange(labels_[vertex], std::nullopt); }

  Column value_through(Index leaf) {
    Column value = valuation_.column(tree_.vertices[leaf].formula);
    const Label label = take_label(leaf);
    return label ? label->apply(value) : std::move(value);
  }

  /// The contraction step.
  void contract(Index leaf) {
    const Index parent = tree_.vertices[leaf].parent;
    const Index sibling = tree_.sibling(leaf);
    const Node& node = valuation_.formula.nodes()[tree_.vertices[parent].formula];
    Label label = partial(node, tree_.vertices[leaf].side, value_through(leaf));
    label = compose(take_label(sibling), std::move(label));
    labels_[sibling] = compose(std::move(label), take_label(parent));
    tree_.contract(leaf);
  }

  ContractionTree tree_;
  const Valuation& valuation_;
  parallel::Buffer<Label> labels_;  // by the vertex below the edge
  std::size_t rounds_ = 0;
};

/// An audit first takes labels of the type `Audited` through the same steps, outside the count.
template <class Transducer, class Audited = Transducer>
class ContractionEvaluator final : public Evaluator {
 public:
  explicit ContractionEvaluator(const Formula& formula)
      : formula_(formula), stages_(plan_stages(formula)) {}

  void evaluate(const Problem& problem, std::span<Bits> verdicts) override {
    require_small_index(static_cast<double>(problem.length), "positions");
    Valuation valuation{formula_, problem};
    if (problem.audit) {
      const parallel::CountScope uncounted(nullptr);
      valuation.expected = scan_every_node(formula_, problem);
    }
    parallel::add_rounds(0);
    for (const Stage& stage : stages_) run_stage(stage, valuation);
    spread(verdicts.size(), [&](std::size_t i) {
      const Column root = valuation.column(formula_.properties()[i].root);
      gather_into(verdicts[i].words().data(), root.size(),
                  [&](std::size_t position) { return root[position] != 0; });
    });
  }

  [[nodiscard]] double memory(std::size_t length) const override {
    double bytes = 0;
    for (const Node& node : formula_.nodes()) {
      if (!is_literal(node.op)) bytes += Transducer::bytes(node, length);
    }
    return bytes;
  }

 private:
  void run_stage(const Stage& stage, const Valuation& valuation) const {
    const std::size_t n = valuation.problem.length;
    const parallel::Buffer<std::size_t> rounds(stage.trees.size());
    const auto run_tree = [&](std::size_t i) {
      if (valuation.problem.audit) audit(stage.trees[i], valuation);
      Contraction<Transducer> contraction(stage.trees[i], valuation);
      valuation.finished[stage.trees[i].vertices[0].operand] = contraction.run([] {});
      rounds[i] = contraction.rounds();
    };
    parallel::for_each(stage.trees.size(), run_tree, 16 * n);
    parallel::add_rounds(parallel::reduce(
        rounds.size(), std::size_t{0}, [&](std::size_t i) { return rounds[i]; },
        [](std::size_t a, std::size_t b) { return std::max(a, b); }));

    const auto run_xor = [&](std::size_t i) {
      const Node& node = formula_.nodes()[stage.xors[i]];
      const Column left = valuation.column(node.left);
      const Column right = valuation.column(node.right);
      valuation.finished[stage.xors[i]] =
          make_column(n, [&](std::size_t position) { return left[position] != right[position]; });
    };
    parallel::for_each(stage.xors.size(), run_xor, n);
  }

  static void audit(const TreePlan& plan, const Valuation& valuation) {
    const parallel::CountScope uncounted(nullptr);
    Contraction<Audited> contraction(plan, valuation);
    try {
      contraction.run([&] { contraction.audit(); });
    } catch (const Error& error) {
      throw AuditError(
          fmt::format("the audit failed in round {}: {}", contraction.rounds() + 1, error.what()));
    }
  }

  const Formula& formula_;
  std::vector<Stage> stages_;
};

}  // namespace ltlpath
