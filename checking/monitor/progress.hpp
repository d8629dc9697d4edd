// What a monitor knows of one trace, and how an evaluation of its window adds to that.
#pragma once

#include "checking/monitor/plan.hpp"
#include "checking/monitor/row_window.hpp"
#include "checking/outcomes.hpp"

namespace ltlpath {

class TraceProgress {
 public:
  /// A violation to report.
  struct Alarm {
    std::size_t position;
    std::size_t property;

    auto operator<=>(const Alarm&) const = default;
  };

  /// The outputs of the plan, for this window from `start` on.
  struct Evaluation {
    const std::vector<Bounds>& outputs;
    std::size_t start;
    bool is_closed;
  };

  /// Both must outlast it.
  TraceProgress(const MonitorPlan& plan, const WatchOptions& options);

  void absorb(const Evaluation& evaluation, std::vector<Alarm>& alarms);
  /// After absorb(). With `all`, also the undecided ones.
  void append_new_digits(const Evaluation& evaluation, bool all, std::string& digits);
  /// After absorb(): drops the rows that are no longer needed.
  void settle(const Evaluation& evaluation, const MonitorPlan::Reach& reach);
  /// At the end, which tells what the last position is.
  void add_last_alarms(std::vector<Alarm>& alarms) const;

  [[nodiscard]] std::size_t length() const { return window.offset() + window.rows(); }
  [[nodiscard]] std::size_t first_unsettled() const { return window.offset() + settled_; }
  [[nodiscard]] Outcome outcome(std::size_t property) const;

  RowWindow window;
  /// Of position 0, which can be reported long after its row is gone.
  std::optional<std::size_t> first_line;
  std::int64_t first_tick = 0;

 private:
  static constexpr std::size_t kNever = ~std::size_t{0};

  struct TrackState {
    std::size_t first_false = kNever;
    std::size_t after_last_false = 0;
    Verdict first = Verdict::Undecided;
    Verdict last = Verdict::Undecided;
    bool has_undecided = true;
    bool is_first_reported = false;
  };

  void follow(std::size_t track, const Evaluation& evaluation);
  void find_new_failures(std::size_t property, std::size_t track, const Evaluation& evaluation,
                         std::size_t quiet_before, std::vector<Alarm>& alarms);
  [[nodiscard]] std::size_t first_needed_row(const MonitorPlan::Reach& reach) const;

  const MonitorPlan* plan_;
  const WatchOptions* options_;
  std::vector<TrackState> tracks_;
  std::size_t settled_ = 0;   // rows of the window
  std::size_t frontier_ = 0;  // the rows that the last evaluation lets settle
  std::size_t digits_shown_ = 0;
  bool is_closed_ = false;
};

}  // namespace ltlpath
