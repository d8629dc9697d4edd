// Claims 1, 2 and 4 to 6: that the construction is right, and what its parts cost.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bench/claims/evidence.hpp"
#include "lib/support/text.hpp"

namespace ltlpath::bench {
namespace {

Outcome agreement(const Evidence& evidence) {
  std::size_t wrong = 0;
  for (const auto& [name, all] : evidence.all_experiments()) {
    wrong += where(all, {{"status", "wrong"}}).size();
  }
  if (wrong > 0) return {fmt::format("{} cells are wrong", wrong), false};
  const std::vector<double> shares = values_of(evidence.cells({}), "true_share");
  const auto mixed = static_cast<std::size_t>(
      std::ranges::count_if(shares, [](double share) { return share >= 0.05 && share <= 0.95; }));
  return {fmt::format("all {} cells agree, {} with mixed verdicts; none is wrong elsewhere",
                      shares.size(), mixed),
          3 * mixed >= shares.size()};
}

bool has_few_rounds(const Row& row) {
  return number(row, "rounds") <= std::ceil(std::log2(number(row, "leaves")));
}

Outcome contraction_rounds(const Evidence& evidence) {
  const Rows rows = evidence.cells({{"sweep", "shapes"}});
  return {fmt::format("at most {} rounds for up to {} leaves", largest(rows, "rounds"),
                      largest(rows, "leaves")),
          std::ranges::all_of(rows, has_few_rounds)};
}

Outcome bottom_up_rounds(const Evidence& evidence) {
  const Rows combs = evidence.cells({{"sweep", "bottom-up"}, {"shape", "right-comb"}});
  const Rows balanced = evidence.cells({{"sweep", "bottom-up"}, {"shape", "balanced"}});
  const Fit power = fit(points_of(combs, "leaves", "rounds"), Model::Power);
  return {fmt::format("{} rounds on a comb of {} leaves, exponent {:.2f}; {} on a balanced tree",
                      largest(combs, "rounds"), largest(combs, "leaves"), power.exponent,
                      largest(balanced, "rounds")),
          power.low >= 0.9 && std::ranges::all_of(balanced, has_few_rounds)};
}

Outcome work(const Evidence& evidence) {
  std::vector<std::string> parts;
  bool holds = true;
  for (const std::string backend : {"contraction-gates", "contraction"}) {
    std::string part = backend;
    for (const auto& [axis, symbol] : {std::pair{"length", 'n'}, {"leaves", 'm'}, {"bound", 'b'}}) {
      const Row wanted{{"sweep", axis}, {"measure", "count"}, {"backend", backend}};
      const Fit power = evidence.fitted(evidence.cells(wanted), wanted, axis, "work");
      part += fmt::format(" {}^{:.2f}", symbol, std::round(100 * power.exponent) / 100 + 0.0);
      holds = holds && power.high <= 1.5;
    }
    parts.push_back(part);
  }
  return {join(parts), holds};
}

Outcome linear_growth(const Evidence& evidence) {
  std::vector<std::string> parts;
  bool holds = true;
  for (const auto& [kind, y] :
       {std::pair{"count", "work"}, {"size", "gates"}, {"time", "seconds"}}) {
    const auto exponent = [&, kind = kind, y = y](const std::string& sweep, const std::string& x) {
      const Row wanted{{"sweep", sweep}, {"measure", kind}, {"backend", "scan"}};
      return evidence.fitted(evidence.cells(wanted), wanted, x, y).exponent;
    };
    const double in_n = exponent("length", "length");
    const double in_m = exponent("leaves", "normal_nodes");
    parts.push_back(fmt::format("{} n^{:.2f} m^{:.2f}", y, in_n, in_m));
    if (std::string_view(kind) == "time") continue;
    holds = holds && std::abs(in_n - 1) <= 0.15 && std::abs(in_m - 1) <= 0.15;
  }
  return {join(parts), holds};
}

Outcome is_linear_as_a_tree(const Evidence& evidence, const std::string& sweep) {
  const Row wanted{{"sweep", sweep}};
  const Rows rows = evidence.cells(wanted);
  if (text(rows[0], "tree_nodes").empty()) throw NotMeasured("these results have no tree_nodes");
  const double exponent = evidence.fitted(rows, wanted, "nodes", "tree_nodes").exponent;
  double ratio = 0;
  for (const auto& [nodes, normal] : points_of(rows, "nodes", "tree_nodes")) {
    ratio = std::max(ratio, normal / nodes);
  }
  return {fmt::format("exponent {:.2f}; up to {:.3g} nodes per node", exponent, ratio),
          std::abs(exponent - 1) <= 0.05 && ratio <= 2};
}

Outcome pruning(const Evidence& evidence) {
  const Rows binding = evidence.cells({{"sweep", "just-binding"}});
  const Rows pruned = evidence.cells({{"sweep", "pruned"}});
  const bool sharp =
      smallest(binding, "binding_share") == 1 && largest(pruned, "binding_share") == 0;
  return {fmt::format("all {} cells agree; the input is {}", binding.size() + pruned.size(),
                      sharp ? "sharp" : "not sharp"),
          sharp};
}

Outcome unfolding(const Evidence& evidence) {
  const Rows rows = evidence.cells({{"sweep", "unfolding"}});
  bool doubles = rows.size() >= 3;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const double added = number(rows[i], "leaves") - number(rows[i - 1], "leaves");
    doubles = doubles && number(rows[i], "unfolded_nodes") >=
                             std::exp2(added) * number(rows[i - 1], "unfolded_nodes");
  }
  return {fmt::format("{} nodes with bounds up to {} unfold to {:.2g}", rows.back().at("nodes"),
                      rows.back().at("bound"), number(rows.back(), "unfolded_nodes")),
          doubles};
}

Outcome free_bounds(const Evidence& evidence) {
  const auto cells = [&](const char* backend) {
    return evidence.cells({{"sweep", "binding"}, {"backend", backend}});
  };
  const auto spread = [](const Rows& rows) {
    return largest(rows, "work") / smallest(rows, "work");
  };
  const Rows rows = cells("contraction");
  const double gates = spread(cells("contraction-gates"));
  return {fmt::format("for bounds from {} to {}, work varies {:.2f} times; {:.0f} times with gates",
                      smallest(rows, "bound"), largest(rows, "bound"), spread(rows), gates),
          smallest(rows, "binding_share") >= 0.5 && spread(rows) <= 1.5 && gates > 1.5};
}

Outcome not_planar(const Evidence& evidence) {
  const auto wires = [&](const char* sweep) {
    return largest(evidence.cells({{"sweep", sweep}}), "kuratowski_wires");
  };
  return {
      fmt::format("wires in a Kuratowski subgraph: example {}, bounded until {}, single until {}",
                  wires("example"), wires("bounded-until"), wires("single-until")),
      wires("example") > 0 && wires("bounded-until") > 0 && wires("single-until") == 0};
}

/// A cell whose audit fails is wrong, and cells() throws.
Outcome audited(const Evidence& evidence, const std::string& sweep) {
  const Rows rows = evidence.cells({{"sweep", sweep}, {"measure", "audit"}});
  return {fmt::format("all {} audits pass", rows.size()), true};
}

}  // namespace

