#include "ltlpath/stamps.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lib/formula/operators.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {

Stamps::Stamps(std::vector<std::int64_t> ticks, TimeBase base) : size_(ticks.size()), base_(base) {
  const auto owner = std::make_shared<const std::vector<std::int64_t>>(std::move(ticks));
  ticks_ = {owner, owner->data()};
  validate();
}

Stamps::Stamps(std::shared_ptr<const std::int64_t> ticks, std::size_t size, TimeBase base)
    : ticks_(std::move(ticks)), size_(size), base_(base) {
  validate();
}

void Stamps::validate() {
  const std::span<const std::int64_t> all = ticks();
  if (all.empty()) throw Error("there must be a stamp for each position, and there is none");
  if (std::abs(base_.decimals) > kMostDecimals) throw Error("a tick has at most 18 decimals");
  if (const auto back = std::ranges::is_sorted_until(all); back != all.end()) {
    throw Error(fmt::format("the stamp at position {} goes back", back - all.begin()));
  }
  if (static_cast<std::uint64_t>(all.back()) - static_cast<std::uint64_t>(all[0]) > kMaxBound) {
    throw Error("the stamps span more than 2^63-1 ticks, so their gaps do not fit 64 bits");
  }
  if (all.size() < 2) return;
  const std::int64_t step = all[1] - all[0];
  const auto is_other_gap = [=](std::int64_t a, std::int64_t b) { return b - a != step; };
  if (std::ranges::adjacent_find(all, is_other_gap) == all.end()) step_ = step;
}

}  // namespace ltlpath
