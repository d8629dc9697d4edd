// The monitor that the paper's conclusion proposes: it buffers rows, and evaluates a chunk of them
// at a time with the same checkers as any trace.
#pragma once

#include <deque>

#include "checking/monitor/progress.hpp"
#include "lib/support/stopwatch.hpp"
#include "ltlpath/monitor.hpp"

namespace ltlpath {

class Watcher {
 public:
  struct Listener {
    /// `place` has that of the position as its row 0.
    std::function<void(const Violation&, const Places& place)> violated = {};
    std::function<void(std::size_t trace, std::string_view digits)> decided = {};
  };

  Watcher(const Formula& formula, WatchOptions options, Listener listener);
  Watcher(const Watcher&) = delete;
  Watcher& operator=(const Watcher&) = delete;

  /// Evaluates if enough rows wait. Throws MemoryLimitError if too many must be kept.
  void add(const DecidedRows& rows);
  /// Evaluates, unless that would take too large a share of the time. Then it gives the seconds
  /// after which it would not.
  std::optional<double> evaluate_if_due();
  /// Does nothing unless rows are new.
  void evaluate();
  void close(End end);

  /// The rows that evaluate() would look at.
  [[nodiscard]] std::size_t load() const { return load_; }
  [[nodiscard]] std::size_t traces() const { return traces_.size(); }
  /// Empty if there are no groups.
  [[nodiscard]] const TextList& keys() const { return keys_; }
  /// Its length is 0 for a group that is still waiting for its first values.
  [[nodiscard]] Outcome outcome(std::size_t trace, std::size_t property) const {
    return traces_[trace].outcome(property);
  }
  /// After close().
  [[nodiscard]] Totals totals() const;

 private:
  enum class Round : std::uint8_t { Ongoing, LastOpen, Closing };

  void adopt_base(const DecidedRows& rows);
  [[nodiscard]] double seconds_until_due() const;
  [[nodiscard]] double bytes() const;
  void refuse_if_too_large();
  void evaluate_traces(std::span<const std::uint32_t> traces, Round round);
  Slab slab_of(std::span<const std::uint32_t> traces, std::optional<Trace>& viewed);
  void advance(std::uint32_t trace, const TraceProgress::Evaluation& evaluation, Round round);
  void report(std::uint32_t trace, const TraceProgress::Alarm& alarm) const;

  WatchOptions options_;
  Listener listener_;
  MonitorPlan plan_;
  std::size_t atoms_;
  SlabChecker open_;
  SlabChecker closed_;

  std::optional<TimeBase> base_;
  StampKind stamp_kind_ = StampKind::Number;
  std::optional<MonitorPlan::Reach> reach_;
  TextList keys_;
  std::deque<TraceProgress> traces_;
  std::vector<bool> is_changed_;  // by trace
  std::vector<std::uint32_t> changed_;
  std::optional<std::size_t> cut_short_;

  std::size_t new_rows_ = 0;
  std::size_t load_ = 0;
  std::size_t kept_rows_ = 0;
  std::size_t kept_marks_ = 0;
  Stopwatch since_evaluation_;
  double evaluation_seconds_ = 0;
  std::vector<TraceProgress::Alarm> alarms_;
  std::string digits_;
};

}  // namespace ltlpath
