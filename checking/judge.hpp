// From a slab to its outcomes: the verdicts under --at and --end, and what reports add to them.
#pragma once

#include <functional>

#include "checking/outcomes.hpp"

namespace ltlpath {

struct Question {
  CheckOptions check = {};
  bool every_verdict = false;  ///< For Outcomes::verdicts().
  bool violations = false;     ///< For Outcomes::watched().
  bool cut_short = false;      ///< Fill Outcomes::cut_short.

  /// Set if other processes run the backend with this one. It gives them all the first one's
  /// answer, since only that has the verdicts.
  std::function<bool(bool)> agree = {};
  /// Called after the evaluation of the properties themselves.
  std::function<void()> evaluated = {};
};

/// One per thread.
class Judge {
 public:
  /// Both must outlast it.
  Judge(const Formula& formula, const Question& question);

  /// They last as long as the slab, and until the next call.
  /// What the `totals` of earlier slabs have settled is not looked for again.
  const Outcomes& judge(const Slab& slab, std::size_t first_trace, const Totals& totals);

 private:
  /// More formulas about some of the properties. They are evaluated only when that can tell
  /// something, by `bitset`, and outside any count.
  struct Aside {
    std::vector<std::size_t> properties;
    std::vector<std::size_t> outputs;  // for each of those; they can share one
    std::optional<SlabChecker> checker;
  };

  template <class RootFor>
  Aside make_aside(Formula formula, SlabChecker::Ask ask, RootFor root_for) const;
  /// Null unless it matters for one of its properties.
  template <class Matters>
  const std::vector<Bounds>* consult(Aside& aside, bool every_verdict, Matters matters);
  void select(At at, const Bound& bound, std::vector<Word>& by_trace) const;
  void free_if_large(SlabChecker& checker) const;
  void find_vacuous();
  bool are_violations_settled_early();
  void find_cut_short();
  void find_watched();
  [[nodiscard]] bool has_too_many_verdicts() const;
  const Bounds& evaluate_late(std::size_t property, bool watched);

  const Formula& formula_;
  const Question& question_;
  std::vector<SlabChecker> checkers_;  // one for all properties, or to count, one for each
  Aside premises_;
  Aside upper_bounds_;
  Aside invariants_;
  std::optional<SlabChecker> late_;
  std::pair<std::size_t, bool> late_for_;
  const Bounds* late_bounds_ = nullptr;
  Outcomes outcomes_;
  std::vector<std::vector<Word>> scratch_;
};

}  // namespace ltlpath
