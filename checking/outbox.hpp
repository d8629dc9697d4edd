// Results leave in order and as they come, however many threads make them.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "checking/outcomes.hpp"

namespace ltlpath {

/// What some traces came to, in words.
struct Report {
  std::string output;
  std::string remarks;
  std::vector<std::string> notes;
  std::vector<std::string> errors;
};

class Outbox {
 public:
  /// `send` is done with the report when it returns.
  explicit Outbox(std::function<void(Report&)> send) : send_(std::move(send)) {}

  void flush();
  /// Call it often while writing. It may wait for the reports that come before this one.
  void flush_if_full() {
    if (bytes() >= capacity) flush();
  }
  [[nodiscard]] std::size_t bytes() const { return report.output.size() + report.remarks.size(); }

  Report report;
  Totals totals;
  std::size_t capacity = std::size_t{1} << 18U;

 private:
  std::function<void(Report&)> send_;
};

/// Calls job(i, outbox) for all i < count, and passes on to `outer` what they write, in order. Many
/// jobs are spread over the threads, if they may be; a few get all threads in turn.
void run_in_order(std::size_t count, bool may_overlap, Outbox& outer,
                  const std::function<void(std::size_t, Outbox&)>& job);

}  // namespace ltlpath
