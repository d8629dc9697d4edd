#include "checking/monitor/watcher.hpp"

#include <fmt/format.h>

#include "lib/support/machine.hpp"
#include "lib/support/text.hpp"

namespace ltlpath {
namespace {

constexpr std::size_t kChunkRows = std::size_t{1} << 16U;
/// Evaluations take at most a fifth of the time, so that they cannot make it quadratic.
constexpr double kRestPerEvaluation = 4;

}  // namespace

Watcher::Watcher(const Formula& formula, WatchOptions options, Listener listener)
    : options_(std::move(options)),
      listener_(std::move(listener)),
      plan_(formula, options_),
      atoms_(formula.atoms().size()),
      open_(plan_.formula, SlabChecker::Ask::Open, options_.check.backend,
            {options_.check.options.threads}),
      closed_(plan_.formula, SlabChecker::Ask::Closed, options_.check.backend,
              {options_.check.options.threads}) {}

void Watcher::adopt_base(const DecidedRows& rows) {
  if (reach_ && base_ == rows.base) return;
  const MonitorPlan::Reach reach = plan_.reach(rows.base ? &*rows.base : nullptr);
  const auto refine = [](std::int64_t& tick) {
    if (!__builtin_mul_overflow(tick, 10, &tick)) return;
    throw Error("a stamp has so many decimals that the earlier ones pass 64 bits; round them");
  };
  for (; base_ && rows.base && base_->decimals < rows.base->decimals; ++base_->decimals) {
    for (TraceProgress& trace : traces_) {
      std::ranges::for_each(trace.window.ticks(), refine);
      refine(trace.first_tick);
    }
  }
  base_ = rows.base;
  stamp_kind_ = rows.stamp_kind;
  reach_ = reach;
}

void Watcher::add(const DecidedRows& rows) {
  adopt_base(rows);
  for (std::size_t first = 0, end = 0; first < rows.count; first = end) {
    const std::uint32_t index = rows.traces.empty() ? 0 : rows.traces[first];
    end = rows.traces.empty() ? rows.count : first;
    while (end < rows.count && rows.traces[end] == index) ++end;
    while (traces_.size() <= index) {
      if (!rows.traces.empty()) keys_.push_back(rows.keys[traces_.size()]);
      traces_.emplace_back(plan_, options_);
      is_changed_.push_back(false);
    }
    TraceProgress& trace = traces_[index];
    if (trace.length() == 0) {
      trace.first_line = rows.places.line(first);
      trace.first_tick = base_ ? rows.ticks[first] : 0;
    }
    if (!is_changed_[index]) {
      is_changed_[index] = true;
      changed_.push_back(index);
      load_ += trace.window.rows();
    }
    kept_marks_ -= trace.window.places().marks.size();
    trace.window.append(rows, first, end - first);
    kept_marks_ += trace.window.places().marks.size();
  }
  new_rows_ += rows.count;
  load_ += rows.count;
  kept_rows_ += rows.count;
  if (new_rows_ >= kChunkRows && (2 * new_rows_ >= load_ || seconds_until_due() <= 0)) evaluate();
  refuse_if_too_large();
}

/// With the two bounds of each output, which an evaluation holds beside the rows.
double Watcher::bytes() const {
  const std::size_t bits_per_row =
      atoms_ + 2 * plan_.formula.properties().size() + (base_ ? 64 : 0);
  const std::size_t per_trace =
      sizeof(TraceProgress) + 8 * plan_.columns + 24 * plan_.tracks.size();
  return static_cast<double>(kept_rows_) * static_cast<double>(bits_per_row) / 8 +
         static_cast<double>(kept_marks_ * sizeof(Places::Mark) + traces_.size() * per_trace);
}

void Watcher::refuse_if_too_large() {
  const std::uint64_t given = options_.check.options.max_memory;
  const double limit = given > 0 ? static_cast<double>(given) : half_of_memory();
  if (bytes() > limit) evaluate();
  if (bytes() <= limit) return;
  const auto longest = std::ranges::max_element(
      traces_, {}, [](const TraceProgress& trace) { return trace.window.rows(); });
  const std::size_t waiting = longest->length() - longest->first_unsettled();
  const std::string where = keys_.empty() ? "" : " of " + cite(keys_[longest - traces_.begin()]);
  const std::string cause =
      2 * longest->window.rows() < kept_rows_ || longest->window.rows() < traces_.size()
          ? fmt::format("there are {} traces", traces_.size())
      : 2 * waiting >= longest->window.rows()
          ? fmt::format("position {}{} is still undecided after {} rows",
                        longest->first_unsettled(), where, waiting)
          : fmt::format("a past operator looks back over {} rows{}", longest->window.rows(), where);
  throw MemoryLimitError(fmt::format("the rows that must be kept pass the {} of --max-memory: {}",
                                     format_bytes(limit), cause));
}

double Watcher::seconds_until_due() const {
  return kRestPerEvaluation * evaluation_seconds_ - since_evaluation_.seconds();
}

std::optional<double> Watcher::evaluate_if_due() {
  if (changed_.empty()) return std::nullopt;
  // If most rows are new, the last evaluation says nothing about the cost of this one.
  const double seconds = 2 * new_rows_ >= load_ ? 0 : seconds_until_due();
  if (seconds > 0) return seconds;
  evaluate();
  return std::nullopt;
}

void Watcher::evaluate() {
  if (changed_.empty()) return;
  const Stopwatch watch;
  for (const std::uint32_t trace : changed_) is_changed_[trace] = false;
  new_rows_ = load_ = 0;
  evaluate_traces(std::exchange(changed_, {}), Round::Ongoing);
  evaluation_seconds_ = watch.seconds();
  since_evaluation_ = {};
}

void Watcher::close(End end) {
  evaluate();
  std::vector<std::uint32_t> started;
  for (std::uint32_t trace = 0; trace < traces_.size(); ++trace) {
    if (traces_[trace].length() > 0) started.push_back(trace);
  }
  evaluate_traces(started, end == End::Open ? Round::LastOpen : Round::Closing);
}

Slab Watcher::slab_of(std::span<const std::uint32_t> traces, std::optional<Trace>& viewed) {
  if (RowWindow& window = traces_[traces[0]].window; traces.size() == 1 && window.can_be_viewed()) {
    Trace& rows = viewed.emplace(window.rows());
    for (std::size_t i = 0; i < plan_.inputs.size(); ++i) rows.add(plan_.inputs[i], window.view(i));
    if (base_)
      rows.set_stamps({{std::shared_ptr<void>(), window.ticks().data()}, window.rows(), *base_});
    return Slab(rows);
  }
  std::vector<std::size_t> starts{0};
  std::vector<std::int64_t> ticks;
  for (const std::uint32_t trace : traces) {
    const RowWindow& window = traces_[trace].window;
    starts.push_back(starts.back() + window.rows());
    ticks.insert(ticks.end(), window.ticks().begin(), window.ticks().end());
  }
  Trace rows(starts.back());
  for (std::size_t i = 0; i < plan_.inputs.size(); ++i) {
    Bits column(starts.back());
    for (std::size_t k = 0; k < traces.size(); ++k) {
      RowWindow& window = traces_[traces[k]].window;
      copy_bits(window.column(i), 0, window.rows(), column.words().data(), starts[k]);
    }
    rows.add(plan_.inputs[i], std::move(column));
  }
  return {std::move(rows), std::move(starts), ticks, base_ ? &*base_ : nullptr};
}

void Watcher::evaluate_traces(std::span<const std::uint32_t> traces, Round round) {
  const std::size_t positions = positions_for_slab(options_.check.backend, plan_.formula);
  for (std::size_t first = 0, end = 0; first < traces.size(); first = end) {
    end = end_of_slab(
        first, traces.size(), positions,
        [&](std::size_t i) { return traces_[traces[i]].window.rows(); },
        [&](std::size_t i) { return traces_[traces[i]].window.ticks(); });
    std::optional<Trace> viewed;
    const Slab slab = slab_of(traces.subspan(first, end - first), viewed);
    const bool is_closed = round == Round::Closing;
    if (is_closed) open_.release_memory();
    const std::vector<Bounds>& outputs = (is_closed ? closed_ : open_).evaluate(slab, true);
    for (std::size_t i = first; i < end; ++i)
      advance(traces[i], {outputs, slab.start(i - first), is_closed}, round);
  }
}

void Watcher::advance(std::uint32_t trace, const TraceProgress::Evaluation& evaluation,
                      Round round) {
  TraceProgress& progress = traces_[trace];
  const std::size_t properties =
      round == Round::Closing && !cut_short_ ? plan_.properties.size() : 0;
  std::vector<Verdict> while_open;
  for (std::size_t i = 0; i < properties; ++i) while_open.push_back(progress.outcome(i).verdict);
  alarms_.clear();
  progress.absorb(evaluation, alarms_);
  for (std::size_t i = 0; i < properties && !cut_short_; ++i) {
    if (while_open[i] == Verdict::Undecided && progress.outcome(i).verdict == Verdict::False)
      cut_short_ = i;
  }
  if (round != Round::Ongoing) progress.add_last_alarms(alarms_);
  if (options_.shows_digits) {
    digits_.clear();
    progress.append_new_digits(evaluation, round != Round::Ongoing, digits_);
    listener_.decided(trace, digits_);
  }
  std::ranges::sort(alarms_);
  for (const TraceProgress::Alarm& alarm : alarms_) report(trace, alarm);
  if (round != Round::Ongoing) return;

  kept_rows_ -= progress.window.rows();
  kept_marks_ -= progress.window.places().marks.size();
  progress.settle(evaluation, reach_.value());
  kept_rows_ += progress.window.rows();
  kept_marks_ += progress.window.places().marks.size();
}

void Watcher::report(std::uint32_t trace, const TraceProgress::Alarm& alarm) const {
  const TraceProgress& progress = traces_[trace];
  const RowWindow& window = progress.window;
  const std::size_t row = alarm.position - window.offset();
  Places place;
  place.unit = window.places().unit;
  if (const auto line = alarm.position == 0 ? progress.first_line : window.places().line(row))
    place.mark(0, *line);
  if (base_) {
    const std::int64_t tick = alarm.position == 0 ? progress.first_tick : window.ticks()[row];
    place.times.push_back(spell_stamp({tick, base_->decimals}, stamp_kind_));
    place.time_unit = unit_after_stamps(*base_, stamp_kind_);
  }
  listener_.violated({trace, alarm.property, alarm.position}, place);
}

Totals Watcher::totals() const {
  Totals totals{.cut_short = cut_short_, .has_groups = !keys_.empty()};
  for (const TraceProgress& trace : traces_) {
    if (trace.length() == 0) continue;
    ++totals.traces;
    totals.properties.resize(plan_.properties.size());
    for (std::size_t i = 0; i < plan_.properties.size(); ++i) {
      const Outcome outcome = trace.outcome(i);
      Totals::OfProperty& own = totals.properties[i];
      own.holding += outcome.verdict == Verdict::True ? 1 : 0;
      own.undecided += outcome.verdict == Verdict::Undecided ? 1 : 0;
      own.vacuous += outcome.is_vacuous ? 1 : 0;
    }
  }
  return totals;
}

}  // namespace ltlpath
