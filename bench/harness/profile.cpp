#include "bench/harness/profile.hpp"

#include <omp.h>
#include <unistd.h>

#include "algorithms/builtin.hpp"
#include "bench/harness/timing.hpp"
#include "lib/formula/normal_form.hpp"
#include "lib/parallel/runtime.hpp"
#include "lib/trace/columns.hpp"

namespace ltlpath::bench {
namespace {

/// What the loops of one sequential strand have added up to.
struct Strand {
  double in_loops = 0;
  double span_of_loops = 0;
  std::uint64_t synchronisations = 0;
};

thread_local Strand* current = nullptr;

struct Timed {
  double seconds;
  double span;
  Strand strand;
};

template <class Run>
Timed time_strand(Run run) {
  Strand strand;
  Strand* const outer = std::exchange(current, &strand);
  const Stopwatch watch;
  run();
  const double seconds = watch.seconds();
  current = outer;
  return {seconds, seconds - strand.in_loops + strand.span_of_loops, strand};
}

void time_ranges(std::size_t count, std::size_t grain,
                 const std::function<void(std::size_t, std::size_t)>& body) {
  const Stopwatch watch;
  double span = 0;
  std::uint64_t synchronisations = 0;
  for (std::size_t begin = 0; begin < count; begin += grain) {
    const Timed range = time_strand([&] { body(begin, std::min(count, begin + grain)); });
    span = std::max(span, range.span);
    synchronisations = std::max(synchronisations, range.strand.synchronisations);
  }
  current->in_loops += watch.seconds();
  current->span_of_loops += span;
  current->synchronisations += synchronisations + 1;
}

class ProfileScope {
 public:
  ProfileScope() { parallel::detail::range_runner = time_ranges; }
  ProfileScope(const ProfileScope&) = delete;
  ProfileScope& operator=(const ProfileScope&) = delete;
  ~ProfileScope() { parallel::detail::range_runner = parallel::detail::run_ranges; }
};

}  // namespace

Profile profile_of(const std::function<void()>& run) {
  const ProfileScope scope;
  // One interruption anywhere lengthens the span, so the quietest of a few runs is the truest.
  constexpr int kRuns = 3;
  constexpr double kLongSeconds = 2;
  Timed whole = time_strand(run);
  for (int i = 1; i < kRuns && whole.seconds < kLongSeconds; ++i) {
    if (const Timed again = time_strand(run); again.span < whole.span) whole = again;
  }
  return {1 - whole.strand.in_loops / whole.seconds, whole.span / whole.seconds,
          whole.strand.synchronisations};
}

double synchronisation_seconds(int threads) {
  const parallel::ThreadScope scope(threads);
  return median(time_calls(5, [&] {
    parallel::for_each(
        threads, [](std::size_t /*thread*/) {}, parallel::kHeavy);
  }));
}

Preparation time_preparation(const Formula& formula, const std::string& backend,
                             const Trace& trace) {
  const Stopwatch watch;
  const Formula normal = normal_form(formula, trace.length(), XorMode::Keep, time_base_of(trace));
  const double normal_seconds = watch.seconds();
  const std::unique_ptr<Evaluator> evaluator = find_backend(backend).prepare(normal);
  return {normal_seconds, watch.seconds() - normal_seconds};
}

int usable_cores() { return omp_get_num_procs(); }
int machine_cores() { return static_cast<int>(sysconf(_SC_NPROCESSORS_ONLN)); }

}  // namespace ltlpath::bench
