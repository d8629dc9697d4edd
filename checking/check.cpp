#include "checking/check.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <omp.h>

#include <algorithm>
#include <utility>

#include "checking/traps.hpp"
#include "lib/formula/operators.hpp"
#include "lib/parallel/runtime.hpp"
#include "lib/support/stopwatch.hpp"

namespace ltlpath {
namespace {

struct Tally {
  Report report;
  Totals totals;

  void add(const Tally& other) {
    report.output += other.report.output;
    report.remarks += other.report.remarks;
    report.notes.insert(report.notes.end(), other.report.notes.begin(), other.report.notes.end());
    report.errors.insert(report.errors.end(), other.report.errors.begin(),
                         other.report.errors.end());
    const Totals& more = other.totals;
    totals.traces += more.traces;
    totals.holding.resize(std::max(totals.holding.size(), more.holding.size()));
    for (std::size_t i = 0; i < more.holding.size(); ++i) totals.holding[i] += more.holding[i];
    totals.bad_files += more.bad_files;
    if (totals.unused_time.empty()) totals.unused_time = more.unused_time;
  }
};

/// Calls job(i, tally) for all i < count, and gives the tallies to deliver() in order.
/// Many jobs are spread over the threads, if they may be; a few get all threads in turn.
void spread(std::size_t count, bool may_overlap,
            const std::function<void(std::size_t, Tally&)>& job,
            const std::function<void(Tally&)>& deliver) {
  constexpr std::size_t kJobsPerBatch = 8192;
  constexpr std::size_t kSlicesPerThread = 16;
  const auto threads = static_cast<std::size_t>(parallel::threads());
  const bool across = may_overlap && threads > 1 && count >= 2 * threads;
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
    for (Tally& slice : slices) deliver(slice);
    first += batch;
  }
}

class Check {
 public:
  Check(const Formula& formula, const CheckRequest& request, Front& front)
      : formula_(formula),
        request_(request),
        front_(front),
        reading_(reading_for(formula, request.reading)),
        checkers_(parallel::threads()) {
    reading_.explain = request.explain;
    reading_.watch_time = counts_rows(formula);
    if (!request.explain && !request.options.count) return;
    for (const Property& property : formula.properties())
      alone_.push_back(isolate(formula, property));
  }

  Totals run(std::span<const std::string> paths) {
    Tally all;
    const std::size_t files_per_trace = reading_.merging ? paths.size() : 1;
    spread(
        paths.size() / files_per_trace, !request_.in_lockstep,
        [&](std::size_t i, Tally& tally) { check_file(paths.subspan(i, files_per_trace), tally); },
        [&](Tally& tally) {
          front_.deliver(std::exchange(tally.report, {}));
          all.add(tally);
        });
    return all.totals;
  }

 private:
  void check_file(std::span<const std::string> parts, Tally& tally) {
    const std::string path = fmt::format("{}", fmt::join(parts, "+"));
    try {
      const Stopwatch watch;
      const Recording recording = reading_.merging ? read_merged(parts, formula_.atoms(), reading_)
                                  : omp_in_parallel() != 0
                                      ? read_trace(path, formula_.atoms(), reading_)
                                      : front_.read_alone(path, formula_.atoms(), reading_);
      const double seconds = watch.seconds();
      for (const std::string& note : recording.notes) {
        if (!request_.helps) tally.report.notes.push_back(display_name(path) + ": " + note);
      }
      if (tally.totals.unused_time.empty()) tally.totals.unused_time = recording.unused_time;
      if (recording.groups.empty())
        return check_trace({path, recording, nullptr, recording.trace, seconds}, tally);
      const auto check_group = [&](std::size_t i, Tally& part) {
        const Group& group = recording.groups[i];
        check_trace({path, recording, &group, recording.trace_of(group), seconds}, part);
      };
      spread(recording.groups.size(), true, check_group,
             [&](const Tally& part) { tally.add(part); });
    } catch (const Error& error) {
      if (request_.in_lockstep) throw;
      tally.report.errors.emplace_back(error.what());
      ++tally.totals.bad_files;
    }
  }

  /// This thread's: one for all properties, or to count, one for each.
  std::vector<Checker>& checkers() {
    std::vector<Checker>& own = checkers_[omp_get_thread_num()];
    if (!own.empty()) return own;
    for (const Formula& formula :
         request_.options.count ? std::span(std::as_const(alone_)) : std::span(&formula_, 1)) {
      own.emplace_back(formula, request_.backend, request_.options);
    }
    return own;
  }

  void check_trace(const Subject& subject, Tally& tally) {
    ++tally.totals.traces;
    tally.totals.holding.resize(formula_.properties().size());
    Outcome outcome;
    for (Checker& checker : checkers()) {
      const Stopwatch watch;
      const std::vector<Bits>* verdicts =
          request_.every_verdict ? &checker.verdicts(subject.trace) : nullptr;
      const std::vector<Summary>* summaries =
          verdicts == nullptr ? &checker.summaries(subject.trace) : nullptr;
      outcome.evaluate_seconds = watch.seconds();
      outcome.counts = checker.counts();
      subject.recording.confirm();
      if (request_.in_lockstep) front_.evaluated();
      if (request_.helps) continue;
      const std::size_t count = verdicts != nullptr ? verdicts->size() : summaries->size();
      for (std::size_t i = 0; i < count; ++i, ++outcome.property) {
        outcome.verdicts = verdicts != nullptr ? &(*verdicts)[i] : nullptr;
        outcome.summary = verdicts != nullptr ? Summary::of((*verdicts)[i]) : (*summaries)[i];
        decide(subject, outcome);
        if (outcome.holds) ++tally.totals.holding[outcome.property];
        front_.describe(subject, outcome, tally.report);
      }
    }
  }

  void decide(const Subject& subject, Outcome& outcome) const {
    const Summary& summary = outcome.summary;
    const At at = request_.at;
    outcome.holds = at == At::All    ? !summary.first_false
                    : at == At::Last ? summary.last
                                     : summary.first;
    if (!request_.explain) return;
    const Formula& formula = alone_[outcome.property];
    const NodeId root = formula.properties()[0].root;
    const std::size_t last = subject.trace.length() - 1;
    outcome.explained = &formula;
    if (at == At::All && outcome.holds) {
      outcome.explanation = {{{root, 0, true}}, {{root, 0, last, true}}};
      return;
    }
    const std::size_t position = at == At::All    ? summary.first_false.value_or(0)
                                 : at == At::Last ? last
                                                  : 0;
    Explanation explanation = explain(formula, root, subject.trace, position);
    add_values(formula, subject, explanation);
    outcome.explanation = std::move(explanation);
  }

  const Formula& formula_;
  const CheckRequest& request_;
  Front& front_;
  ReadOptions reading_;
  std::vector<Formula> alone_;                  // by property, if they are needed so
  std::vector<std::vector<Checker>> checkers_;  // by thread
};

}  // namespace

bool Totals::all_hold() const {
  return std::ranges::all_of(holding, [&](std::size_t count) { return count == traces; });
}

Totals check_files(const Formula& formula, std::span<const std::string> paths,
                   const CheckRequest& request, Front& front) {
  return Check(formula, request, front).run(paths);
}

}  // namespace ltlpath
