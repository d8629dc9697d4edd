#include "lib/columns/recorder.hpp"

#include <fmt/format.h>

#include "lib/columns/value_log.hpp"
#include "lib/support/cancellation.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {

Recorder::Recorder(const Selection& selection, Keeping keeping, Describe describe,
                   const std::optional<StampRules>& stamps)
    : selection_(selection),
      keeping_(std::move(keeping)),
      describe_(std::move(describe)),
      markers_(selection),
      cleaner_(selection),
      terms_(selection),
      texts_(selection),
      values_(selection.tests.size()),
      log_(keeping_.values ? std::make_shared<ValueLog>(selection) : nullptr) {
  if (keeping_.group) filter_.emplace(*keeping_.group, selection.group_field);
  if (stamps) stamps_.emplace(selection, *stamps);
  if (keeping_.envelopes) envelopes_.emplace(selection);
}

void Recorder::add(Batch& batch) {
  poll_cancellation();
  if (filter_) filter_->apply(batch);
  if (batch.rows == 0) return;
  if (!markers_.observe(batch)) return unsettled_.push_back(batch);
  flush();
  decide(batch);
}

void Recorder::add(Atom atom, Bits values) {
  other_atoms_.push_back(std::move(atom));
  values_.push_back(std::move(values));
}

void Recorder::flush() {
  for (; !unsettled_.empty(); unsettled_.pop_front()) decide(unsettled_.front());
}

void Recorder::decide(Batch& batch) {
  FirstFault faults;
  markers_.apply(batch, rows_seen_, faults);
  is_cut_ = is_cut_ || !batch.starts.empty();
  const bool has_groups = is_cut_ || selection_.group_field;
  const bool has_history =
      (cleaner_.holds() && !selection_.fields.empty()) || selection_.remembered > 0;
  if (has_history || has_groups) find_traces(batch, faults);
  const auto traces = has_groups ? std::span(lineage_.traces) : std::span<std::uint32_t>();
  if (stamps_) stamps_->read(batch, traces, faults);
  cleaner_.check_types(batch, faults);
  rows_seen_ += batch.rows;
  if (keeping_.table != nullptr) {
    throw_fault(batch, faults);
    return keeping_.table->append(batch, traces, stamps_.value(), keeping_.has_places());
  }
  if (has_history) lineage_.link();
  cleaner_.clean(batch, lineage_, faults);
  if (selection_.remembered > 0) find_starts();

  decide_atoms(batch, rows_to_keep(batch.rows), faults);
  if (!keeping_.sink) throw_fault(batch, faults);
  const std::optional<CellFault>& fault = faults.get();
  const std::size_t first_tick = rows_;
  for (const Run& run : rows_to_keep(fault ? fault->row : batch.rows))
    record_rows(batch, run, first_tick);
  if (stamps_) stamps_->column().resize(rows_);
  if (keeping_.sink) hand_over();
  throw_fault(batch, faults);
  texts_.observe(batch);
  steps_.observe(batch, traces);
}

void Recorder::decide_atoms(Batch& batch, std::span<const Run> kept, FirstFault& faults) {
  for (std::size_t i = 0; i < selection_.tests.size(); ++i) {
    const auto draw = [&](TermId term, const Series& column) {
      Envelope* envelope = envelopes_->find(i, term);
      std::size_t before = rows_;
      for (const Run& run : envelope != nullptr ? kept : std::span<const Run>())
        envelope->add(column, run.first, run.count, std::exchange(before, before + run.count));
    };
    const auto words = terms_.decide(selection_.tests[i], batch, lineage_, faults,
                                     envelopes_ ? draw : TermEvaluator::Observer());
    for (const Run& run : kept) values_[i].append(words, run.first, run.count);
  }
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
  std::vector<std::uint32_t>& traces = lineage_.traces;
  traces.resize(batch.rows);
  if (is_cut_) {
    auto trace = static_cast<std::uint32_t>(grouper_.keys().size() - 1);
    std::size_t row = 0;
    for (const Batch::Start& start : batch.starts) {
      std::fill(traces.data() + std::exchange(row, start.row), traces.data() + start.row, trace);
      trace = grouper_.add(start.key);
    }
    return std::fill(traces.data() + row, traces.data() + batch.rows, trace);
  }
  if (!selection_.group_field) return;
  const std::size_t field = *selection_.group_field;
  const Series& keys = batch.columns[field];
  if (const std::size_t row = keys.find(Value::kMissing); row < batch.rows) {
    faults.report({row, field, "the value to group by is missing"});
  }
  constexpr std::uint32_t kUnknown = ~std::uint32_t{0};
  std::vector<std::uint32_t> by_code(batch.texts.size(), kUnknown);
  for (std::size_t row = 0; row < batch.rows; ++row) {
    const std::int32_t code = keys.details()[row];
    if (by_code[code] == kUnknown) by_code[code] = grouper_.find(batch.texts.text(code));
    traces[row] = by_code[code];
  }
}

