// The bitset backend on single operators, on bounds and on threads.
#include <fmt/format.h>

#include <map>
#include <thread>

#include "bench/micro/common.hpp"
#include "lib/simd/targets.hpp"

namespace ltlpath::bench {
namespace {

/// Random p0 to p3, and `rare`, which holds only at both ends.
Trace input(int log_length, double density) {
  Trace trace =
      generate_trace({.length = std::size_t{1} << log_length, .atoms = 4, .density = density});
  Bits rare(trace.length());
  rare.set(0, true);
  rare.set(trace.length() - 1, true);
  trace.add("rare", std::move(rare));
  return trace;
}

void add_case(const std::string& name, const std::string& text, int log_length, int threads = 1,
              double density = 0.5, const std::string& instruction_set = simd::current_name()) {
  // Google Benchmark calls a case many times, and the largest inputs take seconds to verify.
  struct Input {
    Trace trace;
    Bits expected;
  };
  static std::map<std::string, Input> inputs;
  add_benchmark(name, [=](benchmark::State& state) {
    const Formula formula = parse_formula(text);
    const std::string key = fmt::format("{} {} {}", text, log_length, density);
    if (!inputs.contains(key)) {
      Trace trace = input(log_length, density);
      Bits expected = second_opinion(formula, trace, "bitset");
      inputs.emplace(key, Input{std::move(trace), std::move(expected)});
    }
    simd::force(instruction_set);
    time_backend(state, formula, inputs.at(key).trace, "bitset", threads, inputs.at(key).expected);
  });
}

/// What two cores can do at best: each checks a trace of half the length, and shares nothing.
void add_halves_apart(const std::string& name, const std::string& text, int log_length) {
  add_benchmark(name, [=](benchmark::State& state) {
    static const std::array kHalves{input(log_length - 1, 0.5), input(log_length - 1, 0.5)};
    static std::map<std::string, Bits> expected;
    const Formula formula = parse_formula(text);
    if (!expected.contains(text)) expected[text] = second_opinion(formula, kHalves[0], "bitset");
    simd::force(simd::available().back());
    Checker one(formula, "bitset", {.threads = 1});
    Checker other(formula, "bitset", {.threads = 1});
    const bool right = one.verdicts(kHalves[0])[0] == expected[text] &&
                       other.verdicts(kHalves[1])[0] == expected[text];
    time_verified(state, right, 2 * kHalves[0].length(), [&] {
      const std::jthread helper([&] { other.verdicts(kHalves[1]); });
      one.verdicts(kHalves[0]);
    });
  });
}

/// Wraps `layer`, which has four operators around {0}, eight times.
std::string nested(const char* layer, std::string inner) {
  for (int i = 0; i < 8; ++i) inner = fmt::format(fmt::runtime(layer), inner, i % 4, (i + 1) % 4);
  return inner;
}

const bool kHasKernels = [] {
  const std::map<std::string, std::string> operators{
      {"and", "p0 & p1"}, {"since", "p0 S p1"}, {"until", "p0 U p1"}};
  for (const auto& [name, text] : operators) {
    for (const int size : {20, 30}) add_case(fmt::format("operator/{}/{}", name, size), text, size);
    for (const std::string& set : simd::available())
      add_case(fmt::format("isa/{}/{}", name, set), text, 20, 1, 0.5, set);
  }
  for (const int bound : {1, 10, 63, 64, 100, 1000, 10000, 100000, 1000000}) {
    // With a 1 about every `bound` positions, no window is trivially full or empty.
    const double density = 1.0 / (bound + 1);
    add_case(fmt::format("bound/eventually/{}", bound), fmt::format("F[0,{}] p0", bound), 24, 1,
             density);
    add_case(fmt::format("bound/once/{}", bound), fmt::format("O[0,{}] p0", bound), 24, 1, density);
    add_case(fmt::format("bound/until/{}", bound), fmt::format("!p1 U[{},{}] p0", bound / 2, bound),
             24, 1, density);
    add_case(fmt::format("bound/since/{}", bound), fmt::format("!p1 S[{},{}] p0", bound / 2, bound),
             24, 1, density);
  }
  const std::map<std::string, std::string> large{
      {"random", nested("p{1} U (p{2} xor (p{1} R X ({0})))", "p3")},
      {"alternating", nested("p{1} U (p{2} xor (p{1} T Y ({0})))", "p3")},
      {"crossing", nested("G (p{1} -> F (rare & ({0})))", "rare")}};
  for (const auto& [name, text] : large) {
    for (const int threads : {1, 2})
      add_case(fmt::format("threads/{}/{}", name, threads), text, 28, threads);
    add_halves_apart(fmt::format("threads/{}/apart", name), text, 28);
  }
  return true;
}();

}  // namespace
}  // namespace ltlpath::bench
