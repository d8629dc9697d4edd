// Terms scheduled into passes over the trace, with buffers assigned.
#pragma once

#include "algorithms/bitset/terms.hpp"

namespace ltlpath::bitset {

/// A term whose references name slots: columns of the whole trace, or registers of one tile.
struct Instruction : Term {
  std::uint32_t out = 0;
  std::uint32_t carry = 0;  ///< Numbers the temporal instructions of a pass.
  /// Both this and the next are Boolean, and only that reads this. So one kernel can do both.
  bool feeds_next = false;
};

/// Instructions that run tile by tile in one direction.
struct Pass {
  bool backward = false;
  /// Columns are reversed as they are loaded and stored, so that the past kernels serve.
  bool mirrored = false;
  std::vector<Instruction> instructions;
  std::size_t carries = 0;
  std::vector<Instruction> time_windows = {};  ///< They run first, from column to column.
};

enum class Output : std::uint8_t { Verdicts, Summaries };

/// Slots are the atoms, then the verdicts, then the temporary columns. Registers are apart.
struct Program {
  static constexpr std::uint32_t kFirstRegister = 1U << 31U;

  std::vector<Pass> passes;
  std::size_t atoms = 0;
  std::size_t verdicts = 0;  ///< None for Output::Summaries.
  std::size_t temporaries = 0;
  std::size_t registers = 0;
};

Program compile(const Terms& terms, Output output);

}  // namespace ltlpath::bitset
