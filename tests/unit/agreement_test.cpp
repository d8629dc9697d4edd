// Every registered backend against the evaluator written from the definitions.
#include <fmt/format.h>

#include "bench/harness/metrics.hpp"
#include "tests/unit/arbitrary.hpp"

namespace ltlpath::test {
namespace {

class Agreement : public testing::TestWithParam<std::string> {
 protected:
  static std::string verdicts(const Formula& formula, const Trace& trace, Options options = {}) {
    return Checker(formula, GetParam(), options).verdicts(trace)[0].to_string();
  }

  static void expect_on_all_traces(const std::string& text, std::size_t longest) {
    const Formula formula = parse_formula(text);
    Checker checker(formula, GetParam());
    for_all_traces(longest, [&](const Trace& trace) {
      if (HasFailure()) return;
      ASSERT_EQ(checker.verdicts(trace)[0].to_string(), expected(formula, trace))
          << text << " on p=" << trace.values({"p"}).to_string()
          << " q=" << trace.values({"q"}).to_string();
    });
  }
};

std::vector<std::string> backend_names() {
  std::vector<std::string> names;
  for (const Backend& backend : backends()) names.push_back(backend.name);
  return names;
}

INSTANTIATE_TEST_SUITE_P(Backend, Agreement, testing::ValuesIn(backend_names()),
                         [](const auto& info) {
                           std::string name = info.param;
                           std::erase(name, '-');
                           return name;
                         });

TEST_P(Agreement, OnEveryShortTraceForEachOperatorAndEitherKnownSide) {
  for (const std::string op : {"U", "R", "S", "T"}) {
    for (const std::string& interval : kIntervals) {
      // Contraction takes the first and the third leaf first.
      expect_on_all_traces(fmt::format("p {}{} q", op, interval), 5);
      expect_on_all_traces(fmt::format("(true & p) {}{} q", op, interval), 5);
    }
  }
}

TEST_P(Agreement, OnEveryShortTraceForTheOtherOperators) {
  for (const std::string sign : {"", "!"}) {
    for (const std::string op : {"&", "|", "xor", "->", "<->", "W", "M"}) {
      expect_on_all_traces(fmt::format("{}(p {} q)", sign, op), 4);
      expect_on_all_traces(fmt::format("{}(p {} (q | false))", sign, op), 4);
    }
    for (const std::string op : {"X", "WX", "Y", "Z", "X[0]", "X[2]", "Z[3]", "F", "G", "O", "H",
                                 "F[1,2]", "H[2,inf]", "FIRST |", "LAST &"}) {
      expect_on_all_traces(fmt::format("{}({} p)", sign, op), 4);
    }
  }
}

TEST_P(Agreement, OnGeneratedInputsAcrossWordAndVectorBoundaries) {
  int mixed = 0;
  holds_for_all(3, [&] {
    const Formula formula = any_formula(14, {1, 4, 9, 70});
    const Trace trace = any_trace({2, 7, 64, 128});
    const std::string wanted = expected(formula, trace);
    const double share = bench::true_share(Bits(wanted));
    // Nearly constant verdicts prove little, so most of them are drawn again.
    RC_PRE((share > 0.05 && share < 0.95) || any_in(0, 3) == 0);
    Checker checker(formula, GetParam(),
                    {.threads = static_cast<int>(any_in(1, 3)), .count = any_in(0, 3) == 0});
    RC_ASSERT(checker.verdicts(trace)[0] == Bits(wanted));
    RC_ASSERT(checker.summaries(trace)[0] == Summary::of(Bits(wanted)));
    mixed += share > 0.05 && share < 0.95 ? 1 : 0;
  });
  EXPECT_GT(mixed, 200) << "most inputs must have mixed verdicts";
}

TEST_P(Agreement, AboveTheGrainSizeOnSeveralThreads) {
  for (const std::string& shape : kShapes) {
    const Formula formula = generate_formula(
        {.family = "live", .shape = shape, .logic = "past", .leaves = 9, .atoms = 8});
    const Trace trace = generate_trace({.length = 16385, .atoms = 8});
    EXPECT_EQ(verdicts(formula, trace, {.threads = 3}), expected(formula, trace)) << shape;
  }
}

TEST_P(Agreement, WhereRunsAndBoundsSpanManyWords) {
  // The unrolled circuits have a row for each step of a bound.
  const bool unrolled = GetParam().starts_with("circuit") || GetParam() == "contraction-gates";
  const Trace trace = generate_trace({.length = unrolled ? 700U : 9000U, .density = 0.998});
  for (const std::string op : {"U", "R", "S", "T"}) {
    for (const std::string interval :
         {"", "[0,64]", "[0,65]", "[0,300]", "[64,129]", "[131,inf]"}) {
      for (const std::string left : {"p0", "!p0", "true", "false"}) {
        // Either polarity on the right makes one of the duals trivial.
        const std::string right = op == "U" || op == "S" ? "!p1" : "p1";
        const Formula formula = parse_formula(fmt::format("{} {}{} {}", left, op, interval, right));
        ASSERT_TRUE(verdicts(formula, trace) == expected(formula, trace)) << printed(formula);
      }
    }
  }
}

TEST_P(Agreement, OnTallStacksWithManyConstants) {
  const Trace trace = generate_trace({.length = 333, .atoms = 16, .density = 0.8, .pins = 20});
  for (const std::string family : {"pinned", "xor-nest", "let-nest"}) {
    for (const std::string& shape : kShapes) {
      const Formula formula = generate_formula(
          {.family = family, .shape = shape, .logic = "bounded", .leaves = 300, .atoms = 16});
      EXPECT_EQ(verdicts(formula, trace), expected(formula, trace)) << family << ' ' << shape;
    }
  }
}

TEST_P(Agreement, OnTheCasesThatTripUsersOfOtherTools) {
  struct Case {
    const char* formula;
    const char* p;
    const char* q;
    const char* verdicts;
  };
  for (const Case& c : std::vector<Case>{{"not p since q", "0010", "1000", "1100"},
                                         {"p S q", "0101", "1010", "1111"},
                                         {"p S[0,3] q", "001", "100", "100"},
                                         {"p U[2,3] q", "0110", "0001", "0100"},
                                         {"p U[0,1] q", "10", "01", "11"},
                                         {"O[0,0] p", "100", "000", "100"},
                                         {"G X true", "000", "000", "000"},
                                         {"X WX p", "000", "000", "010"},
                                         {"G[2,9] p", "000", "000", "011"},
                                         {"O p -> O q", "010", "001", "101"},
                                         {"p W q", "11", "00", "11"},
                                         {"F[0,9223372036854775807] p", "010", "000", "110"},
                                         {"H[9223372036854775807,inf] p", "010", "000", "111"}}) {
    EXPECT_EQ(verdicts(parse_formula(c.formula), trace_of({{"p", c.p}, {"q", c.q}})), c.verdicts)
        << c.formula;
  }
}

TEST_P(Agreement, OnFortyNestedEquivalences) {
  std::string text = "p0";
  for (int i = 1; i <= 40; ++i)
    text = fmt::format("(p{} U ({})) <-> Y p{}", i % 4, text, (i + 1) % 4);
  const Formula formula = parse_formula(text);
  const Trace trace = generate_trace({.length = 100});
  EXPECT_EQ(verdicts(formula, trace), expected(formula, trace));
}

TEST_P(Agreement, OnPropertiesThatShareSubformulasSixtyDeep) {
  std::string text = "let a0 = p0 U p1\n";
  for (int i = 1; i <= 60; ++i)
    text += fmt::format("let a{} = (a{} & p2) | Y (p3 R !a{})\n", i, i - 1, i - 1);
  const Formula formula = parse_specification(text + "a60\n!a60\na3\np2\ntrue\na60", "test");
  Checker checker(formula, GetParam());
  for (const std::size_t length : {1, 90, 3, 90}) {
    const Trace trace = generate_trace({.length = length});
    for (std::size_t i = 0; i < formula.properties().size(); ++i) {
      EXPECT_EQ(checker.verdicts(trace)[i].to_string(), expected(formula, trace, i)) << i;
    }
  }
}

TEST(Checker, RefusesWhatWouldPassTheMemoryLimitAndNamesABackendThatWouldDo) {
  const Trace trace = generate_trace({.length = 1000000});
  for (const char* backend : {"circuit", "contraction-gates"}) {
    Checker checker(parse_formula("p0 U[0,900000] p1"), backend);
    EXPECT_THAT(error_of([&] { checker.verdicts(trace); }),
                AllOf(HasSubstr("TiB"), HasSubstr("--backend bitset would do")));
  }
}

TEST(Checker, NamesTheNearestColumnsAndTheBackends) {
  EXPECT_THAT(
      error_of([] {
        Checker(parse_formula("reqest")).verdicts(trace_of({{"ack", "1"}, {"request", "1"}}));
      }),
      HasSubstr("'request', 'ack'"));
  EXPECT_THAT(error_of([] { Checker(parse_formula("p"), "fast"); }), HasSubstr("scan, circuit"));
}

}  // namespace
}  // namespace ltlpath::test
