// A formula in the few operators that have kernels, with equal subformulas merged.
#pragma once

#include <vector>

#include "ltlpath/formula.hpp"

namespace ltlpath::bitset {

enum class Code : std::uint8_t {
  Input,  ///< atom number `amount`
  Zero,
  And,
  AndNot,
  Or,
  Xor,
  // Past operators, or with `backward` their mirror images
  Since,
  Once,        ///< with b.negated, its negation
  Window,      ///< O[0,amount]
  Delay,       ///< by `amount` positions; what comes in is b.negated
  TimeWindow,  ///< O[low,amount] in ticks. It needs its operand whole, so it runs between passes.
  // In programs only
  Load,
  Store,
  Summarize,  ///< for property number `amount`
};

constexpr bool is_boolean(Code code) { return code >= Code::And && code <= Code::Xor; }
constexpr bool is_temporal(Code code) { return code >= Code::Since && code <= Code::Delay; }

constexpr int operand_count(Code code) {
  if (code <= Code::Zero) return 0;
  return code <= Code::Since ? 2 : 1;
}

/// Negation is never computed on its own: it rides on references, and kernels absorb it.
struct Ref {
  std::uint32_t index = 0;
  bool negated = false;

  Ref operator!() const { return {index, !negated}; }
  auto operator<=>(const Ref&) const = default;
};

struct Term {
  Code code = Code::Zero;
  Ref a = {};
  Ref b = {};
  std::uint64_t amount = 0;
  bool backward = false;
  std::uint64_t low = 0;

  bool operator==(const Term&) const = default;

  template <class Visit>
  void for_each_operand(Visit visit) const {
    if (operand_count(code) >= 1) visit(a.index);
    if (operand_count(code) == 2) visit(b.index);
  }
};

struct Terms {
  std::vector<Term> terms;  ///< Operands first. Some may be unused.
  std::vector<Ref> roots;   ///< By property.
  std::size_t atoms = 0;
};

/// `formula` is in normal form.
Terms lower(const Formula& formula);

}  // namespace ltlpath::bitset
