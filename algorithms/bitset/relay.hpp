// Passes carries from tile to tile among threads.
//
// Threads take tiles in turn, and tile t waits at each temporal instruction until tile t - 1 has
// made its offer there. So the threads form a pipeline in which nothing is guessed or done twice,
// and a carry that crosses the whole trace costs no more than one that does not.
#pragma once

#include <atomic>
#include <optional>

#include "algorithms/bitset/kernels.hpp"
#include "algorithms/bitset/program.hpp"
#include "lib/support/stopwatch.hpp"
#include "ltlpath/bits.hpp"

namespace ltlpath::bitset {

struct Tile {
  std::size_t start = 0;   ///< Its first word in the trace.
  std::size_t words = 0;   ///< A multiple of kBlockWords.
  std::size_t offset = 0;  ///< Its first word in the columns, which may hold part of the trace.
  std::size_t behind = 0;  ///< The words that the pass meets before it.
};

/// All that a pass hands from one part of the trace to the next. Both are by carry.
struct Carries {
  /// As at the start of the trace.
  void reset(const Pass& pass);
  /// Takes the larger of each pair of offers.
  void include(std::span<const Word> others);

  /// The largest that has been made; 0 for a delay.
  std::vector<Word> offers;
  /// For a delay: a ring of its operand's latest words, indexed by their number along the pass.
  std::vector<std::vector<Word>> histories;

  bool operator==(const Carries&) const = default;
};

class Relay {
 public:
  /// With a patience of 0, threads give up after one round.
  explicit Relay(double patience_seconds) : patience_seconds_(patience_seconds) {}

  /// Gets ready for a pass on at most `threads` threads. Without `before`, it starts the trace.
  void reset(const Pass& pass, std::size_t threads, std::size_t tiles, const Carries* before);
  /// After the pass: the offers of its own tiles alone, and the histories as it leaves them.
  [[nodiscard]] Carries after(const Pass& pass);

  /// The link of one thread with the tiles before its own. Every temporal instruction makes exactly
  /// one call per tile, before its main work, so that later tiles need not wait for that.
  class Member {
   public:
    Member(Relay& relay, std::size_t thread, std::size_t team);
    std::optional<std::size_t> next_tile();

    /// Offers a value, and returns the largest that earlier tiles have offered, or 0.
    Word exchange(const Instruction& instruction, Word offer);
    /// For a delay: offers the tile's operand, and fills `earlier` with that operand's words from
    /// amount / 64 + 1 words before the tile on.
    void exchange_words(const Instruction& instruction, const Tile& tile, const Word* operand,
                        std::span<Word> earlier);

   private:
    [[nodiscard]] bool has_lost_patience() const;
    void await_turn(const Instruction& instruction);
    void pass_on(const Instruction& instruction);

    Relay& relay_;
    std::size_t thread_;
    std::size_t team_;
    Word* own_;
    Word* previous_;
    std::size_t tile_;  // It starts a round before the first, wrapped around.
    Word seen_ = 0;     // The previous thread has come at least this far.
    double stalled_seconds_ = 0;
  };

  /// After the pass: the tiles that were run. On busy cores a stall of one thread stalls all, so
  /// threads that have mostly waited give up early.
  [[nodiscard]] std::size_t tiles_run() const { return end_; }
  [[nodiscard]] double seconds() const { return since_reset_.seconds(); }

 private:
  [[nodiscard]] Word* mailbox(std::size_t thread) {
    return &mailboxes_.words()[thread * mailbox_words_];
  }

  double patience_seconds_;
  /// By thread, on cache lines of their own: a count of offers made, then the carries.
  Bits mailboxes_;
  std::size_t mailbox_words_ = 0;
  std::size_t carries_ = 0;
  Carries before_;  // The histories of long delays are kept up here.
  std::size_t team_ = 1;
  Stopwatch since_reset_;
  alignas(128) std::atomic<std::size_t> end_ = 0;
};

}  // namespace ltlpath::bitset
