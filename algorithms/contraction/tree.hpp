// The shape of the paper's contraction trees. Building them is outside the count, like parsing.
#pragma once

#include <array>
#include <vector>

#include "lib/parallel/column.hpp"

namespace ltlpath {

/// A regular binary tree over a formula, with its chains of next and previous merged into edges.
struct ContractionTree {
  using Index = std::uint32_t;
  static constexpr Index kNone = std::numeric_limits<Index>::max();

  /// A node, with the edge to its parent.
  struct Vertex {
    NodeId formula = 0;
    /// The operand of the parent that this edge computes from `formula`.
    NodeId operand = 0;
    Index parent = kNone;
    Side side = Side::Left;
    std::array<Index, 2> children{kNone, kNone};
    std::vector<NodeId> steps = {};  ///< What the edge starts with, the outermost first.

    [[nodiscard]] bool is_leaf() const { return children[0] == kNone; }
  };

  std::vector<Vertex> vertices;
  std::vector<Index> leaves;  ///< From left to right.
  Index root = 0;

  [[nodiscard]] Index sibling(Index vertex) const {
    return vertices[vertices[vertex].parent].children[vertices[vertex].side == Side::Left ? 1 : 0];
  }

  /// The contraction step: removes a leaf and its parent, whose place the sibling takes.
  void contract(Index leaf);

  /// The vertices still in the tree, parents first. Throws Error unless they form an ordered,
  /// rooted, regular binary tree.
  [[nodiscard]] std::vector<Index> remaining() const;
};

/// Contraction needs a tree of monotone operators. So shared subformulas, xors and their operands
/// are evaluated first, and become leaves of later stages.
struct Stage {
  std::vector<ContractionTree> trees;
  std::vector<NodeId> xors;
};

std::vector<Stage> plan_stages(const Formula& formula);

}  // namespace ltlpath
