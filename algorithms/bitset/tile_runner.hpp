// Runs a pass on one tile. All that a tile learns of the rest of the trace comes through its link.
#pragma once

#include <limits>
#include <span>

#include "algorithms/bitset/relay.hpp"
#include "ltlpath/backend.hpp"

namespace ltlpath::bitset {

using Link = Relay::Member;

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

/// Aligned, so that the runners of two threads share no cache line.
class alignas(128) TileRunner {
 public:
  /// Gets ready for a trace of `length` positions. `columns` are by slot and must outlast the run.
  void prepare(const Program& program, std::size_t properties, std::span<Word* const> columns,
               std::size_t length, std::size_t tile_words);

  void run(const Pass& pass, const Tile& tile, Link& link);

  [[nodiscard]] std::vector<PartialSummary>& summaries() { return summaries_; }
  [[nodiscard]] const std::vector<PartialSummary>& summaries() const { return summaries_; }

 private:
  [[nodiscard]] Word* storage(std::uint32_t slot);
  Operand operand(Ref ref);
  /// Its value, if it is known to be the same all over the tile.
  [[nodiscard]] std::optional<bool> constant(Operand in) const;
  Word* output(const Instruction& instruction);
  void output_constant(const Instruction& instruction, bool value);
  Operand with_padding(Ref ref, bool value);
  Operand temporal_operand(Ref ref, bool before_trace = false);
  [[nodiscard]] std::size_t bits() const { return 64 * tile_.words; }
  [[nodiscard]] std::size_t find(bool last, Operand a, Operand b) const;

  void move(const Instruction& instruction, Operand in, Kernels::Unary kernel);
  void boolean(const Instruction& instruction);
  /// False if it has done nothing, since a constant offers more.
  bool boolean_pair(const Instruction& inner, const Instruction& outer);
  void since(const Instruction& instruction, Link& link);
  void once(const Instruction& instruction, Link& link);
  void window(const Instruction& instruction, Link& link);
  void delay(const Instruction& instruction, Link& link);
  void summarize(const Instruction& instruction);

  const Kernels* kernels_ = nullptr;
  std::span<Word* const> columns_;
  std::size_t length_ = 0;
  Bits registers_;
  Bits zeros_;
  Bits ones_;
  std::vector<const Word*> contents_;  // by register: its storage, or one of those two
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
