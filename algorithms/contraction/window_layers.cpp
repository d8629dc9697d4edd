// With one operand known, every operator is a single layer, whether its bounds count rows
// or time. Each is written once, for until and
// or: Heading mirrors it for the past, and `dual` swaps and with or, and 0 with 1.
#include "algorithms/contraction/window_transducer.hpp"
#include "lib/parallel/reach.hpp"

namespace ltlpath {
namespace {

/// The offsets [first, end). The gates among them that are not constant read a given input.
struct Readers {
  std::size_t first;
  std::size_t end;
};

std::size_t minus(std::size_t a, std::size_t b) { return a > b ? a - b : 0; }

template <class GateAt, class ReadersOf>
WindowTransducer make_layer(Heading at, bool dual, bool is_or, GateAt gate_at,
                            ReadersOf readers_of) {
  const std::size_t n = at.length;
  const auto gates_that_are = [&](GateValue value) {
    return [=](std::size_t position) { return gate_at(at(position)) == value; };
  };
  WindowTransducer result;
  const auto rank = [&] {
    result.dependent =
        RankedRow(n, [&](std::size_t w) { return gather_word(n, w, gates_that_are(kDependent)); });
  };
  parallel::fork(
      rank, [&] { result.ones = gather(n, gates_that_are(dual ? kAlwaysZero : kAlwaysOne)); }, n);
  const RankedRow& gates = result.dependent;
  if (gates.ones() == 0) return result;

  result.stack = LayerStack(1);
  const Layer& layer = result.stack[0] = Layer(n, gates.ones(), is_or != dual);
  const auto wire = [&, at, all = gates.ones() == n](std::size_t position) {
    const auto gates_before = [&](std::size_t cut) {
      return all ? static_cast<std::uint32_t>(cut) : gates.before(cut);
    };
    const Readers readers = readers_of(at(position));
    layer.set_readers(position, gates_before(at.past ? n - readers.end : readers.first),
                      gates_before(at.past ? n - readers.first : readers.end));
  };
  parallel::for_each(n, wire, 4);
  return result;
}

template <class Reach>
WindowTransducer until_layer(Heading at, bool dual, Side side, const Words& known, Reach reach) {
  const std::size_t n = at.length;
  if (side == Side::Left) {
    // The goal may be anywhere in the interval, up to the first failure of the left side.
    const LastWhere breaks(known.data(), n, false);
    return make_layer(
        at, dual, true,
        [=, &breaks](std::size_t i) {
          const std::size_t first = reach.first(i);
          return first == i || (first < reach.end(i) && breaks.after_last(first) <= i)
                     ? kDependent
                     : kAlwaysZero;
        },
        [=, &breaks](std::size_t j) {
          return Readers{std::max(reach.first_covering(j), breaks.after_last(j)),
                         reach.end_covering(j)};
        });
  }
  // The left side must hold up to the nearest goal in the interval.
  const LastWhere goals(known.data(), n, true);
  return make_layer(
      at, dual, false,
      [=, &goals, row = known.data()](std::size_t i) {
        const std::size_t first = reach.first(i);
        if (goals.after_last(reach.end(i)) <= first) return kAlwaysZero;
        return first == i && bit_at(row, i) ? kAlwaysOne : kDependent;
      },
      [=, &goals](std::size_t j) {
        const std::size_t after = goals.after_last(j + 1);
        return Readers{after == 0 ? 0 : reach.end_covering(after - 1), j + 1};
      });
}

}  // namespace

WindowTransducer WindowTransducer::step(const Node& node, std::size_t length) {
  const std::size_t a = node.low;
  return make_layer(
      {length, is_past(node.op)}, is_weak_step(node.op), true,
      [=](std::size_t i) { return i + a < length ? kDependent : kAlwaysZero; },
      [=](std::size_t j) {
        return Readers{minus(j, a), minus(j + 1, a)};
      });
}

WindowTransducer WindowTransducer::partial(const Node& node, Side side, const Column& known,
                                           std::span<const std::int64_t> stamps) {
  const std::size_t n = known.size();
  const Heading at{n, is_past(node.op)};
  const bool dual = is_universal(node.op);
  const auto holds = [=, cells = known.data()](std::size_t i) {
    return (cells[at(i)] != 0) != dual;
  };
  if (node.op == Op::And || node.op == Op::Or) {
    return make_layer(
        at, dual, true, [=](std::size_t i) { return holds(i) ? kAlwaysOne : kDependent; },
        [](std::size_t j) {
          return Readers{j, j + 1};
        });
  }
  const Words row = gather(n, holds);
  return with_reach(node, {.length = n, .atoms = {}, .stamps = stamps},
                    [&](auto reach) { return until_layer(at, dual, side, row, reach); });
}

}  // namespace ltlpath
