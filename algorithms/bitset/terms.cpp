#include "algorithms/bitset/terms.hpp"

#include <unordered_map>

#include "lib/formula/operators.hpp"

namespace ltlpath::bitset {
namespace {

constexpr Ref kFalse{0, false};
constexpr Ref kTrue{0, true};

struct TermHash {
  std::size_t operator()(const Term& term) const noexcept {
    std::size_t hash = term.amount * 1000003 + term.low;
    for (const Ref ref : {term.a, term.b})
      hash = hash * 1000003 + 2ULL * ref.index + (ref.negated ? 1 : 0);
    return hash * 31 + static_cast<std::size_t>(term.code);
  }
};

class Builder {
 public:
  Builder() { add({Code::Zero}); }

  Ref add(const Term& term) {
    const auto [entry, added] = known_.emplace(term, terms_.size());
    if (added) terms_.push_back(term);
    return {entry->second, false};
  }

  Ref both(Ref a, Ref b) {
    if (b < a) std::swap(a, b);
    if (a == kFalse || a == !b) return kFalse;
    if (a == kTrue || a == b) return b;
    if (a.negated && b.negated) return !add({Code::Or, !a, !b});
    if (a.negated) std::swap(a, b);
    return add({b.negated ? Code::AndNot : Code::And, a, {b.index}});
  }

  Ref differ(Ref a, Ref b) {
    if (b < a) std::swap(a, b);
    const Ref plain = a.index == 0 ? Ref{b.index} : add({Code::Xor, {a.index}, {b.index}});
    return a.negated != b.negated ? !plain : plain;
  }

  /// The strong step.
  Ref delay(Ref a, std::uint64_t steps, bool backward) {
    if (steps == 0 || a == kFalse) return a;
    return {add({Code::Delay, {a.index}, {0, a.negated}, steps, backward}).index, a.negated};
  }

  Ref window(Ref a, std::uint64_t reach, bool backward) {
    if (reach == 0 || a.index == 0) return a;
    return reach == kUnbounded ? add({Code::Once, a, {}, 0, backward})
                               : add({Code::Window, a, {}, reach, backward});
  }

  /// l S[0,c] r = (l S r) & O[0,c] r
  Ref since(Ref left, Ref right, std::uint64_t reach, bool backward) {
    if (reach == 0 || left == kFalse || right.index == 0) return right;
    if (left == kTrue) return window(right, reach, backward);
    const Ref unbounded = add({Code::Since, left, right, 0, backward});
    return reach == kUnbounded ? unbounded : both(unbounded, window(right, reach, backward));
  }

  /// l S[a,b] r = H[0,a-1] l & Y[a] (l S[0,b-a] r)
  Ref since(Ref left, Ref right, const Node& node) {
    if (is_timed(node)) return since_in_time(left, right, node);
    const bool backward = is_future(node.op);
    const std::uint64_t reach = node.high == kUnbounded ? kUnbounded : node.high - node.low;
    const Ref from_now = since(left, right, reach, backward);
    if (node.low == 0) return from_now;
    const Ref delayed = delay(from_now, node.low, backward);
    return both(delayed, !window(!left, node.low - 1, backward));
  }

  Ref time_window(Ref a, std::uint64_t low, std::uint64_t high, bool backward) {
    if (a == kFalse || (a == kTrue && low == 0)) return a;
    return add({Code::TimeWindow, a, {}, high, backward, low});
  }

  /// l S[a,b] r = O[a,b] r & (l S[a,inf] r). For a > 0, the latter asks that l S r held at the last
  /// row that is a or more back, and l ever since: H[0,a-1] (l & Y (l S r)).
  Ref since_in_time(Ref left, Ref right, const Node& node) {
    const bool backward = is_future(node.op);
    const Ref in_reach = time_window(right, node.low, node.high, backward);
    if (left == kTrue) return in_reach;
    const Ref unbounded = since(left, right, kUnbounded, backward);
    if (node.low == 0) return both(in_reach, unbounded);
    const Ref carried = both(left, delay(unbounded, 1, backward));
    return both(in_reach, !time_window(!carried, 0, node.low - 1, backward));
  }

  /// A negated result would need one more sweep, but a Once can write its own negation.
  Ref as_root(Ref ref) {
    Term term = terms_[ref.index];
    if (term.code != Code::Once || !ref.negated) return ref;
    term.b.negated = true;
    return add(term);
  }

  std::vector<Term> take() { return std::move(terms_); }

 private:
  std::vector<Term> terms_;
  std::unordered_map<Term, std::uint32_t, TermHash> known_;
};

Ref lower_node(const Node& node, Ref left, Ref right, Builder& builder) {
  switch (node.op) {
    case Op::False:
      return kFalse;
    case Op::True:
      return kTrue;
    case Op::Atom:
      return builder.add({.code = Code::Input, .amount = node.left});
    case Op::Not:
      return !left;
    case Op::And:
      return builder.both(left, right);
    case Op::Or:
      return !builder.both(!left, !right);
    case Op::Xor:
      return builder.differ(left, right);
    case Op::Next:
    case Op::Previous:
      return builder.delay(left, node.low, is_future(node.op));
    case Op::WeakNext:
    case Op::WeakPrevious:
      return !builder.delay(!left, node.low, is_future(node.op));
    case Op::Until:
    case Op::Since:
      return builder.since(left, right, node);
    default:
      return !builder.since(!left, !right, node);
  }
}

}  // namespace

Terms lower(const Formula& formula) {
  Builder builder;
  std::vector<Ref> refs;
  refs.reserve(formula.nodes().size());
  for (const Node& node : formula.nodes()) {
    refs.push_back(lower_node(node, arity(node.op) >= 1 ? refs[node.left] : kFalse,
                              arity(node.op) == 2 ? refs[node.right] : kFalse, builder));
  }
  std::vector<Ref> roots;
  for (const Property& property : formula.properties())
    roots.push_back(builder.as_root(refs[property.root]));
  return {builder.take(), std::move(roots), formula.atoms().size()};
}

}  // namespace ltlpath::bitset
