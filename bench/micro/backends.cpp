// backend/NAME/SIZE/THREADS: every backend on a live comb with n = leaves = SIZE.
#include <fmt/format.h>

#include "bench/micro/common.hpp"

namespace ltlpath::bench {
namespace {

void run_comb(benchmark::State& state, const std::string& backend, std::size_t size, int threads) {
  const Formula formula = generate_formula(
      {.family = "live", .shape = "right-comb", .logic = "past", .leaves = size, .atoms = 64});
  const Trace trace = generate_trace({.length = size, .atoms = 64});
  time_backend(state, formula, trace, backend, threads, second_opinion(formula, trace, backend));
}

const bool kHasBackends = [] {
  for (const Backend& backend : backends()) {
    for (const std::size_t size : {256, 4096}) {
      for (const int threads : {1, 2}) {
        add_benchmark(fmt::format("backend/{}/{}/{}", backend.name, size, threads),
                      [=, name = backend.name](benchmark::State& state) {
                        run_comb(state, name, size, threads);
                      });
      }
    }
  }
  return true;
}();

}  // namespace
}  // namespace ltlpath::bench
