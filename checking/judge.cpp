#include "checking/judge.hpp"

#include "checking/patterns.hpp"
#include "lib/formula/rewrites.hpp"
#include "lib/simd/select_bits.hpp"
#include "lib/support/stopwatch.hpp"
#include "lib/trace/columns.hpp"

namespace ltlpath {
namespace {

bool holds_at(At at, const Summary& summary) {
  return at == At::All ? !summary.first_false : at == At::Last ? summary.last : summary.first;
}

}  // namespace

template <class RootFor>
Judge::Aside Judge::make_aside(Formula formula, SlabChecker::Ask ask, RootFor root_for) const {
  Aside aside;
  std::vector<Property> roots;
  std::map<NodeId, std::size_t> outputs;
  for (std::size_t i = 0; i < formula.properties().size(); ++i) {
    const std::optional<NodeId> root = root_for(formula, formula.properties()[i].root);
    if (!root) continue;
    aside.properties.push_back(i);
    aside.outputs.push_back(outputs.emplace(*root, roots.size()).first->second);
    if (outputs.size() > roots.size()) roots.push_back({*root, {}});
  }
  const CheckOptions& check = question_.check;
  if (!roots.empty()) {
    aside.checker.emplace(extract(formula, roots), ask, question_.agree ? check.backend : "bitset",
                          Options{.threads = check.options.threads});
  }
  return aside;
}

Judge::Judge(const Formula& formula, const Question& question)
    : formula_(formula), question_(question) {
  if (formula.properties().empty()) throw Error("there is no formula to check");
  const CheckOptions& check = question.check;
  const SlabChecker::Ask ask = SlabChecker::ask_for(check.end);
  if (!check.options.count) checkers_.emplace_back(formula, ask, check.backend, check.options);
  for (std::size_t i = 0; check.options.count && i < formula.properties().size(); ++i)
    checkers_.emplace_back(isolate(formula, formula.properties()[i]), ask, check.backend,
                           check.options);
  outcomes_.properties.resize(formula.properties().size());

  using Root = std::optional<NodeId>;
  std::map<NodeId, NodeId> negations;
  premises_ = make_aside(formula, ask, [&](Formula& all, NodeId root) {
    const Root premise = premise_of(all, root, check.at);
    return premise
               ? Root(negations.emplace(*premise, all.add(Node{Op::Not, *premise})).first->second)
               : Root();
  });
  if (question.cut_short && check.end == End::Closed) {
    const std::vector<bool> is_open = containing(formula, meets_the_end);
    upper_bounds_ =
        make_aside(formula, SlabChecker::Ask::OnlyUpper, [&](Formula& all, NodeId root) {
          // `G f` fails for good wherever f does.
          return is_open[watched_part(all, root)] ? Root(root) : Root();
        });
  }
  if (!question.violations) return;
  invariants_ = make_aside(formula, ask,
                           [](Formula& all, NodeId root) { return Root(watched_part(all, root)); });
}

void Judge::select(At at, const Bound& bound, std::vector<Word>& by_trace) const {
  const Slab& slab = *outcomes_.slab;
  by_trace.assign(slab.traces() / 64 + 1, 0);
  if (slab.traces() == 1) {
    by_trace[0] = holds_at(at, bound.summary) ? 1 : 0;
    return;
  }
  const Word* verdicts = bound.verdicts->words().data();
  const Word* marks =
      slab.rows().values(at == At::First ? first_rows() : last_rows()).words().data();
  const std::size_t words = words_in(slab.rows().length());
  std::vector<Word> so_far(at == At::All ? words : 0);
  // Whether a verdict has failed since the start of its trace is a latch.
  for (std::size_t w = 0; w < so_far.size(); ++w) {
    const Word firsts = marks[w] << 1U | (w > 0 ? marks[w - 1] >> 63U : 0);
    so_far[w] = ~latch(~verdicts[w], ~firsts, w > 0 && so_far[w - 1] >> 63U == 0);
  }
  select_bits(at == At::All ? so_far.data() : verdicts, marks, words, by_trace.data());
}

template <class Matters>
const std::vector<Bounds>* Judge::consult(Aside& aside, bool every_verdict, Matters matters) {
  if (!aside.checker) return nullptr;
  const bool is_needed = std::ranges::any_of(
      aside.properties, [&](std::size_t i) { return matters(outcomes_.properties[i]); });
  if (!(question_.agree ? question_.agree(is_needed) : is_needed)) return nullptr;
  const std::vector<Bounds>& bounds = aside.checker->evaluate(*outcomes_.slab, every_verdict);
  if (!every_verdict) free_if_large(*aside.checker);
  return &bounds;
}

/// So that the checkers do not all hold their columns at once. The summaries stay.
void Judge::free_if_large(SlabChecker& checker) const {
  constexpr std::size_t kLarge = std::size_t{1} << 24U;
  if (outcomes_.slab->rows().length() >= kLarge) checker.release_memory();
}

void Judge::find_vacuous() {
  const auto* never = consult(premises_, false, [](const Outcomes::OfProperty& own) {
    return std::ranges::any_of(own.holds, [](Word word) { return word != 0; });
  });
  if (never == nullptr) return;
  scratch_.resize(std::max(scratch_.size(), never->size()));
  for (std::size_t i = 0; i < never->size(); ++i) select(At::All, (*never)[i].lower, scratch_[i]);
  for (std::size_t i = 0; i < premises_.properties.size(); ++i) {
    Outcomes::OfProperty& own = outcomes_.properties[premises_.properties[i]];
    for (std::size_t w = 0; w < own.holds.size(); ++w)
      own.vacuous[w] = own.holds[w] & scratch_[premises_.outputs[i]][w];
  }
}

/// What the first rows of a long trace decide, no later ones can undo.
bool Judge::are_violations_settled_early() {
  constexpr std::size_t kLong = std::size_t{1} << 16U;
  constexpr std::size_t kShare = 32;
  const Trace& rows = outcomes_.slab->rows();
  const At at = question_.check.at;
  const auto holds = [&](std::size_t i) { return outcomes_.verdict(0, i) == Verdict::True; };
  if (rows.length() < kLong || outcomes_.slab->traces() > 1 || at == At::Last || question_.agree ||
      !upper_bounds_.checker || std::ranges::all_of(upper_bounds_.properties, holds)) {
    return false;
  }
  const std::size_t length = rows.length() / kShare;
  const Slab head(slice(rows, 0, length), {0, length},
                  ticks_of(rows).first(rows.stamps() ? length : 0), time_base_of(rows));
  const std::vector<Bounds>& open = upper_bounds_.checker->evaluate(head, false);
  for (std::size_t i = 0; i < upper_bounds_.properties.size(); ++i) {
    if (!holds(upper_bounds_.properties[i]) &&
        holds_at(at, open[upper_bounds_.outputs[i]].upper.summary))
      return false;
  }
  return true;
}

void Judge::find_cut_short() {
  if (are_violations_settled_early()) return;
  std::size_t earliest = outcomes_.slab->traces();
  const auto* open = consult(upper_bounds_, false, [&](const Outcomes::OfProperty& own) {
    return find_one(0, earliest, [&](std::size_t w) { return ~own.holds[w]; }) < earliest;
  });
  scratch_.resize(std::max<std::size_t>(scratch_.size(), 1));
  for (std::size_t i = 0; open != nullptr && i < upper_bounds_.properties.size(); ++i) {
    const std::vector<Word>& holds = outcomes_.properties[upper_bounds_.properties[i]].holds;
    select(question_.check.at, (*open)[upper_bounds_.outputs[i]].upper, scratch_[0]);
    const std::size_t trace =
        find_one(0, earliest, [&](std::size_t w) { return scratch_[0][w] & ~holds[w]; });
    if (std::exchange(earliest, trace) > trace) outcomes_.cut_short = upper_bounds_.properties[i];
  }
}

void Judge::find_watched() {
  const auto* watched =
      consult(invariants_, true, [](const Outcomes::OfProperty&) { return true; });
  for (std::size_t i = 0; watched != nullptr && i < invariants_.outputs.size(); ++i)
    outcomes_.properties[i].watched = &(*watched)[invariants_.outputs[i]];
}

bool Judge::has_too_many_verdicts() const {
  constexpr std::size_t kMostBits = std::size_t{1} << 28U;
  const std::size_t properties = outcomes_.properties.size();
  // Only bitset is so fast that a second evaluation costs less than using its verdicts.
  return (question_.every_verdict || question_.violations) && question_.check.backend == "bitset" &&
         !question_.check.options.count && properties > 1 && outcomes_.slab->traces() == 1 &&
         outcomes_.slab->rows().length() > kMostBits / properties;
}

const Bounds& Judge::evaluate_late(std::size_t property, bool watched) {
  if (late_bounds_ != nullptr && late_for_ == std::pair(property, watched)) return *late_bounds_;
  const NodeId root = formula_.properties()[property].root;
  late_bounds_ = nullptr;
  late_for_ = {property, watched};
  SlabChecker& checker =
      late_.emplace(isolate(formula_, {watched ? watched_part(formula_, root) : root, {}}),
                    SlabChecker::ask_for(question_.check.end), "bitset", question_.check.options);
  late_bounds_ = checker.evaluate(*outcomes_.slab, true).data();
  return *late_bounds_;
}

const Outcomes& Judge::judge(const Slab& slab, std::size_t first_trace, const Totals& totals) {
  outcomes_.slab = &slab;
  outcomes_.first_trace = first_trace;
  late_bounds_ = nullptr;
  late_.reset();
  outcomes_.late = nullptr;
  if (has_too_many_verdicts())
    outcomes_.late = [this](std::size_t i, bool watched) -> const Bounds& {
      return evaluate_late(i, watched);
    };
  const bool every_verdict = question_.every_verdict && !outcomes_.late;
  auto own = outcomes_.properties.begin();
  for (SlabChecker& checker : checkers_) {
    const Stopwatch watch;
    const std::vector<Bounds>& all = checker.evaluate(slab, every_verdict);
    const double seconds = watch.seconds();
    if (question_.evaluated) question_.evaluated();
    for (const Bounds& bounds : all) {
      own->bounds = bounds;
      select(question_.check.at, bounds.lower, own->holds);
      own->may_hold = own->holds;
      if (question_.check.end == End::Open) select(question_.check.at, bounds.upper, own->may_hold);
      own->vacuous.assign(own->holds.size(), 0);
      own->counts = checker.counts();
      own->seconds = seconds;
      ++own;
    }
    if (!every_verdict) free_if_large(checker);
  }
  find_vacuous();
  outcomes_.cut_short.reset();
  // Ranks do not share their totals.
  if (!totals.cut_short || question_.agree) find_cut_short();
  if (!outcomes_.late) find_watched();
  return outcomes_;
}

}  // namespace ltlpath
