// How --explain shows an Explanation.
#pragma once

#include "checking/explain.hpp"
#include "checking/subject.hpp"
#include "cli/json.hpp"

namespace ltlpath::cli {

std::string explanation_text(const Formula& formula, const Subject& subject,
                             const Explanation& explanation, bool may_colour);
Json explanation_json(const Formula& formula, const Subject& subject,
                      const Explanation& explanation);

}  // namespace ltlpath::cli
