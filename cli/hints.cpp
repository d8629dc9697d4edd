#include "cli/hints.hpp"

#include <fmt/format.h>

#include "algorithms/builtin.hpp"
#include "cli/inputs.hpp"
#include "lib/formula/operators.hpp"

namespace ltlpath::cli {
namespace {

const Property* past_only_property(const Formula& formula) {
  constexpr unsigned kPast = 1;
  constexpr unsigned kFuture = 2;
  std::vector<unsigned> tenses;
  for (const Node& node : formula.nodes()) {
    unsigned tense = is_past(node.op) ? kPast : is_future(node.op) ? kFuture : 0;
    for_each_operand(node, [&](NodeId operand) { tense |= tenses[operand]; });
    tenses.push_back(tense);
  }
  for (const Property& property : formula.properties()) {
    if (tenses[property.root] == kPast) return &property;
  }
  return nullptr;
}

}  // namespace

std::vector<std::string> hints_for(const Formula& formula, const CheckArguments& arguments) {
  std::vector<std::string> hints;
  const bool at_first =
      arguments.at.value_or(At::First) == At::First && arguments.format != Format::Bits;
  if (const Property* property = at_first ? past_only_property(formula) : nullptr) {
    hints.push_back(fmt::format(
        "{} looks only at the past, and the first position has none; try --at all or --at last",
        property_label(formula, *property)));
  }
  if (arguments.options.count && !find_backend(arguments.backend).counted) {
    hints.push_back(fmt::format(
        "the backend {} is timed only; count with another, such as --backend contraction",
        arguments.backend));
  }
  if (arguments.options.audit && !arguments.backend.starts_with("contraction")) {
    hints.emplace_back(
        "of the built-in backends, only the contraction ones have anything to --audit");
  }
  return hints;
}

bool counts_rows(const Formula& formula) {
  return std::ranges::any_of(formula.nodes(), [](const Node& node) {
    return has_bounds(node) || (is_step(node.op) && node.low > 1);
  });
}

}  // namespace ltlpath::cli
