// The textbook parallel algorithm: bottom-up, the operators of one height in parallel, each by
// parallel scans along the trace. An until holds if its nearest goal inside the interval comes no
// later than the first failure of its left side.
//
// Work is n·m whatever the bounds. Depth is the formula's height times log n.
#include "algorithms/builtin.hpp"
#include "algorithms/levels.hpp"
#include "lib/formula/operators.hpp"
#include "lib/parallel/reach.hpp"
#include "lib/support/cancellation.hpp"

namespace ltlpath {
namespace {

template <class Reach>
Column until(const Node& node, const Column& left, const Column& right, Reach reach) {
  const std::size_t n = left.size();
  const Heading at{n, is_past(node.op)};
  const bool dual = is_universal(node.op);
  parallel::Buffer<std::uint32_t> breaks;
  parallel::Buffer<std::uint32_t> goals;
  parallel::fork([&] { breaks = next_where(left, dual, at); },
                 [&] { goals = next_where(right, !dual, at); }, n);
  return make_column(n, [=, breaks = breaks.data(), goals = goals.data()](std::size_t position) {
    const std::size_t i = at(position);
    const std::size_t first = reach.first(i);
    const std::size_t goal = first < n ? goals[first] : n;
    return (goal <= breaks[i] && goal < reach.end(i)) != dual;
  });
}

Column apply(const Node& node, const Column& left, const Column& right, const Problem& problem) {
  const std::size_t n = left.size();
  const std::uint8_t* l = left.data();
  const std::uint8_t* r = right.data();
  if (node.op == Op::And) return make_column(n, [=](std::size_t i) { return (l[i] & r[i]) != 0; });
  if (node.op == Op::Or) return make_column(n, [=](std::size_t i) { return (l[i] | r[i]) != 0; });
  if (node.op == Op::Xor) return make_column(n, [=](std::size_t i) { return l[i] != r[i]; });
  if (!is_step(node.op)) {
    return with_reach(node, problem, [&](auto reach) { return until(node, left, right, reach); });
  }
  return make_column(n, [=, at = Heading{n, is_past(node.op)}](std::size_t i) {
    return at(i) + node.low < n ? l[at(at(i) + node.low)] != 0 : is_weak_step(node.op);
  });
}

class Prefix final : public Evaluator {
 public:
  explicit Prefix(const Formula& formula) : formula_(formula), levels_(plan_levels(formula)) {}

  void evaluate(const Problem& problem, std::span<Bits> verdicts) override {
    const std::size_t n = problem.length;
    require_small_index(static_cast<double>(n), "positions");
    const parallel::Buffer<Column> columns(formula_.nodes().size());
    for (const Level& level : levels_) {
      poll_cancellation();
      const auto make = [&](std::size_t i) {
        const NodeId id = level.made[i];
        const Node& node = formula_.nodes()[id];
        columns[id] = is_literal(node.op)
                          ? make_column(n, Literal(formula_, id, problem))
                          : apply(node, columns[node.left], columns[node.right], problem);
      };
      parallel::for_each(level.made.size(), make, n);
      parallel::for_each(level.freed.size(), [&](std::size_t i) { columns[level.freed[i]] = {}; });
    }
    parallel::for_each(verdicts.size(), [&](std::size_t i) {
      pack_into(columns[formula_.properties()[i].root], verdicts[i]);
    });
  }

  [[nodiscard]] double memory(std::size_t length) const override {
    constexpr std::size_t kScanBytes = 16;
    std::size_t alive = 0;
    std::size_t most = 0;
    for (const Level& level : levels_) {
      most = std::max(most, alive += level.made.size());
      alive -= level.freed.size();
    }
    return static_cast<double>(most + kScanBytes) * static_cast<double>(length);
  }

 private:
  const Formula& formula_;
  std::vector<Level> levels_;
};

}  // namespace

std::unique_ptr<Evaluator> prepare_prefix(const Formula& formula) {
  return std::make_unique<Prefix>(formula);
}

}  // namespace ltlpath
