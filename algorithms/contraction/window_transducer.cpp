#include "algorithms/contraction/window_transducer.hpp"

#include "algorithms/contraction/split_oracle.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

using parallel::for_each;

/// The gates of a transducer under the two assignments of the paper's corollary: its inputs are the
/// constant outputs of another, with all the rest 0, and with all the rest 1.
std::array<GateRows, 2> two_assignments(const WindowTransducer& lower,
                                        const WindowTransducer& upper) {
  const std::size_t n = upper.arity();
  const SplitOracle oracle(upper.stack, n);
  const Words high(words_in(n));
  spread(high.size(), [&](std::size_t w) { high[w] = lower.ones[w] | lower.dependent.word(w); });
  std::array<GateRows, 2> gates;
  parallel::fork([&] { gates[0] = oracle.evaluate(lower.ones.data()); },
                 [&] { gates[1] = oracle.evaluate(high.data()); }, upper.stack.size() * n);
  return gates;
}

/// The outputs of a transducer whose top row is `top`.
Words outputs_from(const WindowTransducer& transducer, const Word* top) {
  const std::size_t n = transducer.arity();
  const RankedRow& dependent = transducer.dependent;
  Words outputs(words_in(n));
  const auto fill_word = [&](std::size_t w) {
    const std::size_t first = dependent.before(64 * w);
    if (dependent.word(w) == kAllOnes) {
      const Word rest = first % 64 == 0 ? 0 : top[first / 64 + 1] << (64 - first % 64);
      outputs[w] = top[first / 64] >> first % 64 | rest;
    } else {
      outputs[w] = transducer.ones[w] | gather_word(n, w, [&](std::size_t i) {
                     return dependent[i] && bit_at(top, dependent.before(i));
                   });
    }
  };
  spread(outputs.size(), fill_word, 64);
  return outputs;
}

/// Keeps the dependent gates of a layer and of the row below it. The constants in their windows are
/// neutral, or the gates would be constant too, so the windows simply close up.
Layer without_constants(Layer layer, const RankedRow& below, const RankedRow& above) {
  if (below.ones() == layer.inputs() && above.ones() == layer.width()) return layer;
  Layer kept(below.ones(), above.ones(), layer.is_or());
  for_each(
      layer.inputs(),
      [&, ended = layer.ended(), begun = layer.begun()](std::size_t g) {
        if (!below[g]) return;
        kept.set_readers(below.before(g), above.before(ended[g]), above.before(begun[g + 1]));
      },
      4);
  return kept;
}

/// The paper's evaluation of `upper`, given the constant outputs of `lower`.
void evaluate(const WindowTransducer& lower, WindowTransducer& upper) {
  const std::size_t n = upper.arity();
  const std::size_t height = upper.stack.size();
  const std::array<GateRows, 2> gates = two_assignments(lower, upper);
  const auto pack_layers = [&] {
    const parallel::Buffer<RankedRow> dependent(height);
    const auto rank = [&](std::size_t t) {
      dependent[t] = RankedRow(upper.stack[t].width(),
                               [&](std::size_t w) { return gates[0][t][w] ^ gates[1][t][w]; });
    };
    spread(height, rank, n / 8 + 1);
    if (dependent[height - 1].ones() == 0) {
      upper.stack = {};
      return;
    }
    const auto pack = [&](std::size_t t) {
      upper.stack[t] = without_constants(std::move(upper.stack[t]),
                                         t == 0 ? lower.dependent : dependent[t - 1], dependent[t]);
    };
    spread(height, pack, 4 * n);
  };
  const auto find_outputs = [&] {
    Words low;
    Words high;
    parallel::fork([&] { low = outputs_from(upper, gates[0][height - 1]); },
                   [&] { high = outputs_from(upper, gates[1][height - 1]); }, n);
    upper.dependent = RankedRow(n, [&](std::size_t w) { return low[w] ^ high[w]; });
    upper.ones = std::move(low);
  };
  parallel::fork(pack_layers, find_outputs, height * n);
}

void require(bool condition, const char* otherwise) {
  if (!condition) throw Error(otherwise);
}

}  // namespace

WindowTransducer WindowTransducer::compose(WindowTransducer lower, WindowTransducer upper) {
  // Without constants from below, the upper one is evaluated already.
  if (upper.stack.size() > 0 && lower.dependent.ones() < lower.arity()) evaluate(lower, upper);
  if (upper.stack.size() == 0) return upper;
  const std::size_t base = lower.stack.size();
  LayerStack both(base + upper.stack.size());
  for_each(both.size(), [&](std::size_t t) {
    both[t] = std::move(t < base ? lower.stack[t] : upper.stack[t - base]);
  });
  upper.stack = std::move(both);
  return upper;
}

Column WindowTransducer::apply(const Column& input) const {
  const std::size_t n = arity();
  const auto unpacked = [n](const Words& row) {
    return make_column(n, [bits = row.data()](std::size_t i) { return bit_at(bits, i); });
  };
  if (stack.size() == 0) return unpacked(ones);
  const Words packed = gather(n, [cells = input.data()](std::size_t i) { return cells[i] != 0; });
  const GateRows gates = SplitOracle(stack, n).evaluate(packed.data());
  return unpacked(outputs_from(*this, gates[stack.size() - 1]));
}

void WindowTransducer::audit() const {
  std::size_t inputs = arity();
  for (const Layer& layer : std::span(stack.data(), stack.size())) {
    require(layer.inputs() == inputs, "a layer has the wrong number of inputs");
    require(layer.width() > 0 && layer.width() <= arity(), "a layer has the wrong width");
    require(layer.begun()[0] == 0 && layer.ended()[inputs] == layer.width() &&
                layer.begun()[inputs] <= layer.width(),
            "a window reaches past the row below");
    require(std::is_sorted(layer.begun(), layer.begun() + inputs + 1) &&
                std::is_sorted(layer.ended(), layer.ended() + inputs + 1),
            "the windows of a layer are out of order");
    require(std::equal(layer.ended(), layer.ended() + inputs + 1, layer.begun(), std::less_equal{}),
            "a layer is not evaluated: a window is empty");
    inputs = layer.width();
  }
  require(dependent.ones() == (stack.size() == 0 ? 0 : inputs),
          "the top layer does not match the outputs");
}

double WindowTransducer::bytes(const Node& /*node*/, std::size_t length) {
  // Per gate: its cuts (8), the oracle's maps (8), and paths and rows for two inputs (18).
  return 34 * static_cast<double>(length);
}

}  // namespace ltlpath
