#pragma once

#include <benchmark/benchmark.h>

#include <string>

#include "ltlpath/checker.hpp"
#include "ltlpath/generate.hpp"

namespace ltlpath::bench {

template <class Body>
void add_benchmark(const std::string& name, Body body) {
  benchmark::RegisterBenchmark(name.c_str(), body)->UseRealTime()->Unit(benchmark::kMicrosecond);
}

/// Times `call`, if the result that it gave before the clock started was right.
template <class Call>
void time_verified(benchmark::State& state, bool right, std::size_t items, Call call) {
  if (!right) return state.SkipWithError("the result is wrong");
  while (state.KeepRunning()) call();
  state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(items));
}

/// Computes all verdicts; an item is a position.
inline void time_backend(benchmark::State& state, const Formula& formula, const Trace& trace,
                         const std::string& backend, int threads, const Bits& expected) {
  Checker checker(formula, backend, {.threads = threads});
  time_verified(state, checker.verdicts(trace)[0] == expected, trace.length(),
                [&] { checker.verdicts(trace); });
}

/// The verdicts of a second backend.
inline Bits second_opinion(const Formula& formula, const Trace& trace, const std::string& backend) {
  return Checker(formula, backend == "scan" ? "bitset" : "scan").verdicts(trace)[0];
}

}  // namespace ltlpath::bench
