// Lets a host such as Python end a long job. Its hook runs on its own thread, and throws.
#pragma once

namespace ltlpath {

inline thread_local void (*cancellation_hook)() = nullptr;

/// Long loops call this wherever an exception is safe.
inline void poll_cancellation() {
  if (cancellation_hook != nullptr) cancellation_hook();
}

}  // namespace ltlpath
