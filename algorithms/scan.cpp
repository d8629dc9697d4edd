// The sequential algorithm, and the baseline of every speedup: one sweep per operator by the
// expansion laws, backward for the future and forward for the past, with a byte per position.
//
// A bounded sweep keeps two counters: how far off the nearest goal inside the interval is, and for
// how long the left side holds. So bounds cost nothing. No sweep branches on the data.
// Work and depth are n·m.
#include "algorithms/scan.hpp"

#include <algorithm>
#include <cstring>

#include "algorithms/builtin.hpp"
#include "lib/formula/operators.hpp"
#include "lib/support/cancellation.hpp"
#include "lib/support/eight_bytes.hpp"

namespace ltlpath {
namespace {

using Byte = std::uint8_t;

/// Columns are padded to whole words, so that eight positions convert at a time.
std::size_t padded(std::size_t n) { return (n + 7) / 8 * 8; }

void sweep_unpack(const Bits& bits, Byte* out) {
  const auto* bytes = reinterpret_cast<const Byte*>(bits.words().data());
  const std::size_t count = padded(bits.size()) / 8;
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint64_t eight = bytes_of_bits(bytes[i]);
    std::memcpy(out + 8 * i, &eight, 8);
  }
}

void sweep_pack(Byte* column, Bits& bits) {
  std::fill(column + bits.size(), column + padded(bits.size()), 0);
  auto* bytes = reinterpret_cast<Byte*>(bits.words().data());
  const std::size_t count = padded(bits.size()) / 8;
  for (std::size_t i = 0; i < count; ++i) {
    std::uint64_t eight = 0;
    std::memcpy(&eight, column + 8 * i, 8);
    bytes[i] = static_cast<Byte>(bits_of_bytes(eight));
  }
}

/// A second offset trails by the lower bound, and finds the nearest goal that is far enough.
template <bool kPast, bool kDual>
void sweep_in_time(const Node& node, const Byte* left, const Byte* right,
                   std::span<const std::int64_t> stamps, Byte* out) {
  const std::size_t n = stamps.size();
  const Heading at{n, !kPast};
  const auto time = [&, first = stamps[at(0)]](std::size_t i) -> std::uint64_t {
    return kPast ? stamps[at(i)] - first : first - stamps[at(i)];
  };
  const auto mask_if = [](Byte value) { return -static_cast<std::uint64_t>(value ^ Byte{kDual}); };
  const std::uint64_t low = node.low;
  const std::uint64_t reach = std::min(node.high, kMaxBound) + 1;
  std::uint64_t expiry = 0;  // when the goal leaves the interval
  if (low == 0) {
    for (std::size_t i = 0; i < n; ++i) {
      const std::uint64_t now = time(i);
      expiry = std::max(expiry & mask_if(left[at(i)]), (now + reach) & mask_if(right[at(i)]));
      out[at(i)] = (now < expiry) != kDual;
    }
    return;
  }
  std::size_t after_break = 0;
  std::size_t after_goal = 0;
  for (std::size_t i = 0, trailing = 0; i < n; ++i) {
    const std::uint64_t now = time(i);
    after_break = std::max<std::size_t>(after_break, (i + 1) & ~mask_if(left[at(i)]));
    for (; time(trailing) + low <= now; ++trailing) {
      const std::uint64_t is_goal = mask_if(right[at(trailing)]);
      after_goal = std::max<std::size_t>(after_goal, (trailing + 1) & is_goal);
      expiry = std::max(expiry, (time(trailing) + reach) & is_goal);
    }
    out[at(i)] =
        static_cast<Byte>((Byte{now < expiry} & Byte{after_goal >= after_break}) ^ Byte{kDual});
  }
}

/// Offsets run against the operator's heading, so each needs only those before it.
template <bool kPast, bool kDual>
void sweep_until(const Node& node, const Byte* left, const Byte* right, const Problem& problem,
                 Byte* out) {
  if (is_timed(node)) return sweep_in_time<kPast, kDual>(node, left, right, problem.stamps, out);
  const std::size_t n = problem.length;
  const Heading at{n, !kPast};
  if (!has_bounds(node)) {
    unsigned holds = kDual ? 1 : 0;
    for (std::size_t i = 0; i < n; ++i) {
      holds = kDual ? right[at(i)] & (left[at(i)] | holds) : right[at(i)] | (left[at(i)] & holds);
      out[at(i)] = static_cast<Byte>(holds);
    }
    return;
  }
  const std::size_t low = node.low;
  const std::size_t high = std::min<std::size_t>(node.high, n);
  const auto mask_if = [](Byte value) { return -static_cast<std::size_t>(value ^ Byte{kDual}); };
  std::size_t run = 0;
  std::size_t slack = n;  // the distance to the goal, less `low`
  for (std::size_t i = 0; i < std::min(low, n); ++i) {
    run = (run + 1) & mask_if(left[at(i)]);
    out[at(i)] = kDual;
  }
  for (std::size_t i = low; i < n; ++i) {
    run = (run + 1) & mask_if(left[at(i)]);
    slack = (slack + 1) & ~mask_if(right[at(i - low)]);
    out[at(i)] = (slack + low <= std::min(run, high)) != kDual;
  }
}

void sweep(const Node& node, const Byte* left, const Byte* right, const Problem& problem,
           Byte* out) {
  const std::size_t n = problem.length;
  switch (node.op) {
    case Op::Not:
      std::transform(left, left + n, out, [](Byte value) { return value ^ 1U; });
      return;
    case Op::And:
      std::transform(left, left + n, right, out, std::bit_and<>{});
      return;
    case Op::Or:
      std::transform(left, left + n, right, out, std::bit_or<>{});
      return;
    case Op::Xor:
      std::transform(left, left + n, right, out, std::bit_xor<>{});
      return;
    case Op::Next:
    case Op::WeakNext:
      std::fill(std::copy(left + node.low, left + n, out), out + n, is_weak_step(node.op));
      return;
    case Op::Previous:
    case Op::WeakPrevious:
      std::copy(left, left + n - node.low, std::fill_n(out, node.low, is_weak_step(node.op)));
      return;
    case Op::Until:
      return sweep_until<false, false>(node, left, right, problem, out);
    case Op::Release:
      return sweep_until<false, true>(node, left, right, problem, out);
    case Op::Since:
      return sweep_until<true, false>(node, left, right, problem, out);
    case Op::Trigger:
      return sweep_until<true, true>(node, left, right, problem, out);
    default:
      std::fill_n(out, n, node.op == Op::True);
  }
}

template <class ColumnOf>
void sweep_node(const Formula& formula, NodeId id, const Problem& problem, ColumnOf column) {
  const Node& node = formula.nodes()[id];
  poll_cancellation();
  parallel::charge(problem.length);
  if (node.op == Op::Atom) return sweep_unpack(*problem.atoms[node.left], column(id));
  sweep(node, column(arity(node.op) >= 1 ? node.left : id),
        column(arity(node.op) == 2 ? node.right : id), problem, column(id));
}

class Scan final : public Evaluator {
 public:
  explicit Scan(const Formula& formula) : formula_(formula) {
    std::vector<std::uint32_t> readers = count_readers(formula);
    std::vector<std::size_t> unused;
    for (const Node& node : formula.nodes()) {
      if (unused.empty()) unused.push_back(buffer_count_++);
      buffer_of_.push_back(unused.back());
      unused.pop_back();
      for_each_operand(node, [&](NodeId operand) {
        if (--readers[operand] == 0) unused.push_back(buffer_of_[operand]);
      });
    }
  }

