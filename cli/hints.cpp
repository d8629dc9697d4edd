#include "cli/hints.hpp"

#include <fmt/format.h>

#include "algorithms/builtin.hpp"
#include "checking/traps.hpp"
#include "cli/inputs.hpp"

namespace ltlpath::cli {

std::vector<std::string> hints_for(const Formula& formula, const CheckArguments& arguments) {
  constexpr std::size_t kMostConstants = 5;
  std::vector<std::string> hints;
  for (const Atom& atom : formula.atoms()) {
    if (auto hint = hint_if_constant(atom)) hints.push_back(std::move(*hint));
    if (hints.size() == kMostConstants) break;
  }
  const bool at_first = arguments.at == At::First && arguments.format != Format::Bits;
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

}  // namespace ltlpath::cli