std::vector<ClaimTest> construction_claims() {
  return {
      {{"1", Source::Ours, "All backends agree with the semantics",
        "Every cell equals the evaluator written from the definitions at every position, a third "
        "or "
        "more have mixed verdicts, and no cell of any experiment is wrong"},
       "agreement",
       agreement},
      {{"2", Source::Paper, "Contraction takes logarithmically many rounds",
        "rounds <= ceil(log2 leaves) in every cell of every shape"},
       "rounds",
       contraction_rounds},
      {{"2b", Source::Ours, "Bottom-up evaluation takes linearly many rounds on a comb",
        "The rounds that prefix-words runs on a comb have an exponent whose lower 95% limit is 0.9 "
        "or more, while on balanced trees they meet the criterion of claim 2"},
       "rounds",
       bottom_up_rounds},
      {{"4a", Source::Paper, "The work of contraction is polynomial",
        "For both contraction backends, the upper 95% limits of the exponents in n, m and b are at "
        "most 1.5"},
       "work",
       work},
      {{"4b", Source::Paper, "Sequential time and circuit size grow as n * m",
        "The exponents in n and in m of the steps of scan and of the gates of the unrolled circuit "
        "are within 0.15 of 1"},
       "work",
       linear_growth},
      {{"5a", Source::Paper, "Positive normal form is linear in size",
        "With both written out as trees, its exponent in the formula's size is within 0.05 of 1, "
        "and "
        "it has at most 2 nodes per node"},
       "bounds",
       [](const Evidence& evidence) { return is_linear_as_a_tree(evidence, "normal-form"); }},
      {{"5b", Source::Paper, "Pruning bounds to the trace's length changes no verdict",
        "All backends, which prune, equal the definitions, which do not, for bounds from n - 2 to "
        "2^62. The input is sharp: a bound of n - 2 binds, and none from n - 1 on"},
       "bounds",
       pruning},
      {{"5c", Source::Paper, "Unfolding bounded operators into core LTL explodes",
        "Each further nested bounded operator at least doubles the unfolded formula"},
       "bounds",
       unfolding},
      {{"5d", Source::Ours, "With window layers, work does not grow with the bounds",
        "Over bounds that bind in half of the operators or more, the work of contraction varies at "
        "most 1.5 times, and that of contraction-gates more"},
       "bounds",
       free_bounds},
      {{"5e", Source::Ours, "Positive normal form stays a linear tree with xor",
        "Refuted if nests of xor fail the criterion of claim 5a"},
       "bounds",
       [](const Evidence& evidence) {
         const Outcome linear = is_linear_as_a_tree(evidence, "normal-form-xor");
         return Outcome{linear.measured, !linear.meets_criterion};
       },
       Standing::Refuted},
      {{"6a", Source::Paper,
        "The unrolled circuits of the paper's example and of an until with bound 3 are not planar",
        "Each has a Kuratowski subgraph, and that of a single until has none"},
       "planarity",
       not_planar},
      {{"6b", Source::Paper, "Every label of the contraction tree is planar",
        "The audit passes after every step of every cell"},
       "planarity",
       [](const Evidence& evidence) { return audited(evidence, "labels"); }},
      {{"6c", Source::Ours, "Window layers compute what the paper's circuits do",
        "After every step, the labels of the two contraction backends have the same constant "
        "outputs "
        "and agree on random inputs, also where the split oracle gets tall stacks"},
       "planarity",
       [](const Evidence& evidence) { return audited(evidence, "both-backends"); }},
  };
}

}  // namespace ltlpath::bench
