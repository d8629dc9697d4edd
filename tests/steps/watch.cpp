// Nothing here may call an inline function, since the linker may take its instrumented copy.
#include "tests/steps/watch.hpp"

namespace ltlpath::test {
namespace {

const Counts* watched = nullptr;
std::uint64_t work_seen = 0;
std::uint64_t depth_seen = 0;
std::uint64_t steps_paid = 1;
std::uint64_t blocks = 0;
std::uint64_t most = 0;

void ran(std::uint64_t more) {
  if (watched == nullptr) return;
  // The depth changes as a parallel body starts, the work as it ends, and both with a charge.
  if (watched->work != work_seen || watched->depth != depth_seen) {
    if (blocks / steps_paid > most) most = blocks / steps_paid;
    steps_paid = watched->work > work_seen ? watched->work - work_seen : 1;
    depth_seen = watched->depth;
    work_seen = watched->work;
    blocks = 0;
  }
  blocks += more;
}

}  // namespace

void start_watching(const Counts* counts) {
  watched = counts;
  work_seen = counts->work;
  depth_seen = counts->depth;
  steps_paid = 1;
  blocks = most = 0;
}

std::uint64_t stop_watching() {
  ran(0);
  watched = nullptr;
  return blocks / steps_paid > most ? blocks / steps_paid : most;
}

extern "C" {

void* __real_memcpy(void* to, const void* from, std::size_t bytes);
void* __real_memmove(void* to, const void* from, std::size_t bytes);
void* __real_memset(void* to, int value, std::size_t bytes);

void __sanitizer_cov_trace_pc() { ran(1); }

void* __wrap_memcpy(void* to, const void* from, std::size_t bytes) {
  ran(bytes / 8);
  return __real_memcpy(to, from, bytes);
}

void* __wrap_memmove(void* to, const void* from, std::size_t bytes) {
  ran(bytes / 8);
  return __real_memmove(to, from, bytes);
}

void* __wrap_memset(void* to, int value, std::size_t bytes) {
  ran(bytes / 8);
  return __real_memset(to, value, bytes);
}
}

}  // namespace ltlpath::test
