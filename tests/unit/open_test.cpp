// Open ends: no continuation changes a decided verdict, and Kleene's logic decides no more.
#include "checking/account.hpp"
#include "lib/formula/bounds.hpp"
#include "lib/formula/normal_form.hpp"
#include "lib/trace/bit_ranges.hpp"
#include "tests/unit/logs.hpp"

namespace ltlpath::test {
namespace {

Trace prefix_of(const Trace& trace, std::size_t length) {
  Trace prefix(length);
  for (const auto& [atom, values] : trace.columns()) prefix.add(atom, slice(values, 0, length));
  if (trace.stamps())
    prefix.set_stamps(Stamps({ticks_of(trace).begin(), ticks_of(trace).begin() + length}));
  return prefix;
}

/// Three-valued, with 0, 1 and 2 for false, unknown and true, so that `and` is the minimum. Every
/// subformula is unknown after the last row. For bounds in rows.
std::string kleene_digits(const Formula& formula, const Trace& trace) {
  const Formula normal = normal_form(formula, kUnbounded, XorMode::Expand);
  const std::int64_t n = std::ssize(trace.columns().begin()->second);
  std::vector<std::vector<int>> values;
  for (const Node& node : normal.nodes()) {
    const bool dual = is_universal(node.op) || is_weak_step(node.op);
    const auto at = [&](NodeId id, std::int64_t i) {
      return i >= n ? 1 : dual ? 2 - values[id][i] : values[id][i];
    };
    const std::int64_t way = is_past(node.op) ? -1 : 1;
    const auto low = static_cast<std::int64_t>(node.low);
    const auto value_at = [&](std::int64_t i) {
      if (arity(node.op) == 0)
        return node.op == Op::True ||
                       (node.op == Op::Atom && trace.values(normal.atoms()[node.left])[i])
                   ? 2
                   : 0;
      if (node.op == Op::Not) return 2 - at(node.left, i);
      if (node.op == Op::And || node.op == Op::Or)
        return std::max(at(node.left, i), at(node.right, i));
      if (is_step(node.op)) return i + way * low < 0 ? 0 : at(node.left, i + way * low);
      int best = 0;
      for (std::int64_t d = 0, left = 2;
           std::cmp_less_equal(d, node.high) && d <= n + low && i + way * d >= 0; ++d) {
        if (d >= low) best = std::max(best, std::min<int>(left, at(node.right, i + way * d)));
        left = std::min<int>(left, at(node.left, i + way * d));
      }
      return best;
    };
    std::vector<int> own(n);
    for (std::int64_t i = 0; i < n; ++i) own[i] = dual ? 2 - value_at(i) : value_at(i);
    values.push_back(own);
  }
  std::string digits;
  for (const int value : values[normal.properties()[0].root]) digits += "0?1"[value];
  return digits;
}

TEST(OpenEnd, NoContinuationChangesADecidedVerdict) {
  std::map<char, int> seen;
  holds_for_all(5, [&] {
    const bool timed = any_in(0, 1) == 1;
    const Formula formula = parse_formula(any_formula_text(timed));
    const Trace whole = any_short_trace(timed, 16);
    const std::size_t length = any_in(1, whole.length());
    const std::string open =
        digits_of(formula, formula.properties()[0].root, prefix_of(whole, length), End::Open);
    for (std::size_t longer = length; longer <= whole.length(); ++longer) {
      const std::string closed = expected(formula, prefix_of(whole, longer));
      for (std::size_t i = 0; i < length; ++i) RC_ASSERT(open[i] == '?' || open[i] == closed[i]);
    }
    for (const char digit : open) ++seen[digit];
  });
  EXPECT_THAT(
      seen, AllOf(testing::SizeIs(3), testing::Each(testing::Pair(testing::_, testing::Gt(100)))));
}

TEST(OpenEnd, DecidesAllThatKleenesLogicDoes) {
  holds_for_all(5, [] {
    const Formula formula = parse_formula(any_formula_text(false));
    const Trace trace = any_short_trace(false, 12);
    const std::string open = digits_of(formula, formula.properties()[0].root, trace, End::Open);
    const std::string kleene = kleene_digits(formula, trace);
    for (std::size_t i = 0; i < open.size(); ++i)
      RC_ASSERT(kleene[i] == '?' || kleene[i] == open[i]);
  });
}

TEST(OpenEnd, LetsRowsComeWithTheLastStampAndBetweenTicks) {
  Trace trace = trace_of({{"p", "000"}});
  trace.set_stamps(Stamps({0, 1, 6}));
  for (const auto& [text, wanted] : std::map<std::string, std::string>{{"F[0,5] p", "0??"},
                                                                       {"F[0,5) p", "00?"},
                                                                       {"F[0,0] p", "00?"},
                                                                       {"F(0,1) p", "00?"},
                                                                       {"F[5.2,5.8] p", "0??"},
                                                                       {"X[0.2,0.8] true", "00?"},
                                                                       {"G[0,5] !p", "1??"},
                                                                       {"F[0,1 rows] p", "00?"},
                                                                       {"F[0,0 rows] p", "000"},
                                                                       {"LAST", "00?"},
                                                                       {"!p W p", "???"}}) {
    const Formula formula = parse_formula(text);
    EXPECT_EQ(digits_of(formula, formula.properties()[0].root, trace, End::Open), wanted) << text;
  }
}

TEST(OpenEnd, AnExplanationSaysWhatIsAwaitedExactlyIfUndecided) {
  holds_for_all(3, [] {
    const bool timed = any_in(0, 1) == 1;
    const Formula formula = parse_formula(any_formula_text(timed));
    const Trace trace = any_short_trace(timed, 10);
    const Explanation explanation = explain(formula, formula.properties()[0].root, trace,
                                            any_in(0, trace.length() - 1), End::Open);
    const bool is_open = explanation.findings[0].value == Verdict::Undecided;
    for (const Finding& finding : explanation.findings) {
      RC_ASSERT(digits_of(formula, finding.node, trace, End::Open)[finding.position] ==
                digit_of(finding.value));
      RC_ASSERT((finding.value == Verdict::Undecided) == is_open);
    }
    RC_ASSERT(explanation.awaited.has_value() == is_open);
    RC_ASSERT(is_open || explanation.edge != Explanation::Edge::End);
  });
}

}  // namespace
}  // namespace ltlpath::test
