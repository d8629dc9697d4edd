#include "checking/outbox.hpp"

#include <omp.h>

#include <condition_variable>
#include <map>
#include <mutex>

#include "lib/parallel/runtime.hpp"

namespace ltlpath {
namespace {

/// Threads take slices of the jobs in turn. What is finished early waits in memory, up to a limit.
class OrderedRun {
 public:
  OrderedRun(std::size_t count, std::size_t threads, Outbox& outer,
             const std::function<void(std::size_t, Outbox&)>& job)
      : count_(count),
        slice_(std::clamp<std::size_t>(count / (16 * threads), 1, 64)),
        outer_(outer),
        job_(job) {
    parallel::run_team(threads, [&](std::size_t /*thread*/, std::size_t /*team*/) { work(); });
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  static constexpr std::size_t kWaitingBytes = std::size_t{1} << 22U;
  using Lock = std::unique_lock<std::mutex>;

  struct Finished {
    Report report;
    Totals totals;
    std::exception_ptr failure;
  };

  void work() {
    const parallel::ThreadScope alone(1);
    Lock lock(mutex_);
    while (true) {
      changed_.wait(lock, [&] { return failure_ || waiting_bytes_ < kWaitingBytes; });
      if (failure_ || next_ >= count_) return;
      const std::size_t first = std::exchange(next_, next_ + slice_);
      lock.unlock();
      Finished finished = run_slice(first);
      lock.lock();
      waiting_bytes_ += finished.report.output.size();
      finished_.emplace(first, std::move(finished));
      pass_on_finished();
      changed_.notify_all();
    }
  }

  Finished run_slice(std::size_t first) {
    Outbox own([&](Report& report) {
      Lock lock(mutex_);
      changed_.wait(lock, [&] { return failure_ || turn_ == first; });
      if (failure_) std::rethrow_exception(failure_);
      pass_on(report);
    });
    own.capacity = kWaitingBytes / 4;
    std::exception_ptr failure;
    try {
      for (std::size_t i = first; i < std::min(first + slice_, count_); ++i) job_(i, own);
    } catch (...) {
      failure = std::current_exception();
    }
    return {std::move(own.report), std::move(own.totals), failure};
  }

  void pass_on(Report& report) {
    outer_.flush();
    std::swap(outer_.report, report);
    outer_.flush();
    std::swap(outer_.report, report);
  }

  void pass_on_finished() {
    try {
      for (; !failure_ && finished_.contains(turn_); turn_ += slice_) {
        Finished finished = std::move(finished_.extract(turn_).mapped());
        waiting_bytes_ -= finished.report.output.size();
        outer_.totals.add(finished.totals);
        pass_on(finished.report);
        failure_ = finished.failure;
      }
    } catch (...) {
      failure_ = std::current_exception();
    }
  }

  std::size_t count_;
  std::size_t slice_;
  Outbox& outer_;
  const std::function<void(std::size_t, Outbox&)>& job_;

  std::mutex mutex_;  // guards the members below, and outer_
  std::condition_variable changed_;
  std::size_t next_ = 0;
  std::size_t turn_ = 0;
  std::map<std::size_t, Finished> finished_;  // by first job
  std::size_t waiting_bytes_ = 0;
  std::exception_ptr failure_;
};

}  // namespace

void Outbox::flush() {
  if (bytes() == 0 && report.notes.empty() && report.errors.empty()) return;
  send_(report);
  report.output.clear();
  report.remarks.clear();
  report.notes.clear();
  report.errors.clear();
}

void run_in_order(std::size_t count, bool may_overlap, Outbox& outer,
                  const std::function<void(std::size_t, Outbox&)>& job) {
  const auto threads = static_cast<std::size_t>(parallel::threads());
  if (may_overlap && threads > 1 && count >= 2 * threads && omp_in_parallel() == 0) {
    const OrderedRun run(count, threads, outer, job);
    return;
  }
  for (std::size_t i = 0; i < count; ++i) job(i, outer);
}

}  // namespace ltlpath
