// Counted depth means something only if a step does a bounded amount of work. These tests run the
// backends with every basic block reporting in, and so find any loop that the count does not see.
#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "lib/formula/normal_form.hpp"
#include "lib/parallel/runtime.hpp"
#include "lib/trace/columns.hpp"
#include "ltlpath/backend.hpp"
#include "ltlpath/generate.hpp"
#include "tests/steps/watch.hpp"

namespace ltlpath::test {
namespace {

/// Unoptimised code has a block or more for every call, down to each operator[].
constexpr std::uint64_t kMostBlocks = 2000;
/// A hidden pass over this many things passes the limit even at a word or a block for each.
constexpr std::size_t kLarge = 2 * kMostBlocks;

std::uint64_t longest_step(const std::function<void()>& action) {
  Counts counts;
  const parallel::CountScope scope(&counts);
  start_watching(&counts);
  action();
  return stop_watching();
}

TEST(Steps, TheWatchCatchesEachKindOfHiddenPass) {
  const std::vector<std::uint64_t> words(kLarge);
  std::vector<parallel::Buffer<int>> objects(kLarge);
  const auto total = [&] { return std::ranges::count(words, 0); };
  EXPECT_GT(longest_step(total), kMostBlocks);
  EXPECT_GT(longest_step([&] { return std::vector(words).size(); }), kMostBlocks);
  EXPECT_GT(longest_step([&] { return std::vector<std::uint64_t>(kLarge).size(); }), kMostBlocks);
  EXPECT_GT(longest_step([&] { objects.clear(); }), kMostBlocks);
  EXPECT_GT(longest_step([&] { parallel::for_each(3, [&](std::size_t) { total(); }); }),
            kMostBlocks);
  EXPECT_LE(longest_step([&] { parallel::charge(kLarge), total(); }), kMostBlocks);
}

void expect_bounded_steps(const Formula& formula, const TraceRecipe& recipe) {
  const Trace trace = generate_trace(recipe);
  const Formula normal = normal_form(formula, trace.length());
  const std::vector<const Bits*> atoms = columns_of(normal, trace);
  std::vector<Bits> verdicts(normal.properties().size(), Bits(trace.length()));
  for (const Backend& backend : backends()) {
    if (!backend.counted) continue;
    const std::unique_ptr<Evaluator> evaluator = backend.prepare(normal);
    const std::uint64_t blocks = longest_step([&] {
      evaluator->evaluate({trace.length(), atoms}, verdicts);
    });
    EXPECT_LE(blocks, kMostBlocks) << backend.name;
    EXPECT_GT(blocks, 1) << backend.name << " is not instrumented";
  }
}

TEST(Steps, AreBoundedOnLargeFormulas) {
  for (const char* shape : {"right-comb", "balanced"}) {
    expect_bounded_steps(
        generate_formula({.family = "pinned", .shape = shape, .logic = "past", .leaves = kLarge}),
        {.length = 5, .pins = 2});
  }
  for (const char* family : {"steps", "xor-nest", "let-nest", "every-operator"}) {
    expect_bounded_steps(generate_formula({.family = family, .logic = "past", .leaves = kLarge}),
                         {.length = 3, .pins = 2});
  }
}

TEST(Steps, AreBoundedOnManyProperties) {
  Formula formula;
  for (std::size_t i = 0; i < kLarge; ++i) formula.append(parse_formula("p0 U p1"));
  expect_bounded_steps(formula, {.length = 3});
}

TEST(Steps, AreBoundedOnLongTraces) {
  const Formula comb = generate_formula(
      {.family = "pinned", .shape = "right-comb", .logic = "past", .leaves = 20, .atoms = 16});
  expect_bounded_steps(comb, {.length = kLarge, .atoms = 16, .pins = 100});
  // Long enough for a pass over the words to show, with runs that need their trees.
  expect_bounded_steps(parse_formula("p0 U !p1"), {.length = 32 * kLarge, .density = 0.9999});
}

TEST(Steps, AreBoundedOnLongBounds) {
  expect_bounded_steps(parse_formula("(p0 U[70,140] !p1) T[0,100] p2"),
                       {.length = 200, .density = 0.99});
}

}  // namespace
}  // namespace ltlpath::test
