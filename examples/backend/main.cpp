// The whole program with a backend of your own, which `compare` and the experiments pick up.
//
// This one gives every position its own processor, which walks along the trace until it knows.
#include <ltlpath/backend.hpp>
#include <ltlpath/cli.hpp>
#include <ltlpath/parallel.hpp>

namespace {

using ltlpath::Node;
using ltlpath::Op;
using Column = ltlpath::parallel::Buffer<bool>;

bool holds(const Node& node, const Column& left, const Column& right, std::size_t i) {
  const bool past = node.op == Op::Previous || node.op == Op::WeakPrevious ||
                    node.op == Op::Since || node.op == Op::Trigger;
  const std::size_t ahead = past ? i : left.size() - 1 - i;
  const auto at = [&](std::size_t distance) { return past ? i - distance : i + distance; };
  switch (node.op) {
    case Op::Not:
      return !left[i];
    case Op::And:
      return left[i] && right[i];
    case Op::Or:
      return left[i] || right[i];
    case Op::Xor:
      return left[i] != right[i];
    case Op::Next:
    case Op::Previous:
      return node.low <= ahead && left[at(node.low)];
    case Op::WeakNext:
    case Op::WeakPrevious:
      return node.low > ahead || left[at(node.low)];
    default:
      break;
  }
  const bool dual = node.op == Op::Release || node.op == Op::Trigger;
  for (std::size_t distance = 0; distance <= std::min<std::size_t>(ahead, node.high); ++distance) {
    ltlpath::parallel::charge(1);
    if (distance >= node.low && right[at(distance)] != dual) return !dual;
    if (left[at(distance)] == dual) break;
  }
  return dual;
}

class Walk final : public ltlpath::Evaluator {
 public:
  explicit Walk(const ltlpath::Formula& formula) : formula_(formula) {}

  void evaluate(const ltlpath::Problem& problem, std::span<ltlpath::Bits> verdicts) override {
    std::vector<Column> values;
    for (const Node& node : formula_.nodes()) {
      const Column& own = values.emplace_back(problem.length);
      ltlpath::parallel::for_each(problem.length, [&](std::size_t i) {
        own[i] = ltlpath::arity(node.op) > 0 ? holds(node, values[node.left], values[node.right], i)
                 : node.op == Op::Atom       ? (*problem.atoms[node.left])[i]
                                             : node.op == Op::True;
      });
    }
    for (std::size_t p = 0; p < verdicts.size(); ++p) {
      const Column& root = values[formula_.properties()[p].root];
      // Positions in one word cannot be set in parallel.
      ltlpath::parallel::for_each((problem.length + 63) / 64, [&](std::size_t word) {
        ltlpath::parallel::charge(64);
        for (std::size_t i = 64 * word; i < std::min(64 * word + 64, problem.length); ++i)
          verdicts[p].set(i, root[i]);
      });
    }
  }

 private:
  const ltlpath::Formula& formula_;
};

}  // namespace

int main(int argc, char** argv) {
  ltlpath::register_backend(
      {.name = "walk", .counted = true, .prepare = [](const ltlpath::Formula& formula) {
         return std::make_unique<Walk>(formula);
       }});
  return ltlpath::run_command_line(argc, argv);
}
