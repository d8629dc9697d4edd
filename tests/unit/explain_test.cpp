#include "checking/explain.hpp"

#include "lib/formula/operators.hpp"
#include "tests/unit/arbitrary.hpp"

namespace ltlpath::test {
namespace {

bool holds(const Finding& finding) { return finding.value == Verdict::True; }

/// The value of `node` at a position if its operands had the given verdicts.
bool value_with(Node node, const Bits& left, const Bits& right, std::size_t position) {
  Formula formula;
  node.left = formula.add(Atom{"left"});
  node.right = formula.add(Atom{"right"});
  Trace trace(left.size());
  trace.add("left", left);
  trace.add("right", right);
  return bench::reference_verdicts(formula, formula.add(node), trace)[position];
}

/// The cause is an operand, inside the window, and pushes the operator towards the value it has:
/// with the operand at that value everywhere, the effect would stay.
void check_cause(const Formula& formula, const Trace& trace, const Finding& effect,
                 const Finding& cause) {
  const Node& node = formula.nodes()[effect.node];
  RC_ASSERT(cause.node == node.left || (arity(node.op) == 2 && cause.node == node.right));
  const std::size_t distance =
      is_past(node.op) ? effect.position - cause.position : cause.position - effect.position;
  const bool temporal = is_past(node.op) || is_future(node.op);
  RC_ASSERT(distance <= (is_step(node.op) ? node.low
                         : temporal       ? std::min(node.high, trace.length())
                                          : 0));
  const Bits left = bench::reference_verdicts(formula, node.left, trace);
  const Bits right = bench::reference_verdicts(formula, node.right, trace);
  const Bits always(std::string(trace.length(), holds(cause) ? '1' : '0'));
  RC_ASSERT((cause.node == node.left &&
             value_with(node, always, right, effect.position) == holds(effect)) ||
            (cause.node == node.right &&
             value_with(node, left, always, effect.position) == holds(effect)));
}

/// An edge is blamed exactly if rows beyond it could change the last finding.
void check_edge(const Formula& formula, const Trace& trace, const Explanation& explanation) {
  const Finding& last = explanation.findings.back();
  const Node& node = formula.nodes()[last.node];
  if (arity(node.op) == 0) return RC_ASSERT(explanation.edge == Explanation::Edge::None);
  const std::size_t added = node.low + 1;
  const auto extended = [&](NodeId operand, char digit) {
    const std::string own = bench::reference_verdicts(formula, operand, trace).to_string();
    return Bits(is_past(node.op) ? std::string(added, digit) + own
                                 : own + std::string(added, digit));
  };
  bool could_change = false;
  for (const char digit : {'0', '1'}) {
    const std::size_t position = last.position + (is_past(node.op) ? added : 0);
    could_change = could_change || value_with(node, extended(node.left, digit),
                                              extended(node.right, digit), position) != holds(last);
  }
  const auto edge = is_past(node.op) ? Explanation::Edge::Start : Explanation::Edge::End;
  RC_ASSERT(explanation.edge == (could_change ? edge : Explanation::Edge::None));
}

TEST(Explanation, IsTrueOfTheTrace) {
  std::map<Explanation::Edge, int> edges;
  holds_for_all(10, [&] {
    const Formula formula = any_formula(6, {2, 5});
    const Trace trace = any_trace({2, 5});
    const std::size_t position = any_in(0, trace.length() - 1);
    const Explanation explanation = explain(formula, formula.properties()[0].root, trace, position);
    const auto& findings = explanation.findings;
    RC_ASSERT(findings[0].node == formula.properties()[0].root && findings[0].position == position);
    for (std::size_t i = 0; i < findings.size(); ++i) {
      RC_ASSERT(bench::reference_verdicts(formula, findings[i].node, trace)[findings[i].position] ==
                holds(findings[i]));
      if (i > 0) check_cause(formula, trace, findings[i - 1], findings[i]);
    }
    if (const auto& stretch = explanation.stretch) {
      const Bits values = bench::reference_verdicts(formula, stretch->node, trace);
      for (std::size_t i = stretch->first; i <= stretch->last; ++i)
        RC_ASSERT(values[i] == stretch->value);
    }
    check_edge(formula, trace, explanation);
    ++edges[explanation.edge];
  });
  EXPECT_EQ(edges.size(), 3);
}

}  // namespace
}  // namespace ltlpath::test
