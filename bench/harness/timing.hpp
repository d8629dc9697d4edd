#pragma once

#include <algorithm>
#include <vector>

#include "lib/support/stopwatch.hpp"

namespace ltlpath::bench {

/// The seconds of one call, `repetitions` times over. A call too short for the clock is looped.
/// The caller has warmed up by verifying the result.
template <class Call>
std::vector<double> time_calls(std::size_t repetitions, Call call) {
  constexpr double kShortest = 0.005;
  std::vector<double> samples;
  while (samples.size() < repetitions) {
    const Stopwatch watch;
    double calls = 0;
    for (; calls == 0 || watch.seconds() < kShortest; ++calls) call();
    samples.push_back(watch.seconds() / calls);
  }
  return samples;
}

inline double median(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

}  // namespace ltlpath::bench
