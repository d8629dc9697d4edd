// Claim 7: contraction against the other algorithms. Counted depth is the time that is left with
// unlimited processors.
#include <fmt/format.h>

#include "bench/claims/evidence.hpp"
#include "lib/support/text.hpp"

namespace ltlpath::bench {
namespace {

struct Lead {
  std::string rival;
  double ratio;  ///< Of the shallowest cell of any rival to the deepest cell of contraction.
};

Lead lead_in(const Evidence& evidence, Row wanted) {
  const auto cells = [&](const std::string& backend) {
    wanted["backend"] = backend;
    return evidence.cells(wanted);
  };
  const double ours = largest(cells("contraction"), "depth");
  Lead least{"", std::numeric_limits<double>::infinity()};
  for (const std::string& rival : kRivals) {
    const double ratio = smallest(cells(rival), "depth") / ours;
    if (ratio < least.ratio) least = {rival, ratio};
  }
  return least;
}

std::string largest_size(const Evidence& evidence, const std::string& sweep) {
  return fmt::format("{}", largest(evidence.cells({{"sweep", sweep}}), "length"));
}

Outcome leads_on_live_combs(const Evidence& evidence, const std::string& size, double wanted) {
  std::vector<std::string> parts;
  bool leads = true;
  for (const char* logic : {"ltl", "past"}) {
    const Lead lead = lead_in(evidence, {{"sweep", "both"}, {"logic", logic}, {"length", size}});
    parts.push_back(
        fmt::format("{} is {:.2f} times as deep for {}", lead.rival, lead.ratio, logic));
    leads = leads && lead.ratio >= wanted;
  }
  return {fmt::format("at n = leaves = {}, the nearest rival: {}", size, join(parts)), leads};
}

Outcome loses_on_bushy_trees(const Evidence& evidence) {
  std::vector<std::string> parts;
  bool loses = true;
  for (const char* shape : {"balanced", "random"}) {
    const std::string size = largest_size(evidence, shape);
    const Lead lead = lead_in(evidence, {{"sweep", shape}, {"length", size}});
    parts.push_back(fmt::format("up to {:.0f} times as deep as {} on {} trees at n = leaves = {}",
                                1 / lead.ratio, lead.rival, shape, size));
    loses = loses && lead.ratio < 0.5;
  }
  return {"contraction is " + join(parts), loses};
}

}  // namespace

std::vector<ClaimTest> rival_claims() {
  return {
      {{"7", Source::Ours,
        "With enough processors, contraction beats every rival on large live combs",
        "At the largest n = leaves, no cell of a rival is shallower than any of contraction"},
       "depth",
       [](const Evidence& evidence) {
         return leads_on_live_combs(evidence, largest_size(evidence, "both"), 1);
       }},
      {{"7b", Source::Ours, "On live combs at n = leaves = 8192, it does so 2.5 times",
        "There, every cell of a rival is at least 2.5 times as deep as any of contraction. Only "
        "the "
        "full profile reaches that size"},
       "depth",
       [](const Evidence& evidence) { return leads_on_live_combs(evidence, "8192", 2.5); }},
      {{"7c", Source::Ours, "With enough processors, contraction beats every rival on every shape",
        "Refuted if a rival is less than half as deep on the largest balanced and random trees"},
       "depth",
       loses_on_bushy_trees,
       Standing::Refuted},
  };
}

}  // namespace ltlpath::bench
