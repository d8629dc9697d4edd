#include "checking/slab.hpp"

#include <algorithm>

#include "lib/formula/rewrites.hpp"

namespace ltlpath {

Slab::Slab(Trace rows, std::vector<std::size_t> starts, std::span<const std::int64_t> ticks,
           const TimeBase* base)
    : starts_(std::move(starts)) {
  if (base != nullptr) {
    std::vector<std::int64_t> shifted(ticks.begin(), ticks.end());
    std::int64_t reached = 0;
    for (std::size_t trace = 0; trace < traces() && traces() > 1; ++trace) {
      for (std::size_t i = start(trace); i < start(trace + 1); ++i)
        shifted[i] = reached + (ticks[i] - ticks[start(trace)]);
      reached = shifted[start(trace + 1) - 1];
    }
    rows.set_stamps(Stamps(std::move(shifted), *base));
  }
  if (traces() > 1) {
    Bits firsts(rows.length());
    Bits lasts(rows.length());
    for (std::size_t trace = 0; trace < traces(); ++trace) {
      firsts.set(start(trace), true);
      lasts.set(start(trace + 1) - 1, true);
      longest_ = std::max(longest_, length(trace));
    }
    rows.add(first_rows(), std::move(firsts));
    rows.add(last_rows(), std::move(lasts));
  }
  own_ = std::move(rows);
}

std::size_t positions_for_slab(std::string_view backend, const Formula& formula) {
  // The other backends take a byte or more for each position and operator.
  constexpr std::size_t kForBytes = std::size_t{1} << 12U;
  constexpr std::size_t kForBits = std::size_t{1} << 17U;
  constexpr std::size_t kVerdictBits = std::size_t{1} << 23U;
  if (backend != "bitset") return kForBytes;
  return std::clamp(kVerdictBits / formula.properties().size(), kForBytes, kForBits);
}

}  // namespace ltlpath