  void evaluate(const Problem& problem, std::span<Bits> verdicts) override {
    const std::size_t stride = padded(problem.length);
    if (buffers_.size() < buffer_count_ * stride) buffers_ = Column(buffer_count_ * stride);
    const auto column = [&](NodeId id) { return &buffers_[buffer_of_[id] * stride]; };
    for (NodeId id = 0; id < buffer_of_.size(); ++id) sweep_node(formula_, id, problem, column);
    for (std::size_t i = 0; i < verdicts.size(); ++i) {
      parallel::charge(problem.length);
      sweep_pack(column(formula_.properties()[i].root), verdicts[i]);
    }
  }

  [[nodiscard]] double memory(std::size_t length) const override {
    return static_cast<double>(buffer_count_) * static_cast<double>(length);
  }

 private:
  const Formula& formula_;
  std::vector<std::size_t> buffer_of_;  // by node; a buffer is reused after its last reader
  std::size_t buffer_count_ = 0;
  Column buffers_;
};

}  // namespace

std::vector<Column> scan_every_node(const Formula& formula, const Problem& problem) {
  std::vector<Column> columns;
  for (NodeId id = 0; id < formula.nodes().size(); ++id) {
    columns.emplace_back(padded(problem.length));
    sweep_node(formula, id, problem, [&](NodeId node) { return columns[node].data(); });
  }
  return columns;
}

std::unique_ptr<Evaluator> prepare_scan(const Formula& formula) {
  return std::make_unique<Scan>(formula);
}

}  // namespace ltlpath
