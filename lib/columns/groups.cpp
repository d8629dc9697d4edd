#include "lib/columns/groups.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "lib/trace/bit_ranges.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

std::uint32_t hash_of(std::string_view key) {
  return static_cast<std::uint32_t>(std::hash<std::string_view>{}(key));
}

}  // namespace

std::uint32_t Grouper::add(std::string_view key) {
  if (keys_.size() >= std::size_t{1} << 31U) throw Error("a file can hold at most 2^31 traces");
  keys_.push_back(key);
  lengths_.push_back(0);
  return static_cast<std::uint32_t>(keys_.size() - 1);
}

Grouper::Slot& Grouper::slot_for(std::string_view key, std::uint32_t hash) {
  for (std::size_t at = hash;; ++at) {
    Slot& slot = slots_[at & (slots_.size() - 1)];
    if (slot.trace_after == 0 || (slot.hash == hash && keys_[slot.trace_after - 1] == key))
      return slot;
  }
}

std::uint32_t Grouper::find(std::string_view key) {
  // While the keys ascend, as numbers or names of one width do, a larger one is new.
  if (slots_.empty()) {
    const std::string_view last = keys_.empty() ? key : keys_[keys_.size() - 1];
    if (keys_.empty() || std::pair(key.size(), key) > std::pair(last.size(), last)) return add(key);
    if (key == last) return static_cast<std::uint32_t>(keys_.size() - 1);
  }
  if (2 * keys_.size() >= slots_.size()) {
    slots_.assign(std::bit_ceil(4 * keys_.size()), {});
    for (std::uint32_t trace = 0; trace < keys_.size(); ++trace) {
      const std::uint32_t hash = hash_of(keys_[trace]);
      slot_for(keys_[trace], hash) = {hash, trace + 1};
    }
  }
  const std::uint32_t hash = hash_of(key);
  Slot& slot = slot_for(key, hash);
  if (slot.trace_after == 0) slot = {hash, add(key) + 1};
  return slot.trace_after - 1;
}

void Grouper::record(std::span<const std::uint32_t> traces, bool keeps_order) {
  for (std::size_t first = 0, end = 0; first < traces.size(); first = end) {
    const std::uint32_t trace = traces[first];
    while (end < traces.size() && traces[end] == trace) ++end;
    const auto rows = static_cast<std::uint32_t>(end - first);
    lengths_[trace] += rows;
    if (!keeps_order) continue;
    if (runs_.empty() || runs_.back().trace != trace ||
        runs_.back().rows > std::numeric_limits<std::uint32_t>::max() - rows) {
      runs_.push_back({trace, 0});
    }
    runs_.back().rows += rows;
  }
}

Groups Grouper::finish(std::span<Bits> columns, TickColumn* ticks, bool keeps_rows) {
  Groups groups{std::move(keys_), std::vector<std::size_t>(lengths_.size() + 1)};
  std::partial_sum(lengths_.begin(), lengths_.end(), groups.starts.begin() + 1);
  if (!std::ranges::is_sorted(runs_, {}, &Run::trace))
    move_rows(columns, ticks, keeps_rows, groups);
  return groups;
}

/// A block of rows at a time gets its new positions, and then only the 1s are moved.
void Grouper::move_rows(std::span<Bits> columns, TickColumn* ticks, bool keeps_rows,
                        Groups& groups) const {
  constexpr std::size_t kBlockRows = 4096;
  const std::size_t length = groups.starts.back();
  std::vector<Bits> moved;
  moved.reserve(columns.size());
  while (moved.size() < columns.size()) moved.emplace_back(length);
  TickColumn moved_ticks;
  moved_ticks.resize(ticks != nullptr ? length : 0);
  groups.rows.resize(keeps_rows ? length : 0);

  std::vector<std::size_t> next = groups.starts;
  std::vector<std::size_t> positions(kBlockRows);
  auto run = runs_.begin();
  std::uint32_t taken = 0;  // of its rows
  for (std::size_t first = 0; first < length; first += kBlockRows) {
    const std::size_t count = std::min(kBlockRows, length - first);
    for (std::size_t i = 0; i < count; ++i) {
      positions[i] = next[run->trace]++;
      if (++taken == run->rows) ++run, taken = 0;
      if (keeps_rows) groups.rows[positions[i]] = first + i;
      if (ticks != nullptr) moved_ticks.ticks()[positions[i]] = ticks->ticks()[first + i];
    }
    for (std::size_t column = 0; column < columns.size(); ++column) {
      const Word* source = &columns[column].words()[first / 64];
      Word* target = moved[column].words().data();
      for (std::size_t w = 0; w < words_in(count); ++w) {
        for_each_one(source[w], [&](std::size_t bit) {
          const std::size_t position = positions[64 * w + bit];
          target[position / 64] |= Word{1} << position % 64;
        });
      }
    }
  }
  std::ranges::move(moved, columns.begin());
  if (ticks != nullptr) *ticks = std::move(moved_ticks);
}

}  // namespace ltlpath
