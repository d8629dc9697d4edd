#include <algorithm>

#include "algorithms/builtin.hpp"
#include "cli/hints.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"

namespace ltlpath::cli {
namespace {

/// Whether the ranks can share each trace. Only a mapped file lets a rank leave the other ranks'
/// positions unread.
bool is_distributed(const CheckArguments& arguments, const Cluster& cluster) {
  const auto is_input = [](const FormulaArguments::Item& item) {
    return item.is_file && item.value == "-";
  };
  const auto formulas_from_input = std::ranges::count_if(arguments.formulas.items, is_input);
  if (std::ranges::count(arguments.traces, "-") + formulas_from_input > 1) {
    throw Error("standard input can be read only once");
  }
  return cluster.prepare && arguments.backend == "bitset" && formulas_from_input == 0 &&
         !arguments.reading.merging &&
         std::ranges::all_of(arguments.traces,
                             [](const std::string& path) { return path.ends_with(".bits"); });
}

}  // namespace

int check(const CheckArguments& arguments, const Cluster& cluster) {
  find_backend(arguments.backend);
  CheckRequest request{.reading = arguments.reading,
                       .backend = arguments.backend,
                       .options = arguments.options,
                       .at = arguments.at,
                       .every_verdict = arguments.format == Format::Bits,
                       .explain = arguments.explain,
                       .in_lockstep = is_distributed(arguments, cluster),
                       .helps = cluster.rank > 0};
  if (request.in_lockstep) {
    request.backend = "bitset across ranks";
    register_backend({request.backend, false, cluster.prepare});
  } else if (request.helps) {
    return kSuccess;
  } else if (cluster.ranks > 1) {
    tell("note", "only bitset on .bits files is spread over ranks; rank 0 runs this alone");
  }

  const Formula formula = arguments.formulas.load();
  if (!request.helps) {
    for (const std::string& hint : hints_for(formula, arguments)) tell("hint", hint);
  }
  Reporter reporter(formula, arguments, cluster);
  const Totals totals = check_files(formula, arguments.traces, request, reporter);
  if (request.helps) return kSuccess;
  reporter.summarize(totals);
  return totals.bad_files > 0 ? kFailure : totals.all_hold() ? kSuccess : kViolated;
}

}  // namespace ltlpath::cli
