#include "checking/traps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "checking/patterns.hpp"
#include "lib/formula/term.hpp"
#include "lib/support/date.hpp"
#include "lib/support/number.hpp"
#include "lib/support/text.hpp"

namespace ltlpath {
namespace {

constexpr std::size_t kTermBytes = 60;

std::optional<double> literal(const Term& term) {
  if (term.op != Term::Op::Number) return std::nullopt;
  return parse_number(term.text).value_or(Number{}).nearest;
}

/// `splits_below` is set for `one < other` and its negation.
std::optional<std::string> hint_for_sides(const std::vector<Term>& terms, TermId one, TermId other,
                                          bool splits_below) {
  const std::optional<double> constant = literal(terms[other]);
  if (constant && std::isnan(*constant)) {
    return fmt::format("nan is neither equal to nor ordered with anything; isnan({}) tests for it",
                       to_string(terms, one, kTermBytes));
  }
  if (constant && terms[one].op == Term::Op::Abs &&
      (*constant < 0 || (*constant == 0 && splits_below))) {
    return fmt::format("abs() is never negative; {} has a sign",
                       to_string(terms, terms[one].left, kTermBytes));
  }
  return std::nullopt;
}

std::optional<std::string> why_constant(const Predicate& predicate) {
  using enum Atom::Relation;
  const std::vector<Term>& terms = predicate.terms;
  if (to_string(terms, predicate.left) == to_string(terms, predicate.right)) {
    return fmt::format(
        "both sides are from one row; prev({0}) is the value a row earlier, and isnan({0}) tests "
        "for NaN",
        to_string(terms, predicate.left, kTermBytes));
  }
  for (const TermId side : {predicate.left, predicate.right}) {
    const Term& term = terms[side];
    const bool cancels = term.op == Term::Op::Subtract && terms[term.left].op == Term::Op::Column &&
                         terms[term.right].op == Term::Op::Column &&
                         terms[term.left].text == terms[term.right].text;
    if (cancels && literal(terms[predicate.left + predicate.right - side])) {
      return fmt::format("the difference is always 0; prev({}) is the value a row earlier",
                         to_string(terms, term.left, kTermBytes));
    }
  }
  const Atom::Relation relation = predicate.relation;
  const auto hint = hint_for_sides(terms, predicate.left, predicate.right,
                                   relation == Less || relation == GreaterEqual);
  return hint ? hint
              : hint_for_sides(terms, predicate.right, predicate.left,
                               relation == Greater || relation == LessEqual);
}

/// Null unless it orders a column against a quoted number or moment, which stays text.
const char* advice_on_ordering_texts(const Predicate& predicate) {
  using enum Atom::Relation;
  if (predicate.relation == Equal || predicate.relation == NotEqual) return nullptr;
  constexpr std::size_t kDayBytes = 10;
  for (const Term& term : predicate.terms) {
    if (term.op != Term::Op::Text) continue;
    if (parse_number(term.text)) return "for numbers, leave out the quotes";
    if (term.text.size() > kDayBytes && parse_date(term.text))
      return "that orders moments only if the cells have the same spelling and zone";
  }
  return nullptr;
}

constexpr unsigned kPast = 1;
constexpr unsigned kFuture = 2;

std::vector<unsigned> tenses_of(const Formula& formula) {
  std::vector<unsigned> tenses;
  for (const Node& node : formula.nodes()) {
    unsigned tense = is_past(node.op) ? kPast : is_future(node.op) ? kFuture : 0;
    for_each_operand(node, [&](NodeId operand) { tense |= tenses[operand]; });
    tenses.push_back(tense);
  }
  return tenses;
}

const Property* property_with_tenses(const Formula& formula, unsigned wanted) {
  const std::vector<unsigned> tenses = tenses_of(formula);
  for (const Property& property : formula.properties()) {
    if (tenses[property.root] == wanted) return &property;
  }
  return nullptr;
}

}  // namespace

const Property* past_only_property(const Formula& formula) {
  return property_with_tenses(formula, kPast);
}

const Property* timeless_property(const Formula& formula) {
  return property_with_tenses(formula, 0);
}

bool counts_rows(const Formula& formula) {
  return std::ranges::any_of(formula.nodes(), [](const Node& node) {
    const bool bare = node.timing.scale != Timing::Scale::Rows && !has_unit(node);
    return bare && (has_bounds(node) || node.timing.is_gap || (is_step(node.op) && node.low > 1));
  });
}

std::optional<std::string> hint_about(const Atom& atom) {
  if (atom.relation == Atom::Relation::None) return std::nullopt;
  const Predicate predicate = predicate_of(atom);
  if (const std::optional<std::string> cause = why_constant(predicate))
    return fmt::format("{} never varies: {}", cite(to_string(atom)), printable(*cause));
  if (const char* advice = advice_on_ordering_texts(predicate))
    return fmt::format("{} compares texts byte by byte; {}", cite(to_string(atom)), advice);
  return std::nullopt;
}

const Property* property_with_g_on_premise(const Formula& formula) {
  const std::vector<Node>& nodes = formula.nodes();
  const std::vector<unsigned> tenses = tenses_of(formula);
  for (const Property& property : formula.properties()) {
    if (nodes[property.root].op != Op::Implies) continue;
    const Node& premise = nodes[nodes[property.root].left];
    const Node& conclusion = nodes[nodes[property.root].right];
    // `G a -> G b` is an assumption and its guarantee.
    if (is_invariant(premise) && tenses[premise.left] == 0 && is_literal(nodes[premise.left].op) &&
        conclusion.op != Op::Always)
      return &property;
  }
  return nullptr;
}

}  // namespace ltlpath
