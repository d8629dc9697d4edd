// Experiments are JSON files of sweeps; docs/experiments.md gives the format.
#pragma once

#include <string>
#include <vector>

#include "bench/harness/table.hpp"

namespace ltlpath::bench {

struct Experiment {
  std::string name;
  /// One row of parameters per measurement.
  std::vector<Row> cells;
};

/// `which` is a built-in name, "all", or the path of a file. Throws Error for a bad definition.
std::vector<Experiment> load_experiments(const std::string& which, const std::string& profile);

/// The parameters of a cell, then what is measured.
std::vector<std::string> result_columns();

/// Measures a cell in this process: a row per repetition, verified before it is timed.
std::vector<Row> measure(const Row& cell);

}  // namespace ltlpath::bench
