// From batches to a Recording. Everything that depends on earlier rows happens here, in the order
// of the file, so results and errors are the same wherever batches end and whoever made them.
#pragma once

#include <list>

#include "lib/columns/group_filter.hpp"
#include "lib/columns/keeping.hpp"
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

  /// With `stamps`, the trace gets some.
  Recorder(const Selection& selection, Keeping keeping, Describe describe,
           const std::optional<StampRules>& stamps = {});

  /// Takes the next batch, and may change it. Throws Error for the first bad value.
  void add(Batch& batch);
  /// Takes an atom that was decided elsewhere, for all rows.
  void add(Atom atom, Bits values);
  /// Stops waiting for later rows. Call it before reporting a fault of theirs.
  void flush();
  /// Throws Error if a trace has no rows.
  Recording finish();
  /// Whether the times that the batches have sampled are other than a count of the rows.
  [[nodiscard]] bool saw_other_steps() const { return steps_.has_other_steps(); }

 private:
  struct Run {
    std::size_t first;
    std::size_t count;
  };

  void decide(Batch& batch);
  void decide_atoms(Batch& batch, std::span<const Run> kept, FirstFault& faults);
  void find_traces(const Batch& batch, FirstFault& faults);
  void find_starts();
  [[nodiscard]] std::vector<Run> rows_to_keep(std::size_t rows) const;
  void record_rows(const Batch& batch, const Run& run, std::size_t first_tick);
  void hand_over();
  void throw_fault(const Batch& batch, const FirstFault& faults) const;
  void refuse_empty_traces() const;
  Recording finish_table();

  const Selection& selection_;
  Keeping keeping_;
  Describe describe_;
  std::optional<GroupFilter> filter_;
  Markers markers_;
  Cleaner cleaner_;
  TermEvaluator terms_;
  std::list<Batch> unsettled_;
  Lineage lineage_;
  std::size_t rows_seen_ = 0;
  std::vector<bool> started_;  // by trace
  bool is_cut_ = false;        // the batches say where traces start
  Grouper grouper_;
  TextWatch texts_;
  StepWatch steps_;

  // Since the last hand-over, if there is a sink:
  std::size_t rows_ = 0;
  std::vector<Bits> values_;           // by test, then by one of other_atoms_
  std::vector<std::uint32_t> traces_;  // only for the sink
  Places places_;
  std::optional<StampReader> stamps_;

  bool has_rows_ = false;
  std::vector<Atom> other_atoms_;
  std::shared_ptr<ValueLog> log_;
  std::optional<Envelopes> envelopes_;
};

}  // namespace ltlpath
