#include "cli/interruptions.hpp"

#include <sys/eventfd.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "cli/commands.hpp"
#include "lib/input/packed/mapping.hpp"
#include "lib/support/files.hpp"

namespace ltlpath::cli {
namespace {

constexpr std::array kSignals{SIGINT, SIGTERM, SIGHUP, SIGBUS, SIGXFSZ};
std::array<struct sigaction, kSignals.size()> earlier_actions;
std::atomic<bool> is_guarding = false;

/// Neither a bus error in a mapped trace nor exit() comes from inside stdio, so that can be used.
[[noreturn]] void fail(const char* cause) {
  // Several threads can get here at once.
  static std::atomic_flag is_failing;
  while (is_failing.test_and_set()) pause();
  AtomicFile::abandon();
  std::fflush(stdout);
  std::fprintf(stderr, "error: %s\n", cause);
  _exit(kFailure);
}

void on_signal(int signal, siginfo_t* info, void* /*context*/) {
  if (signal == SIGXFSZ) return;  // The write then fails, and is reported like any other.
  if (const char* cause = signal == SIGBUS ? Mapping::failure_at(info->si_addr) : nullptr)
    fail(cause);
  AtomicFile::abandon();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

/// OpenMP ends the process with status 1, which means "violated", if it cannot start a thread.
void on_early_exit() {
  if (is_guarding) fail("stopped early; if threads could not be started, try --threads 1");
}

constexpr std::array kStopSignals{SIGINT, SIGTERM};
std::atomic<int> stop_descriptor = -1;

void on_stop_request(int /*signal*/) {
  const int saved = errno;
  eventfd_write(stop_descriptor, 1);
  errno = saved;
}

}  // namespace

InterruptionGuard::InterruptionGuard() {
  [[maybe_unused]] static const int kRegistered = std::atexit(on_early_exit);
  is_guarding = true;
  struct sigaction action {};
  action.sa_sigaction = on_signal;
  action.sa_flags = SA_SIGINFO;
  for (std::size_t i = 0; i < kSignals.size(); ++i) {
    sigaction(kSignals[i], nullptr, &earlier_actions[i]);
    // As under nohup.
    if (earlier_actions[i].sa_handler != SIG_IGN) sigaction(kSignals[i], &action, nullptr);
  }
}

InterruptionGuard::~InterruptionGuard() {
  is_guarding = false;
  for (std::size_t i = 0; i < kSignals.size(); ++i)
    sigaction(kSignals[i], &earlier_actions[i], nullptr);
}

StopRequests::StopRequests() : descriptor_(eventfd(0, EFD_CLOEXEC)) {
  if (descriptor_ < 0) throw_file_error("wait for", "signals");
  stop_descriptor = descriptor_;
  struct sigaction action {};
  action.sa_handler = on_stop_request;
  action.sa_flags = SA_RESTART | SA_RESETHAND;
  for (std::size_t i = 0; i < kStopSignals.size(); ++i)
    sigaction(kStopSignals[i], &action, &earlier_[i]);
  std::signal(SIGPIPE, SIG_DFL);
}

StopRequests::~StopRequests() {
  for (std::size_t i = 0; i < kStopSignals.size(); ++i)
    sigaction(kStopSignals[i], &earlier_[i], nullptr);
  close(descriptor_);
}

}  // namespace ltlpath::cli
