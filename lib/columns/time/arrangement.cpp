#include "lib/columns/time/arrangement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "lib/columns/recorder.hpp"
#include "lib/formula/operators.hpp"
#include "lib/support/machine.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

Duration tick_of(const TimeBase& base) { return {1, base.decimals, base.unit}; }

/// In the first table's unit, the coarsest tick that holds all stamps and the period.
TimeBase common_base(const std::vector<RowTable>& tables, const std::optional<Duration>& period) {
  TimeBase base = tables[0].base;
  std::vector<Duration> held;
  for (const RowTable& table : tables) {
    if (table.kind != tables[0].kind) {
      throw Error("the files mix numbers, dates with a zone and dates without one as their stamps");
    }
    if ((table.base.unit == TimeUnit::None) != (base.unit == TimeUnit::None)) {
      throw Error("the stamps of only some files have a unit; give the others' with --time-unit");
    }
    if (table.base.bare != base.bare || table.base.unit != base.unit)
      base.bare = TimeBase::Bare::Refused;
    held.push_back(tick_of(table.base));
  }
  if (period) {
    const bool is_bare = period->unit == TimeUnit::None;
    if (!is_bare && base.unit == TimeUnit::None) {
      throw Error("--sample has a unit, and the stamps have none; give theirs with --time-unit");
    }
    if (is_bare && base.bare != TimeBase::Bare::Time && base.unit != TimeUnit::None) {
      throw Error(fmt::format("--sample needs a unit for these stamps: {}", kUnitNames));
    }
    held.push_back(*period);
  }
  const auto is_whole = [&](const Duration& duration) {
    const Ticks ticks = in_ticks(duration, base);
    return ticks.is_exact || ticks.whole == kUnbounded;
  };
  while (!std::ranges::all_of(held, is_whole)) {
    if (++base.decimals > kMostDecimals) {
      throw Error(fmt::format("no decimal part of 1{} holds both the stamps and {}",
                              symbol(base.unit),
                              period ? "the period" : "those of the other files"));
    }
  }
  return base;
}

class Arranger {
 public:
  explicit Arranger(const Arrangement& plan)
      : plan_(plan),
        selection_(plan.selection),
        holds_(plan.merges || selection_.missing == Missing::Hold ||
               selection_.missing == Missing::Wait),
        waits_(plan.merges || selection_.missing == Missing::Wait),
        recorder_(selection_, plan.keeping,
                  [&](std::size_t name, bool /*missing*/) { return describe(name); }) {
    const auto period =
        plan.period.empty() ? std::nullopt : std::optional(parse_period(plan.period));
    base_ = common_base(plan.tables, period);
    if (period) period_ = in_ticks(*period, base_).whole;
    collect_rows();
    if (period) refuse_if_too_many();
    batch_.clear(selection_.fields.size());
  }

  Recording run() {
    for_each_trace([&](std::span<const Row> rows) { walk(rows); });
    recorder_.add(batch_);
    Recording recording = recorder_.finish();
    recording.set_stamps(ticks_.release(), base_);
    recording.origin.stamp_kind = plan_.tables[0].kind;
    return recording;
  }

 private:
  struct Row {
    std::int64_t tick;
    std::size_t index;
    std::uint32_t trace;
    std::uint32_t table;
  };

  [[nodiscard]] std::string describe(std::size_t name) const {
    if (!plan_.merges) return plan_.tables[0].described[name];
    return "column " + cite(selection_.names[name]);
  }

  void collect_rows() {
    std::unordered_map<std::string_view, std::uint32_t> known;
    for (std::uint32_t t = 0; t < plan_.tables.size(); ++t) {
      const RowTable& table = plan_.tables[t];
      std::vector<std::uint32_t> traces;
      for (std::size_t i = 0; i < table.keys.size(); ++i) {
        // Within a file, two traces can have one name.
        if (!plan_.merges) known.clear();
        const auto [entry, added] = known.emplace(table.keys[i], keys_.size());
        if (added) keys_.push_back(table.keys[i]);
        traces.push_back(entry->second);
      }
      const std::uint64_t factor = in_ticks(tick_of(table.base), base_).whole;
      for (std::size_t i = 0; i < table.rows.rows; ++i) {
        Row row{0, i, traces.empty() ? 0 : traces[table.traces[i]], t};
        if (__builtin_mul_overflow(table.ticks.ticks()[i], factor, &row.tick)) {
          throw Error("the stamps pass 64 bits in the finer tick that all of them need");
        }
        rows_.push_back(row);
      }
    }
    const auto order = [](const Row& row) { return std::pair(row.trace, row.tick); };
    if (!std::ranges::is_sorted(rows_, {}, order)) std::ranges::stable_sort(rows_, {}, order);
  }

  template <class Visit>
  void for_each_trace(Visit visit) const {
    for (auto first = rows_.begin(), end = first; first != rows_.end(); first = end) {
      end = std::find_if(first, rows_.end(),
                         [&](const Row& row) { return row.trace != first->trace; });
      visit(std::span<const Row>(first, end));
    }
  }

