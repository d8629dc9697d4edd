#include "algorithms/contraction/window_transducer.hpp"

#include "algorithms/contraction/split_oracle.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

using parallel::Buffer;
using parallel::for_each;

/// Calls set(i, g) for each dependent output i, where g is its gate in the top row.
template <class Set>
void for_each_dependent(const Column& outputs, Set set) {
  parallel::pack(
      outputs.size(), [values = outputs.data()](std::size_t i) { return values[i] == kDependent; },
      set);
}

Column copy_of(const Column& column) {
  Column copy(column.size());
  for_each(copy.size(),
           [from = column.data(), to = copy.data()](std::size_t i) { to[i] = from[i]; });
  return copy;
}

/// The gates of a stack under the two assignments of the paper's corollary.
class TwoAssignments {
 public:
  TwoAssignments(const LayerStack& stack, const Column& inputs)
      : stride_(stack.stride()), ranks_((stack.height() + 1) * (stride_ + 1)) {
    const SplitOracle oracle(stack);
    const auto assign = [&](bool value) {
      return oracle.evaluate(make_column(inputs.size(), [&](std::size_t i) {
        return inputs[i] == kDependent ? value : inputs[i] == kAlwaysOne;
      }));
    };
    parallel::fork([&] { low_ = assign(false); }, [&] { high_ = assign(true); }, ranks_.size());
    const auto rank_row = [&](std::size_t row) {
      std::uint32_t* ranks = dependent_before(row);
      ranks[0] = 0;
      parallel::scan(
          stack.width(row), std::uint32_t{0},
          [low = &low_[row * stride_], high = &high_[row * stride_]](std::size_t g) {
            return static_cast<std::uint32_t>(low[g] ^ high[g]);
          },
          std::plus<>{}, [=](std::size_t g, std::uint32_t through) { ranks[g + 1] = through; });
    };
    for_each(stack.height() + 1, rank_row, stride_);
  }

  [[nodiscard]] std::uint8_t value(std::size_t row, std::size_t g) const {
    return low_[row * stride_ + g] + 2 * high_[row * stride_ + g];
  }
  /// By cut: the dependent gates of the row that lie before it.
  [[nodiscard]] std::uint32_t* dependent_before(std::size_t row) const {
    return &ranks_[row * (stride_ + 1)];
  }

 private:
  std::size_t stride_;
  Column low_;
  Column high_;
  Buffer<std::uint32_t> ranks_;
};

/// Keeps the dependent gates of layer t. The constants in their windows are neutral, or the gates
/// would be constant too, so the windows simply close up.
void pack_layer(const LayerStack& stack, std::size_t t, const TwoAssignments& gates,
                const LayerStack& result, std::size_t result_t) {
  const std::size_t width = stack.width(t + 1);
  const std::uint32_t* ranks = gates.dependent_before(t + 1);
  result.layer(result_t) = {ranks[width], stack.layer(t).is_or};
  for_each(width, [=, below = gates.dependent_before(t), from = stack.windows(t),
                   to = result.windows(result_t)](std::size_t g) {
    if (ranks[g] != ranks[g + 1]) to[ranks[g]] = {below[from[g].low], below[from[g].high]};
  });
}

void require(bool condition, const char* otherwise) {
  if (!condition) throw Error(otherwise);
}

}  // namespace

WindowTransducer WindowTransducer::compose(const WindowTransducer& lower,
                                           const WindowTransducer& upper) {
  const std::size_t n = upper.arity();
  const std::size_t top = upper.stack.height();
  WindowTransducer result{LayerStack(n, 0, n), copy_of(upper.outputs)};
  if (top == 0) return result;

  const TwoAssignments gates(upper.stack, lower.outputs);
  for_each_dependent(upper.outputs, [&](std::size_t i, std::size_t g) {
    result.outputs[i] = gates.value(top, g);
  });
  if (gates.dependent_before(top)[upper.stack.width(top)] == 0) return result;

  const std::size_t base = lower.stack.height();
  result.stack = LayerStack(n, base + top, n);
  const auto fill_layer = [&](std::size_t t) {
    if (t >= base) return pack_layer(upper.stack, t - base, gates, result.stack, t);
    result.stack.layer(t) = lower.stack.layer(t);
    for_each(lower.stack.width(t + 1),
             [from = lower.stack.windows(t), to = result.stack.windows(t)](std::size_t g) {
               to[g] = from[g];
             });
  };
  for_each(base + top, fill_layer, n);
  return result;
}

Column WindowTransducer::apply(const Column& input) const {
  Column result = make_column(arity(), [&](std::size_t i) { return outputs[i] == kAlwaysOne; });
  if (stack.height() == 0) return result;
  const Column gates = SplitOracle(stack).evaluate(input);
  const std::uint8_t* top = &gates[stack.height() * stack.stride()];
  for_each_dependent(outputs, [&](std::size_t i, std::size_t g) { result[i] = top[g]; });
  return result;
}

void WindowTransducer::audit() const {
  require(stack.width(0) == arity(), "the layers have the wrong number of inputs");
  for (std::size_t t = 0; t < stack.height(); ++t) {
    require(stack.width(t + 1) > 0 && stack.width(t + 1) <= stack.stride(),
            "a layer has the wrong width");
    Window previous{0, 0};
    for (const Window& window : std::span(stack.windows(t), stack.width(t + 1))) {
      require(window.low < window.high, "a layer is not evaluated: a window is empty");
      require(window.high <= stack.width(t), "a window reaches past the row below");
      require(previous.low <= window.low && previous.high <= window.high,
              "the windows of a layer are out of order");
      previous = window;
    }
  }
  const auto dependent = std::count(outputs.data(), outputs.data() + arity(), kDependent);
  require(static_cast<std::size_t>(dependent) ==
              (stack.height() == 0 ? 0 : stack.width(stack.height())),
          "the top layer does not match the outputs");
}

double WindowTransducer::bytes(const Node& /*node*/, std::size_t length) {
  // Per gate: its window (8), the oracle's maps (16), and paths and rows for two inputs (20).
  return 44 * static_cast<double>(length);
}

}  // namespace ltlpath
