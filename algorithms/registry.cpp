#include <fmt/format.h>

#include "algorithms/builtin.hpp"
#include "lib/formula/bounds.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

std::vector<Backend>& registry() {
  static std::vector<Backend> all{
      {.name = "scan", .counted = true, .prepare = prepare_scan, .timed = true},
      {.name = "circuit", .counted = true, .prepare = prepare_circuit},
      {.name = "contraction-gates", .counted = true, .prepare = prepare_contraction_gates},
      {.name = "contraction", .counted = true, .prepare = prepare_contraction, .timed = true},
      {.name = "prefix", .counted = true, .prepare = prepare_prefix, .timed = true},
      {.name = "bitset", .counted = false, .prepare = prepare_bitset, .timed = true},
      {.name = "prefix-words", .counted = true, .prepare = prepare_prefix_words},
      {.name = "circuit-eager", .counted = true, .prepare = prepare_circuit_eager},
  };
  return all;
}

}  // namespace

const std::vector<Backend>& backends() { return registry(); }

void register_backend(Backend backend) {
  if (backend.name.empty() || !backend.prepare) throw Error("a backend needs a name and prepare()");
  for (const Backend& known : registry()) {
    if (known.name == backend.name) throw Error("there is already a backend " + cite(known.name));
  }
  registry().push_back(std::move(backend));
}

const Backend& find_backend(std::string_view name) {
  std::vector<std::string> names;
  for (const Backend& backend : registry()) {
    if (backend.name == name) return backend;
    names.push_back(backend.name);
  }
  throw Error(fmt::format("there is no backend {}; there are {}", cite(name), join(names)));
}

std::optional<std::string> refusal_of_time(const Backend& backend, const Formula& formula,
                                           const TimeBase* base) {
  if (!uses_time(formula, base) || backend.timed) return std::nullopt;
  std::vector<std::string> names;
  for (const Backend& other : registry()) {
    if (other.timed) names.push_back(other.name);
  }
  return fmt::format("the backend {} does not evaluate bounds in time; these do: {}", backend.name,
                     join(names));
}

Summary Summary::of(const Bits& verdicts) {
  return {verdicts[0], verdicts[verdicts.size() - 1], verdicts.first_false()};
}

void Evaluator::summarize(const Problem& problem, std::span<Summary> summaries) {
  std::vector<Bits> verdicts(summaries.size(), Bits(problem.length));
  evaluate(problem, verdicts);
  for (std::size_t i = 0; i < verdicts.size(); ++i) summaries[i] = Summary::of(verdicts[i]);
}

}  // namespace ltlpath
