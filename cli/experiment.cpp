#include <fmt/format.h>

#include <filesystem>

#include "bench/claims/claims.hpp"
#include "bench/harness/profile.hpp"
#include "bench/harness/runner.hpp"
#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "lib/support/text.hpp"

namespace ltlpath::cli {
namespace {

void run_with_progress(const std::vector<bench::Experiment>& experiments,
                       const std::string& directory, const Cluster& cluster) {
  const std::string label = cluster.ranks > 1 ? fmt::format("rank {}", cluster.rank) : "progress";
  ProgressBar bar("measuring");
  std::optional<std::size_t> told;
  bench::run_cells(experiments, directory, {cluster.rank, cluster.ranks},
                   [&](std::size_t done, std::size_t total) {
                     const std::string detail = fmt::format("{} of {} cells", done, total);
                     if (!told && done > 0) tell(label, "resuming after " + detail);
                     const std::size_t twentieth = 20 * done / std::max<std::size_t>(total, 1);
                     if (told && *told != twentieth && !ProgressBar::is_visible())
                       tell(label, detail);
                     told = twentieth;
                     bar.update(done, total, detail);
                   });
}

/// A launcher such as mpirun may bind each process to one core, and no speedup can show there.
void note_missing_cores(const std::vector<bench::Experiment>& experiments, const Cluster& cluster) {
  const bool timed = std::ranges::any_of(experiments, [](const bench::Experiment& experiment) {
    return !bench::where(experiment.cells, {{"measure", "time"}}).empty();
  });
  const int usable = bench::usable_cores();
  if (!timed || usable >= bench::machine_cores()) return;
  tell(cluster.ranks > 1 ? fmt::format("note on rank {}", cluster.rank) : "note",
       fmt::format("this process is bound to {0} of the machine's {1} cores, so timed cells use no "
                   "more than {0}; under mpirun, pass --bind-to none",
                   usable, bench::machine_cores()));
}

/// Returns whether all are right.
bool report_cells(const bench::Experiment& experiment, const std::string& directory) {
  const std::string path = std::filesystem::path(directory) / (experiment.name + ".csv");
  const std::vector<bench::Row> rows = bench::read_table(path);
  std::string line = fmt::format("{}: {} cells", printable(path), experiment.cells.size());
  for (const char* status : {"over time", "over memory", "wrong"}) {
    if (const std::size_t count = bench::where(rows, {{"status", status}}).size(); count > 0) {
      line += fmt::format(", {} rows {}", count, status);
    }
  }
  print(line + "\n");
  return bench::where(rows, {{"status", "wrong"}}).empty();
}

std::string describe(const bench::Claim& claim) {
  using bench::Standing;
  std::string verdict = fmt::format("{:<14}", name_of(claim.verdict));
  if (claim.verdict == Standing::Reproduced || claim.verdict == Standing::NotReproduced) {
    verdict = coloured(verdict, claim.verdict == Standing::Reproduced);
  }
  return fmt::format(
      "\n{:<3} {}  {}\n    criterion:  {}\n{}", claim.id, verdict, claim.statement, claim.criterion,
      claim.measured.empty() ? "" : fmt::format("    measured:   {}\n", printable(claim.measured)));
}

}  // namespace

int experiment(const ExperimentArguments& arguments, const Cluster& cluster) {
  const std::vector<bench::Experiment> experiments =
      bench::load_experiments(arguments.name, arguments.profile);
  note_missing_cores(experiments, cluster);
  run_with_progress(experiments, arguments.directory, cluster);
  cluster.barrier();
  if (cluster.rank > 0) return kSuccess;
  bench::collect_results(experiments, arguments.directory);

  bool good = true;
  for (const bench::Experiment& experiment : experiments)
    good = report_cells(experiment, arguments.directory) && good;
  std::optional<bench::Source> source;
  for (const bench::Claim& claim : bench::write_claims(arguments.directory)) {
    if (std::exchange(source, claim.source) != claim.source) {
      print(fmt::format("\nSource: {}\n", name_of(claim.source)));
    }
    print(describe(claim));
    good = good && claim.verdict != bench::Standing::NotReproduced;
  }
  return good ? kSuccess : kViolated;
}

}  // namespace ltlpath::cli
