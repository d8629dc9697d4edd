// time/OPERATOR/WINDOW/BACKEND: bounds in time, on irregular stamps and on even ones.
#include <fmt/format.h>

#include <numeric>

#include "bench/micro/common.hpp"
#include "generators/random.hpp"

namespace ltlpath::bench {
namespace {

constexpr std::size_t kRows = 2'000'000;

/// A fifth of the rows have the stamp before, and the mean gap is 2.6.
std::vector<std::int64_t> irregular_stamps() {
  Random random(1);
  std::vector<std::int64_t> ticks(kRows);
  for (std::size_t i = 1; i < kRows; ++i) {
    ticks[i] = ticks[i - 1] +
               static_cast<std::int64_t>(
                   random.one_in(5) ? 0 : 1 + random.below(5) + random.below(2) * random.below(2));
  }
  return ticks;
}

void add_case(const std::string& name, const std::string& text, int window,
              const std::string& backend, const std::string& stamps) {
  add_benchmark(name, [=](benchmark::State& state) {
    // About two events in a window, so that verdicts are mixed.
    Trace trace = generate_trace(
        {.length = kRows, .atoms = 2, .density = (stamps == "irregular" ? 5.2 : 2) / window});
    std::vector<std::int64_t> even(kRows);
    std::iota(even.begin(), even.end(), 0);
    if (stamps != "none") trace.set_stamps(Stamps(stamps == "even" ? even : irregular_stamps()));
    const Formula formula = parse_formula(text);
    time_backend(state, formula, trace, backend, 1, second_opinion(formula, trace, backend));
  });
}

const bool kHasTimeWindows = [] {
  for (const int window : {10, 100, 1000, 10000, 100000}) {
    for (const auto& [name, text] :
         {std::pair{"once", fmt::format("O[0,{}] p0", window)},
          {"eventually", fmt::format("F[0,{}] p0", window)},
          {"until", fmt::format("!p1 U[{},{}] p0", window / 4, window)}}) {
      const std::string prefix = fmt::format("time/{}/{}/", name, window);
      add_case(prefix + "bitset", text, window, "bitset", "irregular");
      add_case(prefix + "scan", text, window, "scan", "irregular");
      add_case(prefix + "even", text, window, "bitset", "even");
      add_case(prefix + "rows", text, window, "bitset", "none");
    }
  }
  return true;
}();

}  // namespace
}  // namespace ltlpath::bench
