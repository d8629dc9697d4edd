// oracle/NAME/LAYERS: both oracles on the same stack of untils, releases, sinces and triggers.
#include <fmt/format.h>

#include <array>

#include "algorithms/contraction/window_transducer.hpp"
#include "bench/micro/common.hpp"
#include "lib/circuit/transducer.hpp"
#include "lib/parallel/runtime.hpp"

namespace ltlpath::bench {
namespace {

template <class Transducer>
void run_oracle(benchmark::State& state, std::size_t layers) {
  constexpr std::size_t kLength = 4096;
  constexpr std::array kOps{Op::Until, Op::Release, Op::Since, Op::Trigger};
  const parallel::ThreadScope threads(1);
  const Trace trace = generate_trace({.length = kLength, .atoms = layers + 1});
  const auto atom = [](std::size_t i) { return Atom{fmt::format("p{}", i)}; };
  const Column input = unpack(trace.values(atom(layers)));

  Formula formula;
  NodeId root = formula.add(atom(layers));
  std::optional<Transducer> stack;
  for (std::size_t i = 0; i < layers; ++i) {
    const Node node{kOps[i % kOps.size()], formula.add(atom(i)), root};
    root = formula.add(node);
    Transducer layer = Transducer::partial(node, Side::Left, unpack(trace.values(atom(i))));
    stack = stack ? Transducer::compose(std::move(*stack), std::move(layer)) : std::move(layer);
  }
  formula.add_property(root);
  Bits verdicts(kLength);
  pack_into(stack->apply(input), verdicts);
  time_verified(state, verdicts == second_opinion(formula, trace, "oracle"), kLength * layers,
                [&] { benchmark::DoNotOptimize(stack->apply(input).data()); });
}

const bool kHasOracles = [] {
  for (const std::size_t layers : {1, 16, 256}) {
    add_benchmark(fmt::format("oracle/split/{}", layers),
                  [=](benchmark::State& state) { run_oracle<WindowTransducer>(state, layers); });
    add_benchmark(fmt::format("oracle/wavefront/{}", layers),
                  [=](benchmark::State& state) { run_oracle<GateTransducer>(state, layers); });
  }
  return true;
}();

}  // namespace
}  // namespace ltlpath::bench
