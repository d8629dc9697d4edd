// Runs a pass on one tile. All that a tile learns of the rest of the trace comes through a Link,
// so threads and MPI ranks share this code.
#pragma once

#include <limits>
#include <span>

#include "algorithms/bitset/kernels.hpp"
#include "algorithms/bitset/program.hpp"
#include "ltlpath/backend.hpp"

namespace ltlpath::bitset {

struct Tile {
  std::size_t start = 0;   ///< Its first word in the trace.
  std::size_t words = 0;   ///< A multiple of kBlockWords.
  std::size_t offset = 0;  ///< Its first word in the columns, which may hold part of the trace.
  std::size_t behind = 0;  ///< The words that the pass meets before it.
};

/// Connects a tile with those that the pass meets before it. Every temporal instruction makes
/// exactly one call per tile, before its main work, so that later tiles need not wait for that.
class Link {
 public:
  virtual ~Link() = default;

  /// Offers a value, and returns the largest that earlier tiles have offered, or 0.
  virtual Word exchange(const Instruction& instruction, Word offer) = 0;

  /// For a delay: offers the tile's operand, and fills `earlier` with that operand's words from
  /// amount / 64 + 1 words before the tile on.
  virtual void exchange_words(const Instruction& instruction, const Tile& tile, const Word* operand,
                              std::span<Word> earlier) = 0;
};

/// What a delay shifts in from before the trace.
inline Word delay_fill(const Instruction& instruction) {
  return instruction.b.negated ? ~Word{0} : 0;
}

/// A Summary of some of the tiles. Those of all tiles merge by minimum. The members are signed, as
/// some MPI libraries take the minimum of unsigned values as if they were.
struct PartialSummary {
  static constexpr std::int64_t kNever = std::numeric_limits<std::int64_t>::max();

  std::int64_t first_false = kNever;
  std::int64_t last_holds = 1;

  void merge(const PartialSummary& other) {
    first_false = std::min(first_false, other.first_false);
    last_holds = std::min(last_holds, other.last_holds);
  }
  [[nodiscard]] Summary finish() const {
    return {first_false != 0, last_holds == 1,
            first_false == kNever ? std::nullopt : std::optional<std::size_t>(first_false)};
  }
};

/// The columns of a program by slot: atoms, verdicts, then temporaries, which it owns.
class ColumnTable {
 public:
  /// For `words` words of the trace from `first`. The result lasts until the next call.
  std::span<Word* const> lay_out(const Program& program, const Problem& problem,
                                 std::span<Bits> verdicts, std::size_t first, std::size_t words);

 private:
  std::vector<Bits> temporaries_;
  std::vector<Word*> columns_;
};

/// Sets the positions [begin, end) to `value`.
void fill_range(Word* words, std::size_t begin, std::size_t end, bool value);

/// Aligned, so that the runners of two threads share no cache line.
class alignas(128) TileRunner {
 public:
  /// Gets ready for a trace of `length` positions. `columns` are by slot and must outlast the run.
  void prepare(const Program& program, std::size_t properties, std::span<Word* const> columns,
               std::size_t length, std::size_t tile_words);

  void run(const Pass& pass, const Tile& tile, Link& link);

  [[nodiscard]] const std::vector<PartialSummary>& summaries() const { return summaries_; }

 private:
  [[nodiscard]] Word* slot(std::uint32_t index);
  Operand operand(Ref ref) { return {slot(ref.index), ref.negated ? ~Word{0} : 0}; }
  Operand with_padding(Ref ref, bool value);
  Operand temporal_operand(Ref ref, bool before_trace = false);
  [[nodiscard]] std::size_t bits() const { return 64 * tile_.words; }

  void since(const Instruction& instruction, Word* out, Link& link);
  void once(const Instruction& instruction, Word* out, Link& link);
  void window(const Instruction& instruction, Word* out, Link& link);
  void delay(const Instruction& instruction, Word* out, Link& link);
  void summarize(const Instruction& instruction);

  const Kernels* kernels_ = nullptr;
  std::span<Word* const> columns_;
  std::size_t length_ = 0;
  Bits registers_;
  std::size_t register_words_ = 0;
  std::uint32_t spare_ = 0;  // a register for a copy with neutral padding; one more follows it
  std::vector<PartialSummary> summaries_;

  // Of the tile being run:
  Tile tile_;
  bool backward_ = false;
  bool mirrored_ = false;
  bool descending_ = false;  // backward, but not mirrored
  std::size_t padding_ = 0;  // its positions past the end of the trace
};

}  // namespace ltlpath::bitset
