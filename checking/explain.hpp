// Follows a verdict down the formula to what decided it.
#pragma once

#include <map>
#include <vector>

#include "checking/slab_checker.hpp"
#include "lib/columns/term_value.hpp"

namespace ltlpath {

struct Subject;

/// A subformula's value at a position.
struct Finding {
  NodeId node = 0;
  std::size_t position = 0;
  Verdict value = Verdict::False;
};

struct Explanation {
  /// `node` has `value` at every position from `first` to `last`.
  struct Stretch {
    NodeId node;
    std::size_t first;
    std::size_t last;
    bool value;
  };
  /// What later rows must bring: a row where `node` holds, or none where it fails.
  struct Awaited {
    NodeId node;
    bool must_last;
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
  /// If the last finding is undecided.
  std::optional<Awaited> awaited = {};
};

Explanation explain(const Formula& formula, NodeId root, const Trace& trace, std::size_t position,
                    End end = End::Closed);

/// Fills Explanation::values, if the recording has kept them.
void add_values(const Formula& formula, const Subject& subject, Explanation& explanation);

/// Bounds that own their bits.
struct Verdicts {
  static Verdicts of(const Bounds& bounds);

  [[nodiscard]] const Bits& may_hold() const { return upper ? *upper : holds; }
  [[nodiscard]] Bounds bounds() const { return {{&holds}, {&may_hold()}}; }
  Verdict operator[](std::size_t position) const { return bounds()[position]; }

  Bits holds;
  std::optional<Bits> upper;  ///< If it can differ.
};

/// The verdicts of some subformulas.
std::vector<Verdicts> evaluate_nodes(const Formula& formula, const std::vector<NodeId>& nodes,
                                     const Trace& trace, End end = End::Closed);

}  // namespace ltlpath
