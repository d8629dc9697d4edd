#include "lib/parallel/runtime.hpp"

#include <fmt/format.h>
#include <omp.h>
#include <sched.h>

#include <atomic>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "lib/parallel/quota.hpp"
#include "lib/support/cancellation.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath::parallel {

namespace {

thread_local int asked_threads = 0;

/// The scheduler may start a thread on the core that woke it, and take milliseconds to move it.
/// This moves it at once, and leaves it free to go anywhere afterwards.
void leave_core(int core) {
  cpu_set_t allowed;
  if (core < 0 || sched_getcpu() != core || sched_getaffinity(0, sizeof allowed, &allowed) != 0)
    return;
  cpu_set_t others = allowed;
  CPU_CLR(core, &others);
  if (sched_setaffinity(0, sizeof others, &others) == 0)
    sched_setaffinity(0, sizeof allowed, &allowed);
}

/// OpenMP ends the process if it cannot start a thread, so each larger team is tried out first.
void try_threads(std::size_t count) {
  static std::atomic<std::size_t> proven = 1;
  if (count <= proven || omp_get_active_level() >= omp_get_max_active_levels()) return;
  std::mutex gate;
  std::vector<std::jthread> trial;
  const std::lock_guard closed(gate);
  try {
    while (proven + trial.size() < count)
      trial.emplace_back([&] { const std::lock_guard passed(gate); });
  } catch (const std::system_error& error) {
    throw Error(fmt::format("cannot start {} threads: {}; ask for fewer with --threads", count,
                            error.code().message()));
  }
  proven = count;
}

}  // namespace

void run_team(std::size_t threads, const std::function<void(std::size_t, std::size_t)>& body) {
  if (threads == 1) return body(0, 1);
  try_threads(threads);
  const int home = sched_getcpu();
  const int asked = asked_threads;
#pragma omp parallel num_threads(threads)
  {
    asked_threads = asked;
    if (omp_get_thread_num() == 0) {
      sched_yield();
    } else {
      leave_core(home);
    }
    body(omp_get_thread_num(), omp_get_num_threads());
  }
}

int threads() {
  if (asked_threads > 0) return asked_threads;
  // More threads than a container's quota would only be throttled together.
  static const int kQuota = std::getenv("OMP_NUM_THREADS") != nullptr
                                ? kMaxThreads
                                : processor_quota().value_or(kMaxThreads);
  return std::min(omp_get_max_threads(), kQuota);
}

ThreadScope::ThreadScope(int count)
    : asked_before_(asked_threads), openmp_before_(omp_get_max_threads()) {
  if (count < 0 || count > kMaxThreads) {
    throw Error(fmt::format("{} threads: the number must be from 1 to {}", count, kMaxThreads));
  }
  // A registered backend may use OpenMP itself.
  if (count > 0) omp_set_num_threads(asked_threads = count);
}

ThreadScope::~ThreadScope() {
  asked_threads = asked_before_;
  omp_set_num_threads(openmp_before_);
}

// The outermost loop is shared out; loops inside it become tasks, which threads that have run out
// of outer iterations pick up at the barrier.
void detail::run_ranges(std::size_t count, std::size_t grain,
                        const std::function<void(std::size_t, std::size_t)>& body) {
  poll_cancellation();
  const auto team = static_cast<std::size_t>(threads());
  if (team == 1) return body(0, count);

  const bool nested = omp_in_parallel() != 0;
  const std::size_t ranges = std::min((count + grain - 1) / grain, team * (nested ? 2 : 16));
  std::exception_ptr failure;
  std::size_t failed_range = ranges;
  std::mutex mutex;
  const auto run = [&](std::size_t range) {
    try {
      body(count * range / ranges, count * (range + 1) / ranges);
    } catch (...) {
      // The earliest failure is the one a single thread would have met.
      const std::lock_guard lock(mutex);
      if (range < failed_range) {
        failed_range = range;
        failure = std::current_exception();
      }
    }
  };
  if (nested) {
#pragma omp taskloop grainsize(1) shared(run)
    for (std::size_t range = 0; range < ranges; ++range) run(range);
  } else {
    std::atomic<std::size_t> next = 0;
    run_team(team, [&](std::size_t /*thread*/, std::size_t /*team*/) {
      for (std::size_t range = next++; range < ranges; range = next++) run(range);
    });
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace ltlpath::parallel
