// From batches to a Recording. Everything that depends on earlier rows happens here, in the order
// of the file, so results and errors are the same wherever batches end and whoever made them.
#pragma once

#include <deque>
#include <unordered_map>

#include "lib/columns/markers.hpp"
#include "lib/columns/missing.hpp"
#include "lib/columns/recording.hpp"
#include "lib/columns/terms.hpp"
#include "lib/columns/time/row_table.hpp"
#include "lib/columns/time/step_watch.hpp"

namespace ltlpath {

class Recorder {
 public:
  /// How messages speak of one of Selection::names, and of it where its value is missing.
  using Describe = std::function<std::string(std::size_t name, bool missing)>;

  /// With `explain`, it fills Recording::places and Recording::values. With `stamps`, the trace
  /// gets some. With `table`, the rows only go there, and the recording has none.
  Recorder(const Selection& selection, bool explain, Describe describe,
           const std::optional<StampRules>& stamps = {}, RowTable* table = nullptr);

  /// Takes the next batch, and may change it. Throws Error for the first bad value.
  void add(Batch& batch);
  /// Stops waiting for later rows. Call it before reporting a fault of theirs.
  void flush();
  /// Throws Error if a trace has no rows.
  Recording finish();
  /// Whether the times that the batches have sampled are other than a count of the rows.
  [[nodiscard]] bool saw_other_steps() const { return steps_.has_other_steps(); }

 private:
  void decide(Batch& batch);
  void find_traces(const Batch& batch, FirstFault& faults);
  void find_starts();
  std::vector<Group::Run> rows_to_keep(std::size_t rows) const;
  void record_rows(const Batch& batch, const Group::Run& run, std::size_t first_tick);
  void throw_fault(const Batch& batch, const FirstFault& faults) const;
  Recording finish_table();

  const Selection& selection_;
  Describe describe_;
  Markers markers_;
  Cleaner cleaner_;
  TermEvaluator terms_;
  std::deque<Batch> unsettled_;
  Lineage lineage_;
  std::size_t rows_seen_ = 0;
  std::vector<bool> started_;  // by trace

  std::size_t rows_ = 0;
  std::vector<Bits> values_;  // by test
  std::vector<Group> groups_;
  std::unordered_map<std::string, std::uint32_t> group_indices_;
  Places places_;
  std::shared_ptr<ValueLog> log_;
  std::optional<StampReader> stamps_;
  RowTable* table_;
  StepWatch steps_;
};

}  // namespace ltlpath
