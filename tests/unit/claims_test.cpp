#include "bench/claims/fit.hpp"

#include <cmath>

#include "bench/claims/claims.hpp"
#include "bench/claims/projection.hpp"
#include "bench/claims/winners.hpp"
#include "bench/harness/build_info.hpp"
#include "bench/harness/profile.hpp"
#include "generators/random.hpp"
#include "lib/parallel/runtime.hpp"
#include "tests/unit/support.hpp"

namespace ltlpath::test {
namespace {

using bench::Model;
using bench::Row;
using bench::Standing;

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

bench::Claim claim(const bench::Results& results, const std::string& id) {
  const std::vector<bench::Claim> claims = bench::judge(results).claims;
  return claims.at(std::ranges::find(claims, id, &bench::Claim::id) - claims.begin());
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
    return claim({{"depth", rows}}, "3a").verdict;
  };
  EXPECT_EQ(verdict(polylog, "0.9"), Standing::Reproduced);
  EXPECT_EQ(verdict(polylog, "0.1"), Standing::NotReproduced);
  EXPECT_EQ(verdict(power_law, "0.9"), Standing::NotReproduced);
  EXPECT_EQ(verdict([](double x) { return std::pow(x, 0.3); }, "0.9"), Standing::NotReproduced);
}

std::vector<Row> published(const std::string& experiment) {
  return bench::read_table(LTLPATH_TESTS_DIR "/../results/" + experiment + ".csv");
}

TEST(Claims, TheDepthCriterionRejectsTheRealDepthsPlusASequentialPass) {
  // The quick profile stops at 2048.
  for (const double largest : {2048, 8192}) {
    const auto with_added = [&](const std::function<double(double)>& extra) {
      std::vector<Row> rows = bench::where(published("depth"), {{"backend", "contraction"}});
      std::erase_if(rows, [&](const Row& row) {
        return row.at("sweep") == "both" && bench::number(row, "length") > largest;
      });
      for (Row& row : rows) {
        const double least = std::min(bench::number(row, "length"), bench::number(row, "leaves"));
        row["depth"] = std::to_string(bench::number(row, "depth") + extra(least));
      }
      return bench::Results{{"depth", rows}};
    };
    const bench::Results real = with_added([](double /*least*/) { return 0; });
    const bench::Results linear = with_added([](double least) { return least; });
    const bench::Results square = with_added([](double least) { return least * least / 1000; });
    for (const char* id : {"3a", "3b", "3c"}) {
      EXPECT_EQ(claim(real, id).verdict, Standing::Reproduced) << id << ' ' << largest;
      EXPECT_EQ(claim(linear, id).verdict, Standing::NotReproduced) << id << ' ' << largest;
      EXPECT_EQ(claim(square, id).verdict, Standing::NotReproduced) << id << ' ' << largest;
    }
  }
}

TEST(Claims, EachFailsOnResultsThatContradictIt) {
  struct Case {
    const char* id;
    const char* experiment;
    Row which;
    const char* column;
    const char* value;
  };
  for (const Case& c : std::vector<Case>{
           {"1", "agreement", {{"backend", "prefix-words"}, {"seed", "2"}}, "status", "wrong"},
           {"2", "rounds", {{"shape", "zigzag"}, {"leaves", "16"}}, "rounds", "5"},
           {"2b", "rounds", {{"sweep", "bottom-up"}}, "rounds", "3"},
           {"3g", "depth", {{"sweep", "leaves"}, {"leaves", "64"}}, "true_share", "1"},
           {"3g", "depth", {{"sweep", "long-bounds"}, {"length", "64"}}, "binding_share", "0.4"},
           {"3i", "depth", {{"sweep", "let-nest"}}, "depth", "100"},
           {"3j", "depth", {{"sweep", "long-runs"}, {"length", "256"}}, "depth", "5000"},
           {"4a", "work", {{"sweep", "bound"}, {"bound", "128"}}, "work", "1e15"},
           {"5a", "bounds", {{"sweep", "normal-form"}, {"leaves", "16"}}, "tree_nodes", "400"},
           {"5b", "bounds", {{"sweep", "just-binding"}}, "binding_share", "0"},
           {"5b", "bounds", {{"sweep", "pruned"}, {"backend", "scan"}}, "status", "wrong"},
           {"5d", "bounds", {{"backend", "contraction"}, {"bound", "64"}}, "work", "1e9"},
           {"6c", "planarity", {{"sweep", "both-backends"}}, "status", "wrong"},
           {"7", "depth", {{"backend", "circuit-eager"}, {"seed", "3"}}, "depth", "900"},
           {"7b", "depth", {{"backend", "prefix-words"}}, "depth", "3000"},
           {"7c", "depth", {{"sweep", "balanced"}}, "depth", "100"}}) {
    std::vector<Row> rows = published(c.experiment);
    EXPECT_NE(claim({{c.experiment, rows}}, c.id).verdict, Standing::NotReproduced) << c.id;
    for (Row& row : rows) {
      if (!bench::where({row}, c.which).empty()) row[c.column] = c.value;
    }
    EXPECT_EQ(claim({{c.experiment, rows}}, c.id).verdict, Standing::NotReproduced) << c.id;
  }
}

TEST(Claims, NoneIsDecidedWithoutData) {
  bench::Results results;
  for (const auto& [name, definition] : bench::builtin_experiments()) results[name];
  const std::vector<bench::Claim> claims = bench::judge(results).claims;
  EXPECT_EQ(claims.size(), published("claims").size());
  for (const bench::Claim& each : claims) EXPECT_EQ(each.verdict, Standing::NotTested) << each.id;
}

TEST(Claims, TheFullProfileLeavesUntestedOnlyWhatHasNoCriterion) {
  for (const Row& row : published("claims")) {
    EXPECT_EQ(row.at("verdict") == "not tested", row.at("criterion").starts_with("None."))
        << row.at("claim");
  }
}

TEST(Winners, LeadFromTheSizeAfterTheirLastLoss) {
  std::vector<Row> rows;
  for (const auto& [size, ours] : std::map<int, int>{{8, 7}, {16, 20}, {32, 30}, {64, 32}}) {
    for (const auto& [backend, depth] : {std::pair{"contraction", ours}, {"prefix", size}}) {
      rows.push_back({{"status", "ok"},
                      {"backend", backend},
                      {"length", std::to_string(size)},
                      {"leaves", std::to_string(size)},
                      {"depth", std::to_string(depth)}});
    }
  }
  const Row row = bench::depth_winners(rows).at(0);
  EXPECT_EQ(row.at("winner") + " " + row.at("from") + " " + row.at("margin"),
            "contraction 32 2.00");
}

TEST(Projection, CountsTheSerialPartTheGrainAndSynchronisation) {
  std::vector<Row> rows;
  const auto add = [&](const char* backend, const char* one, const char* two, const Row& profile) {
    Row row{{"length", "8"},
            {"leaves", "8"},
            {"status", "ok"},
            {"backend", backend},
            {"measure", "time"}};
    rows.push_back(row);
    rows.back().insert({{"threads", "2"}, {"seconds", two}, {"sync_seconds", "0.1"}});
    row.insert({{"threads", "1"}, {"seconds", one}});
    row.insert(profile.begin(), profile.end());
    rows.push_back(row);
  };
  add("contraction", "100", "60",
      {{"serial_share", "0.01"}, {"span_share", "0.02"}, {"synchronisations", "10"}});
  add("scan", "9", "9", {{"serial_share", "1"}, {"span_share", "1"}, {"synchronisations", "0"}});
  add("bitset", "4", "2", {});
  const bench::Projection projection = bench::project(rows);
  const auto time = [&](const char* backend, const char* processors, const char* column) {
    const Row wanted{{"backend", backend}, {"processors", processors}};
    return bench::number(bench::where(projection.times, wanted).at(0), column);
  };
  EXPECT_NEAR(time("contraction", "2", "seconds_low"), 1 + 49.5 + 1, 0.01);
  EXPECT_NEAR(time("contraction", "2", "error"), -0.138, 0.001);
  EXPECT_NEAR(time("contraction", "1024", "seconds_low"), 2 + 1, 0.01);
  EXPECT_NEAR(time("contraction", "1024", "seconds_high"), 2.096 + 10, 0.01);
  EXPECT_EQ(time("scan", "1024", "seconds"), 9);
  EXPECT_EQ(time("bitset", "1024", "seconds"), 2);
  const auto crossover = [&](const char* rival) {
    const Row row = bench::where(projection.crossovers, {{"rival", rival}}).at(0);
    return row.at("processors_low") + " " + row.at("processors") + " " + row.at("processors_high");
  };
  EXPECT_EQ(crossover("scan"), "16 32 never");
  EXPECT_EQ(crossover("bitset"), "never never never");
}

TEST(Profile, SeesOnlyLoopsAboveTheGrain) {
  const auto nested = [](std::size_t weight) {
    return bench::profile_of([=] {
      for (int pass = 0; pass < 3; ++pass) {
        const auto inner = [=](std::size_t) { parallel::fork([] {}, [] {}, weight); };
        parallel::for_each(50, inner, weight);
      }
    });
  };
  EXPECT_EQ(nested(1).synchronisations, 0);
  EXPECT_EQ(nested(1).serial_share, 1);
  EXPECT_EQ(nested(parallel::kHeavy).synchronisations, 6);
  EXPECT_LT(nested(parallel::kHeavy).span_share, 1);
}

}  // namespace
}  // namespace ltlpath::test
