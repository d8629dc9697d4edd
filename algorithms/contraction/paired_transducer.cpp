#include "algorithms/contraction/paired_transducer.hpp"

#include <fmt/format.h>

#include <random>

#include "ltlpath/error.hpp"

namespace ltlpath {

PairedTransducer PairedTransducer::step(const Node& node, std::size_t length) {
  return {GateTransducer::step(node, length), WindowTransducer::step(node, length)};
}

PairedTransducer PairedTransducer::partial(const Node& node, Side side, const Column& known) {
  return {GateTransducer::partial(node, side, known), WindowTransducer::partial(node, side, known)};
}

PairedTransducer PairedTransducer::compose(PairedTransducer lower, PairedTransducer upper) {
  return {GateTransducer::compose(lower.gates, upper.gates),
          WindowTransducer::compose(std::move(lower.windows), std::move(upper.windows))};
}

Column PairedTransducer::apply(const Column& input) const {
  Column outputs = gates.apply(input);
  if (!std::equal(outputs.data(), outputs.data() + arity(), windows.apply(input).data())) {
    throw Error("a label's circuit and its window layers disagree on an input");
  }
  return outputs;
}

void PairedTransducer::audit() const {
  gates.audit();
  windows.audit();
  for (std::size_t i = 0; i < arity(); ++i) {
    if (gates.output(i) == windows.output(i)) continue;
    throw Error(
        fmt::format("a label's circuit and its window layers differ in constant output {}", i));
  }
  // A wide or hides its inputs unless they are sparse, and a wide and unless they are dense.
  std::mt19937_64 random(gates.gates.size());
  const Column input(arity());
  for (const std::size_t one_in : {std::size_t{2}, std::size_t{8}, arity() / 2 + 1}) {
    for (const bool rare : {false, true}) {
      std::generate_n(input.data(), arity(), [&] { return (random() % one_in == 0) == rare; });
      std::ignore = apply(input);
    }
  }
}

}  // namespace ltlpath
