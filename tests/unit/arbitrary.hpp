// Recipes for the one generator, drawn by RapidCheck so that failures shrink.
#pragma once

#include <rapidcheck.h>

#include "tests/unit/support.hpp"

namespace ltlpath::test {

inline std::size_t any_in(std::size_t least, std::size_t most) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(least, most + 1));
}

template <class T>
T any_of(const std::vector<T>& choices) {
  return choices[any_in(0, choices.size() - 1)];
}

inline Formula any_formula(std::size_t most_leaves, const std::vector<std::uint64_t>& bounds) {
  const FormulaRecipe recipe{
      .family = any_of<std::string>({"every-operator", "every-operator", "live", "random"}),
      .shape = any_of(kShapes),
      .logic = any_of<std::string>({"ltl", "past", "bounded", "bounded"}),
      .leaves = any_in(1, most_leaves),
      .bound = any_of(bounds),
      .seed = any_in(0, 1000000)};
  Formula formula = generate_formula(recipe);
  RC_LOG() << printed(formula) << '\n';
  return formula;
}

/// The length is at or next to a multiple of one of the `units`.
inline Trace any_trace(const std::vector<std::size_t>& units) {
  const std::size_t unit = any_of(units);
  const std::size_t multiple = unit * any_in(1, 4);
  return generate_trace({.length = multiple + any_in(0, 2) - 1,
                         .density = any_of<double>({0.5, 0.5, 0.5, 0.1, 0.9, 0.01, 0.995}),
                         .seed = any_in(0, 1000000)});
}

/// Runs `rounds` of RapidCheck's hundred cases each.
inline void holds_for_all(int rounds, const std::function<void()>& property) {
  rc::detail::TestParams params = rc::detail::configuration().testParams;
  params.maxSuccess = 100 * rounds;
  const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata{}, params);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << message.str();
}

}  // namespace ltlpath::test
