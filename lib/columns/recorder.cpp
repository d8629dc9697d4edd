#include "lib/columns/recorder.hpp"

#include <fmt/format.h>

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

Recorder::Recorder(const Selection& selection, bool explain, Describe describe,
                   const std::optional<StampRules>& stamps, RowTable* table)
    : selection_(selection),
      describe_(std::move(describe)),
      markers_(selection),
      cleaner_(selection),
      terms_(selection),
      values_(selection.tests.size()),
      log_(explain ? std::make_shared<ValueLog>(selection) : nullptr),
      table_(table) {
  if (stamps) stamps_.emplace(selection, *stamps);
}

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
  const auto traces =
      selection_.group_field ? std::span(lineage_.traces) : std::span<std::uint32_t>();
  if (stamps_) stamps_->read(batch, traces, faults);
  cleaner_.check_types(batch, faults);
  if (table_ != nullptr) {
    throw_fault(batch, faults);
    table_->append(batch, traces, stamps_.value(), log_ != nullptr);
    rows_seen_ += batch.rows;
    return;
  }
  if (has_history) lineage_.link();
  cleaner_.clean(batch, lineage_, faults);
  if (selection_.remembered > 0) find_starts();

  const std::vector<Group::Run> kept = rows_to_keep(batch.rows);
  for (std::size_t i = 0; i < values_.size(); ++i) {
    const auto words = terms_.decide(selection_.tests[i], batch, lineage_, faults);
    for (const Group::Run& run : kept) values_[i].append(words, run.first, run.count);
  }
  throw_fault(batch, faults);
  const std::size_t first_tick = rows_;
  for (const Group::Run& run : kept) record_rows(batch, run, first_tick);
  if (stamps_) stamps_->column().resize(rows_);
  steps_.observe(batch, traces);
  rows_seen_ += batch.rows;
}

void Recorder::throw_fault(const Batch& batch, const FirstFault& faults) const {
  const std::optional<CellFault>& fault = faults.get();
  if (!fault) return;
  std::string place = batch.places.describe(fault->row);
  if (fault->field != CellFault::kNoField) {
    const bool missing = batch.columns[fault->field][fault->row].kind == Value::kMissing;
    place += ", " + describe_(selection_.fields[fault->field].name, missing);
  }
  throw Error(fmt::format("{}: {}", place, fault->cause));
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

void Recorder::record_rows(const Batch& batch, const Group::Run& run, std::size_t first_tick) {
  for (std::size_t i = 0; selection_.group_field && i < run.count; ++i) {
    add_row(groups_[lineage_.traces[run.first + i]].runs, rows_ + i);
  }
  if (log_) {
    places_.append(batch.places, run.first, run.count, rows_);
    log_->append(batch, run.first, run.count);
  }
  for (std::size_t i = 0; log_ && stamps_ && stamps_->field() && i < run.count; ++i) {
    places_.times.push_back(stamps_->spelling(batch, run.first + i));
  }
  // The stamps of rows that only waited are overwritten.
  if (stamps_ && first_tick + run.first != rows_) {
    const std::span<std::int64_t> ticks = stamps_->column().ticks();
    std::ranges::copy(ticks.subspan(first_tick + run.first, run.count), &ticks[rows_]);
  }
  rows_ += run.count;
}

Recording Recorder::finish_table() {
  table_->selection = selection_;
  for (std::size_t name = 0; name < selection_.names.size(); ++name)
    table_->described.push_back(describe_(name, false));
  for (const Group& group : groups_) table_->keys.push_back(group.key);
  StampReader& stamps = stamps_.value();
  table_->ticks = std::move(stamps.column());
  table_->base = stamps.base();
  table_->kind = stamps.kind();
  return {Trace(rows_seen_)};
}

Recording Recorder::finish() {
  flush();
  if (rows_seen_ == 0) throw Error("the trace is empty: it has no rows");
  if (table_ != nullptr) return finish_table();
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
                      .origin = {.missing_is_false = selection_.missing == Missing::False}};
  if (stamps_) {
    recording.set_stamps(stamps_->column().release(), stamps_->base());
    recording.origin.stamp_kind = stamps_->kind();
  }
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
