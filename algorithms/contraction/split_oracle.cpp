// A row is runs of 0 and 1; cut c lies before gate c. An edge between two runs moves through a
// layer by a monotone map, and neighbouring edges vanish when they meet. The oracle tracks each
// edge as if it were alone, and then finds the survivors by divide and conquer over the edges.
#include "algorithms/contraction/split_oracle.hpp"

#include <array>
#include <limits>

#include "lib/parallel/runtime.hpp"

namespace ltlpath {
namespace {

using parallel::Buffer;
using parallel::for_each;

/// The value assumed everywhere left of a segment, and the one assumed everywhere right of it.
constexpr unsigned context(unsigned left, unsigned right) { return 2 * left + right; }
constexpr unsigned kContexts = 4;

/// In one row, by context: where a segment's outermost surviving edges stand.
struct Extent {
  std::array<std::int32_t, kContexts> first;
  std::array<std::int32_t, kContexts> last;
};

/// A bit per context: whether some row so far has decided the middle run, and its latest value.
struct Latch {
  std::uint8_t decided;
  std::uint8_t values;
};

constexpr auto kLatest = [](Latch earlier, Latch later) {
  return Latch{static_cast<std::uint8_t>(earlier.decided | later.decided),
               static_cast<std::uint8_t>(later.values | (earlier.values & ~later.decided))};
};

/// A value fits between two halves if their edges have not met. If just one fits, it is the run's.
Latch decide_middle(const Extent& left, const Extent& right) {
  unsigned decided = 0;
  unsigned values = 0;
  for (unsigned c = 0; c < kContexts; ++c) {
    const auto fits = [&](unsigned v) {
      return static_cast<unsigned>(left.last[context(c / 2, v)] < right.first[context(v, c % 2)]);
    };
    decided |= (fits(0) ^ fits(1)) << c;
    values |= (fits(1) & ~fits(0)) << c;
  }
  return {static_cast<std::uint8_t>(decided), static_cast<std::uint8_t>(values)};
}

Extent join(const Extent& left, const Extent& right, unsigned middles) {
  Extent whole{};
  for (unsigned c = 0; c < kContexts; ++c) {
    const unsigned v = (middles >> c) & 1U;
    whole.first[c] = std::min(left.first[context(c / 2, v)], right.first[context(v, c % 2)]);
    whole.last[c] = std::max(left.last[context(c / 2, v)], right.last[context(v, c % 2)]);
  }
  return whole;
}

}  // namespace

SplitOracle::SplitOracle(const LayerStack& stack) : stack_(stack) {
  const std::size_t cuts = stack.stride() + 1;
  for (std::size_t level = 0; (stack.height() >> level) > 0; ++level) {
    const std::size_t maps = 2 * (stack.height() >> level);
    maps_.emplace_back(maps * cuts);
    const auto make_map = [&](std::size_t i) {
      const std::size_t block = i / 2;
      const bool rising = i % 2 == 1;
      if (level == 0) return map_layer(block, rising);
      for_each(
          stack.width(block << level) + 1,
          [lower = map(level - 1, 2 * block, rising), upper = map(level - 1, 2 * block + 1, rising),
           both = map(level, block, rising)](std::size_t c) { both[c] = upper[lower[c]]; });
    };
    for_each(maps, make_map, cuts);
  }
}

// An edge moves past the gates that see only its left side if the gates follow its right side (a
// rising edge under or, a falling one under and), and otherwise past those that see any of it.
void SplitOracle::map_layer(std::size_t t, bool rising) const {
  const std::size_t gates = stack_.width(t + 1);
  const auto passed_from = [windows = stack_.windows(t),
                            by_high = stack_.layer(t).is_or == rising](std::size_t g) {
    return by_high ? windows[g].high : windows[g].low + 1;
  };
  std::int32_t* moved = map(0, t, rising);
  const std::size_t cuts = stack_.width(t) + 1;
  for_each(cuts, [=](std::size_t c) { moved[c] = 0; });
  for_each(gates, [=](std::size_t g) {
    if (g + 1 == gates || passed_from(g + 1) != passed_from(g)) {
      moved[passed_from(g)] = static_cast<std::int32_t>(g + 1);
    }
  });
  parallel::scan(
      cuts, std::int32_t{0}, [=](std::size_t c) { return moved[c]; },
      [](std::int32_t a, std::int32_t b) { return std::max(a, b); },
      [=](std::size_t c, std::int32_t passed) { moved[c] = passed; });
}

void SplitOracle::track(std::int32_t* path, bool rising) const {
  for (std::size_t level = maps_.size(); level-- > 0;) {
    for_each(((stack_.height() >> level) + 1) / 2, [=, this](std::size_t pair) {
      const std::size_t block = 2 * pair;
      path[(block + 1) << level] = map(level, block, rising)[path[block << level]];
    });
  }
}

class SplitOracle::Evaluation {
 public:
  Evaluation(const SplitOracle& oracle, const Column& input)
      : oracle_(oracle),
        input_(input),
        rows_(oracle.stack_.height() + 1),
        stride_(oracle.stack_.stride()),
        cuts_(input.size() + 1),
        gates_(rows_ * stride_) {}

