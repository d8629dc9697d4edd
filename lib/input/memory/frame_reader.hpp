// Reads tables in memory as the formats read files, so that the same data gives the same atoms.
#pragma once

#include "lib/columns/recorder.hpp"
#include "lib/input/memory/frame.hpp"
#include "lib/input/read.hpp"

namespace ltlpath {

/// It remembers what it has prepared, for many small frames with the same names.
class FrameReader {
 public:
  FrameReader(std::span<const Atom> atoms, ReadOptions options);

  /// The columns that must be there. Throws Error unless exactly one fits each name in use.
  const std::vector<std::size_t>& wanted(const std::vector<std::string>& names);
  /// After wanted(): one more, which is worth a hint if it is there.
  [[nodiscard]] const std::optional<std::size_t>& watched() const { return watched_; }

  /// After wanted(). Throws Error if those columns differ in length.
  [[nodiscard]] std::size_t count_rows(const Frame& frame) const;

  /// A whole recording.
  Recording read(const Frame& frame, const Keeping& keeping = {});

  /// For options with a sink: more rows of one recording, and its end.
  void feed(const Frame& frame);
  Recording finish();

 private:
  [[nodiscard]] Recorder make_recorder(const Frame& frame, const Selection& selection,
                                       const Keeping& keeping) const;
  [[nodiscard]] const ChunkedArray& column_named(const Frame& frame, const std::string& name) const;
  const Selection& selection_without(const std::vector<bool>& decided);
  void add_batches(const Frame& frame, const Selection& selection, Recorder& recorder,
                   std::size_t rows_before);
  Recording read_in_order(const Frame& frame, const Keeping& keeping);

  ReadOptions options_;
  Selection selection_;

  std::optional<std::vector<std::string>> names_;
  std::vector<std::size_t> wanted_;  // by name of the selection
  std::optional<std::size_t> watched_;
  std::vector<bool> decided_;  // by test: what `rest_` leaves out
  std::optional<Selection> rest_;
  Batch batch_;

  std::unique_ptr<Recorder> fed_;
  std::size_t rows_fed_ = 0;
};

}  // namespace ltlpath
