#include "python/native/unlocked.hpp"

#include <omp.h>
#include <pthread.h>

#include <cerrno>

#include "lib/support/cancellation.hpp"
#include "lib/support/stopwatch.hpp"

namespace ltlpath::python {
namespace {

thread_local Stopwatch since_signals;

/// Taking the interpreter's lock can cost milliseconds, so it is seldom done.
void look_for_signals() {
  constexpr double kSeconds = 0.05;
  if (errno != EINTR && since_signals.seconds() < kSeconds) return;
  const nb::gil_scoped_acquire locked;
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
  errno = 0;
  since_signals = {};
}

}  // namespace

Unlocked::Unlocked() {
  since_signals = {};
  cancellation_hook = look_for_signals;
}

Unlocked::~Unlocked() { cancellation_hook = nullptr; }

void make_forks_safe() {
  pthread_atfork([] { omp_pause_resource_all(omp_pause_soft); }, nullptr, nullptr);
}

}  // namespace ltlpath::python