  void refuse_if_too_many() const {
    double positions = 0;
    for_each_trace([&](std::span<const Row> rows) {
      const Int128 periods = (Int128{rows.back().tick} - rows[0].tick) / period_;
      positions += 1 + static_cast<double>(periods);
    });
    // A stamp, the atoms' bits, and for explanations a line and a spelling.
    const double bytes = positions * (8 + static_cast<double>(selection_.tests.size()) / 8 +
                                      (plan_.keeping.has_places() ? 64 : 0));
    if (bytes <= half_of_memory()) return;
    throw Error(
        fmt::format("--sample {} would make {:.3g} positions, which need {}, more than half "
                    "the memory; take a longer period",
                    printable(plan_.period), positions, format_bytes(bytes)));
  }

  void walk(std::span<const Row> rows) {
    latest_.assign(plan_.sources.size(), Value());
    std::optional<Int128> point;  // of the grid, once the trace has started
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const Row& row = rows[i];
      take_values(row);
      const bool is_last = i + 1 == rows.size();
      if ((period_ > 0 || plan_.merges) && !is_last && rows[i + 1].tick == row.tick) continue;
      if (!point && waits_ && awaited() != latest_.end()) continue;
      if (!point && !keys_.empty())
        batch_.starts.push_back({batch_.rows, std::string(keys_[row.trace])});
      point = point.value_or(row.tick);
      if (period_ == 0) emit(row, row.tick);
      const Int128 end = is_last ? Int128{row.tick} + 1 : rows[i + 1].tick;
      for (; period_ > 0 && *point < end; *point += period_)
        emit(row, static_cast<std::int64_t>(*point));
    }
    if (point) return;
    throw Error(fmt::format("{} is empty: there is never a value for {}",
                            keys_.empty() ? "the trace" : "the group " + cite(keys_[rows[0].trace]),
                            describe(selection_.fields[awaited() - latest_.begin()].name)));
  }

  [[nodiscard]] std::vector<Value>::const_iterator awaited() const {
    return std::ranges::find(latest_, Value::kMissing, &Value::kind);
  }

  void take_values(const Row& row) {
    for (std::size_t field = 0; field < latest_.size(); ++field) {
      const Arrangement::Source& source = plan_.sources[field];
      if (source.table != row.table) continue;
      const Value value = plan_.tables[row.table].rows.columns[source.field][row.index];
      if (!holds_ || value.kind != Value::kMissing) latest_[field] = value;
    }
  }

  void emit(const Row& row, std::int64_t tick) {
    for (std::size_t field = 0; field < selection_.fields.size(); ++field) {
      const Value value =
          field == selection_.group_field
              ? Value::text(batch_.texts.add(keys_[row.trace]))
              : moved_between(latest_[field], plan_.tables[plan_.sources[field].table].rows.texts,
                              batch_.texts);
      selection_.fields[field].type.push(value, batch_.columns[field]);
    }
    note_place(row, tick);
    ticks_.push_back(tick);
    if (++batch_.rows < Batch::usual_rows(selection_.fields.size())) return;
    recorder_.add(batch_);
    batch_.clear(selection_.fields.size());
  }

  /// A line would not say of which file, so a merged position has only its time.
  void note_place(const Row& row, std::int64_t tick) {
    const RowTable& table = plan_.tables[row.table];
    const Places& from = table.rows.places;
    const std::optional<std::size_t> line = plan_.merges ? std::nullopt : from.line(row.index);
    batch_.places.unit = from.unit;
    if (line) batch_.places.mark(batch_.rows, *line);
    if (line && !plan_.keeping.has_places()) return;
    const bool is_spelled =
        tick == row.tick && row.index < from.times.size() && from.time_unit.empty();
    batch_.places.times.push_back(is_spelled ? std::string(from.times[row.index])
                                             : spell_stamp({tick, base_.decimals}, table.kind));
    if (!from.time_unit.empty()) batch_.places.time_unit = fmt::format(" {}", symbol(base_.unit));
  }

  const Arrangement& plan_;
  const Selection& selection_;
  bool holds_;
  bool waits_;
  Recorder recorder_;
  TimeBase base_;
  std::uint64_t period_ = 0;
  std::vector<Row> rows_;
  std::vector<std::string_view> keys_;  // by trace
  std::vector<Value> latest_;           // by field, in the texts of its table
  Batch batch_;
  TickColumn ticks_;
};

}  // namespace

Duration parse_period(std::string_view text) {
  std::string_view rest = text;
  const std::optional<Duration> period = take_duration(rest);
  if (period && period->digits > 0 && rest.empty()) return *period;
  throw Error(fmt::format("--sample: {} is not a period such as 5, 0.1 or 10ms", cite(text)));
}

Recording arrange(const Arrangement& arrangement) { return Arranger(arrangement).run(); }

}  // namespace ltlpath
