// The shape of the paper's contraction trees. Planning them is sequential and outside the count.
#pragma once

#include <array>
#include <vector>

#include "lib/parallel/column.hpp"

namespace ltlpath {

/// A regular binary tree over a formula, with its chains of next and previous merged into edges.
struct TreePlan {
  using Index = std::uint32_t;
  static constexpr Index kNone = std::numeric_limits<Index>::max();

  /// A node, with the edge to its parent. It has no defaults, so that an array starts
  /// uninitialised.
  struct Vertex {
    NodeId formula;
    /// The operand of the parent that this edge computes from `formula`.
    NodeId operand;
    Index parent;
    Side side;
    std::array<Index, 2> children;

    [[nodiscard]] bool is_leaf() const { return children[0] == kNone; }
  };

  std::vector<Vertex> vertices;  ///< The root is the first.
  std::vector<Index> leaves;     ///< From left to right.
  /// By vertex: what its edge starts with, the outermost first.
  std::vector<std::vector<NodeId>> steps;
};

/// The tree as it shrinks.
struct ContractionTree {
  using Index = TreePlan::Index;
  using Vertex = TreePlan::Vertex;
  static constexpr Index kNone = TreePlan::kNone;

  /// Copies the vertices in one parallel step.
  explicit ContractionTree(const TreePlan& plan);

  parallel::Buffer<Vertex> vertices;
  std::span<const Index> leaves;  ///< Of the plan.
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
  std::vector<TreePlan> trees;
  std::vector<NodeId> xors;
};

std::vector<Stage> plan_stages(const Formula& formula);

}  // namespace ltlpath
