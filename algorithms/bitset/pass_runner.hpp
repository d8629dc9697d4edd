// Runs the passes of a program on a range of the trace, tile by tile, on one thread or many.
#pragma once

#include "algorithms/bitset/engine.hpp"
#include "algorithms/bitset/tile_runner.hpp"

namespace ltlpath::bitset {

/// Words of the trace, in whole blocks.
struct Range {
  std::size_t begin;
  std::size_t end;

  [[nodiscard]] std::size_t size() const { return end - begin; }
  [[nodiscard]] Range first_along(const Pass& pass, std::size_t words) const {
    return pass.backward ? Range{end - words, end} : Range{begin, begin + words};
  }
};

class PassRunner {
 public:
  explicit PassRunner(Tuning tuning) : tuning_(tuning), relay_(tuning.patience_seconds) {}

  /// For ranges of at most `words`. The arguments must outlast the runs.
  void prepare(const Program& program, const Problem& problem, std::span<Bits> verdicts,
               std::size_t properties, std::size_t words);
  /// The temporary columns hold this range from now on.
  void lay_out(Range range);

  /// On a part of what is laid out. Only the whole trace can have windows in time.
  void run(const Pass& pass, Range part, const Carries* before);
  /// Of the last run: the offers of that part alone, and the histories as it leaves them.
  [[nodiscard]] Carries after(const Pass& pass);
  /// Drops what runs of the pass have added to the summaries.
  void forget(const Pass& pass);

  [[nodiscard]] PartialSummary summary(std::size_t property) const;
  [[nodiscard]] std::size_t tile_words() const { return tile_words_; }

 private:
  [[nodiscard]] std::size_t team_for(std::size_t instructions, std::size_t words) const;
  /// Whether one thread is better off alone for now.
  [[nodiscard]] bool should_rest(std::size_t work) const;
  /// Gives the words that are done, from the start along the pass.
  std::size_t run_tiles(const Pass& pass, Range part, std::size_t team, const Carries* before);

  Tuning tuning_;
  const Problem* problem_ = nullptr;
  std::span<Bits> verdicts_;
  std::size_t tile_words_ = 0;
  std::size_t threads_ = 1;
  std::size_t first_word_ = 0;  // of what is laid out
  std::vector<Bits> temporaries_;
  std::vector<Word*> columns_;       // by slot
  std::vector<TileRunner> runners_;  // by thread
  Relay relay_;
  std::vector<Word> earlier_offers_;  // of the last run, before its last leg
  Stopwatch since_giving_up_;
  double seconds_alone_ = 0;
};

}  // namespace ltlpath::bitset
