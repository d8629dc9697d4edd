#include "bench/claims/claims.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <functional>

#include "bench/claims/fit.hpp"
#include "bench/claims/projection.hpp"
#include "bench/drawing/drawing.hpp"
#include "bench/harness/build_info.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath::bench {
namespace {

using Rows = std::vector<Row>;

struct Finding {
  std::string measured;
  bool holds;
};

const std::vector<std::string> kRivals{"scan", "circuit", "prefix", "contraction-gates"};
const std::vector<std::string> kCounted{"scan", "circuit", "prefix", "contraction-gates",
                                        "contraction"};

/// Throws Error if there are none, so that no criterion holds for want of data.
Rows finished(const Rows& rows, Row wanted) {
  wanted["status"] = "ok";
  Rows found = where(rows, wanted);
  if (found.empty()) throw Error("no cell finished");
  return found;
}

double largest(const Rows& rows, const std::function<double(const Row&)>& value) {
  double most = value(rows.at(0));
  for (const Row& row : rows) most = std::max(most, value(row));
  return most;
}

double largest(const Rows& rows, const std::string& column) {
  return largest(rows, [&](const Row& row) { return number(row, column); });
}

double smallest(const Rows& rows, const std::string& column) {
  return -largest(rows, [&](const Row& row) { return -number(row, column); });
}

class Judge {
 public:
  explicit Judge(const Results& results) : results_(results) {}

  Judgement run() {
    add("1", "agreement", "All backends agree with the semantics",
        "Every cell equals the evaluator written from the definitions at every position, a third "
        "of "
        "them or more have mixed verdicts, and no cell of any experiment is wrong",
        [&](const Rows& rows) { return agreement(rows); });
    add("2", "rounds",
        "Contraction takes logarithmically many rounds; bottom-up evaluation takes the tree's "
        "height",
        "rounds <= ceil(log2 leaves) in every cell, while the height of a comb is leaves - 1",
        rounds);
    add_depth_claims();
    add("4a", "work", "Work is polynomial",
        "The upper 95% limit of every backend's exponent in n, m and b is at most 1.5",
        [&](const Rows& rows) { return work(rows); });
    add("4b", "work", "Sequential time and circuit size grow as n * m",
        "The exponents in n and in m of the steps of scan and of the gates of the unrolled circuit "
        "are within 0.15 of 1",
        [&](const Rows& rows) { return linear_growth(rows); });
    add("5a", "bounds", "Positive normal form is linear in size",
        "Its exponent in the formula's size is within 0.05 of 1, and it has at most 4 nodes per "
        "node",
        [&](const Rows& rows) { return normal_form_size(rows); });
    add("5b", "bounds", "Bounds above n cost nothing more",
        "For each backend, work and depth are the same for all bounds from 2n to 2^62",
        large_bounds);
    add("5c", "bounds", "Unfolding bounded operators into core LTL explodes",
        "Each further nested bounded operator at least doubles the unfolded formula", unfolding);
    add("6a", "planarity",
        "The unrolled circuits of the paper's example and of an until with bound 3 are not planar",
        "Each has a Kuratowski subgraph, and that of a single until has none", not_planar);
    add("6b", "planarity", "Every label of the contraction tree is planar",
        "The audit passes after every step of every cell", audited);
    add("7", "speedup", "With enough processors, contraction beats every other counted backend",
        "At the largest n = leaves its counted depth, the limit of Brent's bound, is the least. "
        "Times are only reported",
        speedup);
    return std::move(judgement_);
  }

 private:
  void add(std::string id, const std::string& experiment, std::string statement,
           std::string criterion, const std::function<Finding(const Rows&)>& decide) {
    if (!results_.contains(experiment)) return;
    Claim claim{std::move(id), std::move(statement), std::move(criterion), {}};
    try {
      const Finding finding = decide(results_.at(experiment));
      claim.measured = finding.measured;
      claim.reproduced = finding.holds;
    } catch (const Error& error) {
      claim.measured = fmt::format("too few results: {}", error.what());
    }
    judgement_.claims.push_back(std::move(claim));
  }