  Column run() {
    const std::size_t n = input_.size();
    const std::size_t count = parallel::pack(
        n + 1, [&](std::size_t c) { return c == 0 || c == n || input_[c - 1] != input_[c]; },
        [&](std::size_t c, std::size_t rank) { cuts_[rank] = static_cast<std::int32_t>(c); });
    paths_ = Buffer<std::int32_t>(2 * count * rows_);
    middles_ = Column(count * rows_);
    summarize(0, count);

    for_each_row([](std::uint8_t* row, std::size_t width) {
      for_each(width, [=](std::size_t g) { row[g] = 0; });
    });
    scatter(0, count, make_column(rows_, [](std::size_t /*row*/) { return false; }));
    // The row is 0 left of every edge, and each edge flips it.
    for_each_row([](std::uint8_t* row, std::size_t width) {
      parallel::scan(
          width, std::uint8_t{0}, [=](std::size_t g) { return row[g]; },
          std::bit_xor<std::uint8_t>{}, [=](std::size_t g, std::uint8_t value) { row[g] = value; });
    });
    return std::move(gates_);
  }

 private:
  [[nodiscard]] std::int32_t* path(std::size_t cut, bool rising) const {
    return &paths_[(2 * cut + (rising ? 1 : 0)) * rows_];
  }

  template <class Body>
  void for_each_row(Body body) const {
    for_each(
        rows_, [&](std::size_t t) { body(&gates_[t * stride_], oracle_.stack_.width(t)); },
        stride_);
  }

  /// One cut holds an edge only if the values assumed on its two sides differ.
  [[nodiscard]] Buffer<Extent> summarize_cut(std::size_t cut) const {
    for_each(2, [&](std::size_t rising) {
      path(cut, rising == 1)[0] = cuts_[cut];
      oracle_.track(path(cut, rising == 1), rising == 1);
    });
    Buffer<Extent> extents(rows_);
    for_each(rows_,
             [out = extents.data(), up = path(cut, true), down = path(cut, false)](std::size_t t) {
               constexpr std::int32_t kFar = std::numeric_limits<std::int32_t>::max();
               out[t] = {{kFar, up[t], down[t], kFar}, {-kFar, up[t], down[t], -kFar}};
             });
    return extents;
  }

  /// Going up: for the cuts [begin, end), the extents by row. Records the middle run's values.
  Buffer<Extent> summarize(std::size_t begin, std::size_t end) const {
    if (end - begin == 1) return summarize_cut(begin);
    const std::size_t half = (begin + end) / 2;
    Buffer<Extent> left;
    Buffer<Extent> right;
    parallel::fork([&] { left = summarize(begin, half); }, [&] { right = summarize(half, end); },
                   (end - begin) * rows_);

    const unsigned initial = input_[cuts_[half - 1]] != 0 ? (1U << kContexts) - 1 : 0;
    const Buffer<Latch> decisions(rows_);
    for_each(rows_, [&](std::size_t t) { decisions[t] = decide_middle(left[t], right[t]); });
    std::uint8_t* middles = &middles_[half * rows_];
    parallel::scan(
        rows_, Latch{0, 0}, [&](std::size_t t) { return decisions[t]; }, kLatest,
        [&](std::size_t t, Latch latch) {
          middles[t] = latch.values | (initial & ~latch.decided);
          left[t] = join(left[t], right[t], middles[t]);
        });
    return left;
  }

  /// Going down with each row's true context: marks the edges that survive. They are distinct.
  void scatter(std::size_t begin, std::size_t end, const Column& contexts) const {
    if (end - begin == 1) {
      return for_each(rows_, [&](std::size_t t) {
        if (contexts[t] == context(0, 0) || contexts[t] == context(1, 1)) return;
        const auto cut = static_cast<std::size_t>(path(begin, contexts[t] == context(0, 1))[t]);
        if (cut < oracle_.stack_.width(t)) gates_[t * stride_ + cut] = 1;
      });
    }
    const std::size_t half = (begin + end) / 2;
    const Column left(rows_);
    const Column right(rows_);
    for_each(rows_, [outer = contexts.data(), middles = &middles_[half * rows_], left = left.data(),
                     right = right.data()](std::size_t t) {
      const unsigned v = (middles[t] >> outer[t]) & 1U;
      left[t] = context(outer[t] / 2, v);
      right[t] = context(v, outer[t] % 2);
    });
    parallel::fork([&] { scatter(begin, half, left); }, [&] { scatter(half, end, right); },
                   (end - begin) * rows_);
  }

  const SplitOracle& oracle_;
  const Column& input_;
  std::size_t rows_;
  std::size_t stride_;
  Buffer<std::int32_t> cuts_;
  Buffer<std::int32_t> paths_;  // by cut, direction and row
  Column middles_;              // by the first cut of a right half, and row; a bit per context
  Column gates_;
};

Column SplitOracle::evaluate(const Column& input) const { return Evaluation(*this, input).run(); }

}  // namespace ltlpath
