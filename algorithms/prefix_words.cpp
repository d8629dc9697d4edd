// Bottom-up evaluation with the whole machine: the operators of one height in parallel, and a
// processor for every 64 positions. Since is an addition, and its carry nearly always comes from
// the neighbouring word, so an operator first tries to finish in one step. Only if some run is
// longer than a word does it build a tree of words and go again.
//
// Work is n·m / 64 whatever the bounds. Depth is the formula's height, which no method that goes
// operator by operator can beat, and up to log₆₄ n times that where runs are long.
#include "algorithms/builtin.hpp"
#include "algorithms/levels.hpp"
#include "lib/parallel/column.hpp"
#include "lib/parallel/runtime.hpp"
#include "lib/parallel/word_view.hpp"
#include "lib/support/cancellation.hpp"

namespace ltlpath {
namespace {

/// A computed row, or else a literal that is read where it lies.
struct Operand {
  const Word* row;
  Literal literal;

  Word operator()(std::size_t w) const { return row != nullptr ? row[w] : literal.word(w); }
};

/// Each 1 also covers the next `reach` bits of its word.
Word smear(Word x, std::uint64_t reach) {
  if (reach >= 63) return x | (0 - x);
  std::uint64_t covered = 1;
  for (; 2 * covered <= reach + 1; covered *= 2) x |= x << covered;
  return x | (x << (reach + 1 - covered));
}

/// l S[a,b] r = H[0,a-1] l & Y[a] ((l S r) & O[0,b-a] r)
class Since {
 public:
  Since(const Node& node, Operand left, Operand right, std::size_t length)
      : node_(node), left_(left), right_(right), view_(length, node.op), words_(words_in(length)) {}

  void write(Word* out) {
    const auto step = [&](std::size_t w) { out[view_.place(w)] = view_.stored(verdicts(w), w); };
    constexpr std::size_t kWeight = 8;
    parallel::for_each(words_, step, kWeight);
    if (too_far_ == 0) return;
    spread(has_bounds(node_) ? kRows : 1, [&](std::size_t row) {
      trees_[row] = WordTree(words_, [&](std::size_t w) { return read(Row(row), w) != 0; });
    });
    has_trees_ = true;
    parallel::for_each(words_, step, kWeight);
  }

 private:
  enum Row : std::uint8_t { kGoalsOrBreaks, kGoals, kBreaks, kRows };

  [[nodiscard]] Word read(Row row, std::size_t w) const {
    const auto fails = [&](std::size_t place) { return ~left_(place); };
    return (row == kBreaks ? 0 : view_.read(right_, w)) |
           (row == kGoals ? 0 : view_.read(fails, w));
  }

  /// One more than the position of the last 1 before word w, or 0 if it is more than `reach` away.
  std::size_t after_last(Row row, std::size_t w, std::uint64_t reach) {
    if (w == 0) return 0;
    if (const Word near = read(row, w - 1); near != 0) return 64 * (w - 1) + std::bit_width(near);
    if (w == 1 || reach <= 64) return 0;
    if (!has_trees_) {
      std::atomic_ref(too_far_).store(1, std::memory_order_relaxed);
      return 0;
    }
    const std::size_t after = trees_[row].after_last(w - 1);
    return after == 0 ? 0 : 64 * (after - 1) + std::bit_width(read(row, after - 1));
  }

  /// O[0,reach] of a row
  Word once(Row row, std::size_t w, std::uint64_t reach) {
    const std::size_t after = after_last(row, w, reach);
    const bool reaches = after > 0 && after + reach > 64 * w;
    return smear(read(row, w), reach) | (reaches ? low_bits(after + reach - 64 * w) : 0);
  }

  /// l S[0,b-a] r
  Word without_delay(std::size_t w) {
    const std::uint64_t reach = node_.high == kUnbounded ? kUnbounded : node_.high - node_.low;
    const std::size_t after = after_last(kGoalsOrBreaks, w, reach);
    const bool carry = after > 0 && bit_of(read(kGoals, (after - 1) / 64), after - 1);
    const Word since = latch(read(kGoals, w), ~read(kBreaks, w), carry);
    return reach == kUnbounded ? since : since & once(kGoals, w, reach);
  }

