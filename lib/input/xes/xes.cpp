#include "lib/input/xes/xes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <unordered_map>

#include "lib/columns/recorder.hpp"
#include "lib/input/format.hpp"
#include "lib/input/xes/xes_parser.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

constexpr std::size_t kSampleBytes = std::size_t{1} << 18U;
constexpr std::string_view kOfTrace = "case:";
constexpr std::string_view kStampKey = "time:timestamp";

std::string column_for(bool of_trace, std::string_view key) {
  return to_utf8(std::string(of_trace ? kOfTrace : "").append(key));
}

/// The keys near the start.
class KeySample final : public XesListener {
 public:
  KeySample(std::string_view head, bool for_booleans) : for_booleans_(for_booleans) {
    try {
      XesParser(*this, head).parse(head);
    } catch (const Error&) {
      keys_.clear();  // The reader reports it in its turn.
    }
  }

  void start_trace() override {}
  void start_event(std::size_t /*line*/) override { has_events_ = true; }
  void end_trace() override {}
  void attribute(bool of_trace, std::string_view key, const char* value) override {
    const std::string& column = *keys_.insert(column_for(of_trace, key)).first;
    if (for_booleans_ && value != nullptr) booleans.observe(column, value);
  }

  /// Empty if the sample says nothing.
  [[nodiscard]] Catalog catalog() const {
    return has_events_ ? Catalog{{keys_.begin(), keys_.end()}} : Catalog{};
  }

  BooleanColumns booleans;

 private:
  bool for_booleans_;
  bool has_events_ = false;
  std::set<std::string> keys_;
};

/// Holds the events of a trace until it ends, since its own attributes can come after them.
class EventRows final : public XesListener {
 public:
  /// `keys` are by name of the selection. One more may follow, whose values only place the rows.
  EventRows(const Selection& selection, const std::vector<std::string>& keys, bool cuts_traces,
            Recorder& recorder, std::string_view head)
      : selection_(selection),
        keys_(keys),
        cuts_traces_(cuts_traces),
        recorder_(recorder),
        parser_(*this, head),
        seen_(keys.size()) {
    for (std::size_t name = 0; name < keys.size(); ++name) names_.emplace(keys[name], name);
    batch_.clear(selection.fields.size());
  }

  void parse(std::string_view piece) {
    try {
      parser_.parse(piece);
    } catch (const Error&) {
      // A bad value in an earlier trace comes first.
      if (!is_recording_) flush(), recorder_.flush();
      throw;
    }
    if (piece.empty()) flush();
  }

  void start_trace() override {
    cells_.assign(keys_.size(), kAbsent);
    values_.clear();
    key_ = std::to_string(++traces_);
    has_rows_ = false;
  }

  void start_event(std::size_t line) override {
    constexpr std::size_t kMostHeld = std::size_t{1} << 16U;
    if (lines_.size() == kMostHeld) release_events();
    lines_.push_back(line);
    cells_.resize(cells_.size() + keys_.size(), kAbsent);
  }

  void attribute(bool of_trace, std::string_view key, const char* value) override {
    if (of_trace && key == "concept:name" && value != nullptr) key_ = to_utf8(value);
    if (of_trace || !is_ascii(key)) key = column_ = column_for(of_trace, key);
    for (auto [entry, end] = names_.equal_range(key); entry != end; ++entry) {
      seen_[entry->second] = true;
      if (of_trace && has_rows_)
        parser_.fail(cite(key) + " comes too late in a long trace; move it before the events");
      std::size_t& cell = cells_[(of_trace ? 0 : cells_.size() - keys_.size()) + entry->second];
      if (cell != kAbsent) parser_.fail("duplicate key " + cite(key));
      if (value == nullptr) continue;
      cell = values_.size();
      values_.push_back(value);
    }
  }

  void end_trace() override {
    release_events();
    empty_traces_ += has_rows_ ? 0 : 1;
  }

  [[nodiscard]] bool has_seen(std::size_t name) const { return seen_[name]; }
  [[nodiscard]] std::size_t empty_traces() const { return empty_traces_; }

 private:
  static constexpr std::size_t kAbsent = ~std::size_t{0};

  [[nodiscard]] Cell cell_of(std::size_t event, std::size_t name) const {
    const std::size_t own = cells_[(event + 1) * keys_.size() + name];
    const std::size_t index = own != kAbsent ? own : cells_[name];
    return index != kAbsent ? values_[index] : Cell();
  }

  void release_events() {
    const std::vector<Selection::Field>& fields = selection_.fields;
    for (std::size_t event = 0; event < lines_.size(); ++event) {
      if (!std::exchange(has_rows_, true) && cuts_traces_)
        batch_.starts.push_back({batch_.rows, key_});
      for (std::size_t i = 0; i < fields.size(); ++i) {
        const CellType& type = fields[i].type;
        type.push(type.read(cell_of(event, fields[i].name), batch_.texts), batch_.columns[i]);
      }
      if (keys_.size() > selection_.names.size())
        batch_.places.times.push_back(cell_of(event, keys_.size() - 1));
      batch_.places.mark(batch_.rows, lines_[event]);
      if (++batch_.rows >= Batch::usual_rows(fields.size())) flush();
    }
    lines_.clear();
    cells_.resize(keys_.size());
    TextList kept;
    for (std::size_t& cell : cells_) {
      if (cell != kAbsent) kept.push_back(values_[std::exchange(cell, kept.size())]);
    }
    values_ = std::move(kept);
  }

