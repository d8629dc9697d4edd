// Follows a verdict down the formula to what decided it.
#pragma once

#include <map>
#include <vector>

#include "lib/columns/term_value.hpp"
#include "ltlpath/formula.hpp"
#include "ltlpath/trace.hpp"

namespace ltlpath {

struct Subject;

/// A subformula's value at a position.
struct Finding {
  NodeId node = 0;
  std::size_t position = 0;
  bool value = false;
};

struct Explanation {
  /// `node` has `value` at every position from `first` to `last`.
  struct Stretch {
    NodeId node;
    std::size_t first;
    std::size_t last;
    bool value;
  };
  enum class Edge : std::uint8_t { None, Start, End };

  /// From the property down; each is about an operand of the one before, and is the reason for it.
  std::vector<Finding> findings;
  /// Why the last finding holds, if it is about a window in which nothing happened.
  std::optional<Stretch> stretch;
  /// The edge of the trace that the last finding ran into.
  Edge edge = Edge::None;
  /// By position: what the comparisons saw in the last findings, and at the ends of the stretch.
  std::map<std::size_t, std::vector<TermValue>> values = {};
  /// If the interval of the last finding holds no row: the position that comes in place of one.
  std::optional<std::size_t> row_outside = {};
};

Explanation explain(const Formula& formula, NodeId root, const Trace& trace, std::size_t position);

/// Fills Explanation::values, if the recording has kept them.
void add_values(const Formula& formula, const Subject& subject, Explanation& explanation);

/// The verdicts of some subformulas.
std::vector<Bits> evaluate_nodes(const Formula& formula, const std::vector<NodeId>& nodes,
                                 const Trace& trace);

}  // namespace ltlpath
