#include "lib/parallel/column.hpp"

#include <fmt/format.h>

#include "ltlpath/error.hpp"

namespace ltlpath {

Literal::Literal(const Formula& formula, NodeId id, const Problem& problem) {
  const Node& node = formula.nodes()[id];
  negated_ = node.op == Op::Not || node.op == Op::True;
  if (node.op == Op::Atom) atom_ = problem.atoms[node.left];
  if (node.op == Op::Not) atom_ = problem.atoms[formula.nodes()[node.left].left];
}

Column unpack(const Bits& bits) {
  return make_column(bits.size(), [&bits](std::size_t i) { return bits[i]; });
}

void pack_into(const Column& column, Bits& bits) {
  parallel::for_each((column.size() + 63) / 64,
                     [&](std::size_t word) {
                       bits.words()[word] = parallel::reduce(
                           std::min<std::size_t>(64, column.size() - 64 * word), std::uint64_t{0},
                           [&](std::size_t i) { return std::uint64_t{column[64 * word + i]} << i; },
                           std::bit_or<>{});
                     },
                     64);
}

parallel::Buffer<std::uint32_t> next_where(const Column& column, bool value, Heading heading) {
  const auto none = static_cast<std::uint32_t>(column.size());
  parallel::Buffer<std::uint32_t> next(none);
  parallel::scan(
      none, none,
      [=, cells = column.data()](std::size_t back) {
        const auto offset = static_cast<std::uint32_t>(none - 1 - back);
        // A mask, since a branch on random data would be mispredicted.
        return offset | (static_cast<std::uint32_t>((cells[heading(offset)] != 0) == value) - 1);
      },
      [](std::uint32_t a, std::uint32_t b) { return std::min(a, b); },
      [=, out = next.data()](std::size_t back, std::uint32_t found) {
        out[none - 1 - back] = found;
      });
  return next;
}

void require_small_index(double count, std::string_view what) {
  if (count < 1U << 31U) return;
  throw MemoryLimitError(
      fmt::format("this backend holds at most 2^31 {}; --backend bitset would do", what));
}

}  // namespace ltlpath
