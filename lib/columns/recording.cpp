#include "lib/columns/recording.hpp"

#include <fmt/format.h>

#include "lib/support/text.hpp"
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

void Recording::keep_only(std::string_view key) {
  if (groups.empty())
    throw Error("--group picks one of many traces, and this is one; --group-by names a column");
  std::size_t index = 0;
  while (index < groups.size() && groups.keys[index] != key) ++index;
  if (index == groups.size()) {
    std::vector<std::string> keys;
    for (std::size_t i = 0; i < groups.size(); ++i) keys.emplace_back(groups.keys[i]);
    throw Error(fmt::format("there is no trace {}; the nearest are {}", cite(key),
                            nearest_names(key, keys)));
  }
  const std::size_t first = start(index);
  const std::size_t length = start(index + 1) - first;
  Groups own{.starts = {0, length}, .base = groups.base};
  own.keys.push_back(key);
  for (std::size_t i = first; i < first + length; ++i)
    own.rows.push_back(groups.rows.empty() ? i : groups.rows[i]);
  if (groups.ticks) own.ticks = {groups.ticks, groups.ticks.get() + first};
  trace = slice(trace, first, length);
  groups = std::move(own);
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
