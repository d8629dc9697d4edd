#include "checking/monitor/progress.hpp"

namespace ltlpath {
namespace {

Verdict conjunction(Verdict a, Verdict b) {
  return verdict_of(a == Verdict::True && b == Verdict::True,
                    a != Verdict::False && b != Verdict::False);
}

/// The position after the last 0 in [begin, end), or else `begin`.
std::size_t after_last_zero(const Bits& bits, std::size_t begin, std::size_t end) {
  while (end > begin) {
    const std::size_t count = std::min<std::size_t>(64, end - begin);
    end -= count;
    const Word zeros = ~bits_from(bits.words().data(), end, count) & low_bits(count);
    if (zeros != 0) return end + std::bit_width(zeros);
  }
  return begin;
}

}  // namespace

TraceProgress::TraceProgress(const MonitorPlan& plan, const WatchOptions& options)
    : window(plan.columns), plan_(&plan), options_(&options), tracks_(plan.tracks.size()) {}

void TraceProgress::follow(std::size_t track, const Evaluation& evaluation) {
  const Bounds& bounds = evaluation.outputs[plan_->tracks[track].output];
  const std::size_t begin = evaluation.start + settled_;
  const std::size_t end = evaluation.start + window.rows();
  const auto position = [&](std::size_t at) { return at - evaluation.start + window.offset(); };
  TrackState& state = tracks_[track];
  if (const std::size_t at = find_bit(*bounds.upper.verdicts, begin, end, false); at < end) {
    state.first_false = std::min(state.first_false, position(at));
    state.after_last_false = std::max(state.after_last_false,
                                      position(after_last_zero(*bounds.upper.verdicts, at, end)));
  }
  if (first_unsettled() == 0) state.first = bounds[begin];
  state.last = bounds[end - 1];
  const std::size_t undecided = bounds.first_undecided(begin, end);
  state.has_undecided = undecided < end;

  using enum MonitorPlan::Need;
  const MonitorPlan::Need need = plan_->tracks[track].need;
  const std::size_t needed = need == All || (need == AnyFalse && state.first_false == kNever)
                                 ? kNever
                             : need == UpToFirstFalse ? state.first_false
                             : need == First          ? 1
                                                      : 0;
  if (position(undecided) < needed) frontier_ = std::min(frontier_, undecided - evaluation.start);
}

void TraceProgress::find_new_failures(std::size_t property, std::size_t track,
                                      const Evaluation& evaluation, std::size_t quiet_before,
                                      std::vector<Alarm>& alarms) {
  const MonitorPlan::Track& planned = plan_->tracks[track];
  if (!planned.known_false || tracks_[track].after_last_false <= first_unsettled()) return;
  const Word* may_hold = evaluation.outputs[planned.output].upper.verdicts->words().data();
  Word* known = window.column(*planned.known_false);
  const std::size_t rows = window.rows();
  for (std::size_t w = settled_ / 64; w < words_in(rows); ++w) {
    const std::size_t count = std::min<std::size_t>(64, rows - 64 * w);
    const Word fresh = ~bits_from(may_hold, evaluation.start + 64 * w, count) & low_bits(count) &
                       ~known[w] & ~low_bits(w == settled_ / 64 ? settled_ % 64 : 0);
    if (fresh == 0) continue;
    const Word after_false = (known[w] | fresh) << 1U | (w > 0 ? known[w - 1] >> 63U : 0);
    const Word before_false = known[w] >> 1U | (w + 1 < words_in(rows) ? known[w + 1] << 63U : 0);
    for_each_one(fresh & ~after_false & ~before_false, [&](std::size_t bit) {
      const std::size_t position = window.offset() + 64 * w + bit;
      if (position >= quiet_before) alarms.push_back({position, property});
    });
    known[w] |= fresh;
  }
}

void TraceProgress::absorb(const Evaluation& evaluation, std::vector<Alarm>& alarms) {
  is_closed_ = evaluation.is_closed;
  frontier_ = window.rows() - 1;
  const At at = options_->check.at;
  for (std::size_t i = 0; i < plan_->properties.size(); ++i) {
    const auto& [always, plain, no_premise, is_invariant] = plan_->properties[i];
    const bool start_was_false = at == At::All && plain && tracks_[*plain].first_false <= 1;
    for (const std::optional<std::size_t>& track : {always, plain, no_premise}) {
      if (track) follow(*track, evaluation);
    }
    // Where a part under G fails, the conjunction fails at all positions up to there.
    const std::size_t failing = always && !is_invariant ? tracks_[*always].after_last_false : 0;
    if (always) find_new_failures(i, *always, evaluation, 0, alarms);
    if (plain) find_new_failures(i, *plain, evaluation, failing > 0 ? failing + 1 : 0, alarms);
    const bool first_fails =
        failing > 0 || (at == At::First && plain && tracks_[*plain].first == Verdict::False);
    if (at != At::Last && first_fails && !start_was_false &&
        !std::exchange(tracks_[always.value_or(plain.value_or(0))].is_first_reported, true)) {
      alarms.push_back({0, i});
    }
  }
}

void TraceProgress::add_last_alarms(std::vector<Alarm>& alarms) const {
  for (std::size_t i = 0; options_->check.at == At::Last && i < plan_->properties.size(); ++i) {
    if (!plan_->properties[i].is_invariant && outcome(i).verdict == Verdict::False)
      alarms.push_back({length() - 1, i});
  }
}

void TraceProgress::append_new_digits(const Evaluation& evaluation, bool all, std::string& digits) {
  const MonitorPlan::Parts& parts = plan_->properties[0];
  const std::size_t before = digits.size();
  if (parts.always) {
    const std::size_t zeros = std::max(tracks_[*parts.always].after_last_false, digits_shown_);
    digits.append(zeros - digits_shown_, '0');
    if (all) digits.append(length() - zeros, is_closed_ ? '1' : '?');
  } else {
    const Bounds& bounds = evaluation.outputs[plan_->tracks[0].output];
    const std::size_t begin = evaluation.start + digits_shown_ - window.offset();
    const std::size_t end = evaluation.start + window.rows();
    bounds.append_digits(begin, all ? end : bounds.first_undecided(begin, end), digits);
  }
  digits_shown_ += digits.size() - before;
}

std::size_t TraceProgress::first_needed_row(const MonitorPlan::Reach& reach) const {
  const std::size_t by_rows = settled_ - std::min<std::uint64_t>(settled_, reach.rows);
  if (!reach.ticks) return by_rows;
  // A seed needs a row that is far enough back, and so one more than a window does.
  const std::span<const std::int64_t> ticks = window.ticks().first(by_rows + 1);
  const auto is_beyond = [&, now = window.ticks()[settled_]](std::int64_t tick) {
    return static_cast<std::uint64_t>(now) - tick > *reach.ticks;
  };
  return std::max<std::ptrdiff_t>(std::ranges::partition_point(ticks, is_beyond) - ticks.begin(),
                                  1) -
         1;
}

void TraceProgress::settle(const Evaluation& evaluation, const MonitorPlan::Reach& reach) {
  const std::size_t start = evaluation.start;
  for (const MonitorPlan::Memory& memory : plan_->memories) {
    for (const std::size_t output : {memory.output, memory.seed.value_or(memory.output)})
      frontier_ =
          evaluation.outputs[output].first_undecided(start + settled_, start + frontier_) - start;
  }
  for (const MonitorPlan::Memory& memory : plan_->memories) {
    copy_bits(evaluation.outputs[memory.output].lower.verdicts->words().data(), start + settled_,
              frontier_ - settled_, window.column(memory.column), settled_);
  }
  if (plan_->settled_column)
    fill_range(window.column(*plan_->settled_column), settled_, frontier_, true);
  settled_ = frontier_;

  // Moving the rows costs as much as keeping them for a while.
  const std::size_t dropped = first_needed_row(reach);
  if (dropped == 0 || 4 * dropped < window.rows()) return;
  for (const MonitorPlan::Memory& memory : plan_->memories) {
    if (!memory.seed) continue;
    copy_bits(evaluation.outputs[*memory.seed].lower.verdicts->words().data(), start + dropped, 1,
              window.column(memory.column), dropped);
  }
  window.drop_front(dropped);
  settled_ -= dropped;
}

Outcome TraceProgress::outcome(std::size_t property) const {
  const MonitorPlan::Parts& parts = plan_->properties[property];
  const At at = options_->check.at;
  const auto everywhere = [](const TrackState& state) {
    return verdict_of(state.first_false == kNever && !state.has_undecided,
                      state.first_false == kNever);
  };
  Outcome outcome{Verdict::True, length()};
  if (parts.plain) {
    const TrackState& state = tracks_[*parts.plain];
    outcome.verdict = at == At::First  ? state.first
                      : at == At::Last ? state.last
                                       : everywhere(state);
    if (state.first_false != kNever) outcome.first_false = state.first_false;
  }
  if (parts.always) {
    const TrackState& state = tracks_[*parts.always];
    const bool may_hold =
        at == At::Last ? state.last != Verdict::False : state.first_false == kNever;
    outcome.verdict = conjunction(outcome.verdict, verdict_of(may_hold && is_closed_, may_hold));
    if (state.first_false != kNever) outcome.first_false = 0;
  }
  outcome.is_vacuous = outcome.verdict == Verdict::True && parts.no_premise &&
                       everywhere(tracks_[*parts.no_premise]) == Verdict::True;
  return outcome;
}

}  // namespace ltlpath
