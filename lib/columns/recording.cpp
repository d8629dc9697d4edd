#include "lib/columns/recording.hpp"

#include <fmt/format.h>

#include "lib/trace/columns.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {

void Recording::set_stamps(std::shared_ptr<const std::int64_t> ticks, const TimeBase& base) {
  if (groups.empty()) return trace.set_stamps({std::move(ticks), trace.length(), base});
  for (std::size_t i = 0; i < groups.size(); ++i) {
    if (!std::is_sorted(ticks.get() + start(i), ticks.get() + start(i + 1)))
      throw Error(fmt::format("a stamp of the trace {} goes back", cite(groups.keys[i])));
  }
  groups.ticks = std::move(ticks);
  groups.base = base;
}

const TimeBase* Recording::time_base() const {
  return groups.ticks ? &groups.base : time_base_of(trace);
}

std::span<const std::int64_t> Recording::ticks() const {
  return groups.ticks ? std::span(groups.ticks.get(), trace.length()) : ticks_of(trace);
}

Trace Recording::trace_at(std::size_t index) const {
  if (groups.empty()) return trace;
  Trace own = slice(trace, start(index), start(index + 1) - start(index));
  if (groups.ticks)
    own.set_stamps({{groups.ticks, groups.ticks.get() + start(index)}, own.length(), groups.base});
  return own;
}

Trace only_trace(Recording recording) {
  if (recording.traces() > 1)
    throw Error(fmt::format("the file holds {} traces, and this takes one", recording.traces()));
  return recording.groups.empty() ? std::move(recording.trace) : recording.trace_at(0);
}

}  // namespace ltlpath
