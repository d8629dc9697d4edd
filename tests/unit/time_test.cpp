// Bounds in time: their syntax, their ticks, and every backend against the definitions.
#include <fmt/format.h>

#include <numeric>

#include "algorithms/bitset/engine.hpp"
#include "bench/harness/metrics.hpp"
#include "generators/random.hpp"
#include "lib/formula/bounds.hpp"
#include "lib/formula/normal_form.hpp"
#include "lib/parallel/runtime.hpp"
#include "lib/simd/targets.hpp"
#include "lib/trace/columns.hpp"
#include "tests/unit/arbitrary.hpp"

namespace ltlpath::test {
namespace {

constexpr std::int64_t kLatest = std::numeric_limits<std::int64_t>::max();

Trace stamped(Trace trace, std::vector<std::int64_t> ticks, TimeBase base = {}) {
  trace.set_stamps(Stamps(std::move(ticks), base));
  return trace;
}

/// Ties, short gaps and now and then a long one, from one end of the 64-bit range or from 0.
std::vector<std::int64_t> irregular_ticks(std::size_t length, Random random) {
  const std::uint64_t usual = random.below(4);
  const std::uint64_t least = random.below(2) * random.below(2);
  std::vector<std::int64_t> ticks{0};
  while (ticks.size() < length) {
    const bool is_long = usual > 1 && random.one_in(40);
    ticks.push_back(ticks.back() +
                    static_cast<std::int64_t>(least + random.below(is_long ? 1000 : usual + 1)));
  }
  const std::int64_t start =
      std::array{std::int64_t{0}, kLatest - ticks.back(), -kLatest - 1}[random.below(3)];
  for (std::int64_t& tick : ticks) tick += start;
  return ticks;
}

void expect_everywhere(const Formula& formula, const Trace& trace, const std::string& wanted) {
  for (const Backend& backend : backends()) {
    if (!backend.timed) continue;
    EXPECT_EQ(Checker(formula, backend.name).verdicts(trace)[0].to_string(), wanted)
        << backend.name << " on " << printed(formula);
  }
}

Formula any_timed_formula(const std::vector<std::uint64_t>& bounds) {
  return generate_formula(
      {.family = any_of<std::string>({"every-operator", "every-operator", "pinned"}),
       .shape = any_of(kShapes),
       .logic = "timed",
       .leaves = any_in(1, 10),
       .bound = any_of(bounds),
       .seed = any_in(0, 1000000)});
}

TEST(TimeSyntax, PrintsWhatParsesBack) {
  for (const auto& [text, wanted] : std::map<std::string, std::string>{
           {"F[0, 250 ms] p", "F[0,250ms] p"},
           {"G(0,1.50min) p", "G(0,1.5min) p"},
           {"p U[.5s,inf) q", "p U[0.5s,inf] q"},
           {"O[1 row,3 rows) p", "O[1,3 rows) p"},
           {"H(2,inf rows] p", "H(2,inf rows] p"},
           {"X[1,2] WX[3 rows] Y(0,1µs] p", "X[1,2] WX[3] Y(0,1us] p"},
           {"F[2d] F[<1h] F[0..2] p", "F[0,2d] F[0,1h) F[0,2] p"},
           {"p W(1,2s) q", "(p U(1,2s) q) | G[0,2s) p"},
           {"F(1 < max(x, 2))", "F (1 < max(x, 2))"}}) {
    EXPECT_EQ(printed(parse_formula(text)), wanted);
    EXPECT_EQ(printed(parse_formula(wanted)), wanted);
  }
}

TEST(TimeSyntax, RefusesWhatHasNoMeaning) {
  for (const auto& [text, cause] :
       std::map<std::string, std::string>{{"F[2s,1999ms] p", "empty"},
                                          {"F(1min,60s] p", "empty"},
                                          {"F[0.5,0.25] p", "empty"},
                                          {"F[1s,3 rows] p", "no other unit"},
                                          {"F[0,2sec] p", "the units are"},
                                          {"X[2s] p", "[0,2s]"},
                                          {"F[0,0.0000000000000000001] p", "18 decimals"}}) {
    EXPECT_THAT(error_of([&, text = text] { parse_formula(text); }), HasSubstr(cause)) << text;
  }
}

TEST(TimeBounds, BecomeTheTicksThatTheyHold) {
  const auto ticks = [](const std::string& interval, const TimeBase* base) {
    const Formula formula = parse_formula("F" + interval + " p");
    std::string text;
    const std::string error = error_of([&] {
      const Interval found = interval_of(formula.nodes().back(), base);
      text = found.is_empty()
                 ? "empty"
                 : fmt::format("{} {} {}", found.low, static_cast<std::int64_t>(found.high),
                               found.in_time ? "ticks" : "rows");
    });
    return text.empty() ? error : text;
  };
  const TimeBase tenths{1, TimeUnit::Seconds};
  const TimeBase bare{};
  const TimeBase dates{0, TimeUnit::Seconds, TimeBase::Bare::Refused};
  const TimeBase waveform{0, TimeUnit::Femtoseconds, TimeBase::Bare::Rows};
  EXPECT_EQ(ticks("[0.3,2min]", &tenths), "3 1200 ticks");
  EXPECT_EQ(ticks("(0.3,0.5)", &tenths), "4 4 ticks");
  EXPECT_EQ(ticks("[250ms,0.59]", &tenths), "3 5 ticks");
  EXPECT_EQ(ticks("[1fs,2fs]", &tenths), "empty");
  EXPECT_EQ(ticks("(1,3 rows]", &tenths), "2 3 rows");
  EXPECT_EQ(ticks("[0,1.5d]", &dates), "0 129600 ticks");
  EXPECT_EQ(ticks("[0,0]", &dates), "0 0 ticks");
  EXPECT_EQ(ticks("[1ns,1d]", &waveform), "1000000 -1 ticks");
  EXPECT_EQ(ticks("[1d,2d]", &waveform), "empty");
  EXPECT_EQ(ticks("[1,2]", &waveform), "1 2 rows");
  EXPECT_EQ(ticks("(0,2)", nullptr), "1 1 rows");
  EXPECT_THAT(ticks("[5,2s]", &tenths), HasSubstr("is empty"));
  EXPECT_THAT(ticks("[0,5]", &dates), HasSubstr("needs a unit"));
  EXPECT_THAT(ticks("[1,5ns]", &waveform), HasSubstr("needs a unit"));
  EXPECT_THAT(ticks("[0,5s]", &bare), HasSubstr("--time-unit"));
  EXPECT_THAT(ticks("[0,5s]", nullptr), HasSubstr("--time"));
  EXPECT_THAT(ticks("[0,0.5]", nullptr), HasSubstr("--time"));
}

TEST(TimedBackends, FollowTheDefinitionOnEqualStampsAndOpenEnds) {
  const Trace trace = stamped(trace_of({{"p", "11101"}, {"q", "01001"}}), {5, 5, 5, 6, 9});
  for (const auto& [text, wanted] :
       std::map<std::string, std::string>{{"O[0,0] q", "01101"},
                                          {"F[0,0] q", "11001"},
                                          {"O(0,4) q", "00010"},
                                          {"p S[1,inf] q", "00000"},
                                          {"p U(0,1] !p", "11100"},
                                          {"X[1,2] true", "00100"},
                                          {"Z[0,0] q", "10111"},
                                          {"F[0,1 rows] q & F[0,3] q", "11011"}}) {
    EXPECT_EQ(expected(parse_formula(text), trace), wanted) << text;
    expect_everywhere(parse_formula(text), trace, wanted);
  }
}

TEST(TimedBackends, AgreeOnEveryShortTrace) {
  for (const std::string op : {"U", "R", "S", "T"}) {
    for (const std::string interval : {"[0,0]", "[0,1]", "(0,2]", "[2,3]", "[1,inf]"}) {
      // Contraction takes the first and the third leaf first.
      const Formula formula =
          parse_specification(fmt::format("p {0}{1} q\n(true & p) {0}{1} q", op, interval), "test");
      std::vector<Checker> checkers;
      for (const Backend& backend : backends()) {
        if (backend.timed) checkers.emplace_back(formula, backend.name, Options{.audit = true});
      }
      Random random(1);
      for_all_traces(4, [&](const Trace& plain) {
        std::vector<std::int64_t> ticks{0};
        while (ticks.size() < plain.length())
          ticks.push_back(ticks.back() + static_cast<std::int64_t>(random.below(3)));
        const Trace trace = stamped(plain, ticks);
        const std::vector<Bits> wanted(2, Bits(expected(formula, trace)));
        for (Checker& checker : checkers)
          ASSERT_TRUE(checker.verdicts(trace) == wanted) << printed(formula);
      });
    }
  }
}

TEST(TimedBackends, AgreeWithTheDefinitionsOnGeneratedInputs) {
  int mixed = 0;
  holds_for_all(4, [&] {
    const Formula formula = any_timed_formula({1, 4, 9, 70});
    const Trace plain = any_trace({2, 7, 64, 128});
    const Trace trace = stamped(plain, irregular_ticks(plain.length(), Random(any_in(0, 1000000))));
    const Bits wanted(expected(formula, trace));
    for (const Backend& backend : backends()) {
      if (!backend.timed) continue;
      Checker checker(formula, backend.name, {.count = any_in(0, 3) == 0});
      RC_ASSERT(checker.verdicts(trace)[0] == wanted);
      RC_ASSERT(checker.summaries(trace)[0] == Summary::of(wanted));
    }
    mixed += bench::true_share(wanted) > 0.05 && bench::true_share(wanted) < 0.95 ? 1 : 0;
  });
  EXPECT_GT(mixed, 120);
}

TEST(TimedBackends, BitsetAgreesAcrossTileAndThreadBoundaries) {
  holds_for_all(6, [] {
    const std::size_t high = any_of<std::size_t>({0, 3, 8, 40, 300, 5000});
    const std::string interval = fmt::format("[{},{}]", any_in(0, 2) * high / 2,
                                             any_in(0, 5) == 0 ? "inf" : std::to_string(high));
    const Formula formula =
        parse_specification(fmt::format("O{0} p0\nG{0} !p0\n!p1 U{0} p0\np1 T{0} !p0\nF{0} (p2 | "
                                        "H{0} !p0 & Y p1) xor X O{0} true",
                                        interval),
                            "test");
    const std::size_t length =
        any_of<std::size_t>({64, 512, 2048}) * any_in(1, 4) + any_in(0, 2) - 1;
    const Trace trace = stamped(generate_trace({.length = length,
                                                .density = 1.0 / static_cast<double>(high + 2),
                                                .seed = any_in(0, 1000)}),
                                irregular_ticks(length, Random(any_in(0, 1000000))));
    const Formula normal = normal_form(formula, length, XorMode::Keep, time_base_of(trace));
    const std::vector<const Bits*> atoms = columns_of(normal, trace);
    simd::force(any_of(simd::available()));
    std::vector<Bits> verdicts(5, Bits(length));
    const parallel::ThreadScope threads(static_cast<int>(any_in(1, 5)));
    bitset::make_engine(normal, {.tile_words = 8, .work_per_thread = 1})
        ->evaluate({length, atoms, false, ticks_of(trace)}, verdicts);
    RC_ASSERT(verdicts == Checker(formula, "scan").verdicts(trace));
  });
  simd::force(simd::available().back());
}

TEST(TimedBackends, MixUnitsAndReachTheEndsOf64Bits) {
  const Trace plain = generate_trace({.length = 300, .density = 0.1});
  std::vector<std::int64_t> even(300);
  for (std::size_t i = 0; i < even.size(); ++i) even[i] = 7 * static_cast<std::int64_t>(i);
  for (const auto& ticks :
       {even, irregular_ticks(300, Random(3)), irregular_ticks(300, Random(5))}) {
    const Trace trace = stamped(plain, ticks, {2, TimeUnit::Seconds});
    for (const char* text : {"!p1 U(15ms,0.3] p0", "O[70000us,0.005min) p0 | F[0,2 rows] p1",
                             "X[0.07,0.07] p0", "G[0,9223372036854775807d] p0"}) {
      expect_everywhere(parse_formula(text), trace, expected(parse_formula(text), trace));
    }
  }
  const Trace far = stamped(trace_of({{"p", "1001"}}), {0, 1, kLatest - 1, kLatest});
  expect_everywhere(parse_formula("F[9223372036854775807,inf] p"), far, "1000");
  expect_everywhere(parse_formula("O[1,9223372036854775806] p"), far, "0110");
  expect_everywhere(parse_formula("F(9223372036854775805,9223372036854775807) p"), far, "0100");
}

TEST(TimedBackends, OthersRefuseByNameEvenWhereTheStampsAreEven) {
  const Trace trace = generate_trace({.length = 300, .max_gap = 0});
  std::vector<std::int64_t> even(300);
  std::iota(even.begin(), even.end(), 0);
  for (const Backend& backend : backends()) {
    if (backend.timed) continue;
    for (const Trace& timed : {trace, stamped(trace, even)}) {
      EXPECT_THAT(
          error_of([&] { Checker(parse_formula("F[0,2] p0"), backend.name).verdicts(timed); }),
          AllOf(HasSubstr(backend.name), HasSubstr("bitset")));
    }
    const Formula rows = parse_formula("F(0,2 rows] p0 U p1");
    EXPECT_EQ(Checker(rows, backend.name).verdicts(trace)[0].to_string(), expected(rows, trace));
  }
}

TEST(TimedBackends, AnotherToolsIntervalIsNeverTakenForTime) {
  const Trace trace = generate_trace({.length = 9, .max_gap = 3});
  EXPECT_THAT(
      error_of([&] { Checker(parse_formula("p0 U[1,2] p1", Syntax::Mltl)).verdicts(trace); }),
      HasSubstr("default"));
  EXPECT_THAT(error_of([&] { Checker(parse_formula("F[1..2] p1", Syntax::Spot)).verdicts(trace); }),
              HasSubstr("default"));
}

TEST(Stamps, AreRefusedUnlessTheyFitTheTrace) {
  EXPECT_THAT(error_of([] { Stamps({1, 3, 2}); }), HasSubstr("position 2 goes back"));
  EXPECT_THAT(error_of([] { Stamps({-2, kLatest}); }), HasSubstr("64 bits"));
  EXPECT_THAT(error_of([] { Trace(3).set_stamps(Stamps({1, 2})); }), HasSubstr("2 stamps for 3"));
  EXPECT_EQ(Stamps({1, 4, 7}).step(), 3);
  EXPECT_EQ(Stamps({1, 4, 8}).step(), 0);
}

}  // namespace
}  // namespace ltlpath::test
