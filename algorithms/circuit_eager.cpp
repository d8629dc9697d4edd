// The unrolled circuit with the whole machine. A gate fires as soon as one input decides it, and
// the run ends as soon as the verdicts have. A cell holds 64 gates of a row, each 0, 1 or still
// unknown, and is evaluated again whenever an input has news. The and and the or of an expansion
// law take one step together, and the chain of an unbounded operator settles inside a word by
// addition.
//
// Work is at most n·m, times the bounds. Depth is the longest chain of gates that decide each
// other: near the formula's height on live inputs, far less where constants flood, and up to n·m
// / 64.
#include "algorithms/builtin.hpp"
#include "lib/parallel/column.hpp"
#include "lib/parallel/runtime.hpp"
#include "lib/parallel/word_view.hpp"
#include "lib/support/cancellation.hpp"

namespace ltlpath {
namespace {

using parallel::Buffer;
using parallel::for_each;

/// The gates with every unknown taken as 0, and as 1.
using Cell = std::array<Word, 2>;

/// The rows of `l S[a,b] r`. The first b - a are each `below | (l & Y below)`, or one is
/// `r | (l & Y itself)` if there is no b. The last a are each `l & Y below`. Under them all is r.
std::uint64_t rows_of_window(const Node& node) {
  return node.high == kUnbounded ? 1 : node.high - node.low;
}

std::uint64_t rows_of(const Node& node) {
  if (is_literal(node.op)) return 0;
  return takes_interval(node.op) ? std::max<std::uint64_t>(1, rows_of_window(node) + node.low) : 1;
}

/// The first `rows` rows of `node` read an operand at their own position and `distance` from it.
struct Reader {
  NodeId node;
  std::uint64_t rows;
  std::uint64_t distance;
};

struct Wiring {
  explicit Wiring(const Formula& formula)
      : readers(formula.nodes().size()), is_root(formula.nodes().size()) {
    for (NodeId id = 0; id < readers.size(); ++id) {
      const Node& node = formula.nodes()[id];
      first_row.push_back(rows);
      rows = std::min(rows + rows_of(node), kMaxBound);
      if (is_literal(node.op)) continue;
      readers[node.left].push_back({id, rows_of(node), is_step(node.op) ? node.low : 0});
      if (!is_step(node.op)) readers[node.right].push_back({id, 1, has_bounds(node) ? 1U : 0U});
    }
    for (const Property& property : formula.properties()) {
      if (!is_literal(formula.nodes()[property.root].op) && !is_root[property.root]) ++roots;
      is_root[property.root] = true;
    }
  }

  std::vector<std::uint64_t> first_row;      // by node
  std::vector<std::vector<Reader>> readers;  // likewise
  std::vector<bool> is_root;                 // likewise
  std::uint64_t rows = 0;
  std::size_t roots = 0;
};

class Firing {
 public:
  Firing(const Formula& formula, const Wiring& wiring, const Problem& problem)
      : formula_(formula),
        wiring_(wiring),
        problem_(problem),
        words_(words_in(problem.length)),
        node_of_(wiring.rows),
        undecided_(wiring.roots * words_) {
    const auto start_node = [&](std::size_t id) {
      const std::size_t first = wiring.first_row[id] * words_;
      for_each(rows_of(formula.nodes()[id]) * words_, [&](std::size_t i) {
        const auto cell = static_cast<std::uint32_t>(first + i);
        if (i % words_ == 0) node_of_[cell / words_] = static_cast<NodeId>(id);
        now_.cells[cell] = next_.cells[cell] = {0, bits_inside(problem.length, i % words_)};
        now_.queue[cell] = cell;
        next_.is_queued[cell] = 0;
      });
    };
    for_each(formula.nodes().size(), start_node, words_);
    now_.queued = now_.queue.size();
  }

  void run() {
    while (undecided_ > 0) {
      poll_cancellation();
      constexpr std::size_t kWeight = 16;
      for_each(
          now_.queued, [&](std::size_t i) { fire(now_.queue[i]); }, kWeight);
      now_.queued = 0;
      std::swap(now_, next_);
    }
  }

  /// Word w of a node's verdicts, with the unknown ones taken as `bound`.
  [[nodiscard]] Word verdicts(NodeId id, std::size_t w, std::size_t bound) const {
    const Node& node = formula_.nodes()[id];
    if (is_literal(node.op)) return Literal(formula_, id, problem_).word(w);
    return now_.cells[(wiring_.first_row[id] + rows_of(node) - 1) * words_ + w][bound];
  }

 private:
  /// A step reads one state and writes the other, so news travels one cell at a time.
  struct State {
    explicit State(std::size_t size) : cells(size), queue(size), is_queued(size) {}

    Buffer<Cell> cells;
    Buffer<std::uint32_t> queue;
    Buffer<std::uint8_t> is_queued;
    std::size_t queued = 0;
  };

