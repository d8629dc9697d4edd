// Measures of formulas and inputs that experiments record.
#pragma once

#include <optional>

#include "ltlpath/formula.hpp"
#include "ltlpath/trace.hpp"

namespace ltlpath::bench {

/// Of the first property, written out as a tree.
struct TreeSize {
  double nodes = 0;
  double leaves = 0;
  std::size_t height = 0;  ///< In binary operators: the rounds of bottom-up evaluation.
};
TreeSize tree_size(const Formula& formula);

/// A normal form with each bounded operator replaced by its expansion law, over and over.
Formula unfold_bounds(const Formula& normal);

/// The share of positions at which the verdict depends on the deepest leaf: the outputs that stay
/// variable in the transducer from that leaf to the root. Empty if an xor or a shared
/// subformula lies on the way.
std::optional<double> live_share(const Formula& normal, const Trace& trace);

/// The share of the bounded operators whose own verdicts change if their interval is dropped. Empty
/// if there are none. Bounds count as written, not as pruned.
std::optional<double> binding_share(const Formula& formula, const Trace& trace);

double true_share(const Bits& verdicts);

/// The first position at which they differ.
std::optional<std::size_t> first_difference(const Bits& a, const Bits& b);

}  // namespace ltlpath::bench
