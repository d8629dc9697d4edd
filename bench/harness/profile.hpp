// What a count leaves out: real grains, real synchronisation, and preparing the formula.
#pragma once

#include <functional>
#include <string>

#include "ltlpath/trace.hpp"

namespace ltlpath::bench {

/// Of a timed run, in which only loops above the grain size go to threads.
struct Profile {
  double serial_share = 1;  ///< Of the time: outside every such loop.
  double span_share = 1;    ///< Of the time: on the longest path, with a thread for each grain.
  std::uint64_t synchronisations = 0;  ///< Such loops on the path that has most of them.
};

/// Calls `run` on this thread, a few times if it is short, and times every grain of it.
Profile profile_of(const std::function<void()>& run);

/// The time to hand an empty loop to the threads and wait for them.
double synchronisation_seconds(int threads);

/// Seconds of the sequential passes that come before a count.
struct Preparation {
  double normal_form;
  double backend;  ///< For contraction, building the tree and numbering its leaves.
};
Preparation time_preparation(const Formula& formula, const std::string& backend,
                             const Trace& trace);

/// The cores that this process may run on, and those that the machine has.
int usable_cores();
int machine_cores();

}  // namespace ltlpath::bench
