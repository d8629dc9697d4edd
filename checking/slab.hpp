// What a backend is given at a time: one trace, or some short ones end to end.
#pragma once

#include <optional>
#include <vector>

#include "lib/formula/operators.hpp"
#include "ltlpath/trace.hpp"

namespace ltlpath {

class Slab {
 public:
  /// The trace must outlast it.
  explicit Slab(const Trace& alone) : borrowed_(&alone), starts_{0, alone.length()} {}
  /// `starts` end with the length of the rows, which have no stamps yet. `ticks` are by position,
  /// or empty; each trace's are shifted so that they go on from those of the one before.
  Slab(Trace rows, std::vector<std::size_t> starts, std::span<const std::int64_t> ticks,
       const TimeBase* base);

  /// Of several traces, they have the columns first_rows() and last_rows() too.
  [[nodiscard]] const Trace& rows() const { return own_ ? *own_ : *borrowed_; }
  [[nodiscard]] std::size_t traces() const { return starts_.size() - 1; }
  [[nodiscard]] std::size_t start(std::size_t trace) const { return starts_[trace]; }
  [[nodiscard]] std::size_t length(std::size_t trace) const {
    return starts_[trace + 1] - starts_[trace];
  }
  /// Only of several traces.
  [[nodiscard]] std::size_t longest() const { return longest_; }

 private:
  const Trace* borrowed_ = nullptr;
  std::optional<Trace> own_;
  std::vector<std::size_t> starts_;
  std::size_t longest_ = 0;
};

/// How many positions suit a backend and a formula: their verdicts should stay in the cache.
std::size_t positions_for_slab(std::string_view backend, const Formula& formula);

/// The end of the traces from `first` that make one slab. Their stamps must fit 64 bits together.
template <class LengthOf, class TicksOf>
std::size_t end_of_slab(std::size_t first, std::size_t traces, std::size_t positions,
                        LengthOf length_of, TicksOf ticks_of) {
  std::uint64_t room = kMaxBound;
  for (std::size_t end = first; end < traces; ++end) {
    const std::span<const std::int64_t> ticks = ticks_of(end);
    const std::uint64_t span =
        ticks.empty() ? 0 : static_cast<std::uint64_t>(ticks.back()) - ticks[0];
    if (length_of(end) > positions || span > room) return std::max(end, first + 1);
    positions -= length_of(end);
    room -= span;
  }
  return traces;
}

}  // namespace ltlpath
