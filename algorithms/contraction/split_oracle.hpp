#pragma once

#include "algorithms/contraction/layer_stack.hpp"
#include "lib/parallel/words.hpp"

namespace ltlpath {

/// The values of a stack's gates, by the layer that makes them.
class GateRows {
 public:
  GateRows() = default;
  GateRows(std::size_t layers, std::size_t widest)
      : stride_(words_in(widest)), words_(layers * stride_) {}

  /// Bits past the layer's width are arbitrary.
  Word* operator[](std::size_t t) const { return &words_[t * stride_]; }

 private:
  std::size_t stride_ = 0;
  Words words_;
};

/// Evaluates every gate of a stack of k layers of width n, in work n·k and depth log n · log k.
/// docs/oracle.md has the picture and the argument.
class SplitOracle {
 public:
  /// Up to this height, going layer by layer takes fewer steps than splitting.
  static constexpr std::size_t kShortStack = 4;

  /// Composes the maps that move edges, which all inputs share. No row of `stack` is empty or
  /// wider than `widest`.
  SplitOracle(const LayerStack& stack, std::size_t widest);

  [[nodiscard]] GateRows evaluate(const Word* input) const;

 private:
  class Evaluation;

  /// Where an edge at each cut goes through the layers [block << level, (block + 1) << level).
  [[nodiscard]] const std::uint32_t* map(std::size_t level, std::size_t block, bool rising) const {
    return level == 0 ? stack_[block].moves(rising) : composed(level, block, rising);
  }
  /// No two blocks have the same middle.
  [[nodiscard]] std::uint32_t* composed(std::size_t level, std::size_t block, bool rising) const {
    const std::size_t middle = (2 * block + 1) << (level - 1);
    return &maps_[(2 * (middle - 1) + (rising ? 1 : 0)) * (widest_ + 1)];
  }

  const LayerStack& stack_;
  std::size_t widest_;
  parallel::Buffer<std::uint32_t> maps_;
};

}  // namespace ltlpath
