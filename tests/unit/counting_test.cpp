#include <bit>

#include "lib/parallel/runtime.hpp"
#include "lib/parallel/words.hpp"
#include "tests/unit/support.hpp"

namespace ltlpath::test {
namespace {

Counts count(const std::function<void()>& action) {
  Counts counts;
  const parallel::CountScope scope(&counts);
  action();
  return counts;
}

Counts count(const std::string& backend, const FormulaRecipe& recipe, std::size_t length,
             int threads = 1) {
  Checker checker(generate_formula(recipe), backend, {.threads = threads, .count = true});
  checker.verdicts(generate_trace({.length = length, .atoms = recipe.atoms}));
  return checker.counts().value_or(Counts{});
}

FormulaRecipe comb(std::size_t leaves) {
  return {.family = "live", .shape = "right-comb", .logic = "past", .leaves = leaves, .atoms = 64};
}

TEST(Primitives, AddWorkAndTakeTheDeepestBranch) {
  const Counts counts = count([] {
    parallel::for_each(4, [](std::size_t i) { parallel::charge(10 * i); });
    parallel::charge(5);
  });
  EXPECT_EQ(counts.work, 4 + 60 + 5);
  EXPECT_EQ(counts.depth, 1 + 30 + 5);
}

void expect_scan_reduce_and_pack(std::size_t n) {
  // Composing affine maps is associative, but does not commute.
  struct Map {
    std::uint64_t first;
    std::uint64_t second;
    bool operator==(const Map&) const = default;
  };
  const auto value = [](std::size_t i) { return Map{2 * i + 3, i}; };
  const auto then = [](Map f, Map g) {
    return Map{f.first * g.first, f.second * g.first + g.second};
  };
  std::vector<Map> prefixes(n);
  parallel::scan(n, Map{1, 0}, value, then,
                 [&](std::size_t i, Map prefix) { prefixes[i] = prefix; });
  std::vector<std::size_t> kept((n + 2) / 3);
  EXPECT_EQ(parallel::pack(
                n, [](std::size_t i) { return i % 3 == 0; },
                [&](std::size_t i, std::size_t rank) { kept[rank] = i; }),
            kept.size());
  Map total{1, 0};
  for (std::size_t i = 0; i < n; ++i) {
    total = then(total, value(i));
    ASSERT_TRUE(prefixes[i] == total && kept[i / 3] == i / 3 * 3) << i << " of " << n;
  }
  EXPECT_TRUE(parallel::reduce(n, Map{1, 0}, value, then) == total);
}

TEST(Primitives, GiveTheSequentialResultTimedAndCounted) {
  const parallel::ThreadScope threads(3);
  for (const std::size_t n : {0, 1, 2, 3, 100, 8192, 8193, 50000}) {
    expect_scan_reduce_and_pack(n);
    EXPECT_LE(count([&] { expect_scan_reduce_and_pack(n); }).depth, 16 * std::bit_width(n));
  }
}

TEST(Primitives, ABufferOfObjectsCostsAStepToMakeAndOneToDestroy) {
  const Counts objects = count([] { parallel::Buffer<std::string>(1000); });
  EXPECT_EQ(objects.work, 2000);
  EXPECT_EQ(objects.depth, 2);
  EXPECT_EQ(count([] { parallel::Buffer<int>(1000); }).work, 0);
}

TEST(Primitives, OnWordsAgreeWithAWalkAlongTheRow) {
  for (const std::size_t n : {1, 64, 65, 4096, 4097, 300000}) {
    for (const double density : {0.0, 0.00001, 0.001, 0.5, 1.0}) {
      const Trace trace = generate_trace({.length = n, .atoms = 2, .density = density});
      const Word* sets = trace.values({"p0"}).words().data();
      const Word* other = trace.values({"p1"}).words().data();
      const Words resets = gather(n, [&](auto i) { return bit_at(other, i) && !bit_at(sets, i); });
      const RankedRow ranks(n, [&](std::size_t w) { return sets[w]; });
      const LastWhere last(sets, n, true);
      const Words latched(words_in(n));
      latch_row(latched.size(), sets, resets.data(), true,
                [&](std::size_t w, Word word) { latched[w] = word; });
      std::size_t ones = 0;
      std::size_t after_last = 0;
      bool value = true;
      for (std::size_t i = 0; i < n; ++i) {
        if (bit_at(sets, i)) ++ones, after_last = i + 1;
        value = bit_at(sets, i) || (value && !bit_at(resets.data(), i));
        ASSERT_TRUE(ranks.before(i + 1) == ones && last.after_last(i + 1) == after_last &&
                    bit_at(latched.data(), i) == value)
            << i << " of " << n << " at density " << density;
      }
    }
  }
}

TEST(Primitives, PassOnTheFirstException) {
  const parallel::ThreadScope threads(3);
  const auto fail = [](std::size_t i) {
    if (i >= 5) throw Error(std::to_string(i));
  };
  EXPECT_EQ(error_of([&] { parallel::for_each(40, fail, parallel::kHeavy); }), "5");
}

TEST(Counts, DoNotDependOnTheThreads) {
  for (const Backend& backend : backends()) {
    if (!backend.counted) continue;
    const Counts alone = count(backend.name, comb(20), 9000);
    EXPECT_GT(alone.depth, 0);
    EXPECT_TRUE(alone == count(backend.name, comb(20), 9000, 3)) << backend.name;
  }
}

TEST(Counts, RoundsAreTheLogarithmOfTheLeavesOnEveryShape) {
  for (const std::string& shape : kShapes) {
    for (const std::size_t leaves : {1, 2, 3, 7, 8, 9, 100, 1024}) {
      const Counts counts =
          count("contraction", {.family = "live", .shape = shape, .leaves = leaves}, 4);
      EXPECT_EQ(counts.rounds, std::bit_width(leaves) - 1) << shape << ' ' << leaves;
      EXPECT_LE(count("contraction", {.shape = shape, .leaves = leaves}, 4).rounds,
                std::bit_width(leaves - 1));
    }
  }
}

TEST(Counts, OnlyTheDepthOfContractionGrowsSlowly) {
  for (const Backend& backend : backends()) {
    if (!backend.counted) continue;
    const auto growth = static_cast<double>(count(backend.name, comb(1024), 1024).depth) /
                        static_cast<double>(count(backend.name, comb(256), 256).depth);
    EXPECT_EQ(growth < 2.7, backend.name == "contraction") << backend.name << ' ' << growth;
  }
}

TEST(Counts, TheTunedRivalsTakeLittleMoreThanAStepPerOperator) {
  const Counts words = count("prefix-words", comb(500), 9000);
  EXPECT_EQ(words.rounds, 499);
  EXPECT_LE(words.depth, 505);
  EXPECT_LE(count("circuit-eager", comb(500), 9000).depth, 600);
}

TEST(Counts, TheEagerCircuitNeverWaitsForWhatCannotMatter) {
  FormulaRecipe flooded = comb(2000);
  flooded.family = "random";
  EXPECT_LE(count("circuit-eager", flooded, 256).depth, 100);
}

TEST(Counts, ContractionIsLessThanHalfAsDeepAsTheCombIsHigh) {
  EXPECT_LT(count("contraction", comb(4096), 256).depth, 4095 / 2);
}

TEST(Counts, ContractionPaysNothingForBounds) {
  FormulaRecipe recipe = comb(16);
  recipe.logic = "bounded";
  recipe.bound = 4;
  const Counts small = count("contraction", recipe, 4096);
  recipe.bound = 2048;
  EXPECT_LE(count("contraction", recipe, 4096).work, small.work * 11 / 10);
}

}  // namespace
}  // namespace ltlpath::test
