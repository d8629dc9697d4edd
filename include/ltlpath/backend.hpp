// What a backend implements. To run one, see checker.hpp.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ltlpath/bits.hpp"
#include "ltlpath/formula.hpp"

namespace ltlpath {

/// A trace as a backend sees it.
struct Problem {
  std::size_t length = 0;
  std::span<const Bits* const> atoms;  ///< In the order of Formula::atoms().
  bool audit = false;                  ///< Verify invariants along the way, if there are any.
  std::span<const std::int64_t> stamps = {};  ///< In ticks, if the trace has them.
};

/// What a verdict needs to know of the values at all positions.
struct Summary {
  bool first = false;
  bool last = false;
  std::optional<std::size_t> first_false;

  static Summary of(const Bits& verdicts);
  bool operator==(const Summary&) const = default;
};

/// A backend, prepared for one formula.
class Evaluator {
 public:
  virtual ~Evaluator() = default;

  /// Leaves the verdicts of property i in `verdicts[i]`, which arrives with the trace's length
  /// and arbitrary values.
  virtual void evaluate(const Problem& problem, std::span<Bits> verdicts) = 0;

  /// Override this if it can be done without storing every verdict.
  virtual void summarize(const Problem& problem, std::span<Summary> summaries);

  /// An estimate of the bytes that evaluate() allocates; 0 for no limit.
  [[nodiscard]] virtual double memory(std::size_t /*length*/) const { return 0; }
};

struct Backend {
  std::string name;
  /// Whether all its work goes through the primitives of parallel.hpp.
  bool counted = false;
  /// The formula outlives the evaluator. It is in positive normal form, with bounds pruned to the
  /// trace's length: its operators are False, True, Atom, Not (of an atom), Next, WeakNext,
  /// Previous, WeakPrevious, And, Or, Xor, Until, Release, Since and Trigger.
  std::function<std::unique_ptr<Evaluator>(const Formula&)> prepare;
  /// Whether it evaluates bounds in time. Only then can an Until, Release, Since or Trigger have
  /// the scale Timing::Scale::Ticks; other backends are refused such formulas.
  bool timed = false;
};

/// The built-in backends, then the registered ones.
const std::vector<Backend>& backends();

/// Call this before any evaluation starts. Throws Error if the name is taken.
void register_backend(Backend backend);

}  // namespace ltlpath