  /// Word w of a row of a node, with the unknown inputs taken as `bound`.
  [[nodiscard]] Word gates(NodeId id, std::size_t row, std::size_t w, std::size_t bound) const {
    const Node& node = formula_.nodes()[id];
    if (node.op == Op::Xor) {
      const auto only = [&](NodeId one, NodeId other) {
        return verdicts(one, w, bound) & ~verdicts(other, w, 1 - bound);
      };
      return (only(node.left, node.right) | only(node.right, node.left)) &
             bits_inside(problem_.length, w);
    }
    const WordView view(problem_.length, node.op);
    const auto viewed = [&](auto word_at) {
      return [&view, word_at](std::size_t at) { return view.read(word_at, at); };
    };
    const Cell* own = &now_.cells[(wiring_.first_row[id] + row) * words_];
    const auto itself = viewed([&](std::size_t at) { return own[at][bound]; });
    const auto left = viewed([&](std::size_t at) { return verdicts(node.left, at, bound); });
    const auto below = viewed([&](std::size_t at) {
      return row == 0 ? verdicts(node.right, at, bound) : (own - words_)[at][bound];
    });
    const std::size_t at = view.place(w);
    if (is_step(node.op)) return view.stored(delayed(left, at, node.low), at);
    if (!takes_interval(node.op)) return view.stored(left(at) | below(at), at);
    if (node.high == 0) return view.stored(below(at), at);
    if (node.high == kUnbounded && row == 0) {
      return view.stored(latch(below(at), left(at), at > 0 && itself(at - 1) >> 63U != 0), at);
    }
    const Word now = row < rows_of_window(node) ? below(at) : 0;
    return view.stored(now | (left(at) & delayed(below, at, 1)), at);
  }

  void fire(std::uint32_t cell) {
    const NodeId id = node_of_[cell / words_];
    const Node& node = formula_.nodes()[id];
    const std::size_t row = cell / words_ - wiring_.first_row[id];
    const std::size_t w = cell % words_;
    now_.is_queued[cell] = 0;
    const Cell before = now_.cells[cell];
    const Cell after =
        before[0] == before[1] ? before : Cell{gates(id, row, w, 0), gates(id, row, w, 1)};
    next_.cells[cell] = after;
    if (after[0] == before[0] && after[1] == before[1]) return;

    // The cell itself goes again, to bring the other state up to date.
    wake(id, row, w, takes_interval(node.op) && node.high == kUnbounded && row == 0 ? 1 : 0);
    if (row + 1 < rows_of(node)) return wake(id, row + 1, w, 1);
    if (wiring_.is_root[id] && after[0] == after[1]) fetch_add(undecided_, -1);
    const std::vector<Reader>& readers = wiring_.readers[id];
    if (readers.empty()) return;
    spread(readers.size(), [&](std::size_t r) {
      spread(readers[r].rows, [&](std::size_t reading_row) {
        wake(readers[r].node, reading_row, w, readers[r].distance);
      });
    });
  }

  /// Queues the cells of a row that look `distance` positions back or ahead into word w.
  void wake(NodeId id, std::size_t row, std::size_t w, std::uint64_t distance) {
    const WordView view(problem_.length, formula_.nodes()[id].op);
    const auto queue = [&](std::size_t at) {
      if (at >= words_) return;
      const std::size_t cell = (wiring_.first_row[id] + row) * words_ + view.place(at);
      if (exchange_shared<std::uint8_t>(next_.is_queued[cell], 1) == 0) {
        next_.queue[fetch_add(next_.queued, 1)] = static_cast<std::uint32_t>(cell);
      }
    };
    queue(view.place(w) + distance / 64);
    if (distance % 64 != 0) queue(view.place(w) + distance / 64 + 1);
  }

  const Formula& formula_;
  const Wiring& wiring_;
  const Problem& problem_;
  std::size_t words_;
  Buffer<NodeId> node_of_;  // by row
  std::size_t undecided_;   // cells of the verdicts
  State now_{wiring_.rows * words_};
  State next_{wiring_.rows * words_};
};

class Eager final : public Evaluator {
 public:
  explicit Eager(const Formula& formula) : formula_(formula), wiring_(formula) {}

  void evaluate(const Problem& problem, std::span<Bits> verdicts) override {
    const std::size_t n = problem.length;
    require_small_index(cells(n), "words of gates");
    Firing firing(formula_, wiring_, problem);
    firing.run();
    spread(verdicts.size(), [&](std::size_t i) {
      for_each(words_in(n), [&, out = verdicts[i].words().data()](std::size_t w) {
        out[w] = firing.verdicts(formula_.properties()[i].root, w, 0) & bits_inside(n, w);
      });
    });
  }

  [[nodiscard]] double memory(std::size_t length) const override {
    return cells(length) * 2 * (sizeof(Cell) + sizeof(std::uint32_t) + 1);
  }

 private:
  [[nodiscard]] double cells(std::size_t length) const {
    return static_cast<double>(wiring_.rows) * static_cast<double>(words_in(length));
  }

  const Formula& formula_;
  Wiring wiring_;
};

}  // namespace

std::unique_ptr<Evaluator> prepare_circuit_eager(const Formula& formula) {
  return std::make_unique<Eager>(formula);
}

}  // namespace ltlpath
