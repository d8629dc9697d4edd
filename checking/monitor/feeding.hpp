// The two ways that rows reach a Watcher: from a live source, and as frames.
#pragma once

#include "checking/monitor/watcher.hpp"
#include "lib/input/memory/frame_reader.hpp"

namespace ltlpath {

/// The options, with the watcher as their sink. Throws Error for those that need the whole file.
ReadOptions reading_into(Watcher& watcher, const Formula& formula, ReadOptions options);

/// Closes the watcher, and adds what the reading has found to its totals.
Totals close_with(Watcher& watcher, End end, const Recording& recording);

/// What the public Monitor is, and Python's.
class FrameMonitor {
 public:
  FrameMonitor(const Formula& formula, const MonitorOptions& options);

  std::vector<Violation> feed(const Frame& frame);
  std::vector<Violation> flush();
  std::vector<Violation> close();

  FrameReader& reader() { return reader_; }
  [[nodiscard]] const Watcher& watcher() const { return watcher_; }
  /// After close().
  [[nodiscard]] const Totals& totals() const { return totals_; }

 private:
  void refuse_if_over() const;

  End end_;
  Watcher watcher_;
  FrameReader reader_;
  std::vector<Violation> violations_;
  const char* why_over_ = nullptr;
  Totals totals_;
};

}  // namespace ltlpath