  /// Fits `y` against `x` over the finished rows that match, and records the fit.
  Fit fitted(const Rows& rows, const Row& wanted, const std::string& x, const std::string& y,
             Model model = Model::Power) {
    const Rows chosen = finished(rows, wanted);
    std::vector<Point> points;
    for (const Row& row : chosen) points.push_back({number(row, x), number(row, y)});
    Fit result = fit(points, model);
    for (std::size_t i = 0; i < points.size(); ++i) {
      Row row = wanted;
      row.insert({{"experiment", text(chosen[i], "experiment")},
                  {"x", x},
                  {"y", y},
                  {"model", model == Model::Power ? "power" : "polylog"},
                  {"factor", fmt::format("{:.4g}", result.factor)},
                  {"exponent", fmt::format("{:.3f}", result.exponent)},
                  {"exponent_low", fmt::format("{:.3f}", result.low)},
                  {"exponent_high", fmt::format("{:.3f}", result.high)},
                  {"rms_residual", fmt::format("{:.4f}", result.rms_residual)},
                  {"x_value", chosen[i].at(x)},
                  {"y_value", chosen[i].at(y)},
                  {"residual", fmt::format("{:.4f}", result.residuals[i])}});
      judgement_.fits.push_back(std::move(row));
    }
    return result;
  }

  [[nodiscard]] Finding agreement(const Rows& rows) const {
    std::size_t wrong = 0;
    for (const auto& [name, all] : results_) wrong += where(all, {{"status", "wrong"}}).size();
    const Rows agreeing = finished(rows, {});
    const auto mixed = static_cast<std::size_t>(std::ranges::count_if(agreeing, [](const Row& row) {
      return number(row, "true_share") >= 0.05 && number(row, "true_share") <= 0.95;
    }));
    return {fmt::format("{} of {} cells agree, {} with mixed verdicts; {} wrong in all experiments",
                        agreeing.size(), rows.size(), mixed, wrong),
            agreeing.size() == rows.size() && 3 * mixed >= rows.size() && wrong == 0};
  }

  static Finding rounds(const Rows& all) {
    const Rows rows = finished(all, {});
    const double excess = largest(rows, [](const Row& row) {
      return number(row, "rounds") - std::ceil(std::log2(number(row, "leaves")));
    });
    const Rows combs = finished(rows, {{"shape", "right-comb"}});
    return {fmt::format("at most {} rounds for up to {} leaves, where a comb has height {}",
                        largest(rows, "rounds"), largest(rows, "leaves"), largest(combs, "height")),
            rows.size() == all.size() && excess <= 0 &&
                largest(combs, "height") == largest(combs, "leaves") - 1};
  }

  /// The criterion of claim 3 on one sweep. The theory gives degree 3 at most.
  Finding polylogarithmic(const Rows& all, const Row& wanted) {
    constexpr double kMostDegree = 3.5;
    // A cell that constants have flooded is easy for the oracle, and is no evidence.
    Rows rows = finished(all, wanted);
    std::erase_if(rows, [](const Row& row) { return number(row, "live_share") < 0.25; });
    if (4 * rows.size() < 3 * where(all, wanted).size()) {
      throw Error(fmt::format("over a quarter of the sweep {} is unfinished or not live",
                              wanted.at("sweep")));
    }
    const std::string x = wanted.at("sweep") == "length" ? "length" : "leaves";
    const Fit polylog = fitted(rows, wanted, x, "depth", Model::Polylog);
    const Fit power = fitted(rows, wanted, x, "depth", Model::Power);
    return {fmt::format("{}: {:.2f} [{:.2f}, {:.2f}]", wanted.at("sweep"), polylog.exponent,
                        polylog.low, polylog.high),
            polylog.high <= kMostDegree && polylog.rms_residual <= 2 * power.rms_residual};
  }

