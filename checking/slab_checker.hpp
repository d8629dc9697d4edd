#pragma once

#include <map>

#include "checking/slab.hpp"
#include "ltlpath/verdicts.hpp"

namespace ltlpath {

constexpr Verdict verdict_of(bool holds, bool may_hold) {
  return holds ? Verdict::True : may_hold ? Verdict::Undecided : Verdict::False;
}
constexpr std::string_view word_for(Verdict verdict) {
  return verdict == Verdict::True ? "holds" : verdict == Verdict::False ? "violated" : "undecided";
}
/// 0, 1 or ?
constexpr char digit_of(Verdict verdict) { return "01?"[static_cast<int>(verdict)]; }

/// One bound of a property's verdicts on a slab.
struct Bound {
  const Bits* verdicts = nullptr;  ///< Null if they were not asked for, and there is one trace.
  Summary summary = {};            ///< Only if there is one trace.
};

/// With a closed end, the two are the same.
struct Bounds {
  Bound lower;
  Bound upper;

  [[nodiscard]] Verdict operator[](std::size_t position) const {
    return verdict_of((*lower.verdicts)[position], (*upper.verdicts)[position]);
  }
  /// Or `end`.
  [[nodiscard]] std::size_t first_undecided(std::size_t begin, std::size_t end) const;
  void append_digits(std::size_t begin, std::size_t end, std::string& digits) const;
};

/// A Checker that rewrites its formula for the end and for the traces of each slab.
class SlabChecker {
 public:
  enum class Ask : std::uint8_t { Closed, Open, OnlyUpper };

  SlabChecker(Formula formula, Ask ask, std::string backend = "bitset", Options options = {});
  static Ask ask_for(End end) { return end == End::Open ? Ask::Open : Ask::Closed; }

  /// By property. They last until the next call.
  const std::vector<Bounds>& evaluate(const Slab& slab, bool every_verdict);
  void release_memory() { rewritten_.clear(); }
  /// Of the last call.
  [[nodiscard]] const std::optional<Counts>& counts() const { return counts_; }

 private:
  struct Rewritten {
    Checker checker;
    std::vector<std::pair<std::size_t, std::size_t>> outputs;  // by property: lower and upper
  };

  Rewritten& rewritten_for(const Slab& slab);

  Formula formula_;
  Ask ask_;
  std::string backend_;
  Options options_;
  /// By a limit on the length of the traces, which is 0 for one alone, and by time base.
  std::map<std::pair<std::size_t, std::optional<TimeBase>>, Rewritten> rewritten_;
  std::vector<Bounds> bounds_;
  std::optional<Counts> counts_;
};

}  // namespace ltlpath
