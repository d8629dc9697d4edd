#include "checking/slab_checker.hpp"

#include <bit>

#include "algorithms/builtin.hpp"
#include "lib/formula/rewrites.hpp"
#include "lib/trace/bit_ranges.hpp"
#include "lib/trace/columns.hpp"

namespace ltlpath {

std::size_t Bounds::first_undecided(std::size_t begin, std::size_t end) const {
  const Word* low = lower.verdicts->words().data();
  const Word* high = upper.verdicts->words().data();
  return low == high ? end : find_one(begin, end, [=](std::size_t w) { return low[w] ^ high[w]; });
}

void Bounds::append_digits(std::size_t begin, std::size_t end, std::string& digits) const {
  const Word* low = lower.verdicts->words().data();
  digits.resize(digits.size() + (end - begin));
  char* const out = digits.data() + digits.size() - (end - begin);
  for (std::size_t i = begin; i < end; ++i)
    out[i - begin] = static_cast<char>('0' + bit_at(low, i));
  for (std::size_t i = first_undecided(begin, end); i < end; i = first_undecided(i + 1, end))
    out[i - begin] = digit_of(Verdict::Undecided);
}

SlabChecker::SlabChecker(Formula formula, Ask ask, std::string backend, Options options)
    : formula_(std::move(formula)),
      ask_(ask),
      backend_(std::move(backend)),
      options_(options),
      bounds_(formula_.properties().size()) {}

SlabChecker::Rewritten& SlabChecker::rewritten_for(const Slab& slab) {
  const TimeBase* base = time_base_of(slab.rows());
  const std::size_t longest = slab.traces() > 1 ? std::bit_ceil(slab.longest()) : 0;
  const std::pair key(longest, base != nullptr ? std::optional(*base) : std::nullopt);
  if (const auto found = rewritten_.find(key); found != rewritten_.end()) return found->second;

  // A rewrite can hide a bound in time from the Checker.
  if (const auto refusal = refusal_of_time(find_backend(backend_), formula_, base))
    throw Error(*refusal);
  Formula formula;
  std::vector<std::pair<std::size_t, std::size_t>> outputs;
  if (ask_ == Ask::Closed) {
    formula = formula_;
    while (outputs.size() < bounds_.size()) outputs.emplace_back(outputs.size(), outputs.size());
  } else {
    OpenBounds open = open_bounds(formula_, base);
    formula = std::move(open.formula);
    std::map<NodeId, std::size_t> known;
    const auto output_for = [&](NodeId node) {
      const auto [entry, added] = known.emplace(node, known.size());
      if (added) formula.add_property(node);
      return entry->second;
    };
    for (const Property& property : formula_.properties()) {
      const std::size_t upper = output_for(open.upper[property.root]);
      outputs.emplace_back(ask_ == Ask::Open ? output_for(open.lower[property.root]) : upper,
                           upper);
    }
  }
  if (longest > 0) formula = confine_to_traces(formula, longest, base);
  return rewritten_
      .emplace(key, Rewritten{Checker(std::move(formula), backend_, options_), std::move(outputs)})
      .first->second;
}

const std::vector<Bounds>& SlabChecker::evaluate(const Slab& slab, bool every_verdict) {
  Rewritten& rewritten = rewritten_for(slab);
  const auto fill = [&](auto bound_of) {
    for (std::size_t i = 0; i < bounds_.size(); ++i) {
      const auto [lower, upper] = rewritten.outputs[i];
      bounds_[i].lower = bound_of(lower);
      bounds_[i].upper = upper == lower ? bounds_[i].lower : bound_of(upper);
    }
  };
  if (every_verdict || slab.traces() > 1) {
    const std::vector<Bits>& verdicts = rewritten.checker.verdicts(slab.rows());
    fill([&](std::size_t i) {
      return Bound{&verdicts[i], slab.traces() == 1 ? Summary::of(verdicts[i]) : Summary{}};
    });
  } else {
    const std::vector<Summary>& summaries = rewritten.checker.summaries(slab.rows());
    fill([&](std::size_t i) { return Bound{nullptr, summaries[i]}; });
  }
  counts_ = rewritten.checker.counts();
  return bounds_;
}

}  // namespace ltlpath
