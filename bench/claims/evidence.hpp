// What a claim is made of, and how it reads the results.
#pragma once

#include <functional>

#include "bench/claims/claims.hpp"
#include "bench/claims/fit.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath::bench {

using Rows = std::vector<Row>;

/// The results have no cell of a sweep: another profile or release wrote them.
class NotMeasured : public Error {
 public:
  using Error::Error;
};

/// The rows of one experiment.
class Evidence {
 public:
  Evidence(const Results& results, const std::string& experiment, Rows& fits)
      : results_(results), rows_(results.at(experiment)), fits_(fits) {}

  [[nodiscard]] const Results& all_experiments() const { return results_; }

  /// Throws NotMeasured if there are none, and Error if one is unfinished. So no criterion holds
  /// for want of data.
  [[nodiscard]] Rows cells(const Row& wanted) const;

  /// Fits `y` against `x`, and records the fit under the cells of `label`.
  Fit fitted(const Rows& rows, const Row& label, const std::string& x, const std::string& y,
             Model model = Model::Power) const;

 private:
  const Results& results_;
  const Rows& rows_;
  Rows& fits_;
};

struct Outcome {
  std::string measured;
  bool meets_criterion;
};

struct ClaimTest {
  Claim claim;
  std::string experiment;
  /// Empty for what no experiment can test; the criterion then says why.
  std::function<Outcome(const Evidence&)> decide = {};
  /// Refuted if the criterion describes a counterexample.
  Standing if_met = Standing::Reproduced;
};

std::vector<ClaimTest> construction_claims();
std::vector<ClaimTest> depth_claims();
std::vector<ClaimTest> rival_claims();
std::vector<ClaimTest> untested_claims();

std::vector<Point> points_of(const Rows& rows, const std::string& x, const std::string& y);
std::vector<double> values_of(const Rows& rows, const std::string& column);
double largest(const Rows& rows, const std::string& column);
double smallest(const Rows& rows, const std::string& column);

/// The built-in backends that are counted.
inline const std::vector<std::string> kCounted{"scan",         "circuit",       "prefix",
                                               "prefix-words", "circuit-eager", "contraction-gates",
                                               "contraction"};
/// The other algorithms. `contraction-gates` is not one: it is the paper's own, with another
/// oracle.
inline const std::vector<std::string> kRivals{kCounted.begin(), kCounted.end() - 2};

}  // namespace ltlpath::bench
