#include "lib/columns/lineage.hpp"

#include <numeric>
#include <utility>

namespace ltlpath {

void Lineage::link() {
  before.resize(traces.size());
  lasts.clear();
  std::uint32_t highest = 0;
  for (const std::uint32_t trace : traces) highest = std::max(highest, trace);
  if (highest == 0) {
    std::iota(before.begin(), before.end(), kEarlierBatch);
    lasts.push_back(static_cast<std::uint32_t>(traces.size() - 1));
    return;
  }
  if (highest >= latest_.size()) latest_.resize(highest + 1, kEarlierBatch);
  for (std::size_t row = 0; row < traces.size(); ++row) {
    before[row] = std::exchange(latest_[traces[row]], static_cast<std::int32_t>(row));
    if (before[row] == kEarlierBatch) lasts.push_back(traces[row]);
  }
  for (std::uint32_t& last : lasts) last = std::exchange(latest_[last], kEarlierBatch);
}

Value LastValues::recall(std::size_t index, std::uint32_t trace, Dictionary& texts) const {
  const std::size_t at = trace * columns_ + index;
  return at < values_.size() ? texts.restore(values_[at]) : Value();
}

void LastValues::remember(std::size_t index, const Series& column, const Lineage& lineage,
                          const Dictionary& texts) {
  for (const std::uint32_t row : lineage.lasts) {
    const std::size_t first = lineage.traces[row] * columns_;
    if (first >= values_.size()) values_.resize(first + columns_);
    texts.keep(column[row], values_[first + index]);
  }
}

}  // namespace ltlpath
