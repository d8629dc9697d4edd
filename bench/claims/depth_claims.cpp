// Claim 3: where depth is polylogarithmic, where it is not, and that the criterion can tell.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "bench/claims/evidence.hpp"
#include "lib/support/text.hpp"

namespace ltlpath::bench {
namespace {

using Sweeps = std::vector<Row>;

const std::vector<std::string> kLogics{"ltl", "past", "bounded"};

std::string size_in(const Row& sweep) {
  return sweep.at("sweep") == "length" || sweep.at("sweep") == "long-runs" ? "length" : "leaves";
}

Rows cells_of(const Evidence& evidence, Row sweep, const std::string& backend) {
  sweep["backend"] = backend;
  return evidence.cells(sweep);
}

/// The theory gives degree 3 at most.
bool is_polylogarithmic(const Fit& polylog, const Fit& power) {
  return polylog.high <= 3.5 && polylog.rms_residual <= power.rms_residual;
}

bool is_polylogarithmic(const std::vector<Point>& points) {
  return is_polylogarithmic(fit(points, Model::Polylog), fit(points, Model::Power));
}

/// A comb that constants have flooded is easy for the oracle, and is no evidence. In a bushy tree
/// no one leaf matters much.
bool is_flooded(const Row& row) {
  const bool bushy = text(row, "shape") == "balanced" || text(row, "shape") == "random";
  return !bushy && number(row, "live_share") < 0.25;
}

Outcome polylogarithmic(const Evidence& evidence, const Sweeps& sweeps) {
  std::vector<std::string> parts;
  bool holds = true;
  for (Row sweep : sweeps) {
    sweep["backend"] = "contraction";
    Rows rows = evidence.cells(sweep);
    if (3 * std::erase_if(rows, is_flooded) > rows.size()) {
      throw Error(fmt::format("over a quarter of the sweep {} is flooded", sweep.at("sweep")));
    }
    const Fit polylog = evidence.fitted(rows, sweep, size_in(sweep), "depth", Model::Polylog);
    const Fit power = evidence.fitted(rows, sweep, size_in(sweep), "depth", Model::Power);
    parts.push_back(fmt::format("{} {:.2f} [{:.2f}, {:.2f}] at {:.2f}", sweep.at("sweep"),
                                polylog.exponent, polylog.low, polylog.high,
                                polylog.rms_residual / power.rms_residual));
    holds = holds && is_polylogarithmic(polylog, power);
  }
  return {"degree, at which share of the power law's residual: " + join(parts), holds};
}

ClaimTest depth_claim(const std::string& id, Source source, const std::string& statement,
                      const Sweeps& sweeps, const std::string& experiment = "depth") {
  return {
      {id, source, statement,
       "In each sweep of contraction, the fit depth = c * (log2 x)^d has an upper 95% limit for "
       "d of at most 3.5, and no more residual than a power law"},
      experiment,
      [=](const Evidence& evidence) { return polylogarithmic(evidence, sweeps); }};
}

ClaimTest theorem(const std::string& id, const std::string& statement, const std::string& logic) {
  Sweeps sweeps;
  for (const char* axis : {"length", "leaves", "both"}) {
    sweeps.push_back({{"sweep", axis}, {"logic", logic}});
  }
  return depth_claim(id, Source::Paper, statement + " (without xor or let, and with our oracle)",
                     sweeps);
}

/// Whether the criterion rejects a backend in each of the sweeps.
Outcome rejected(const Evidence& evidence, const std::string& backend, const Sweeps& sweeps) {
  std::vector<std::string> exponents;
  bool all = true;
  for (Row sweep : sweeps) {
    sweep["backend"] = backend;
    const Rows rows = evidence.cells(sweep);
    const Fit power = evidence.fitted(rows, sweep, size_in(sweep), "depth");
    exponents.push_back(fmt::format("{:.2f}", power.exponent));
    all = all && !is_polylogarithmic(points_of(rows, size_in(sweep), "depth"));
  }
  return {fmt::format("{} {}", backend, fmt::join(exponents, "/")), all};
}

Sweeps combs() {
  Sweeps sweeps;
  for (const std::string& logic : kLogics) sweeps.push_back({{"sweep", "both"}, {"logic", logic}});
  return sweeps;
}

Outcome rivals_rejected(const Evidence& evidence) {
  std::vector<std::string> parts;
  bool all = true;
  for (const std::string& rival : kRivals) {
    const Outcome outcome = rejected(evidence, rival, combs());
    parts.push_back(outcome.measured);
    all = all && outcome.meets_criterion;
  }
  return {"exponents for LTL/with past/with bounds: " + join(parts), all};
}

Outcome additions_rejected(const Evidence& evidence) {
  std::size_t tried = 0;
  std::size_t accepted = 0;
  for (const Row& sweep : combs()) {
    for (const bool squared : {false, true}) {
      std::vector<Point> points;
      for (const Row& row : cells_of(evidence, sweep, "contraction")) {
        const double least = std::min(number(row, "length"), number(row, "leaves"));
        points.push_back({number(row, "leaves"),
                          number(row, "depth") + (squared ? least * least / 1000 : least)});
      }
      ++tried;
      accepted += is_polylogarithmic(points) ? 1 : 0;
    }
  }
  return {fmt::format("{} of {} are rejected", tried - accepted, tried), accepted == 0};
}

Outcome wavefront_rejected(const Evidence& evidence) {
  Sweeps sweeps = combs();
  sweeps.push_back({{"sweep", "long-runs"}});
  const Outcome outcome = rejected(evidence, "contraction-gates", sweeps);
  const auto range = [&](const char* backend) {
    const Rows rows = cells_of(evidence, {{"sweep", "density"}}, backend);
    return fmt::format("{} to {}", smallest(rows, "depth"), largest(rows, "depth"));
  };
  return {fmt::format("exponents for LTL/with past/with bounds/on long runs: {}; as runs lengthen "
                      "its depth goes from {}, and that of contraction from {}",
                      outcome.measured, range("contraction-gates"), range("contraction")),
          outcome.meets_criterion};
}

/// Not by a fit: at a fixed density, edges only start to multiply once n passes the length of a
/// run.
Outcome long_runs_are_no_deeper(const Evidence& evidence) {
  const Row sweep{{"sweep", "long-runs"}, {"backend", "contraction"}};
  const Rows rows = evidence.cells(sweep);
  double most = 0;
  for (const Row& row : rows) {
    const Rows short_runs = cells_of(evidence,
                                     {{"sweep", "length"},
                                      {"logic", row.at("logic")},
                                      {"length", row.at("length")},
                                      {"leaves", row.at("leaves")}},
                                     "contraction");
    most = std::max(most, number(row, "depth") / largest(short_runs, "depth"));
  }
  const Fit polylog = evidence.fitted(rows, sweep, "length", "depth", Model::Polylog);
  const Fit power = evidence.fitted(rows, sweep, "length", "depth", Model::Power);
  return {fmt::format(
              "at most {:.2f} times as deep. A fit alone cannot tell: degree {:.2f} has {:.2f} "
              "times the residual of a power law with exponent {:.2f}",
              most, polylog.exponent, polylog.rms_residual / power.rms_residual, power.exponent),
          most <= 1};
}

Outcome nests_are_linear(const Evidence& evidence) {
  std::vector<std::string> parts;
  bool linear = true;
  for (const char* family : {"xor-nest", "let-nest"}) {
    const Row sweep{{"sweep", family}, {"backend", "contraction"}};
    const Fit power = evidence.fitted(evidence.cells(sweep), sweep, "leaves", "depth");
    parts.push_back(
        fmt::format("{} {:.2f} [{:.2f}, {:.2f}]", family, power.exponent, power.low, power.high));
    linear = linear && power.low >= 0.9;
  }
  return {"exponent: " + join(parts), linear};
}

Outcome inputs_are_live(const Evidence& evidence, const std::string& logic) {
  const Rows bounded = evidence.cells({{"logic", logic}});
  if (text(bounded[0], "binding_share").empty()) {
    throw NotMeasured("these results have no binding_share");
  }
  std::map<std::string, std::pair<std::size_t, std::size_t>> sweeps;
  for (const Row& row : evidence.cells({{"backend", "contraction"}})) {
    auto& [constant, all] = sweeps[row.at("sweep")];
    constant += number(row, "true_share") == 0 || number(row, "true_share") == 1 ? 1 : 0;
    ++all;
  }
  std::size_t constant = 0;
  std::size_t all = 0;
  bool mixed = true;
  for (const auto& [name, cells] : sweeps) {
    constant += cells.first;
    all += cells.second;
    mixed = mixed && 10 * cells.first <= cells.second;
  }
  const double binding = smallest(bounded, "binding_share");
  return {fmt::format("{} of {} cells have constant verdicts; the least binding share is {:.2f}",
                      constant, all, binding),
          mixed && binding >= 0.5};
}

Outcome timed_controls(const Evidence& evidence) {
  Outcome all = inputs_are_live(evidence, "timed");
  for (const char* rival : {"scan", "prefix"}) {
    const Outcome outcome = rejected(evidence, rival, {{{"sweep", "both"}}});
    all = {all.measured + "; exponent of " + outcome.measured,
           all.meets_criterion && outcome.meets_criterion};
  }
  return all;
}

}  // namespace

std::vector<ClaimTest> depth_claims() {
  Sweeps others;
  for (const char* sweep : {"left-comb", "zigzag", "balanced", "random", "steps", "long-bounds"}) {
    others.push_back({{"sweep", sweep}});
  }
  return {
      theorem("3a", "From Theorem 1: depth is polylogarithmic for LTL", "ltl"),
      theorem("3b", "From Theorem 2: depth is polylogarithmic for LTL with past", "past"),
      theorem("3c", "From Theorem 3: depth is polylogarithmic for LTL with past and bounds",
              "bounded"),
      depth_claim("3d", Source::Ours,
                  "The split oracle keeps depth polylogarithmic on other shapes, and with bounds "
                  "that grow as n",
                  others),
      {{"3e", Source::Ours, "Control: no rival has polylogarithmic depth on combs",
        "In every logic, the criterion of claim 3a rejects each of them as n = leaves grows"},
       "depth",
       rivals_rejected},
      {{"3f", Source::Ours, "Control: the criterion would notice a sequential pass",
        "In every logic, it rejects the depths of contraction plus min(n, m), and plus "
        "min(n, m)^2 / 1000, as n = leaves grows"},
       "depth",
       additions_rejected},
      {{"3g", Source::Ours, "Control: the inputs exercise what they are meant to",
        "In each sweep at most a tenth of contraction's cells have constant verdicts, and in every "
        "bounded cell half of the bounds or more bind"},
       "depth",
       [](const Evidence& evidence) { return inputs_are_live(evidence, "bounded"); }},
      {{"3h", Source::Ours,
        "The paper's circuits have polylogarithmic depth even if evaluated level by level, which "
        "the "
        "paper does not claim",
        "Refuted if the criterion of claim 3a rejects contraction-gates on combs and on long runs"},
       "depth",
       wavefront_rejected,
       Standing::Refuted},
      {{"3i", Source::Ours, "Depth stays polylogarithmic with nests of xor, or of let",
        "Refuted if on both the exponent of contraction's depth has a lower 95% limit of 0.9 or "
        "more"},
       "depth",
       nests_are_linear,
       Standing::Refuted},
      {{"3j", Source::Ours, "Long runs make contraction no deeper",
        "At density 0.9999, no cell is deeper than those of claim 3b with the same n and leaves"},
       "depth",
       long_runs_are_no_deeper},
      depth_claim(
          "9a", Source::LaterWork,
          "From Bundala and Ouaknine's theorem: depth is polylogarithmic for MTL (without xor "
          "or let, and with our oracle)",
          {{{"sweep", "length"}},
           {{"sweep", "leaves"}},
           {{"sweep", "both"}},
           {{"sweep", "long-bounds"}}},
          "mtl"),
      {{"9c", Source::Ours, "Control: the inputs for MTL are live, and hard for the others",
        "They meet the criterion of claim 3g, and that of claim 3a rejects scan and prefix as n = "
        "leaves grows"},
       "mtl",
       timed_controls},
  };
}

}  // namespace ltlpath::bench
