#include "lib/input/memory/frame_reader.hpp"

#include <fmt/format.h>

#include "lib/input/format.hpp"
#include "lib/input/memory/direct.hpp"
#include "lib/parallel/runtime.hpp"
#include "lib/support/text.hpp"
#include "lib/trace/bit_ranges.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

/// What a TextWatch would say of a test that was decided directly, from a sample of the column.
std::optional<AbsentText> absent_text(const Selection::Test& test, const Bits& values,
                                      const ChunkedArray& column) {
  constexpr std::size_t kSampledRows = 2048;
  const std::string* text = text_sought(test);
  const bool is_equal = test.predicate.relation == Atom::Relation::Equal;
  if (text == nullptr || find_bit(values, 0, values.size(), is_equal) < values.size())
    return std::nullopt;
  AbsentText absent{test.predicate.terms[test.predicate.left].text, *text};
  std::string scratch;
  for (std::size_t row = 0; row < column.size(); row += column.size() / kSampledRows + 1)
    absent.offer(to_utf8(column.spell(row, scratch)));
  return absent;
}

}  // namespace

FrameReader::FrameReader(std::span<const Atom> atoms, ReadOptions options)
    : options_(std::move(options)), selection_(select_from_table(atoms, options_)) {}

const std::vector<std::size_t>& FrameReader::wanted(const std::vector<std::string>& names) {
  if (names_ == names) return wanted_;
  names_.reset();
  if (!options_.load.clock.empty()) throw Error("--clock is for VCD files, and this is not one");
  if (names.empty()) throw Error("the data has no columns");
  Catalog catalog;
  for (const std::string& name : names) catalog.names.push_back(to_utf8(name));
  wanted_ = catalog.resolve(selection_);
  // Without atoms, only the number of rows matters.
  if (wanted_.empty()) wanted_.push_back(0);
  watched_ = time_to_watch(catalog.names, selection_, options_);
  names_ = names;
  return wanted_;
}

std::size_t FrameReader::count_rows(const Frame& frame) const {
  const std::size_t rows = frame.columns[wanted_[0]].value().size();
  for (const std::size_t index : wanted_) {
    if (const std::size_t own = frame.columns[index].value().size(); own != rows) {
      throw Error(fmt::format("the column {} has {} values, but {} has {}",
                              cite(frame.names[index]), own, cite(frame.names[wanted_[0]]), rows));
    }
  }
  return rows;
}

const ChunkedArray& FrameReader::column_named(const Frame& frame, const std::string& name) const {
  const std::size_t index = std::ranges::find(selection_.names, name) - selection_.names.begin();
  return frame.columns[wanted_[index]].value();
}

Recorder FrameReader::make_recorder(const Frame& frame, const Selection& selection,
                                    const Keeping& keeping) const {
  std::optional<StampRules> stamps;
  if (selection.time_field) {
    stamps = stamp_rules(options_);
    const std::size_t name = selection.fields[*selection.time_field].name;
    const std::vector<ArrayView>& chunks = column_named(frame, selection.names[name]).chunks();
    if (!chunks.empty() && chunks[0].meaning == ArrayView::Meaning::Duration) {
      if (stamps->unit != TimeUnit::None)
        throw Error("the stamps are durations, and --time-unit is for numbers");
      stamps->unit = TimeUnit::Seconds;
      stamps->bare = TimeBase::Bare::Refused;
    }
  }
  const auto describe = [&selection](std::size_t name, bool /*missing*/) {
    return "column " + cite(selection.names[name]);
  };
  return {selection, keeping, describe, stamps};
}

const Selection& FrameReader::selection_without(const std::vector<bool>& decided) {
  if (rest_ && decided == decided_) return *rest_;
  std::vector<Atom> atoms;
  for (std::size_t i = 0; i < decided.size(); ++i) {
    if (!decided[i]) atoms.push_back(selection_.tests[i].atom);
  }
  decided_ = decided;
  return rest_.emplace(select_from_table(atoms, options_));
}

