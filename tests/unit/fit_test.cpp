#include "bench/claims/fit.hpp"

#include <cmath>

#include "bench/claims/claims.hpp"
#include "bench/claims/projection.hpp"
#include "generators/random.hpp"
#include "tests/unit/support.hpp"

namespace ltlpath::test {
namespace {

using bench::Model;
using bench::Row;

std::vector<bench::Point> sample(const std::function<double(double)>& growth, double noise,
                                 std::uint64_t seed = 1) {
  Random random(seed);
  std::vector<bench::Point> points;
  for (int exponent = 6; exponent <= 16; ++exponent) {
    const double x = std::ldexp(1, exponent);
    points.push_back(
        {x, growth(x) * std::exp(noise * (static_cast<double>(random.below(2001)) / 1000 - 1))});
  }
  return points;
}

double power_law(double x) { return 3 * std::pow(x, 0.7); }
double polylog(double x) { return 5 * std::pow(std::log2(x), 3); }

TEST(Fit, RecoversExactGrowth) {
  const bench::Fit power = fit(sample(power_law, 0), Model::Power);
  EXPECT_NEAR(power.exponent, 0.7, 1e-9);
  EXPECT_NEAR(power.factor, 3, 1e-9);
  EXPECT_NEAR(power.rms_residual, 0, 1e-9);
  EXPECT_NEAR(fit(sample(polylog, 0), Model::Polylog).exponent, 3, 1e-9);
}

TEST(Fit, PrefersTheTrueModelUnderNoise) {
  const auto residual = [](double (*growth)(double), Model model) {
    return fit(sample(growth, 0.05), model).rms_residual;
  };
  EXPECT_LT(residual(power_law, Model::Power), residual(power_law, Model::Polylog));
  EXPECT_LT(residual(polylog, Model::Polylog), residual(polylog, Model::Power));
}

TEST(Fit, IntervalsCoverTheTruthNineteenTimesInTwenty) {
  int covered = 0;
  for (std::uint64_t seed = 0; seed < 2000; ++seed) {
    const bench::Fit result = fit(sample(power_law, 0.3, seed), Model::Power);
    covered += result.low <= 0.7 && 0.7 <= result.high ? 1 : 0;
  }
  EXPECT_NEAR(covered, 1900, 40);
}

TEST(Fit, RefusesTooFewPoints) {
  EXPECT_THROW(bench::fit({{2, 1}, {4, 2}}, Model::Power), Error);
  EXPECT_THROW(bench::fit({{2, 1}, {2, 2}, {2, 3}}, Model::Power), Error);
}

TEST(Claims, TheDepthCriterionTellsPolylogarithmsFromPowers) {
  const auto verdict = [](double (*growth)(double), const char* live_share) {
    std::vector<Row> rows;
    for (const char* sweep : {"length", "leaves", "both"}) {
      for (const auto& [x, y] : sample(growth, 0.02)) {
        rows.push_back({{"sweep", sweep},
                        {"backend", "contraction"},
                        {"logic", "ltl"},
                        {"status", "ok"},
                        {"live_share", live_share},
                        {"length", std::to_string(x)},
                        {"leaves", std::to_string(x)},
                        {"depth", std::to_string(y)}});
      }
    }
    return bench::judge({{"depth", rows}}).claims.at(0).reproduced;
  };
  EXPECT_TRUE(verdict(polylog, "0.9"));
  EXPECT_FALSE(verdict(polylog, "0.1"));
  EXPECT_FALSE(verdict(power_law, "0.9"));
  EXPECT_FALSE(verdict([](double x) { return std::pow(x, 0.3); }, "0.9"));
}

TEST(Claims, NoneHoldsWithoutData) {
  bench::Results results;
  for (const char* name :
       {"agreement", "rounds", "depth", "work", "bounds", "planarity", "speedup"})
    results[name];
  const std::vector<bench::Claim> claims = bench::judge(results).claims;
  EXPECT_EQ(claims.size(), 15);
  for (const bench::Claim& claim : claims) EXPECT_FALSE(claim.reproduced) << claim.id;
}

TEST(Projection, FollowsBrentsBound) {
  std::vector<Row> rows;
  const auto add = [&](const char* backend, const char* seconds, const char* work,
                       const char* depth) {
    Row row{{"length", "8"},  {"leaves", "8"},     {"status", "ok"},    {"backend", backend},
            {"threads", "1"}, {"measure", "time"}, {"seconds", seconds}};
    rows.push_back(row);
    row["measure"] = "count";
    row.insert({{"work", work}, {"depth", depth}});
    rows.push_back(row);
  };
  add("contraction", "100", "1000", "10");  // 100 / P + 1
  add("scan", "5", "50", "50");
  add("prefix", "10", "100", "1");
  const std::vector<Row> crossovers = bench::project(rows).crossovers;
  EXPECT_EQ(bench::where(crossovers, {{"rival", "scan"}}).at(0).at("processors"), "32");
  EXPECT_EQ(bench::where(crossovers, {{"rival", "prefix"}}).at(0).at("processors"), "never");
}

}  // namespace
}  // namespace ltlpath::test
