#include "bench/claims/winners.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bench/claims/evidence.hpp"
#include "bench/harness/timing.hpp"

namespace ltlpath::bench {
namespace {

/// Depths and backends, the least first.
using Ranking = std::vector<std::pair<double, std::string>>;

Ranking ranking_of(const Rows& rows) {
  std::map<std::string, std::vector<double>> depths;
  for (const Row& row : rows) depths[row.at("backend")].push_back(number(row, "depth"));
  Ranking ranking;
  for (const auto& [backend, values] : depths) ranking.emplace_back(median(values), backend);
  std::ranges::sort(ranking);
  return ranking;
}

}  // namespace

std::vector<Row> depth_winners(const std::vector<Row>& rows) {
  std::map<Row, std::map<double, Rows, std::greater<>>> sweeps;
  for (const Row& row : where(rows, {{"status", "ok"}})) {
    if (row.at("length") != row.at("leaves")) continue;
    Row sweep;
    for (const char* column : {"sweep", "family", "shape", "logic"})
      sweep[column] = text(row, column);
    sweeps[sweep][number(row, "length")].push_back(row);
  }
  Rows winners;
  for (const auto& [sweep, sizes] : sweeps) {
    const Ranking top = ranking_of(sizes.begin()->second);
    const auto ours = std::ranges::find(top, "contraction", &Ranking::value_type::second);
    if (sizes.size() < 2 || top.size() < 2 || ours == top.end()) continue;
    double from = 0;
    for (const auto& [size, cells] : sizes) {
      if (ranking_of(cells)[0].second != top[0].second) break;
      from = size;
    }
    winners.emplace_back(sweep).insert(
        {{"winner", top[0].second},
         {"from", fmt::format("{}", from)},
         {"up_to", fmt::format("{}", sizes.begin()->first)},
         {"winner_depth", fmt::format("{:.0f}", top[0].first)},
         {"runner_up", top[1].second},
         {"runner_up_depth", fmt::format("{:.0f}", top[1].first)},
         {"margin", fmt::format("{:.2f}", top[1].first / top[0].first)},
         {"contraction_depth", fmt::format("{:.0f}", ours->first)}});
  }
  return winners;
}

}  // namespace ltlpath::bench
