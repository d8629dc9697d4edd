#include "bench/claims/claims.hpp"

#include <algorithm>
#include <array>
#include <filesystem>

#include "bench/claims/evidence.hpp"
#include "bench/claims/projection.hpp"
#include "bench/claims/winners.hpp"
#include "bench/drawing/drawing.hpp"
#include "bench/harness/build_info.hpp"

namespace ltlpath::bench {
namespace {

Claim decided(const ClaimTest& test, const Evidence& evidence) {
  Claim claim = test.claim;
  if (!test.decide) return claim;
  try {
    const Outcome outcome = test.decide(evidence);
    claim.measured = outcome.measured;
    claim.verdict = outcome.meets_criterion ? test.if_met : Standing::NotReproduced;
  } catch (const NotMeasured& absence) {
    claim.measured = absence.what();
  } catch (const Error& error) {
    claim.measured = std::string("too few results: ") + error.what();
    claim.verdict = Standing::NotReproduced;
  }
  return claim;
}

}  // namespace

std::string name_of(Source source) {
  return std::array{"paper", "later work", "ours"}[static_cast<int>(source)];
}

std::string name_of(Standing verdict) {
  constexpr std::array kNames{"reproduced", "not reproduced", "refuted", "not tested"};
  return kNames[static_cast<int>(verdict)];
}

Judgement judge(const Results& results) {
  Judgement judgement;
  for (const auto& tests :
       {construction_claims(), depth_claims(), rival_claims(), untested_claims()}) {
    for (const ClaimTest& test : tests) {
      if (!results.contains(test.experiment)) continue;
      judgement.claims.push_back(decided(test, Evidence(results, test.experiment, judgement.fits)));
    }
  }
  std::ranges::sort(judgement.claims, {},
                    [](const Claim& claim) { return std::tie(claim.source, claim.id); });
  return judgement;
}

std::vector<Claim> write_claims(const std::string& directory) {
  const auto path = [&](const std::string& name) {
    return std::filesystem::path(directory) / (name + ".csv");
  };
  Results results;
  for (const auto& [name, definition] : builtin_experiments()) {
    if (std::filesystem::exists(path(name))) results[name] = read_table(path(name));
  }
  if (results.empty()) return {};
  const Judgement judgement = judge(results);
  Rows claims;
  for (const Claim& claim : judgement.claims) {
    claims.push_back({{"claim", claim.id + ". " + claim.statement},
                      {"criterion", claim.criterion},
                      {"measured", claim.measured},
                      {"verdict", name_of(claim.verdict)},
                      {"source", name_of(claim.source)}});
  }
  write_table(path("claims"), {"claim", "criterion", "measured", "verdict", "source"}, claims);
  write_table(path("fits"),
              {"experiment", "sweep", "measure", "logic", "backend", "x", "y", "model", "factor",
               "exponent", "exponent_low", "exponent_high", "rms_residual", "x_value", "y_value",
               "residual"},
              judgement.fits);
  if (results.contains("depth")) {
    write_table(path("winners"),
                {"sweep", "family", "shape", "logic", "winner", "from", "up_to", "winner_depth",
                 "runner_up", "runner_up_depth", "margin", "contraction_depth"},
                depth_winners(results.at("depth")));
  }
  if (results.contains("speedup")) {
    const Projection projection = project(results.at("speedup"));
    write_table(path("projection"),
                {"length", "leaves", "backend", "processors", "seconds", "basis", "seconds_low",
                 "seconds_high", "measured_seconds", "error"},
                projection.times);
    write_table(
        path("crossover"),
        {"length", "leaves", "rival", "processors", "basis", "processors_low", "processors_high"},
        projection.crossovers);
  }
  if (results.contains("planarity")) write_paper_drawings(path("drawings"));
  return judgement.claims;
}

}  // namespace ltlpath::bench
