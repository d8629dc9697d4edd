// Cells that cut their trace into many, or feed it to a monitor in chunks.
#pragma once

#include "bench/harness/table.hpp"
#include "ltlpath/verdicts.hpp"

namespace ltlpath::bench {

/// Both verify first, add their columns to the row, and give the seconds of each repetition. They
/// give none, and set its status, if the verdicts are wrong.
std::vector<double> time_many_traces(const Formula& formula, const Trace& trace,
                                     const CheckOptions& options, Row& row);
std::vector<double> time_monitor(const Formula& formula, const Trace& trace,
                                 const CheckOptions& options, Row& row);

}  // namespace ltlpath::bench
