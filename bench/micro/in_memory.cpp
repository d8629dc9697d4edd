// For peers.py: times one backend on a trace that is already in memory, on one thread.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bench/harness/timing.hpp"
#include "ltlpath/checker.hpp"

int main(int argc, char** argv) {
  using namespace ltlpath;
  try {
    if (argc != 4) throw Error("usage: ltlpath-in-memory BACKEND FORMULA TRACE");
    const Formula formula = parse_formula(argv[2]);
    const Trace trace = load_trace(argv[3], formula);
    Checker checker(formula, argv[1], {.threads = 1});
    const auto first_false = checker.verdicts(trace)[0].first_false();
    const std::vector<double> seconds = bench::time_calls(5, [&] { checker.verdicts(trace); });
    fmt::print("{{\"first_false\": {}, \"seconds\": [{}]}}\n",
               first_false ? std::to_string(*first_false) : "null", fmt::join(seconds, ", "));
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 2;
  }
}