/// Cuts the lineage where a trace starts, so that nothing looks back at a row that only waited.
void Recorder::find_starts() {
  const std::vector<bool>& waiting = cleaner_.waiting();
  started_.resize(std::max<std::size_t>(grouper_.keys().size(), 1));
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

std::vector<Recorder::Run> Recorder::rows_to_keep(std::size_t rows) const {
  if (cleaner_.waiting().empty() && rows > 0) return {{0, rows}};
  std::vector<Run> runs;
  for (std::size_t row = 0; row < rows; ++row) {
    if (cleaner_.waiting()[row]) continue;
    if (runs.empty() || runs.back().first + runs.back().count != row) runs.push_back({row, 0});
    ++runs.back().count;
  }
  return runs;
}

void Recorder::record_rows(const Batch& batch, const Run& run, std::size_t first_tick) {
  if (!grouper_.keys().empty()) {
    const auto traces = std::span(lineage_.traces).subspan(run.first, run.count);
    grouper_.record(traces, !keeping_.sink);
    if (keeping_.sink) traces_.insert(traces_.end(), traces.begin(), traces.end());
  }
  if (keeping_.sink) places_.append_lines(batch.places, run.first, run.count, rows_);
  if (keeping_.has_places()) {
    places_.append(batch.places, run.first, run.count, rows_);
    for (std::size_t i = 0; stamps_ && stamps_->field() && i < run.count; ++i)
      places_.times.push_back(stamps_->spelling(batch, run.first + i));
  }
  if (log_) log_->append(batch, run.first, run.count);
  // The stamps of rows that only waited are overwritten.
  if (stamps_ && first_tick + run.first != rows_) {
    const std::span<std::int64_t> ticks = stamps_->column().ticks();
    std::ranges::copy(ticks.subspan(first_tick + run.first, run.count), &ticks[rows_]);
  }
  rows_ += run.count;
  has_rows_ = true;
}

void Recorder::hand_over() {
  DecidedRows rows{rows_, values_, traces_, grouper_.keys(), places_};
  if (stamps_) {
    rows.ticks = stamps_->column().ticks();
    rows.base = stamps_->base();
    rows.stamp_kind = stamps_->kind();
  }
  if (rows_ > 0) keeping_.sink(rows);
  rows_ = 0;
  for (Bits& values : values_) values = {};
  traces_.clear();
  places_.marks.clear();
  if (stamps_) stamps_->column().resize(0);
}

Recording Recorder::finish_table() {
  RowTable& table = *keeping_.table;
  table.selection = selection_;
  for (std::size_t name = 0; name < selection_.names.size(); ++name)
    table.described.push_back(describe_(name, false));
  table.keys = grouper_.keys();
  StampReader& stamps = stamps_.value();
  table.ticks = std::move(stamps.column());
  table.base = stamps.base();
  table.kind = stamps.kind();
  return {Trace(rows_seen_)};
}

void Recorder::refuse_empty_traces() const {
  const auto never_starts = [&](std::uint32_t trace, const std::string& which) {
    throw Error(
        fmt::format("{} is empty: --missing wait finds no value for {}", which,
                    describe_(selection_.fields[cleaner_.awaited_field(trace)].name, false)));
  };
  for (std::uint32_t trace = 0; trace < grouper_.keys().size(); ++trace) {
    if (grouper_.lengths()[trace] == 0)
      never_starts(trace, "the group " + cite(grouper_.keys()[trace]));
  }
  if (!has_rows_) never_starts(0, "the trace");
}

Recording Recorder::finish() {
  flush();
  if (filter_) filter_->require_found();
  if (rows_seen_ == 0) throw Error("the trace is empty: it has no rows");
  if (keeping_.table != nullptr) return finish_table();
  refuse_empty_traces();
  if (keeping_.sink) return {.trace = Trace(rows_seen_), .absent_texts = texts_.finish()};

  Recording recording{.trace = Trace(rows_),
                      .places = std::move(places_),
                      .values = log_,
                      .origin = {.missing_is_false = selection_.missing == Missing::False},
                      .absent_texts = texts_.finish()};
  if (envelopes_) recording.envelopes = envelopes_->finish();
  if (!grouper_.keys().empty()) {
    recording.groups =
        grouper_.finish(values_, stamps_ ? &stamps_->column() : nullptr, keeping_.has_places());
  }
  if (stamps_) {
    recording.set_stamps(stamps_->column().release(), stamps_->base());
    recording.origin.stamp_kind = stamps_->kind();
  }
  const std::size_t tests = selection_.tests.size();
  for (std::size_t i = 0; i < values_.size(); ++i) {
    recording.trace.add(i < tests ? selection_.tests[i].atom : other_atoms_[i - tests],
                        std::move(values_[i]));
  }
  if (log_ && !log_->is_whole()) {
    recording.notes.emplace_back(
        "explanations lack values, as the temporary folder cannot hold them");
  }
  return recording;
}

}  // namespace ltlpath
