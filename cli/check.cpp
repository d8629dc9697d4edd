#include <fmt/format.h>
#include <omp.h>

#include <algorithm>
#include <utility>

#include "algorithms/builtin.hpp"
#include "cli/hints.hpp"
#include "cli/inputs.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"
#include "lib/formula/operators.hpp"
#include "lib/parallel/runtime.hpp"

namespace ltlpath::cli {
namespace {

constexpr const char* kDistributedBackend = "bitset across ranks";

/// What some traces came to.
struct Tally {
  Printed printed;
  std::size_t traces = 0;
  std::vector<std::size_t> holding;  // by property
  std::vector<std::string> notes;
  std::vector<std::string> errors;
  bool uneven_time = false;

  void add(Tally other) {
    printed.output += other.printed.output;
    printed.remarks += other.printed.remarks;
    traces += other.traces;
    holding.resize(std::max(holding.size(), other.holding.size()));
    for (std::size_t i = 0; i < other.holding.size(); ++i) holding[i] += other.holding[i];
    notes.insert(notes.end(), other.notes.begin(), other.notes.end());
    errors.insert(errors.end(), other.errors.begin(), other.errors.end());
    uneven_time = uneven_time || other.uneven_time;
  }
};

/// Calls job(i, tally) for all i < count, and gives the tallies to deliver() in order.
/// Many jobs are spread over the threads; a few get all threads in turn.
void spread(std::size_t count, const std::function<void(std::size_t, Tally&)>& job,
            const std::function<void(Tally)>& deliver) {
  constexpr std::size_t kJobsPerBatch = 8192;
  constexpr std::size_t kSlicesPerThread = 16;
  const auto threads = static_cast<std::size_t>(parallel::threads());
  const bool across = threads > 1 && count >= 2 * threads;
  for (std::size_t first = 0; first < count;) {
    const std::size_t batch = across ? std::min(kJobsPerBatch, count - first) : 1;
    std::vector<Tally> slices(std::min(batch, kSlicesPerThread * threads));
    const auto run_slice = [&](std::size_t s) {
      const parallel::ThreadScope inner(slices.size() > 1 ? 1 : 0);
      for (std::size_t i = batch * s / slices.size(); i < batch * (s + 1) / slices.size(); ++i) {
        job(first + i, slices[s]);
      }
    };
    parallel::for_each(slices.size(), run_slice, parallel::kHeavy);
    for (Tally& slice : slices) deliver(std::move(slice));
    first += batch;
  }
}

class Check {
 public:
  Check(const CheckArguments& arguments, const Cluster& cluster, bool distributed)
      : arguments_(arguments),
        cluster_(cluster),
        distributed_(distributed),
        formula_(arguments.formulas.load()),
        reporter_(formula_, arguments),
        reading_(arguments.reading),
        checkers_(parallel::threads()) {
    reading_.locate = arguments.explain;
    reading_.watch_time = counts_rows(formula_) && reading_.group_by.empty();
  }

  int run() {
    if (cluster_.rank == 0) {
      for (const std::string& hint : hints_for(formula_, arguments_)) tell("hint", hint);
    }
    const auto job = [&](std::size_t i, Tally& tally) { check_file(arguments_.traces[i], tally); };
    if (distributed_) {
      for (std::size_t i = 0; i < arguments_.traces.size(); ++i) {
        Tally tally;
        job(i, tally);
        deliver(std::move(tally));
      }
    } else {
      spread(arguments_.traces.size(), job, [&](Tally tally) { deliver(std::move(tally)); });
    }
    return cluster_.rank == 0 ? finish() : kSuccess;
  }

 private:
  /// One bad file among many does not cost the verdicts of the others.
  void check_file(const std::string& path, Tally& tally) {
    try {
      const Stopwatch watch;
      const Recording recording = omp_in_parallel() != 0
                                      ? read_trace(path, formula_.atoms(), reading_)
                                      : read_with_progress(path, formula_.atoms(), reading_);
      const double seconds = watch.seconds();
      for (const std::string& note : recording.notes)
        tally.notes.push_back(display_name(path) + ": " + note);
      tally.uneven_time = tally.uneven_time || recording.uneven_time;
      if (recording.groups.empty())
        return check_trace({path, recording, nullptr, recording.trace, seconds}, tally);
      const auto check_group = [&](std::size_t i, Tally& part) {
        const Group& group = recording.groups[i];
        check_trace({path, recording, &group, group.cut_from(recording.trace), seconds}, part);
      };
      spread(recording.groups.size(), check_group, [&](Tally part) { tally.add(std::move(part)); });
    } catch (const Error& error) {
      // The other ranks would wait for this one.
      if (distributed_) throw;
      tally.errors.emplace_back(error.what());
    }
  }

