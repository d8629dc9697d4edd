// The patterns and scopes that Dwyer, Avrunin and Corbett named (ICSE 1999). Each pattern is
// stated once, for the segment from now up to an end, and each scope says where segments lie.
// p0 and p1 are the pattern's events; p2 opens a scope and p3 closes it.
#include "generators/patterns.hpp"

#include <fmt/format.h>

#include <array>

namespace ltlpath {
namespace {

struct Pattern {
  const char* name;
  const char* unscoped;
  const char* before_p3;  // up to, not including, the next p3, or to the end if there is none
};

constexpr auto kPatterns = std::to_array<Pattern>({
    {"absence", "G !p0", "!p0 W p3"},
    {"universality", "G p0", "p0 W p3"},
    {"existence", "F p0", "!p3 U (p0 & !p3)"},
    {"precedence", "!p0 W p1", "!p0 W (p1 | p3)"},
    {"response", "G (p0 -> F p1)", "(p0 -> (!p3 U (p1 & !p3))) W p3"},
});

}  // namespace

std::map<std::string, std::string> fixed_formulas() {
  std::map<std::string, std::string> formulas{{"paper", "((p0 U p1) U (p2 U p3)) U p4"}};
  for (const auto& [name, unscoped, before_p3] : kPatterns) {
    const std::string prefix = name;
    formulas[prefix] = unscoped;
    formulas[prefix + "-before"] = fmt::format("F p3 -> ({})", before_p3);
    formulas[prefix + "-after"] = fmt::format("!p2 W (p2 & ({}))", unscoped);
    formulas[prefix + "-between"] = fmt::format("G ((p2 & !p3 & F p3) -> ({}))", before_p3);
    formulas[prefix + "-after-until"] = fmt::format("G ((p2 & !p3) -> ({}))", before_p3);
  }
  return formulas;
}

}  // namespace ltlpath
