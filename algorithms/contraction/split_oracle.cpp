// A row is runs of 0 and 1. An edge between two runs moves through a layer by a monotone map, and
// neighbouring edges vanish when they meet. The oracle tracks each edge as if it were alone, and
// then finds the survivors by divide and conquer over the edges.
#include "algorithms/contraction/split_oracle.hpp"

#include <limits>

namespace ltlpath {
namespace {

using parallel::Buffer;
using parallel::for_each;

/// The value assumed everywhere left of a segment, and the one assumed everywhere right of it.
constexpr std::size_t context(std::size_t left, std::size_t right) { return 2 * left + right; }
constexpr std::size_t kContexts = 4;

/// By context and layer: where a segment's outermost surviving edges stand.
struct Extents {
  std::array<const std::int32_t*, kContexts> first{};
  std::array<const std::int32_t*, kContexts> last{};
  Buffer<std::int32_t> storage = {};
};

/// A run of 0s in the row below stays one where no window reaches out of it; all else is 1.
/// That is for or, and and is the dual.
void evaluate_layer(const Layer& layer, const Word* below, Word* row) {
  const std::size_t inputs = layer.inputs();
  const Word dominant = word_of(layer.is_or());
  spread(words_in(layer.width()), [=](std::size_t w) { row[w] = dominant; });
  const LastWhere run_starts(below, inputs, layer.is_or());
  for_each(inputs, [&](std::size_t i) {
    const auto is_dominant = [&](std::size_t g) { return bit_at(below, g) == layer.is_or(); };
    if (is_dominant(i) || (i + 1 < inputs && !is_dominant(i + 1))) return;
    const std::size_t first = layer.begun()[run_starts.after_last(i)];
    const std::size_t end = layer.ended()[i + 1];
    if (first >= end) return;
    spread(words_in(end) - first / 64, [=](std::size_t offset) {
      const std::size_t w = first / 64 + offset;
      fetch_xor(row[w], bits_inside(end, w) & ~low_bits(offset == 0 ? first % 64 : 0));
    });
  });
}

}  // namespace

SplitOracle::SplitOracle(const LayerStack& stack, std::size_t widest)
    : stack_(stack), widest_(widest) {
  if (stack.size() <= kShortStack) return;
  maps_ = Buffer<std::uint32_t>(2 * (stack.size() - 1) * (widest + 1));
  for (std::size_t level = 1; (stack.size() >> level) > 0; ++level) {
    const auto compose_maps = [&](std::size_t i) {
      const std::size_t block = i / 2;
      const bool rising = i % 2 == 1;
      for_each(
          stack[block << level].inputs() + 1,
          [lower = map(level - 1, 2 * block, rising), upper = map(level - 1, 2 * block + 1, rising),
           both = composed(level, block, rising)](std::size_t c) { both[c] = upper[lower[c]]; });
    };
    for_each(2 * (stack.size() >> level), compose_maps, widest);
  }
}

class SplitOracle::Evaluation {
 public:
  Evaluation(const SplitOracle& oracle, const Word* input)
      : oracle_(oracle),
        stack_(oracle.stack_),
        input_(input),
        layers_(stack_.size()),
        layer_words_(words_in(layers_)),
        nowhere_(2 * layers_),
        edges_{GateRows(layers_, oracle.widest_), GateRows(layers_, oracle.widest_)} {}

  GateRows run() {
    const std::size_t count = find_cuts();
    paths_ = Buffer<std::int32_t>(2 * count * (layers_ + 1));
    middles_ = Words(count * kContexts * layer_words_);
    for_each_layer([&](std::size_t t, std::size_t words) {
      nowhere_[t] = std::numeric_limits<std::int32_t>::max();
      nowhere_[layers_ + t] = -1;
      spread(words, [&](std::size_t w) { edges_[0][t][w] = edges_[1][t][w] = 0; });
    });
    for_each(
        2 * ((count + kTogether - 1) / kTogether),
        [&](std::size_t i) { track(i / 2 * kTogether, i % 2 == 1); }, kTogether * layers_);
    summarize(0, count);
    spread(
        layer_words_, [&](std::size_t w) { scatter(0, count, w, 0, 0); }, 64 * count);

    GateRows gates(layers_, oracle_.widest_);
    for_each_layer([&](std::size_t t, std::size_t words) {
      latch_row(words, edges_[1][t], edges_[0][t], false,
                [row = gates[t]](std::size_t w, Word word) { row[w] = word; });
    });
    return gates;
  }

