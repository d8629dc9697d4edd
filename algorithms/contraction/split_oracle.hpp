#pragma once

#include <vector>

#include "algorithms/contraction/layer_stack.hpp"
#include "lib/parallel/column.hpp"

namespace ltlpath {

/// Evaluates every gate of a stack of k layers of width n, in work n·k and depth log n · log k.
/// docs/oracle.md has the picture and the argument.
class SplitOracle {
 public:
  /// Composes the maps that move edges, which all inputs share. No row of `stack` is empty.
  explicit SplitOracle(const LayerStack& stack);

  /// Gate g of row t is at t * stride + g.
  [[nodiscard]] Column evaluate(const Column& input) const;

 private:
  class Evaluation;

  /// Where an edge at each cut goes through the layers [block << level, (block + 1) << level).
  [[nodiscard]] std::int32_t* map(std::size_t level, std::size_t block, bool rising) const {
    return &maps_[level][(2 * block + (rising ? 1 : 0)) * (stack_.stride() + 1)];
  }
  void map_layer(std::size_t t, bool rising) const;
  /// Fills in, for every row, where an edge stands that starts at path[0] and meets no other.
  void track(std::int32_t* path, bool rising) const;

  const LayerStack& stack_;
  std::vector<parallel::Buffer<std::int32_t>> maps_;  // by level
};

}  // namespace ltlpath
