#include "bench/claims/fit.hpp"

#include <Eigen/Core>
#include <Eigen/LU>
#include <boost/math/distributions/students_t.hpp>

#include <cmath>

#include "ltlpath/error.hpp"

namespace ltlpath::bench {

Fit fit(const std::vector<Point>& points, Model model) {
  const auto count = static_cast<Eigen::Index>(points.size());
  Eigen::MatrixX2d design(count, 2);
  Eigen::VectorXd observed(count);
  for (Eigen::Index i = 0; i < count; ++i) {
    const auto [x, y] = points[i];
    if (x <= 1 || y <= 0) throw Error("a fit needs x > 1 and y > 0");
    design(i, 0) = 1;
    design(i, 1) = std::log(model == Model::Power ? x : std::log2(x));
    observed(i) = std::log(y);
  }
  if (count < 3 || design.col(1).minCoeff() == design.col(1).maxCoeff()) {
    throw Error("a fit needs three points, at two sizes or more");
  }
  const Eigen::Matrix2d covariance = design.transpose().lazyProduct(design).eval().inverse();
  const Eigen::Vector2d solution = covariance * design.transpose().lazyProduct(observed).eval();
  const Eigen::VectorXd residuals = observed - design.lazyProduct(solution);

  const auto freedom = static_cast<double>(count - 2);
  const double error = std::sqrt(residuals.squaredNorm() / freedom * covariance(1, 1));
  const double margin = error * boost::math::quantile(boost::math::students_t(freedom), 0.975);
  return {.factor = std::exp(solution(0)),
          .exponent = solution(1),
          .low = solution(1) - margin,
          .high = solution(1) + margin,
          .residuals = {residuals.begin(), residuals.end()},
          .rms_residual = std::sqrt(residuals.squaredNorm() / static_cast<double>(count))};
}

}  // namespace ltlpath::bench