 private:
  /// Neighbouring cuts are tracked together, since they read the same cache lines of the maps.
  static constexpr std::size_t kTogether = 16;

  /// Lists the input's edges and its two ends, and returns their number.
  std::size_t find_cuts() {
    const std::size_t n = stack_[0].inputs();
    const RankedRow is_cut(n, [&](std::size_t w) {
      return input_[w] ^ (input_[w] << 1U | (w == 0 ? ~input_[0] & 1U : input_[w - 1] >> 63U));
    });
    cuts_ = Buffer<std::int32_t>(is_cut.ones() + 1);
    for_each(n + 1, [&](std::size_t c) {
      if (c == n || is_cut[c]) cuts_[is_cut.before(c)] = static_cast<std::int32_t>(c);
    });
    return cuts_.size();
  }

  [[nodiscard]] std::int32_t* path(std::size_t cut, bool rising) const {
    return &paths_[(2 * cut + (rising ? 1 : 0)) * (layers_ + 1)];
  }
  /// By layer: the value of the run just before a cut, in a context of the segment that it splits.
  [[nodiscard]] Word* middles(std::size_t cut, std::size_t c) const {
    return &middles_[(cut * kContexts + c) * layer_words_];
  }

  template <class Body>
  void for_each_layer(Body body) const {
    for_each(
        layers_, [&](std::size_t t) { body(t, words_in(stack_[t].width())); },
        words_in(oracle_.widest_));
  }

  /// Fills in, for every row, where the edges from cut `first` on stand if they meet no other.
  void track(std::size_t first, bool rising) const {
    const std::size_t count = std::min(kTogether, cuts_.size() - first);
    for_each(count, [&](std::size_t i) { path(first + i, rising)[0] = cuts_[first + i]; });
    for (std::size_t level = std::bit_width(layers_); level-- > 0;) {
      const auto move_block = [&](std::size_t pair, std::size_t i) {
        const std::size_t block = 2 * pair;
        std::int32_t* rows = path(first + i, rising);
        rows[(block + 1) << level] =
            static_cast<std::int32_t>(oracle_.map(level, block, rising)[rows[block << level]]);
      };
      for_each_pair(((layers_ >> level) + 1) / 2, count, move_block);
    }
  }

  /// One cut holds an edge only if the values assumed on its two sides differ.
  [[nodiscard]] Extents summarize_cut(std::size_t cut) const {
    const std::int32_t* up = path(cut, true) + 1;
    const std::int32_t* down = path(cut, false) + 1;
    const std::int32_t* far_right = nowhere_.data();
    const std::int32_t* far_left = &nowhere_[layers_];
    return {{far_right, up, down, far_right}, {far_left, up, down, far_left}};
  }

  /// Going up: the extents of the cuts [begin, end). Records the middle run's values.
  Extents summarize(std::size_t begin, std::size_t end) const {
    if (end - begin == 1) return summarize_cut(begin);
    const std::size_t half = (begin + end) / 2;
    Extents left;
    Extents right;
    parallel::fork([&] { left = summarize(begin, half); }, [&] { right = summarize(half, end); },
                   8 * (end - begin) * layers_);
    Extents whole{.storage = Buffer<std::int32_t>(2 * kContexts * layers_)};
    const Words decisions(2 * kContexts * layer_words_);
    for_each(kContexts, [&](std::size_t c) {
      join(left, right, half, c, &decisions[2 * c * layer_words_], whole);
    });
    return whole;
  }

