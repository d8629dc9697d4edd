#include "bench/harness/metrics.hpp"
#include "lib/formula/normal_form.hpp"
#include "lib/formula/operators.hpp"
#include "lib/parallel/runtime.hpp"
#include "tests/unit/support.hpp"

namespace ltlpath::test {
namespace {

TEST(Generator, GivesTheSameOutputOnEveryPlatform) {
  EXPECT_EQ(printed(generate_formula({.logic = "bounded", .leaves = 6, .seed = 7})),
            "(p2 T[0,7] !(p1 T[0,7] p2)) S (!(p1 T p3) U[0,7] p1)");
  EXPECT_EQ(generate_trace({.length = 70, .density = 0.3, .seed = 7}).values({"p1"}).to_string(),
            "0101010000001010110001000001110001100100001000001100101001000000001001");
}

TEST(Generator, GivesTheSameTraceOnAnyNumberOfThreads) {
  const auto with = [](int threads) {
    const parallel::ThreadScope scope(threads);
    return generate_trace({.length = 2000000, .atoms = 1, .density = 0.3}).values({"p0"});
  };
  EXPECT_TRUE(with(1) == with(3));
  EXPECT_NEAR(bench::true_share(with(1)), 0.3, 0.002);
}

TEST(Generator, ShapesHaveTheirHeights) {
  for (const auto& [shape, height] : std::map<std::string, std::size_t>{
           {"left-comb", 63}, {"right-comb", 63}, {"zigzag", 63}, {"balanced", 6}}) {
    const bench::TreeSize size = bench::tree_size(generate_formula({.shape = shape, .leaves = 64}));
    EXPECT_EQ(size.height, height) << shape;
    EXPECT_EQ(size.leaves, 64) << shape;
  }
}

TEST(Generator, LogicsHaveOnlyTheirOperators) {
  for (const std::string family : {"random", "every-operator", "live"}) {
    for (const std::string logic : {"ltl", "past", "bounded"}) {
      const Formula formula = generate_formula(
          {.family = family, .shape = "right-comb", .logic = logic, .leaves = 200});
      EXPECT_EQ(std::ranges::any_of(formula.nodes(), is_past, &Node::op), logic != "ltl");
      EXPECT_EQ(std::ranges::any_of(formula.nodes(), has_bounds), logic == "bounded");
    }
  }
}

TEST(Generator, LiveCombsKeepAQuarterOfTheirOutputsVariableWhereRandomOnesKeepNone) {
  const Trace trace = generate_trace({.length = 1024, .atoms = 64});
  for (const std::string shape : {"left-comb", "right-comb", "zigzag"}) {
    for (const std::string logic : {"ltl", "past", "bounded"}) {
      const auto share = [&](const std::string& family) {
        const Formula formula = generate_formula(
            {.family = family, .shape = shape, .logic = logic, .leaves = 1024, .atoms = 64});
        return bench::live_share(normal_form(formula), trace).value_or(-1);
      };
      EXPECT_GE(share("live"), 0.25) << shape << ' ' << logic;
      EXPECT_EQ(share("random"), 0) << shape << ' ' << logic;
    }
  }
}

TEST(Generator, PinnedFormulasKeepTheValueOfP0AtThePins) {
  const Trace trace = generate_trace({.length = 65, .atoms = 8, .density = 0.9, .pins = 9});
  for (const std::string family : {"pinned", "let-nest"}) {
    for (const std::string& shape : kShapes) {
      const Formula formula = generate_formula(
          {.family = family, .shape = shape, .logic = "bounded", .leaves = 2000, .atoms = 8});
      const std::string verdicts = expected(formula, trace);
      for (std::size_t pin = 0; pin < 9; ++pin) {
        EXPECT_EQ(verdicts[8 * pin], "01"[pin % 2]) << family << ' ' << shape << ' ' << pin;
      }
    }
  }
  EXPECT_THAT(error_of([] { generate_trace({.length = 3, .pins = 4}); }), HasSubstr("more pins"));
  EXPECT_THAT(error_of([] { generate_formula({.family = "pinned", .atoms = 1}); }),
              HasSubstr("two atoms"));
}

TEST(Metrics, ABoundBindsIfDroppingItChangesItsOwnVerdicts) {
  const Trace trace = trace_of({{"p", "1111"}, {"q", "0001"}});
  const auto share = [&](const char* text) {
    return bench::binding_share(parse_formula(text), trace);
  };
  EXPECT_EQ(share("p U q"), std::nullopt);
  EXPECT_EQ(share("p U[0,2] q"), 1);
  EXPECT_EQ(share("p U[0,3] q"), 0);
  EXPECT_EQ(share("true | F[1,inf] q | G[0,1] p"), 0.5);
}

TEST(Patterns, MeanWhatTheirNamesSay) {
  struct Case {
    const char* family;
    const char* p0;
    const char* p1;
    bool holds;
  };
  // p2 opens scopes at positions 1 and 5; p3 closes the first at 3.
  for (const Case& c : std::vector<Case>{{"absence-before", "0001111", "0000000", true},
                                         {"absence-before", "0010000", "0000000", false},
                                         {"absence-after", "1000000", "0000000", true},
                                         {"absence-between", "1001111", "0000000", true},
                                         {"absence-after-until", "1001101", "0000000", false},
                                         {"universality-between", "0110000", "0000000", true},
                                         {"existence-between", "0001000", "0000000", false},
                                         {"existence-after-until", "0010001", "0000000", true},
                                         {"precedence", "0100000", "0010000", false},
                                         {"precedence-between", "0010000", "1000000", false},
                                         {"response", "0100000", "0000001", true},
                                         {"response-between", "0100000", "0000001", false},
                                         {"response-after", "1000000", "0000000", true}}) {
    const Trace trace =
        trace_of({{"p0", c.p0}, {"p1", c.p1}, {"p2", "0100010"}, {"p3", "0001000"}});
    EXPECT_EQ(expected(generate_formula({.family = c.family}), trace)[0] == '1', c.holds)
        << c.family << ' ' << c.p0;
  }
}

}  // namespace
}  // namespace ltlpath::test
