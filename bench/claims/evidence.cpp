#include "bench/claims/evidence.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lib/support/text.hpp"

namespace ltlpath::bench {

Rows Evidence::cells(const Row& wanted) const {
  Rows found = where(rows_, wanted);
  std::vector<std::string> parts;
  for (const auto& [column, value] : wanted) parts.push_back(fmt::format("{} {}", column, value));
  const std::string which = parts.empty() ? "" : " with " + join(parts);
  if (found.empty()) throw NotMeasured("these results have no cell" + which);
  for (const Row& row : found) {
    const std::string status = text(row, "status");
    if (status != "ok") throw Error(fmt::format("a cell{} is {}", which, status));
  }
  return found;
}

Fit Evidence::fitted(const Rows& rows, const Row& label, const std::string& x, const std::string& y,
                     Model model) const {
  Fit result = fit(points_of(rows, x, y), model);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    Row row = label;
    row.insert({{"experiment", text(rows[i], "experiment")},
                {"x", x},
                {"y", y},
                {"model", model == Model::Power ? "power" : "polylog"},
                {"factor", fmt::format("{:.4g}", result.factor)},
                {"exponent", fmt::format("{:.3f}", result.exponent)},
                {"exponent_low", fmt::format("{:.3f}", result.low)},
                {"exponent_high", fmt::format("{:.3f}", result.high)},
                {"rms_residual", fmt::format("{:.4f}", result.rms_residual)},
                {"x_value", rows[i].at(x)},
                {"y_value", rows[i].at(y)},
                {"residual", fmt::format("{:.4f}", result.residuals[i])}});
    fits_.push_back(std::move(row));
  }
  return result;
}

std::vector<Point> points_of(const Rows& rows, const std::string& x, const std::string& y) {
  std::vector<Point> points;
  for (const Row& row : rows) points.push_back({number(row, x), number(row, y)});
  return points;
}

std::vector<double> values_of(const Rows& rows, const std::string& column) {
  if (rows.empty()) throw Error("no cell has " + column);
  std::vector<double> values;
  for (const Row& row : rows) values.push_back(number(row, column));
  return values;
}

double largest(const Rows& rows, const std::string& column) {
  return std::ranges::max(values_of(rows, column));
}

double smallest(const Rows& rows, const std::string& column) {
  return std::ranges::min(values_of(rows, column));
}

}  // namespace ltlpath::bench