  Finding polylogarithmic(const Rows& rows, Row wanted, const std::vector<std::string>& sweeps) {
    std::vector<std::string> parts;
    bool holds = true;
    for (const std::string& sweep : sweeps) {
      wanted["sweep"] = sweep;
      const Finding finding = polylogarithmic(rows, wanted);
      parts.push_back(finding.measured);
      holds = holds && finding.holds;
    }
    return {"degree by sweep: " + join(parts), holds};
  }

  void add_depth_claims() {
    const std::string criterion =
        "In each sweep, over the live cells, the fit depth = c * (log2 x)^d has an upper 95% limit "
        "for d of at most 3.5, and at most twice the residual of a power law";
    const std::vector<std::string> axes{"length", "leaves", "both"};
    const std::vector<std::array<std::string, 3>> theorems{
        {"3a", "ltl", "Theorem 1: depth is polylogarithmic for LTL"},
        {"3b", "past", "Theorem 2: depth is polylogarithmic for LTL with past"},
        {"3c", "bounded", "Theorem 3: depth is polylogarithmic for LTL with past and bounds"}};
    for (const auto& theorem : theorems) {
      add(theorem[0], "depth", theorem[2], criterion, [&](const Rows& rows) {
        return polylogarithmic(rows, {{"backend", "contraction"}, {"logic", theorem[1]}}, axes);
      });
    }
    add("3d", "depth", "Depth is polylogarithmic on other shapes, and with bounds up to n",
        criterion, [&](const Rows& rows) {
          return polylogarithmic(rows, {{"backend", "contraction"}},
                                 {"left-comb", "zigzag", "steps", "long-bounds"});
        });
    add("3e", "depth", "Control: no other counted backend has polylogarithmic depth",
        "In every logic, the same criterion rejects each of them on live inputs",
        [&](const Rows& rows) {
          std::vector<std::string> parts;
          bool rejected = true;
          for (const std::string& backend : kRivals) {
            for (const auto& theorem : theorems) {
              const Row wanted{{"backend", backend}, {"logic", theorem[1]}};
              const Finding finding = polylogarithmic(rows, wanted, axes);
              rejected = rejected && !finding.holds;
              if (theorem[1] == "past")
                parts.push_back(backend + finding.measured.substr(finding.measured.rfind(':')));
            }
          }
          return Finding{"degree in n = leaves, with past: " + join(parts), rejected};
        });
  }

  Finding work(const Rows& rows) {
    std::vector<std::string> parts;
    bool holds = true;
    for (const std::string& backend : kCounted) {
      std::string part = backend;
      for (const auto& [axis, symbol] :
           {std::pair{"length", 'n'}, {"leaves", 'm'}, {"bound", 'b'}}) {
        const Fit power = fitted(
            rows, {{"sweep", axis}, {"measure", "count"}, {"backend", backend}}, axis, "work");
        part += fmt::format(" {}^{:.2f}", symbol, std::round(100 * power.exponent) / 100 + 0.0);
        holds = holds && power.high <= 1.5;
      }
      parts.push_back(part);
    }
    return {join(parts), holds};
  }

  Finding linear_growth(const Rows& rows) {
    std::vector<std::string> parts;
    bool holds = true;
    for (const auto& [kind, y] :
         {std::pair{"count", "work"}, {"size", "gates"}, {"time", "seconds"}}) {
      const auto exponent = [&, kind = kind, y = y](const std::string& sweep,
                                                    const std::string& x) {
        return fitted(rows, {{"sweep", sweep}, {"measure", kind}, {"backend", "scan"}}, x, y)
            .exponent;
      };
      const double in_n = exponent("length", "length");
      const double in_m = exponent("leaves", "normal_nodes");
      parts.push_back(fmt::format("{} n^{:.2f} m^{:.2f}", y, in_n, in_m));
      if (std::string_view(kind) == "time") continue;
      holds = holds && std::abs(in_n - 1) <= 0.15 && std::abs(in_m - 1) <= 0.15;
    }
    return {join(parts), holds};
  }

