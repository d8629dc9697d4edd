// Runs each cell in a process of its own, which gives it a true peak memory and lets a budget end
// it. A finished cell goes into a journal at once, so an interrupted run resumes.
#pragma once

#include <functional>

#include "bench/harness/experiment.hpp"

namespace ltlpath::bench {

/// The hidden command by which the program runs measure_into_journal() in a new process.
inline constexpr const char* kCellCommand = "measure-cell";

struct Share {
  std::size_t rank = 0;
  std::size_t ranks = 1;
};

/// Measures this rank's share of the cells that the journal in `directory` lacks.
void run_cells(const std::vector<Experiment>& experiments, const std::string& directory,
               Share share,
               const std::function<void(std::size_t done, std::size_t total)>& progress);

/// Turns the journal into a table per experiment, and then removes it.
void collect_results(const std::vector<Experiment>& experiments, const std::string& directory);

/// `arguments` are the journal file, then the cell as NAME=VALUE.
void measure_into_journal(const std::vector<std::string>& arguments);

}  // namespace ltlpath::bench
