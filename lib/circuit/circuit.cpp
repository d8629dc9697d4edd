#include "lib/circuit/circuit.hpp"

#include <utility>

#include "lib/parallel/words.hpp"
#include "lib/support/cancellation.hpp"

namespace ltlpath {
namespace {

using parallel::Buffer;
using parallel::for_each;

/// Gives each i < count a range of size(i) slots, and returns the total. Unlike a scan it keeps no
/// order and has constant depth, so that a wavefront's depth is its circuit's and nothing more.
template <class Size, class Place>
std::size_t allot(std::size_t count, Size size, Place place) {
  const std::size_t block = parallel::detail::fan_in();
  std::size_t total = 0;
  const auto allot_block = [&](std::size_t b) {
    const std::size_t end = std::min(count, (b + 1) * block);
    std::size_t next =
        fetch_add(total, parallel::detail::fold(b * block, end, 0U, size, std::plus<>{}));
    parallel::charge(end - b * block);
    for (std::size_t i = b * block; i < end; next += size(i++)) place(i, next);
  };
  for_each((count + block - 1) / block, allot_block, block);
  return total;
}

struct Readers {
  struct Range {
    std::uint32_t first;
    std::uint32_t count;
  };
  Buffer<Range> ranges;  // by gate, in `readers`
  Buffer<GateId> readers;
};

Readers find_readers(const Circuit& circuit) {
  Buffer<Readers::Range> ranges(circuit.size());
  for_each(ranges.size(), [&](std::size_t g) { ranges[g].count = 0; });
  for_each(circuit.size(), [&](std::size_t g) {
    circuit[g].for_each_source([&](GateId source) { fetch_add(ranges[source].count, 1); });
  });
  Buffer<GateId> readers(allot(
      ranges.size(), [&](std::size_t g) { return ranges[g].count; },
      [&](std::size_t g, std::size_t first) { ranges[g].first = first + ranges[g].count; }));
  for_each(circuit.size(), [&](std::size_t g) {
    circuit[g].for_each_source([&](GateId source) {
      readers[fetch_add(ranges[source].first, -1) - 1] = static_cast<GateId>(g);
    });
  });
  return {std::move(ranges), std::move(readers)};
}

std::uint8_t value_of(const Gate& gate, const Column& values) {
  switch (gate.kind) {
    case Gate::Kind::Zero:
      return kAlwaysZero;
    case Gate::Kind::One:
      return kAlwaysOne;
    case Gate::Kind::Variable:
      return kDependent;
    case Gate::Kind::Id:
      return values[gate.left];
    case Gate::Kind::And:
      return values[gate.left] & values[gate.right];
    default:
      return values[gate.left] | values[gate.right];
  }
}

}  // namespace

Column wavefront(const Circuit& circuit) {
  const Readers graph = find_readers(circuit);
  Column values(circuit.size());
  const Buffer<std::uint8_t> awaited(circuit.size());
  for_each(circuit.size(), [&](std::size_t g) { awaited[g] = circuit[g].fan_in(); });

  const Buffer<GateId> ready(circuit.size());
  std::size_t end = allot(
      circuit.size(), [&](std::size_t g) { return awaited[g] == 0 ? 1U : 0U; },
      [&](std::size_t g, std::size_t slot) {
        if (awaited[g] == 0) ready[slot] = static_cast<GateId>(g);
      });
  for (std::size_t begin = 0; begin < end;) {
    poll_cancellation();
    const std::size_t level = std::exchange(begin, end);
    for_each(begin - level, [&](std::size_t i) {
      const GateId g = ready[level + i];
      values[g] = value_of(circuit[g], values);
      for_each(graph.ranges[g].count, [&](std::size_t edge) {
        const GateId reader = graph.readers[graph.ranges[g].first + edge];
        if (fetch_add(awaited[reader], -1) == 1) ready[fetch_add(end, 1)] = reader;
      });
    });
  }
  return values;
}

void evaluate(Circuit& circuit) {
  const Column values = wavefront(circuit);
  for_each(circuit.size(), [&](std::size_t g) {
    Gate& gate = circuit[g];
    if (values[g] != kDependent) {
      gate = Gate::constant(values[g] == kAlwaysOne);
    } else if (gate.fan_in() == 2 && values[gate.left] != values[gate.right]) {
      gate = Gate::id(values[gate.left] == kDependent ? gate.left : gate.right);
    }
  });
}

}  // namespace ltlpath
