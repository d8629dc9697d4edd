#include "lib/columns/recorder.hpp"

#include <fmt/format.h>

#include <cmath>

#include "lib/columns/value_log.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

void add_row(std::vector<Group::Run>& runs, std::size_t row) {
  if (runs.empty() || runs.back().first + runs.back().count != row) runs.push_back({row, 0});
  ++runs.back().count;
}

}  // namespace

Recorder::Recorder(const Selection& selection, bool explain, Describe describe)
    : selection_(selection),
      describe_(std::move(describe)),
      markers_(selection),
      cleaner_(selection),
      terms_(selection),
      values_(selection.tests.size()),
      log_(explain ? std::make_shared<ValueLog>(selection) : nullptr) {}

void Recorder::add(Batch& batch) {
  if (batch.rows == 0) return;
  if (!markers_.observe(batch)) return unsettled_.push_back(batch);
  flush();
  decide(batch);
}

void Recorder::flush() {
  for (; !unsettled_.empty(); unsettled_.pop_front()) decide(unsettled_.front());
}

void Recorder::decide(Batch& batch) {
  FirstFault faults;
  markers_.apply(batch, rows_seen_, faults);
  const bool has_history = cleaner_.holds() || selection_.remembered > 0;
  if (has_history || selection_.group_field) find_traces(batch, faults);
  if (has_history) lineage_.link();
  cleaner_.clean(batch, lineage_, faults);
  if (selection_.remembered > 0) find_starts();

  const std::vector<Group::Run> kept = rows_to_keep(batch.rows);
  for (std::size_t i = 0; i < values_.size(); ++i) {
    const auto words = terms_.decide(selection_.tests[i], batch, lineage_, faults);
    for (const Group::Run& run : kept) values_[i].append(words, run.first, run.count);
  }
  if (const auto& fault = faults.get()) {
    const bool missing = batch.columns[fault->field][fault->row].kind == Value::kMissing;
    throw Error(fmt::format("{}, {}: {}", batch.places.describe(fault->row),
                            describe_(selection_.fields[fault->field].name, missing),
                            fault->cause));
  }
  for (const Group::Run& run : kept) record_rows(batch, run);
  for (const auto& [row, time] : batch.times) check_time(rows_seen_ + row, time);
  rows_seen_ += batch.rows;
}

void Recorder::find_traces(const Batch& batch, FirstFault& faults) {
  lineage_.traces.resize(batch.rows);
  if (!selection_.group_field) return;
  const std::size_t field = *selection_.group_field;
  const Series& keys = batch.columns[field];
  if (const std::size_t row = keys.find(Value::kMissing); row < batch.rows) {
    faults.report({row, field, "the value to group by is missing"});
  }
  std::vector<std::optional<std::uint32_t>> by_code(batch.texts.size());
  for (std::size_t row = 0; row < batch.rows; ++row) {
    const std::int32_t code = keys.details()[row];
    std::optional<std::uint32_t>& trace = by_code[code];
    if (!trace) {
      const auto [entry, added] =
          group_indices_.try_emplace(std::string(batch.texts.text(code)), groups_.size());
      if (added) groups_.push_back({entry->first, {}});
      trace = entry->second;
    }
    lineage_.traces[row] = *trace;
  }
}

/// Cuts the lineage where a trace starts, so that nothing looks back at a row that only waited.
void Recorder::find_starts() {
  const std::vector<bool>& waiting = cleaner_.waiting();
  started_.resize(std::max<std::size_t>(groups_.size(), 1));
  for (std::size_t row = 0; row < lineage_.before.size(); ++row) {
    std::int32_t& before = lineage_.before[row];
    const bool follows =
        before >= 0 ? waiting.empty() || !waiting[before] : started_[lineage_.traces[row]];
    if (!follows) before = Lineage::kNone;
  }
  for (const std::uint32_t row : lineage_.lasts) {
    started_[lineage_.traces[row]] = waiting.empty() || !waiting[row];
  }
}

std::vector<Group::Run> Recorder::rows_to_keep(std::size_t rows) const {
  if (cleaner_.waiting().empty()) return {{0, rows}};
  std::vector<Group::Run> runs;
  for (std::size_t row = 0; row < rows; ++row) {
    if (!cleaner_.waiting()[row]) add_row(runs, row);
  }
  return runs;
}

void Recorder::record_rows(const Batch& batch, const Group::Run& run) {
  for (std::size_t i = 0; selection_.group_field && i < run.count; ++i) {
    add_row(groups_[lineage_.traces[run.first + i]].runs, rows_ + i);
  }
  if (log_) {
    places_.append(batch.places, run.first, run.count, rows_);
    log_->append(batch, run.first, run.count);
  }
  rows_ += run.count;
}

// Readers sample a few rows of each batch. That is enough, as a gap shifts every later time.
void Recorder::check_time(std::size_t row, const Number& time) {
  if (!times_.empty() && times_.back().row >= row) return;
  if (times_.size() == 2) {
    const auto& [first, latest] = std::tie(times_[0], times_[1]);
    const double step =
        (latest.time - first.time).nearest / static_cast<double>(latest.row - first.row);
    const double error =
        (time - latest.time).nearest - step * static_cast<double>(row - latest.row);
    constexpr double kRounding = 0.05;
    if (std::abs(error) > kRounding * std::abs(step)) uneven_time_ = true;
    times_.pop_back();
  }
  times_.push_back({row, time});
}

Recording Recorder::finish() {
  flush();
  if (rows_seen_ == 0) throw Error("the trace is empty: it has no rows");
  const auto never_starts = [&](std::uint32_t trace, const std::string& which) {
    throw Error(
        fmt::format("{} is empty: --missing wait finds no value for {}", which,
                    describe_(selection_.fields[cleaner_.awaited_field(trace)].name, false)));
  };
  for (std::uint32_t trace = 0; trace < groups_.size(); ++trace) {
    if (groups_[trace].runs.empty()) never_starts(trace, "the group " + cite(groups_[trace].key));
  }
  if (rows_ == 0) never_starts(0, "the trace");

  Recording recording{.trace = Trace(rows_),
                      .groups = std::move(groups_),
                      .places = std::move(places_),
                      .values = log_,
                      .origin = {.missing_is_false = selection_.missing == Missing::False},
                      .uneven_time = uneven_time_};
  for (std::size_t i = 0; i < values_.size(); ++i) {
    recording.trace.add(selection_.tests[i].atom, std::move(values_[i]));
  }
  if (log_ && !log_->is_whole()) {
    recording.notes.emplace_back(
        "explanations lack values, as the temporary folder cannot hold them");
  }
  return recording;
}

}  // namespace ltlpath