void FrameReader::add_batches(const Frame& frame, const Selection& selection, Recorder& recorder,
                              std::size_t rows_before) {
  constexpr std::size_t kTimedRows = 3;
  const std::size_t rows = count_rows(frame);
  const std::vector<Selection::Field>& fields = selection.fields;
  const std::size_t most = fields.empty() ? Batch::most_rows(0) : Batch::usual_rows(fields.size());
  const std::optional<ChunkedArray>* times = watched_ ? &frame.columns[*watched_] : nullptr;
  std::string scratch;
  for (std::size_t first = 0; first < rows; first += most) {
    batch_.clear(fields.size());
    batch_.rows = std::min(most, rows - first);
    batch_.places.unit = "row";
    batch_.places.mark(0, rows_before + first);
    for (std::size_t i = 0; i < fields.size(); ++i) {
      column_named(frame, selection.names[fields[i].name])
          .for_each_piece(first, batch_.rows,
                          [&](const ArrayView& view, std::size_t start, std::size_t count,
                              std::size_t /*before*/) {
                            view.append_to(batch_.columns[i], start, count, fields[i].type,
                                           batch_.texts);
                          });
    }
    if (const std::size_t length = frame.trace_length; length > 0) {
      for (std::size_t trace = (first + length - 1) / length; trace * length < first + batch_.rows;
           ++trace) {
        batch_.starts.push_back({trace * length - first, std::to_string(trace)});
      }
    }
    for (std::size_t row = 0; times != nullptr && *times && (*times)->size() == rows &&
                              row < batch_.rows && !recorder.saw_other_steps();
         ++row) {
      if (row == kTimedRows) row = batch_.rows - 1;
      sample_time((*times)->spell(first + row, scratch), Decimal::Point, row, batch_);
    }
    recorder.add(batch_);
  }
}

Recording FrameReader::read_in_order(const Frame& frame, const Keeping& keeping) {
  const bool needs_rows = keeping.values || keeping.group || keeping.table != nullptr ||
                          selection_.missing == Missing::Wait || !options_.fast_paths;
  const std::size_t rows = count_rows(frame);
  std::vector<bool> decided(selection_.tests.size());
  std::vector<Bits> values(decided.size());
  std::vector<AbsentText> absent;
  for (std::size_t i = 0; i < decided.size() && !needs_rows && rows > 0; ++i) {
    const Selection::Test& test = selection_.tests[i];
    if (!is_simple(test) || (keeping.envelopes && test.predicate.use == Use::Number)) continue;
    const ChunkedArray& column =
        frame.columns[wanted_[selection_.fields[test.left.field].name]].value();
    std::optional<Bits> bits = decide_directly(selection_, test, column);
    if (!bits) continue;
    if (auto text = absent_text(test, *bits, column)) absent.push_back(std::move(*text));
    decided[i] = true;
    values[i] = std::move(*bits);
  }

  const Selection& rest = selection_without(decided);
  Recorder recorder = make_recorder(frame, rest, keeping);
  add_batches(frame, rest, recorder, 0);
  for (std::size_t i = 0; i < decided.size(); ++i) {
    if (decided[i]) recorder.add(selection_.tests[i].atom, std::move(values[i]));
  }
  Recording recording = recorder.finish();
  recording.origin.time_column = options_.load.time;
  recording.absent_texts.insert(recording.absent_texts.end(), absent.begin(), absent.end());
  if (watched_ && recorder.saw_other_steps()) recording.unused_time = frame.names[*watched_];
  return recording;
}

Recording FrameReader::read(const Frame& frame, const Keeping& keeping) {
  const parallel::ThreadScope threads(options_.load.threads);
  wanted(frame.names);
  if (frame.trace_length > 0 && selection_.group_field)
    throw Error("each row of these arrays is a trace already; leave out --group-by");
  if (!options_.load.sort && options_.load.sample.empty()) return read_in_order(frame, keeping);
  ReadOptions options = options_;
  options.keep = keeping;
  return arranged(options, [&](const ReadOptions& own) { return read_in_order(frame, own.keep); });
}

void FrameReader::feed(const Frame& frame) {
  wanted(frame.names);
  const std::size_t rows = count_rows(frame);
  if (rows == 0) return;
  if (!fed_) fed_ = std::make_unique<Recorder>(make_recorder(frame, selection_, options_.keep));
  add_batches(frame, selection_, *fed_, std::exchange(rows_fed_, rows_fed_ + rows));
}

Recording FrameReader::finish() {
  if (!fed_) throw Error("the trace is empty: it has no rows");
  Recording recording = fed_->finish();
  if (names_ && watched_ && fed_->saw_other_steps()) recording.unused_time = (*names_)[*watched_];
  return recording;
}

}  // namespace ltlpath