  void flush() {
    is_recording_ = true;
    recorder_.add(batch_);
    batch_.clear(selection_.fields.size());
    is_recording_ = false;
  }

  const Selection& selection_;
  const std::vector<std::string>& keys_;
  bool cuts_traces_;
  Recorder& recorder_;
  XesParser parser_;
  std::unordered_multimap<std::string_view, std::size_t> names_;
  std::vector<bool> seen_;  // by name
  std::string column_;
  Batch batch_;
  bool is_recording_ = false;
  std::size_t traces_ = 0;
  std::size_t empty_traces_ = 0;

  // Of the trace being read:
  std::string key_;
  bool has_rows_ = false;
  TextList values_;
  std::vector<std::size_t> cells_;  // into values_, by name: its own, then those of each event
  std::vector<std::size_t> lines_;  // by event
};

/// Skips what can precede the root, and gives the text from that on.
std::string_view from_root(std::string_view text) {
  while (true) {
    text = without_leading_space(text);
    if (!text.starts_with("<?") && !text.starts_with("<!")) return text;
    const std::string_view end = text.starts_with("<!--") ? "-->" : ">";
    const std::size_t found = text.find(end);
    if (found == std::string_view::npos) return {};
    text.remove_prefix(found + end.size());
  }
}

}  // namespace

bool is_xes(Source& source) {
  if (!without_leading_space(source.peek(kSniffedBytes)).starts_with('<')) return false;
  const std::string_view head = source.peek(kSampleBytes);
  std::string_view root = from_root(head);
  root = root.substr(0, root.find_first_of(" \t\r\n/>"));
  const auto has = [&](std::string_view part) { return head.find(part) != std::string_view::npos; };
  const bool is_log = root == "<log" || root.ends_with(":log") || has("<!DOCTYPE log");
  return is_log && (has("xes") || has("<trace") || has(" key=") || source.path().ends_with(".xes"));
}

Recording read_xes(Source& source, std::span<const Atom> atoms, const ReadOptions& options) {
  const std::string head(source.peek(kSampleBytes));
  const KeySample sample(head, options.all_booleans);
  Catalog catalog = sample.catalog();
  const std::vector<Atom> booleans = sample.booleans.atoms();

  // Real logs have stamps that go back, which must not stop a check that does not use them.
  const LoadOptions& load = options.load;
  const bool has_stamps = std::ranges::count(catalog.names, kStampKey) > 0;
  const bool uses_own =
      load.time.empty() && (options.needs_stamps || options.keep.table != nullptr ||
                            (options.keeps_stamps && has_stamps));
  const Selection selection(options.all_booleans ? booleans : atoms, load.missing, options.group_by,
                            uses_own ? std::string(kStampKey) : load.time,
                            !load.time_format.empty());
  std::optional<StampRules> stamps;
  if (selection.time_field) stamps = stamp_rules(options);
  if (stamps && uses_own) stamps->bare = TimeBase::Bare::Rows;
  std::vector<std::string> keys = find_keys(selection, catalog);
  if (!stamps && has_stamps && options.keep.has_places()) keys.emplace_back(kStampKey);

  Recorder recorder(
      selection, options.keep,
      [&](std::size_t name, bool /*missing*/) { return "attribute " + cite(keys[name]); }, stamps);
  EventRows rows(selection, keys, options.group_by.empty(), recorder, head);
  std::string piece(options.chunk_bytes, '\0');
  for (std::size_t size = 1; size > 0;) {
    size = source.read_some(piece.data(), piece.size());
    rows.parse({piece.data(), size});
    if (options.progress) options.progress(source.offset(), source.file_size());
  }
  keys.resize(selection.names.size());
  recorder.flush();
  for (std::size_t name = 0; name < keys.size() && !catalog.names.empty(); ++name) {
    if (!rows.has_seen(name)) throw Error(unknown_column(keys[name], catalog.names, &selection));
  }

  Recording recording = recorder.finish();
  recording.origin.catalog = with_keys(std::move(catalog), keys);
  recording.origin.time_column = to_utf8(load.time);
  if (const std::size_t empty = rows.empty_traces(); empty > 0) {
    recording.notes.push_back(
        fmt::format("left out {} trace{} without events", empty, empty == 1 ? "" : "s"));
  }
  if (options.watch_time && has_stamps && load.time.empty()) {
    recording.notes.emplace_back(
        "bounds without a unit count events, not time; write [0,2d] for time, or [0,3 rows]");
  }
  sample.booleans.add_note(recording.notes, kStampKey);
  return recording;
}

}  // namespace ltlpath