  Finding normal_form_size(const Rows& rows) {
    const Row wanted{{"sweep", "normal-form"}};
    const double exponent = fitted(rows, wanted, "nodes", "normal_nodes").exponent;
    const double ratio = largest(finished(rows, wanted), [](const Row& row) {
      return number(row, "normal_nodes") / number(row, "nodes");
    });
    return {fmt::format("exponent {:.2f}; at most {:.2f} nodes per node", exponent, ratio),
            std::abs(exponent - 1) <= 0.05 && ratio <= 4};
  }

  static Finding large_bounds(const Rows& all) {
    std::size_t flat = 0;
    for (const std::string& backend : kCounted) {
      Rows rows = finished(all, {{"sweep", "bound"}, {"backend", backend}});
      std::erase_if(
          rows, [](const Row& row) { return number(row, "bound") < 2 * number(row, "length"); });
      if (rows.size() >= 2 && largest(rows, "bound") >= std::ldexp(1, 62) &&
          where(rows, {{"work", rows[0].at("work")}, {"depth", rows[0].at("depth")}}).size() ==
              rows.size()) {
        ++flat;
      }
    }
    return {fmt::format("the same for {} of {} backends", flat, kCounted.size()),
            flat == kCounted.size()};
  }

  static Finding unfolding(const Rows& all) {
    const Rows rows = finished(all, {{"sweep", "unfolding"}});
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

  static Finding not_planar(const Rows& rows) {
    const auto wires = [&](const char* sweep) {
      return largest(finished(rows, {{"sweep", sweep}}), "kuratowski_wires");
    };
    return {
        fmt::format("wires in a Kuratowski subgraph: example {}, bounded until {}, single until {}",
                    wires("example"), wires("bounded-until"), wires("single-until")),
        wires("example") > 0 && wires("bounded-until") > 0 && wires("single-until") == 0};
  }

  static Finding audited(const Rows& rows) {
    const std::size_t passed = finished(rows, {{"measure", "audit"}}).size();
    const std::size_t all = where(rows, {{"measure", "audit"}}).size();
    return {fmt::format("{} of {} audits pass", passed, all), passed == all};
  }

  static Finding speedup(const Rows& rows) {
    Rows square = finished(rows, {{"backend", "contraction"}, {"measure", "count"}});
    std::erase_if(square, [](const Row& row) { return row.at("length") != row.at("leaves"); });
    if (square.empty()) throw Error("no cell has n = leaves");
    const std::string n = fmt::format("{}", largest(square, "length"));
    const Rows there = finished(rows, {{"length", n}, {"leaves", n}});
    const auto depths = [&](const std::string& backend) {
      return finished(there, {{"backend", backend}, {"measure", "count"}});
    };
    const bool least = std::ranges::all_of(kRivals, [&](const std::string& rival) {
      return largest(depths("contraction"), "depth") < smallest(depths(rival), "depth");
    });
    std::vector<std::string> parts;
    for (const Row& row : project(there).crossovers)
      parts.push_back(row.at("rival") + " " + row.at("processors"));
    return {fmt::format(
                "at n = leaves = {} its depth {} the least; projected processors to overtake: {}",
                n, least ? "is" : "is not", join(parts)),
            least};
  }

  const Results& results_;
  Judgement judgement_;
};

}  // namespace

Judgement judge(const Results& results) { return Judge(results).run(); }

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
                      {"verdict", claim.reproduced ? "reproduced" : "not reproduced"}});
  }
  write_table(path("claims"), {"claim", "criterion", "measured", "verdict"}, claims);
  write_table(path("fits"),
              {"experiment", "sweep", "measure", "logic", "backend", "x", "y", "model", "factor",
               "exponent", "exponent_low", "exponent_high", "rms_residual", "x_value", "y_value",
               "residual"},
              judgement.fits);
  if (results.contains("speedup")) {
    const Projection projection = project(results.at("speedup"));
    write_table(path("projection"),
                {"length", "leaves", "backend", "processors", "seconds", "basis"},
                projection.times);
    write_table(path("crossover"), {"length", "leaves", "rival", "processors", "basis"},
                projection.crossovers);
  }
  if (results.contains("planarity")) write_paper_drawings(path("drawings"));
  return judgement.claims;
}

}  // namespace ltlpath::bench