  /// This thread's: one for all properties, or with --count one for each.
  std::vector<Checker>& checkers() {
    std::vector<Checker>& own = checkers_[omp_get_thread_num()];
    if (!own.empty()) return own;
    const std::string backend = distributed_ ? kDistributedBackend : arguments_.backend;
    if (!arguments_.options.count) own.emplace_back(formula_, backend, arguments_.options);
    for (const Property& property : formula_.properties()) {
      if (arguments_.options.count)
        own.emplace_back(extract(formula_, {property}), backend, arguments_.options);
    }
    return own;
  }

  void check_trace(const Subject& subject, Tally& tally) {
    ++tally.traces;
    tally.holding.resize(formula_.properties().size());
    Outcome outcome;
    for (Checker& checker : checkers()) {
      const Stopwatch watch;
      const bool bits = arguments_.format == Format::Bits;
      const std::vector<Bits>* verdicts = bits ? &checker.verdicts(subject.trace) : nullptr;
      std::vector<Summary> summaries =
          bits ? std::vector<Summary>() : checker.summaries(subject.trace);
      outcome.evaluate_seconds = watch.seconds();
      outcome.counts = checker.counts();
      if (distributed_ && arguments_.stats) outcome.traffic = cluster_.traffic();
      if (cluster_.rank > 0) continue;
      for (std::size_t i = 0; i < (bits ? verdicts->size() : summaries.size());
           ++i, ++outcome.property) {
        outcome.verdicts = bits ? &(*verdicts)[i] : nullptr;
        outcome.summary = bits ? Summary::of((*verdicts)[i]) : summaries[i];
        decide(subject.trace, outcome);
        if (outcome.holds) ++tally.holding[outcome.property];
        reporter_.report(subject, outcome, tally.printed);
      }
    }
  }

  void decide(const Trace& trace, Outcome& outcome) const {
    const Summary& summary = outcome.summary;
    const At at = arguments_.at.value_or(At::First);
    outcome.holds = at == At::All    ? !summary.first_false
                    : at == At::Last ? summary.last
                                     : summary.first;
    if (!arguments_.explain) return;
    const NodeId root = formula_.properties()[outcome.property].root;
    if (at == At::All && outcome.holds) {
      outcome.explanation = {{{root, 0, true}}, {{root, 0, trace.length() - 1, true}}};
    } else {
      const std::size_t position = at == At::All    ? summary.first_false.value_or(0)
                                   : at == At::Last ? trace.length() - 1
                                                    : 0;
      outcome.explanation = explain(formula_, root, trace, position);
    }
  }

  void deliver(Tally tally) {
    print(std::exchange(tally.printed.output, {}));
    if (std::string remarks = std::exchange(tally.printed.remarks, {}); !remarks.empty()) {
      remarks.pop_back();
      tell("note", remarks);
    }
    for (const std::string& note : std::exchange(tally.notes, {})) tell("note", note);
    for (const std::string& error : tally.errors) tell("error", error);
    total_.add(std::move(tally));
  }

  int finish() {
    if (total_.uneven_time)
      tell("hint", "bounds count rows, not time, and the steps of the time column are uneven");
    const bool many = arguments_.traces.size() > 1 || !reading_.group_by.empty();
    for (std::size_t i = 0; many && i < total_.holding.size(); ++i) {
      const std::string line = fmt::format("holds on {} of {} traces: {}", total_.holding[i],
                                           total_.traces, reporter_.label(i));
      arguments_.format == Format::Text ? print("summary: " + line + "\n") : tell("summary", line);
    }
    if (!total_.errors.empty()) return kFailure;
    const bool all_hold = std::ranges::all_of(
        total_.holding, [&](std::size_t count) { return count == total_.traces; });
    return all_hold ? kSuccess : kViolated;
  }

  const CheckArguments& arguments_;
  const Cluster& cluster_;
  bool distributed_;
  Formula formula_;
  Reporter reporter_;
  ReadOptions reading_;
  std::vector<std::vector<Checker>> checkers_;  // by thread
  Tally total_;
};

}  // namespace

int check(const CheckArguments& arguments, const Cluster& cluster) {
  find_backend(arguments.backend);
  const auto is_input = [](const FormulaArguments::Item& item) {
    return item.is_file && item.value == "-";
  };
  const auto formulas_from_input = std::ranges::count_if(arguments.formulas.items, is_input);
  if (std::ranges::count(arguments.traces, "-") + formulas_from_input > 1) {
    throw Error("standard input can be read only once");
  }
  // Only a mapped file lets a rank leave the other ranks' positions unread.
  const bool distributed =
      cluster.prepare && arguments.backend == "bitset" && formulas_from_input == 0 &&
      std::ranges::all_of(arguments.traces,
                          [](const std::string& path) { return path.ends_with(".bits"); });
  if (!distributed && cluster.rank > 0) return kSuccess;
  if (!distributed && cluster.ranks > 1)
    tell("note", "only bitset on .bits files is spread over ranks; rank 0 runs this alone");
  if (distributed) register_backend({kDistributedBackend, false, cluster.prepare});
  return Check(arguments, cluster, distributed).run();
}

}  // namespace ltlpath::cli