  /// A value fits between two halves if their edges have not met. The middle run keeps its value
  /// until only the other one fits.
  void join(const Extents& left, const Extents& right, std::size_t half, std::size_t c,
            Word* decisions, Extents& whole) const {
    const std::array<std::size_t, 2> of_left{context(c / 2, 0), context(c / 2, 1)};
    const std::array<std::size_t, 2> of_right{context(0, c % 2), context(1, c % 2)};
    for_each(2 * layer_words_, [&](std::size_t i) {
      const std::size_t v = i < layer_words_ ? 0 : 1;
      const auto only_v_fits = [last = left.last[of_left[v]], first = right.first[of_right[v]],
                                other_last = left.last[of_left[1 - v]],
                                other_first = right.first[of_right[1 - v]]](std::size_t t) {
        return (last[t] < first[t]) > (other_last[t] < other_first[t]);
      };
      decisions[i] = gather_word(layers_, i - v * layer_words_, only_v_fits);
    });

    std::int32_t* first = &whole.storage[2 * c * layers_];
    std::int32_t* last = first + layers_;
    whole.first[c] = first;
    whole.last[c] = last;
    const auto join_word = [&](std::size_t w, Word values) {
      middles(half, c)[w] = values;
      for_each(std::min<std::size_t>(64, layers_ - 64 * w), [&](std::size_t bit) {
        const std::size_t t = 64 * w + bit;
        const std::size_t v = (values >> bit) & 1U;
        first[t] = std::min(left.first[of_left[v]][t], right.first[of_right[v]][t]);
        last[t] = std::max(left.last[of_left[v]][t], right.last[of_right[v]][t]);
      });
    };
    latch_row(layer_words_, decisions + layer_words_, decisions, bit_at(input_, cuts_[half - 1]),
              join_word, 64);
  }

  /// Going down with the true values on either side, for the layers of word w: marks the edges that
  /// survive. They are distinct.
  void scatter(std::size_t begin, std::size_t end, std::size_t w, Word left, Word right) const {
    if (end - begin == 1) {
      return for_each(std::min<std::size_t>(64, layers_ - 64 * w), [&](std::size_t bit) {
        if (!bit_of(left ^ right, bit)) return;
        const std::size_t t = 64 * w + bit;
        const bool rising = bit_of(right, bit);
        const auto cut = static_cast<std::size_t>(path(begin, rising)[t + 1]);
        if (cut == stack_[t].width()) return;
        fetch_xor(edges_[rising ? 1 : 0][t][cut / 64], Word{1} << cut % 64);
      });
    }
    const std::size_t half = (begin + end) / 2;
    const auto given = [&](std::size_t l) {
      return (middles(half, context(l, 0))[w] & ~right) | (middles(half, context(l, 1))[w] & right);
    };
    const Word middle = (given(0) & ~left) | (given(1) & left);
    parallel::fork([&] { scatter(begin, half, w, left, middle); },
                   [&] { scatter(half, end, w, middle, right); }, 32 * (end - begin));
  }

  const SplitOracle& oracle_;
  const LayerStack& stack_;
  const Word* input_;
  std::size_t layers_;
  std::size_t layer_words_;        // of a bit per layer
  Buffer<std::int32_t> nowhere_;   // the extents of a segment without edges
  std::array<GateRows, 2> edges_;  // the surviving ones: falling, then rising
  Buffer<std::int32_t> cuts_;
  Buffer<std::int32_t> paths_;  // by cut, direction and row
  Words middles_;
};

GateRows SplitOracle::evaluate(const Word* input) const {
  if (stack_.size() > kShortStack) return Evaluation(*this, input).run();
  GateRows gates(stack_.size(), widest_);
  for (std::size_t t = 0; t < stack_.size(); ++t) {
    evaluate_layer(stack_[t], t == 0 ? input : gates[t - 1], gates[t]);
  }
  return gates;
}

}  // namespace ltlpath
