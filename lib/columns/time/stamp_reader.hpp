// From the cells of a time column to ticks: the coarsest that hold all stamps so far.
#pragma once

#include "lib/columns/batch.hpp"
#include "lib/columns/selection.hpp"
#include "lib/columns/time/stamp_text.hpp"
#include "lib/columns/time/tick_column.hpp"
#include "ltlpath/stamps.hpp"

namespace ltlpath {

/// How a file's stamps are to be read. They are in the selection's time field if it has one, and
/// otherwise in the times of the batches' places.
struct StampRules {
  TimeUnit unit = TimeUnit::None;
  std::string format = {};
  bool in_any_order = false;
  TimeBase::Bare bare = TimeBase::Bare::Time;  ///< Dates refuse it, unless it is Rows.
  ExactDecimal multiplier = {1, 0};            ///< A waveform's time scale.
};

class StampReader {
 public:
  StampReader(const Selection& selection, StampRules rules);

  /// Appends a tick for each row. `traces` is by row, or empty if there is only one.
  void read(const Batch& batch, std::span<const std::uint32_t> traces, FirstFault& faults);
  /// As the file has it.
  [[nodiscard]] std::string spelling(const Batch& batch, std::size_t row) const;

  [[nodiscard]] const std::optional<std::size_t>& field() const { return field_; }
  TickColumn& column() { return column_; }
  [[nodiscard]] TimeBase base() const;
  [[nodiscard]] StampKind kind() const { return kind_.value_or(StampKind::Number); }

 private:
  bool copy_usual(const Batch& batch, std::int64_t* ticks);
  [[nodiscard]] std::optional<std::int64_t> usual_ticks(const Value& value) const;
  // Both throw Error with the cause.
  ExactDecimal parse(const Batch& batch, std::size_t row);
  std::int64_t in_ticks(ExactDecimal stamp, std::size_t ticks_before);

  std::optional<std::size_t> field_;
  const Decimal* decimal_;  // A live file settles it as it goes.
  StampRules rules_;
  std::optional<StampKind> kind_;
  int decimals_ = 0;
  TickColumn column_;
  std::vector<std::int64_t> latest_;  // by trace
};

}  // namespace ltlpath
