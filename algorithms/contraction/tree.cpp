#include "algorithms/contraction/tree.hpp"

#include "lib/formula/operators.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

/// For each node, whether it is evaluated on its own.
std::vector<bool> find_cuts(const Formula& formula) {
  const std::vector<Node>& nodes = formula.nodes();
  const std::vector<std::uint32_t> readers = count_readers(formula);
  std::vector<bool> cuts(nodes.size());
  for (NodeId id = 0; id < nodes.size(); ++id) {
    cuts[id] = readers[id] > 1 || nodes[id].op == Op::Xor;
    if (nodes[id].op == Op::Xor) cuts[nodes[id].left] = cuts[nodes[id].right] = true;
  }
  for (const Property& property : formula.properties()) cuts[property.root] = true;
  for (NodeId id = 0; id < nodes.size(); ++id) {
    if (is_literal(nodes[id].op)) cuts[id] = false;
  }
  return cuts;
}

TreePlan build_tree(const std::vector<Node>& nodes, const std::vector<bool>& cuts, NodeId root) {
  constexpr TreePlan::Index kNone = TreePlan::kNone;
  const auto is_leaf = [&](NodeId id) {
    return is_literal(nodes[id].op) || (cuts[id] && id != root);
  };
  TreePlan tree;
  std::vector<TreePlan::Vertex> todo{{root, root, kNone, Side::Left, {kNone, kNone}}};
  while (!todo.empty()) {
    TreePlan::Vertex vertex = todo.back();
    todo.pop_back();
    NodeId& id = vertex.formula;
    std::vector<NodeId>& steps = tree.steps.emplace_back();
    for (; !is_leaf(id) && is_step(nodes[id].op); id = nodes[id].left) steps.push_back(id);
    const auto index = static_cast<TreePlan::Index>(tree.vertices.size());
    if (vertex.parent != kNone) {
      tree.vertices[vertex.parent].children[static_cast<int>(vertex.side)] = index;
    }
    if (is_leaf(id)) {
      tree.leaves.push_back(index);
    } else {
      todo.push_back({nodes[id].right, nodes[id].right, index, Side::Right, {kNone, kNone}});
      todo.push_back({nodes[id].left, nodes[id].left, index, Side::Left, {kNone, kNone}});
    }
    tree.vertices.push_back(vertex);
  }
  return tree;
}

}  // namespace

ContractionTree::ContractionTree(const TreePlan& plan)
    : vertices(plan.vertices.size()), leaves(plan.leaves) {
  parallel::for_each(vertices.size(), [&](std::size_t v) { vertices[v] = plan.vertices[v]; });
}

void ContractionTree::contract(Index leaf) {
  const Index heir = sibling(leaf);
  const Vertex& parent = vertices[vertices[leaf].parent];
  vertices[heir].operand = parent.operand;
  vertices[heir].parent = parent.parent;
  vertices[heir].side = parent.side;
  (parent.parent == kNone ? root
                          : vertices[parent.parent].children[static_cast<int>(parent.side)]) = heir;
}

std::vector<ContractionTree::Index> ContractionTree::remaining() const {
  std::vector<Index> found{root};
  bool regular = vertices[root].parent == kNone;
  for (std::size_t i = 0; regular && i < found.size(); ++i) {
    const Index index = found[i];
    const auto& children = vertices[index].children;
    if (children[0] == kNone && children[1] == kNone) continue;
    for (const Side side : {Side::Left, Side::Right}) {
      const Index child = children[static_cast<int>(side)];
      regular = regular && child < vertices.size() && vertices[child].parent == index &&
                vertices[child].side == side;
      found.push_back(child);
    }
  }
  if (!regular) throw Error("the tree is not an ordered, rooted, regular binary tree");
  return found;
}

std::vector<Stage> plan_stages(const Formula& formula) {
  const std::vector<Node>& nodes = formula.nodes();
  const std::vector<bool> cuts = find_cuts(formula);
  std::vector<std::size_t> stage_of(nodes.size());
  std::vector<Stage> stages;
  for (NodeId id = 0; id < nodes.size(); ++id) {
    for_each_operand(nodes[id], [&](NodeId operand) {
      stage_of[id] = std::max(stage_of[id], stage_of[operand] + (cuts[operand] ? 1 : 0));
    });
    if (!cuts[id]) continue;
    stages.resize(std::max(stages.size(), stage_of[id] + 1));
    if (nodes[id].op == Op::Xor) {
      stages[stage_of[id]].xors.push_back(id);
    } else {
      stages[stage_of[id]].trees.push_back(build_tree(nodes, cuts, id));
    }
  }
  return stages;
}

}  // namespace ltlpath
