#include "algorithms/levels.hpp"

#include <algorithm>

#include "lib/formula/operators.hpp"

namespace ltlpath {

std::vector<Level> plan_levels(const Formula& formula) {
  const std::vector<Node>& nodes = formula.nodes();
  constexpr std::size_t kNever = std::numeric_limits<std::size_t>::max();
  std::vector<std::size_t> heights(nodes.size());
  for (NodeId id = 0; id < nodes.size(); ++id) {
    if (is_literal(nodes[id].op)) continue;
    for_each_operand(nodes[id],
                     [&](NodeId in) { heights[id] = std::max(heights[id], heights[in] + 1); });
  }
  std::vector<std::size_t> first_read(nodes.size(), kNever);
  std::vector<std::size_t> last_read(nodes.size());
  for (NodeId id = 0; id < nodes.size(); ++id) {
    if (is_literal(nodes[id].op)) continue;
    for_each_operand(nodes[id], [&](NodeId in) {
      first_read[in] = std::min(first_read[in], heights[id]);
      last_read[in] = std::max(last_read[in], heights[id]);
    });
  }
  for (const Property& property : formula.properties()) {
    first_read[property.root] = 1;
    last_read[property.root] = kNever;
  }
  std::vector<Level> levels(*std::ranges::max_element(heights) + 1);
  for (NodeId id = 0; id < nodes.size(); ++id) {
    if (last_read[id] == 0) continue;  // an atom that is read only negated
    // A literal is unpacked just before it is read, so that a comb holds few columns.
    levels[is_literal(nodes[id].op) ? first_read[id] - 1 : heights[id]].made.push_back(id);
    if (last_read[id] != kNever) levels[last_read[id]].freed.push_back(id);
  }
  return levels;
}

}  // namespace ltlpath
