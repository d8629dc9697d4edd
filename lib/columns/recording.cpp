#include "lib/columns/recording.hpp"

namespace ltlpath {

void Recording::set_stamps(std::shared_ptr<const std::int64_t> ticks, const TimeBase& base) {
  if (groups.empty()) return trace.set_stamps({std::move(ticks), trace.length(), base});
  group_ticks = std::move(ticks);
  group_base = base;
}

Trace Recording::trace_of(const Group& group) const {
  std::size_t length = 0;
  for (const Group::Run& run : group.runs) length += run.count;
  Trace own(length);
  for (const auto& [atom, values] : trace.columns()) {
    Bits cut;
    for (const Group::Run& run : group.runs) cut.append(values.words(), run.first, run.count);
    own.add(atom, std::move(cut));
  }
  if (!group_ticks) return own;
  std::vector<std::int64_t> ticks;
  ticks.reserve(length);
  for (const Group::Run& run : group.runs) {
    std::copy_n(group_ticks.get() + run.first, run.count, std::back_inserter(ticks));
  }
  own.set_stamps(Stamps(std::move(ticks), group_base));
  return own;
}

std::size_t Group::row_of(std::size_t position) const {
  auto run = runs.begin();
  for (; position >= run->count; ++run) position -= run->count;
  return run->first + position;
}

}  // namespace ltlpath
