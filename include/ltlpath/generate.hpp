// Seeded formulas and traces. A recipe gives the same output on every platform and thread count.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ltlpath/formula.hpp"
#include "ltlpath/trace.hpp"

namespace ltlpath {

/// The strings take the values of `ltlpath gen formula`.
struct FormulaRecipe {
  std::string family = "random";
  std::string shape = "random";
  std::string logic = "ltl";
  std::size_t leaves = 8;
  std::size_t atoms = 4;
  std::uint64_t bound = 8;  ///< The largest bound, in the logics "bounded" and "timed".
  std::uint64_t seed = 1;
};

struct TraceRecipe {
  std::size_t length = 100;
  std::size_t atoms = 4;
  double density = 0.5;  ///< The probability that an atom holds at a position.
  std::uint64_t seed = 1;
  /// At this many positions, spread evenly from the first to the last, p0 alternates and all other
  /// atoms are false. The formulas of the family "pinned" have the value of p0 there.
  std::size_t pins = 0;
  /// Gives it stamps from 0 on, with gaps drawn evenly from 0 to this.
  std::optional<std::uint64_t> max_gap = {};
};

/// Over the atoms p0, p1, ... Both throw Error for a recipe that makes no sense.
Formula generate_formula(const FormulaRecipe& recipe);
Trace generate_trace(const TraceRecipe& recipe);

std::vector<std::string> formula_families();

}  // namespace ltlpath
