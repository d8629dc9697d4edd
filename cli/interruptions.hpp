#pragma once

#include <array>
#include <csignal>

namespace ltlpath::cli {

/// While it lives, what ends the process from outside a command's own code leaves no partial file,
/// and a failure among those gives a message and the status of an error.
class InterruptionGuard {
 public:
  InterruptionGuard();
  InterruptionGuard(const InterruptionGuard&) = delete;
  InterruptionGuard& operator=(const InterruptionGuard&) = delete;
  ~InterruptionGuard();
};

/// While it lives, the first SIGINT or SIGTERM only makes a descriptor readable, and a closed
/// output ends the process without a word.
class StopRequests {
 public:
  StopRequests();
  StopRequests(const StopRequests&) = delete;
  StopRequests& operator=(const StopRequests&) = delete;
  ~StopRequests();

  [[nodiscard]] int descriptor() const { return descriptor_; }

 private:
  int descriptor_;
  std::array<struct sigaction, 2> earlier_{};
};

}  // namespace ltlpath::cli
