// A counterexample to each misprint that docs/paper.md lists.
#include "lib/circuit/transducer.hpp"
#include "tests/unit/support.hpp"

namespace ltlpath::test {
namespace {

std::string verdicts(const std::string& text, const Trace& trace) {
  return Checker(parse_formula(text), "contraction-gates").verdicts(trace)[0].to_string();
}

/// cir(U_b, s) applied to v, with the window j < i + window.
std::string until_known(const Bits& v, const Bits& s, std::size_t window) {
  Bits out(v.size());
  for (std::size_t i = v.size(); i-- > 0;) {
    bool in_window = false;
    for (std::size_t j = i + 1; j < std::min(i + window, v.size()); ++j)
      in_window = in_window || s[j];
    out.set(i, s[i] || (in_window && v[i] && out[i + 1]));
  }
  return out.to_string();
}

TEST(Misprint, TheWindowOfABoundedOperatorMustIncludeItsEnd) {
  EXPECT_EQ(until_known(Bits("10"), Bits("01"), 1), "01");
  EXPECT_EQ(verdicts("(true & p) U[0,1] q", trace_of({{"p", "10"}, {"q", "01"}})), "11");
  int inputs = 0;
  int wrong_as_printed = 0;
  int wrong_corrected = 0;
  for (std::size_t b = 0; b <= 4; ++b) {
    const Formula formula = parse_formula("p U[0," + std::to_string(b) + "] q");
    for_all_traces(6, [&](const Trace& trace) {
      const std::string right = expected(formula, trace);
      ++inputs;
      wrong_as_printed += until_known(trace.values({"p"}), trace.values({"q"}), b) != right ? 1 : 0;
      wrong_corrected +=
          until_known(trace.values({"p"}), trace.values({"q"}), b + 1) != right ? 1 : 0;
    });
  }
  EXPECT_EQ(inputs, 27300);
  EXPECT_EQ(wrong_as_printed, 3512);
  EXPECT_EQ(wrong_corrected, 0);
}

TEST(Misprint, TheConstantCaseOfBoundedTriggerNeedsMaxNotMin) {
  // Gate 2 of cir(T_1, s). With min the window reaches position 0, and no case defines the gate.
  const Bits s("011");
  const auto all_hold_after = [&](int limit) {
    for (int j = 2; j > limit && j >= 0; --j) {
      if (!s[j]) return false;
    }
    return true;
  };
  const int i_minus_b_minus_1 = 0;
  EXPECT_FALSE(all_hold_after(std::min(i_minus_b_minus_1, -1)));
  EXPECT_TRUE(all_hold_after(std::max(i_minus_b_minus_1, -1)));
  EXPECT_EQ(verdicts("(true & p) T[0,1] q", trace_of({{"p", "000"}, {"q", "011"}})), "001");
}

TEST(Misprint, TheDualOfABoundedOperatorKeepsTheBound) {
  const Trace trace = trace_of({{"p", "110"}, {"q", "001"}});
  EXPECT_EQ(verdicts("!(p U[0,1] q)", trace), "100");
  EXPECT_EQ(verdicts("!p R[0,1] !q", trace), "100");
  EXPECT_EQ(verdicts("!p R !q", trace), "000");
}

TEST(Misprint, OperatorCircuitsAreNotEvaluatedAsPrinted) {
  // cir(U, 01): o0 = v0 and o1, where o1 is the constant 1.
  GateTransducer circuit = GateTransducer::partial({Op::Until}, Side::Right, unpack(Bits("01")));
  EXPECT_EQ(error_of([&] { circuit.audit(); }), "no error");
  circuit.gates[2] = Gate::binary(true, 0, 3);
  EXPECT_THAT(error_of([&] { circuit.audit(); }), HasSubstr("not evaluated"));
}

TEST(Misprint, ChainsOfStepsNeedEvaluatingToo) {
  const GateTransducer next = GateTransducer::step({Op::Next, 0, 0, 1}, 3);
  GateTransducer twice = GateTransducer::compose(next, next);
  EXPECT_EQ(error_of([&] { twice.audit(); }), "no error");
  twice.gates[next.gates.size() + 2] = Gate::id(next.outputs[2]);  // the plain composition
  EXPECT_THAT(error_of([&] { twice.audit(); }), HasSubstr("not evaluated"));
}

TEST(Misprint, TheRootEdgeCarriesTheLeadingSteps) {
  const Trace trace = trace_of({{"p", "01"}, {"q", "01"}});
  EXPECT_EQ(verdicts("X (p & q)", trace), "10");
  EXPECT_EQ(verdicts("p & q", trace), "01");  // what the identity on the root edge would give
}

}  // namespace
}  // namespace ltlpath::test
