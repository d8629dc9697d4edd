#include "bench/claims/projection.hpp"

#include <fmt/format.h>

#include <cmath>

#include "bench/harness/timing.hpp"

namespace ltlpath::bench {
namespace {

constexpr int kMostDoublings = 40;

double median_of(const std::vector<Row>& rows, const std::string& column) {
  std::vector<double> values;
  values.reserve(rows.size());
  for (const Row& row : rows) values.push_back(number(row, column));
  return median(values);
}

/// Seconds on 1, 2, 4, ... processors; nothing without a time on one thread.
std::vector<double> curve(const std::vector<Row>& rows) {
  const std::vector<Row> alone = where(rows, {{"measure", "time"}, {"threads", "1"}});
  if (alone.empty()) return {};
  const double one = median_of(alone, "seconds");
  const std::vector<Row> counted = where(rows, {{"measure", "count"}});
  std::vector<double> seconds{one};
  for (int doublings = 1; doublings <= kMostDoublings; ++doublings) {
    double time = one;
    if (!counted.empty()) {
      time *= std::ldexp(1, -doublings) + median_of(counted, "depth") / median_of(counted, "work");
    } else if (const auto timed = where(rows, {{"threads", std::to_string(1ULL << doublings)}});
               !timed.empty()) {
      time = median_of(timed, "seconds");
    }
    seconds.push_back(std::min(seconds.back(), time));
  }
  return seconds;
}

void project_size(const std::vector<Row>& rows, const Row& size, Projection& projection) {
  std::map<std::string, std::vector<double>> curves;
  for (const Row& row : rows) {
    const std::string& backend = row.at("backend");
    if (!curves.contains(backend)) curves[backend] = curve(where(rows, {{"backend", backend}}));
  }
  for (const auto& [backend, seconds] : curves) {
    const bool counted = !where(rows, {{"backend", backend}, {"measure", "count"}}).empty();
    for (std::size_t i = 0; i < seconds.size(); i += 2) {
      Row& row = projection.times.emplace_back(size);
      row.insert({{"backend", backend},
                  {"processors", std::to_string(1ULL << i)},
                  {"seconds", fmt::format("{:.4e}", seconds[i])},
                  {"basis", i == 0    ? "measured"
                            : counted ? "projected"
                                      : "best measured"}});
    }
    if (backend == "contraction" || seconds.empty() || !curves.contains("contraction")) continue;
    const std::vector<double>& ours = curves.at("contraction");
    std::size_t ahead_from = ours.size();
    while (ahead_from > 0 && ours[ahead_from - 1] < seconds[ahead_from - 1]) --ahead_from;
    projection.crossovers.emplace_back(size).insert(
        {{"rival", backend},
         {"processors", ahead_from == ours.size() ? "never" : std::to_string(1ULL << ahead_from)},
         {"basis", "projected"}});
  }
}

}  // namespace

Projection project(const std::vector<Row>& rows) {
  const std::vector<Row> finished = where(rows, {{"status", "ok"}});
  std::map<std::pair<double, double>, Row> sizes;
  for (const Row& row : finished) {
    sizes[{number(row, "length"), number(row, "leaves")}] = {{"length", row.at("length")},
                                                             {"leaves", row.at("leaves")}};
  }
  Projection projection;
  for (const auto& [order, size] : sizes) project_size(where(finished, size), size, projection);
  return projection;
}

}  // namespace ltlpath::bench
