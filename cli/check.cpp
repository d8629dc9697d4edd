#include <algorithm>

#include "algorithms/builtin.hpp"
#include "cli/inputs.hpp"
#include "cli/ranks.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"

namespace ltlpath::cli {
namespace {

/// What the ranks share among them.
enum class Sharing : std::uint8_t { Nothing, Files, Positions };

Sharing sharing_for(const CheckArguments& arguments, const Cluster& cluster) {
  const std::vector<std::string>& paths = arguments.traces;
  if (reads_standard_input(arguments) || !cluster.prepare || arguments.reading.merging)
    return Sharing::Nothing;
  // Only a mapped file lets a rank leave the other ranks' positions unread.
  const bool can_split =
      arguments.check.backend == "bitset" &&
      std::ranges::all_of(paths, [](const std::string& path) { return path.ends_with(".bits"); });
  const bool are_many = cluster.ranks > 1 && paths.size() > 2 * cluster.ranks && !arguments.stats;
  return can_split && !are_many ? Sharing::Positions
         : paths.size() > 1     ? Sharing::Files
                                : Sharing::Nothing;
}

/// Of a rank that only helps to evaluate.
class Silent final : public Front {
 public:
  Recording read_alone(const std::string& path, std::span<const Atom> atoms,
                       const ReadOptions& options) override {
    return read_trace(path, atoms, options);
  }
  void describe(const CheckedFile& /*file*/, const Outcomes& /*outcomes*/,
                Outbox& /*outbox*/) const override {}
  void deliver(const Report& /*report*/) override {}
};

}  // namespace

int check(const CheckArguments& arguments, const Cluster& cluster) {
  find_backend(arguments.check.backend);
  if (!arguments.picture.empty()) refuse_bad_picture(arguments);
  const Sharing sharing = sharing_for(arguments, cluster);
  if (sharing == Sharing::Nothing && cluster.rank > 0) return kSuccess;
  if (sharing == Sharing::Nothing && cluster.ranks > 1)
    tell("note", "ranks share many files, or bitset on a .bits file; rank 0 runs this alone");

  const Formula formula = arguments.formulas.load();
  const bool shows_digits = arguments.format == Format::Bits;
  if (cluster.rank == 0) tell_all(remarks_before(formula, arguments.check, shows_digits));
  Reporter reporter(formula, arguments);
  Question question{.check = arguments.check,
                    .every_verdict = shows_digits,
                    .violations = arguments.violations,
                    .cut_short = true};
  if (sharing == Sharing::Positions) {
    question.check.backend = "bitset across ranks";
    register_backend({question.check.backend, false, cluster.prepare});
    question.agree = cluster.agree;
    if (arguments.stats) question.evaluated = [&] { reporter.traffic = cluster.traffic(); };
  }
  ReadOptions reading = arguments.reading;
  reading.keep = {.group = reading.keep.group,
                  .places = arguments.violations,
                  .values = arguments.explain,
                  .envelopes = !arguments.picture.empty()};

  Court court(formula, question);
  Silent silent;
  const Totals totals =
      sharing == Sharing::Files
          ? check_files_on_ranks(court, arguments.traces, reading, reporter, cluster)
      : cluster.rank > 0 ? check_files(court, arguments.traces, reading, silent)
                         : check_files(court, arguments.traces, reading, reporter);
  return cluster.rank > 0 ? kSuccess : reporter.conclude(totals);
}

}  // namespace ltlpath::cli
