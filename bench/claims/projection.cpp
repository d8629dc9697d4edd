#include "bench/claims/projection.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "bench/claims/evidence.hpp"
#include "bench/harness/timing.hpp"

namespace ltlpath::bench {
namespace {

constexpr int kMostDoublings = 16;

double median_of(const Rows& rows, const std::string& column) {
  return median(values_of(rows, column));
}

struct Estimate {
  double low;
  double high;
  std::string basis;
  std::optional<double> measured = {};

  [[nodiscard]] double middle() const { return std::sqrt(low * high); }
};

/// By processors.
using Curve = std::map<std::uint64_t, Estimate>;

/// At best the loops share out perfectly and a synchronisation costs what it does on two threads.
/// At worst the schedule is merely greedy, and a synchronisation is a tree of such steps.
Estimate projected(const Rows& alone, double sync_seconds, double processors) {
  const double one = median_of(alone, "seconds");
  const double serial = one * median_of(alone, "serial_share");
  const double span = one * median_of(alone, "span_share");
  const double waiting = sync_seconds * median_of(alone, "synchronisations");
  return {std::max(serial + (one - serial) / processors, span) + waiting,
          span + (one - span) / processors + waiting * std::log2(processors), "projected"};
}

Curve curve_of(const Rows& rows, const std::set<std::uint64_t>& counts, double sync_seconds) {
  const Rows alone = where(rows, {{"threads", "1"}});
  if (alone.empty()) return {};
  Curve curve;
  double best = median_of(alone, "seconds");
  for (const std::uint64_t processors : counts) {
    const Rows timed = where(rows, {{"threads", std::to_string(processors)}});
    if (!timed.empty()) best = std::min(best, median_of(timed, "seconds"));
    Estimate& estimate = curve[processors] =
        processors > 1 && !text(alone[0], "span_share").empty()
            ? projected(alone, sync_seconds, static_cast<double>(processors))
            : Estimate{best, best, processors == 1 ? "measured" : "best measured"};
    if (!timed.empty()) estimate.measured = median_of(timed, "seconds");
  }
  return curve;
}

/// Either side may leave processors idle, if that is faster.
template <class Ours, class Theirs>
std::string crossover(const Curve& contraction, Ours ours, const Curve& rival, Theirs theirs) {
  double our_best = std::numeric_limits<double>::infinity();
  double their_best = our_best;
  std::uint64_t ahead_from = 0;
  for (const auto& [processors, estimate] : contraction) {
    our_best = std::min(our_best, std::invoke(ours, estimate));
    their_best = std::min(their_best, std::invoke(theirs, rival.at(processors)));
    ahead_from = our_best >= their_best ? 0 : ahead_from == 0 ? processors : ahead_from;
  }
  return ahead_from == 0 ? "never" : std::to_string(ahead_from);
}

void add_times(const Curve& curve, const Row& label, Rows& times) {
  const auto seconds = [](double value) { return fmt::format("{:.4e}", value); };
  for (const auto& [processors, estimate] : curve) {
    Row& row = times.emplace_back(label);
    row.insert({{"processors", std::to_string(processors)},
                {"seconds", seconds(estimate.middle())},
                {"seconds_low", seconds(estimate.low)},
                {"seconds_high", seconds(estimate.high)},
                {"basis", estimate.basis}});
    if (!estimate.measured) continue;
    row["measured_seconds"] = seconds(*estimate.measured);
    if (estimate.basis != "projected") continue;
    row["error"] = fmt::format("{:.3f}", estimate.middle() / *estimate.measured - 1);
  }
}

void add_crossovers(const std::map<std::string, Curve>& curves, const Row& size, Rows& crossovers) {
  const auto ours = curves.find("contraction");
  if (ours == curves.end() || ours->second.size() < 2) return;
  for (const auto& [rival, theirs] : curves) {
    if (rival == "contraction" || theirs.empty()) continue;
    crossovers.emplace_back(size).insert(
        {{"rival", rival},
         {"processors", crossover(ours->second, &Estimate::middle, theirs, &Estimate::middle)},
         {"processors_low", crossover(ours->second, &Estimate::low, theirs, &Estimate::high)},
         {"processors_high", crossover(ours->second, &Estimate::high, theirs, &Estimate::low)},
         {"basis", "projected"}});
  }
}

}  // namespace

Projection project(const Rows& rows) {
  std::map<std::pair<double, double>, std::map<std::string, Rows>> sizes;
  std::set<std::uint64_t> counts{1};
  std::vector<double> syncs;
  for (const Row& row : where(rows, {{"status", "ok"}, {"measure", "time"}})) {
    sizes[{number(row, "length"), number(row, "leaves")}][row.at("backend")].push_back(row);
    if (text(row, "sync_seconds").empty()) continue;
    counts.insert(static_cast<std::uint64_t>(number(row, "threads")));
    if (row.at("threads") == "2") syncs.push_back(number(row, "sync_seconds"));
  }
  if (syncs.empty()) counts = {1};
  for (int doublings = 1; !syncs.empty() && doublings <= kMostDoublings; ++doublings) {
    counts.insert(std::uint64_t{1} << doublings);
  }
  const double sync_seconds = syncs.empty() ? 0 : median(syncs);

  Projection projection;
  for (const auto& [order, backends] : sizes) {
    const Row size{{"length", fmt::format("{}", order.first)},
                   {"leaves", fmt::format("{}", order.second)}};
    std::map<std::string, Curve> curves;
    for (const auto& [backend, timed] : backends) {
      Row label = size;
      label["backend"] = backend;
      add_times(curves[backend] = curve_of(timed, counts, sync_seconds), label, projection.times);
    }
    add_crossovers(curves, size, projection.crossovers);
  }
  return projection;
}

}  // namespace ltlpath::bench
