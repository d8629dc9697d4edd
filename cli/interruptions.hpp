#pragma once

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

}  // namespace ltlpath::cli
