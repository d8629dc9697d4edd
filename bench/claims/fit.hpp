#pragma once

#include <vector>

namespace ltlpath::bench {

struct Point {
  double x;
  double y;
};

enum class Model {
  Power,    ///< y = factor · x^exponent
  Polylog,  ///< y = factor · (log2 x)^exponent
};

struct Fit {
  double factor = 0;
  double exponent = 0;
  double low = 0;  ///< The 95% confidence interval of the exponent.
  double high = 0;
  std::vector<double> residuals;  ///< ln(y / fitted y), by point.
  double rms_residual = 0;
};

/// Least squares on logarithms. Throws Error unless there are three points, at two sizes or more,
/// with x > 1 and y > 0.
Fit fit(const std::vector<Point>& points, Model model);

}  // namespace ltlpath::bench
