#include <fmt/format.h>

#include "bench/harness/metrics.hpp"
#include "lib/formula/normal_form.hpp"
#include "lib/formula/operators.hpp"
#include "tests/unit/arbitrary.hpp"

namespace ltlpath::test {
namespace {

using Pairs = std::vector<std::pair<std::string, std::string>>;

void expect_readings(const Pairs& cases, Syntax syntax = Syntax::Default) {
  for (const auto& [text, reading] : cases) {
    EXPECT_EQ(printed(parse_formula(text, syntax)), reading) << text;
    EXPECT_EQ(printed(parse_formula(reading)), reading);
  }
}

TEST(Parser, FollowsThePrecedenceTable) {
  expect_readings({{"a | b xor c & d U e", "a | (b xor (c & (d U e)))"},
                   {"a -> b <-> c -> d", "a -> (b <-> (c -> d))"},
                   {"a U b S c W d", "a U (b S (c W d))"},
                   {"a & b & c", "a & b & c"},
                   {"a & (b & c)", "a & (b & c)"},
                   {"!a U X b", "!a U X b"},
                   {"G a -> b", "G a -> b"},
                   {"! x < 3 & y", "!(x < 3) & y"}});
}

TEST(Parser, KnowsEverySpelling) {
  expect_readings({{"~a && not b and ¬c ∧ TRUE", "!a & !b & !c & true"},
                   {"a || b or c ∨ 0", "a | b | c | false"},
                   {R"(a /\ b \/ F[1:$] c --> d <--> e)", "((a & b) | F[1,inf] c) -> (d <-> e)"},
                   {"a ^ 1", "a xor true"},
                   {"a => b implies c → d", "a -> (b -> (c -> d))"},
                   {"a<=>b iff c↔d<->e", "a <-> (b <-> (c <-> (d <-> e)))"},
                   {"<>[]eventually always once historically{p}", "F G F G O H p"},
                   {"X[!] wX pre Z X[3!] p", "X WX Y Z X[3] p"},
                   {"a until b release c V d since e", "a U (b R (c R (d S e)))"},
                   {"F[1:2] F[1..2] F[3] F[:3] p", "F[1,2] F[1,2] F[0,3] F[0,3] p"},
                   {"G[2:] G[2,] G [2, inf] G[0:] p", "G[2,inf] G[2,inf] G[2,inf] G p"},
                   {"FINISHED & GFa & top.bus.req & FIRST", "FINISHED & GFa & top.bus.req & FIRST"},
                   {R"("T" > 20 & {X} & "a ""b")", R"("T" > 20 & "X" & "a ""b")"},
                   {"mode = 'it''s' | 3 < x | {x>=0x1f} | x<-1e-3 | a != b",
                    "mode == 'it''s' | x > 3 | x >= 0x1f | x < -1e-3 | a != b"},
                   {"x < inf & x < \"inf\" & ok == true", "x < inf & x < \"inf\" & ok == 1"}});
}

TEST(Parser, ReadsTerms) {
  expect_readings(
      {{"u-v>=1 & (u)>=(2.0) & u>1+1", "u - v >= 1 & u >= 2.0 & u > 1 + 1"},
       {"a-(b-c)*-d/(e*f) < ((a-b))-c", "a - (b - c) * -d / (e * f) < a - b - c"},
       {"- -x<-(5) | x--1<-inf | 0x1e+5 == x", "-(-x) < -(5) | x - -1 < -inf | 0x1e + 5 == x"},
       {"G !abs (x)+1 > max(1, y, sqrt(z))", "G !(abs(x) + 1 > max(max(1, y), sqrt(z)))"},
       {"$past(x) <> prev(\"a b\", 0) & <>p", "prev(x) != prev(\"a b\", 0) & F p"},
       {"stable(x) | $changed(x + 1)", "x == prev(x) | x + 1 != prev(x + 1)"},
       {"$rose(p U q) | fall(x > 1)", "((p U q) & Y !(p U q)) | (!(x > 1) & Y (x > 1))"},
       {"!isnan(x - nan) & prev(s, 'a') == s", "!isnan(x - nan) & prev(s, 'a') == s"},
       {"abs U prev & min < max", "(abs U prev) & min < max"},
       {"{(F + 1) * G > 2} -> inf > 3", "(\"F\" + 1) * \"G\" > 2 -> \"inf\" > 3"}});
}

TEST(Parser, ReadsIntervalsAsFretPrintsThem) {
  expect_readings(
      {{"F[<=2] G[<2] O[=2] H[>=2] F[> 2] p", "F[0,2] G[0,2) O[2,2] H[2,inf] F(2,inf] p"},
       {"F[1+1,4+1-2] G[<=2+1] p", "F[2,3] G[0,3] p"},
       {"p W[1,2] q", "(p U[1,2] q) | G[0,2] p"},
       {"p W[0,inf] q", "p W q"}});
}

TEST(Parser, ReadsSpot) {
  expect_readings({{"GFa", "G F a"},
                   {"X a & X[!] b & X[2] c & X[2!] d", "WX a & X b & WX[2] c & X[2] d"},
                   {"XXa & X1", "WX WX a & X1"},
                   {"F[1:2] a", "F[1,2] a | WX[2] false"},
                   {"F[1:2!] a", "F[1,2] a"},
                   {"G[1:2] a", "G[1,2] a"},
                   {"G[1:2!] a", "G[1,2] a & X[2] true"}},
                  Syntax::Spot);
  for_all_traces(4, [](const Trace& trace) {
    EXPECT_EQ(expected(parse_formula("F[1:2] p & G[0:2!] q", Syntax::Spot), trace),
              expected(parse_formula("WX (p | WX p) & q & X (q & X q)"), trace));
  });
}

TEST(Parser, ReadsMltl) {
  expect_readings({{"a U[2,3] b", "X[2] (a U[0,1] b)"},
                   {"a T[1,4] b", "Z (a T[0,3] b)"},
                   {"a -> b -> c", "(a -> b) -> c"}},
                  Syntax::Mltl);
  EXPECT_EQ(
      expected(parse_formula("p U[2,3] q", Syntax::Mltl), trace_of({{"p", "0110"}, {"q", "0001"}})),
      "1100");
}

TEST(Parser, PutsACaretUnderTheError) {
  EXPECT_EQ(error_of([] { parse_formula("¬p & & q"); }),
            "formula:1:6: expected a formula, found '&'\n  ¬p & & q\n       ^");
}

TEST(Parser, NamesTheCause) {
  for (const auto& test : Pairs{{"", "found the end"},
                                {"(p", "1:1: this '(' is never closed"},
                                {"p)", "closes nothing"},
                                {"F[5,2] p", "[5,2] is empty"},
                                {"F[9223372036854775808] p", "2^63-1"},
                                {"F[-1,2] p", "expected an interval"},
                                {"X[1.5] p", "counts steps"},
                                {"p M[0,1] q", "no interval can stand here"},
                                {"X p & X[!] q", "--syntax spot"},
                                {"T > 20", "write \"T\""},
                                {"G (X > 2)", "write \"X\""},
                                {"G T > 20", "write \"T\""},
                                {"p AND q", "lower case"},
                                {"GF p", "--syntax spot"},
                                {"XF(p)", "there X is weak"},
                                {"F[<0] p", "empty"},
                                {"F[0,1-2] p", "bounds go from 0"},
                                {"prev(p)", "write Y"},
                                {"G (x + 1)", "1:4: a term can only be compared"},
                                {"a < b < c", "a formula cannot stand in a term"},
                                {"stable(p & q)", "a formula cannot stand in a term"},
                                {"x + 'a' > 1", "1:5: this is text"},
                                {"prev(x, 0) == 'a'", "this is text"},
                                {"abs(x, y) > 1", "abs takes one argument"},
                                {"$past(x, 2) > 1", "nest it"},
                                {"log(x) > 1", "the functions are"},
                                {"$sampled(x)", "expected $past"},
                                {"(p, q)", "expected a binary operator"},
                                {"{p)", "closes nothing"},
                                {"1 + 1 == 2", "needs a name"},
                                {"\"p", "never closed"},
                                {"1 < 2", "needs a name"},
                                {"x < 1.2.3", "not a number"},
                                {"p \x1b q", "\\x1b"}}) {
    EXPECT_THAT(error_of([&] { parse_formula(test.first); }), HasSubstr(test.second)) << test.first;
  }
}

TEST(Specification, HasNamesCommentsAndDefinitions) {
  const Formula formula = parse_specification(
      "# rules\r\n\r\nlet busy = a | b  # why\nlet unused = z\nno stall: G[0:2] busy\n\"busy\" & s "
      "== 'a:#'\nlet & F[1:2] a",
      "f");
  ASSERT_EQ(formula.properties().size(), 3);
  EXPECT_EQ(formula.properties()[0].name, "no stall");
  EXPECT_EQ(printed(formula), "G[0,2] (a | b)");
  EXPECT_EQ(to_string(formula, formula.properties()[1].root), "busy & s == 'a:#'");
  EXPECT_EQ(to_string(formula, formula.properties()[2].root), "let & F[1,2] a");
  EXPECT_THAT(formula.atoms(), testing::Not(testing::Contains(Atom{"z"})));
}

TEST(Specification, NamesFileAndLineInErrors) {
  EXPECT_THAT(error_of([] { parse_specification("p\n\nname: p &", "a.ltl"); }),
              HasSubstr("a.ltl:3:10:"));
  EXPECT_THAT(error_of([] { parse_specification("let a = p\nlet a = q", "f"); }),
              HasSubstr("defined twice"));
  EXPECT_THAT(error_of([] { parse_specification("let G = p", "f"); }), HasSubstr("cannot be used"));
  EXPECT_THAT(error_of([] { parse_specification("let y = 1\nx > y", "f"); }),
              HasSubstr("cannot be compared"));
  EXPECT_THAT(error_of([] { parse_specification("let Fault = p", "f", Syntax::Spot); }),
              HasSubstr("cannot be used"));
  EXPECT_EQ(parse_specification("rule #1: G p", "f").properties()[0].name, "rule #1");
  EXPECT_THAT(error_of([] { parse_specification("# nothing", "f"); }), HasSubstr("no formula"));
}

TEST(Printer, RoundTrips) {
  holds_for_all(3, [] {
    const Formula formula = any_formula(30, {9});
    const Formula parsed = parse_formula(printed(formula));
    RC_ASSERT(extract(parsed, parsed.properties()).nodes() == formula.nodes());
  });
}

TEST(NormalForm, KeepsTheMeaningInLinearSize) {
  holds_for_all(3, [] {
    const Formula formula = any_formula(20, {3, 30});
    const Trace trace = any_trace({2, 5});
    for (const XorMode mode : {XorMode::Keep, XorMode::Expand}) {
      const Formula normal = normal_form(formula, trace.length(), mode);
      RC_ASSERT(expected(normal, trace) == expected(formula, trace));
      RC_ASSERT(normal.nodes().size() <= 8 * formula.nodes().size());
      for (const Node& node : normal.nodes()) {
        RC_ASSERT(node.op != Op::Not || normal.nodes()[node.left].op == Op::Atom);
        RC_ASSERT(node.op != Op::Xor || mode == XorMode::Keep);
        RC_ASSERT(node.low < trace.length() &&
                  (node.high < trace.length() || node.high == kUnbounded));
      }
    }
  });
}

TEST(Unfolding, KeepsTheMeaningWithoutBounds) {
  holds_for_all(1, [] {
    const Formula formula = any_formula(8, {4});
    const Trace trace = any_trace({5});
    const Formula unfolded = bench::unfold_bounds(normal_form(formula));
    RC_ASSERT(std::ranges::none_of(unfolded.nodes(), has_bounds));
    RC_ASSERT(expected(unfolded, trace) == expected(formula, trace));
  });
}

TEST(Formula, RefusesNodesThatBreakItsOrder) {
  Formula formula;
  EXPECT_THROW(formula.add(Node{Op::Not, 0}), Error);
  const NodeId p = formula.add(Atom{"p"});
  EXPECT_THROW(formula.add(Node{Op::Until, p, p, 5, 2}), Error);
  EXPECT_THROW(formula.add_property(p + 1), Error);
}

}  // namespace
}  // namespace ltlpath::test