  Word verdicts(std::size_t w) {
    if (node_.low == 0) return without_delay(w);
    return ~once(kBreaks, w, node_.low - 1) &
           delayed([&](std::size_t from) { return without_delay(from); }, w, node_.low);
  }

  const Node& node_;
  Operand left_;
  Operand right_;
  WordView view_;
  std::size_t words_;
  std::uint8_t too_far_ = 0;
  bool has_trees_ = false;
  std::array<WordTree, kRows> trees_;
};

void write_operator(const Node& node, Operand left, Operand right, std::size_t length, Word* out) {
  if (takes_interval(node.op)) return Since(node, left, right, length).write(out);
  const WordView view(length, node.op);
  parallel::for_each(words_in(length), [=, &node](std::size_t w) {
    if (is_step(node.op)) {
      const auto operand = [&](std::size_t from) { return view.read(left, from); };
      out[view.place(w)] = view.stored(delayed(operand, w, node.low), w);
    } else {
      out[w] = node.op == Op::And  ? left(w) & right(w)
               : node.op == Op::Or ? left(w) | right(w)
                                   : left(w) ^ right(w);
    }
  });
}

class PrefixWords final : public Evaluator {
 public:
  /// Rows are assigned beforehand, so that no step goes to freeing them.
  explicit PrefixWords(const Formula& formula)
      : formula_(formula), row_of_(formula.nodes().size()) {
    std::vector<std::size_t> unused;
    for (Level& level : plan_levels(formula)) {
      const auto literal = [&](NodeId id) { return is_literal(formula.nodes()[id].op); };
      std::erase_if(level.made, literal);
      std::erase_if(level.freed, literal);
      for (const NodeId id : level.made) {
        if (unused.empty()) unused.push_back(rows_++);
        row_of_[id] = unused.back();
        unused.pop_back();
      }
      for (const NodeId id : level.freed) unused.push_back(row_of_[id]);
      if (!level.made.empty()) levels_.push_back(std::move(level.made));
    }
  }

  void evaluate(const Problem& problem, std::span<Bits> verdicts) override {
    const std::size_t n = problem.length;
    const std::size_t words = words_in(n);
    const Words rows(rows_ * words);
    const auto row = [&](NodeId id) { return &rows[row_of_[id] * words]; };
    const auto operand = [&](NodeId id) {
      return Operand{is_literal(formula_.nodes()[id].op) ? nullptr : row(id),
                     Literal(formula_, id, problem)};
    };
    parallel::add_rounds(0);
    for (const std::vector<NodeId>& level : levels_) {
      poll_cancellation();
      const auto make = [&](std::size_t i) {
        const Node& node = formula_.nodes()[level[i]];
        write_operator(node, operand(node.left), operand(is_step(node.op) ? node.left : node.right),
                       n, row(level[i]));
      };
      spread(level.size(), make, 8 * words);
      parallel::add_rounds(1);
    }
    spread(verdicts.size(), [&](std::size_t i) {
      const Operand root = operand(formula_.properties()[i].root);
      parallel::for_each(words, [&, out = verdicts[i].words().data()](std::size_t w) {
        out[w] = root(w) & bits_inside(n, w);
      });
    });
  }

  [[nodiscard]] double memory(std::size_t length) const override {
    return static_cast<double>(rows_) * static_cast<double>(words_in(length) * sizeof(Word));
  }

 private:
  const Formula& formula_;
  std::vector<std::vector<NodeId>> levels_;
  std::vector<std::size_t> row_of_;  // by node
  std::size_t rows_ = 0;
};

}  // namespace

std::unique_ptr<Evaluator> prepare_prefix_words(const Formula& formula) {
  return std::make_unique<PrefixWords>(formula);
}

}  // namespace ltlpath
