#include "checking/court.hpp"

#include "algorithms/builtin.hpp"
#include "lib/input/memory/traces_data.hpp"
#include "lib/parallel/runtime.hpp"
#include "lib/support/cancellation.hpp"
#include "lib/support/eight_bytes.hpp"
#include "lib/trace/columns.hpp"

namespace ltlpath {
namespace {

Slab cut_slab(const Recording& recording, std::size_t first, std::size_t end) {
  if (recording.groups.empty()) return Slab(recording.trace);
  const std::size_t start = recording.start(first);
  const std::size_t length = recording.start(end) - start;
  std::vector<std::size_t> starts(end - first + 1);
  for (std::size_t i = 0; i < starts.size(); ++i)
    starts[i] = recording.groups.starts[first + i] - start;
  const TimeBase* base = recording.time_base();
  return {slice(recording.trace, start, length), std::move(starts),
          base != nullptr ? recording.ticks().subspan(start, length) : recording.ticks(), base};
}

/// A byte for each of `count` traces, eight at a time, from bytes_of(word, shift).
template <class BytesOf>
void store_bytes(void* target, std::size_t count, BytesOf bytes_of) {
  for (std::size_t i = 0; i < count; i += 8) {
    const Word bytes = bytes_of(i / 64, i % 64);
    char* const at = static_cast<char*>(target) + i;
    i + 8 <= count ? std::memcpy(at, &bytes, 8) : std::memcpy(at, &bytes, count - i);
  }
}

}  // namespace

Court::Court(Formula formula, Question question)
    : formula_(std::move(formula)), question_(std::move(question)) {
  find_backend(question_.check.backend);
  idle_.push_back(std::make_unique<Judge>(formula_, question_));
}

std::vector<std::size_t> Court::slab_starts(const Recording& recording) const {
  const Options& options = question_.check.options;
  // A count is of one trace.
  const std::size_t positions =
      options.count ? 0 : positions_for_slab(question_.check.backend, formula_);
  const std::span<const std::int64_t> ticks = recording.ticks();
  const std::size_t* const at = recording.groups.starts.data();
  const auto length_of = [=](std::size_t i) { return at[i + 1] - at[i]; };
  const auto ticks_of = [=](std::size_t i) {
    return ticks.empty() ? ticks : ticks.subspan(at[i], length_of(i));
  };
  std::vector<std::size_t> starts{0};
  while (starts.back() < recording.traces())
    starts.push_back(
        end_of_slab(starts.back(), recording.traces(), positions, length_of, ticks_of));
  return starts;
}

void Court::hear_slab(const Recording& recording, std::size_t first, std::size_t end,
                      Outbox& outbox, const Visit& visit) {
  poll_cancellation();
  std::unique_ptr<Judge> judge;
  if (const std::lock_guard lock(mutex_); !idle_.empty()) {
    judge = std::move(idle_.back());
    idle_.pop_back();
  }
  if (!judge) judge = std::make_unique<Judge>(formula_, question_);
  const Slab slab = cut_slab(recording, first, end);
  const Outcomes* outcomes = nullptr;
  try {
    outcomes = &judge->judge(slab, first, outbox.totals);
  } catch (const MemoryLimitError&) {
    if (slab.traces() == 1) throw;
  }
  if (outcomes != nullptr) {
    recording.confirm();
    outbox.totals.add(*outcomes);
    visit(*outcomes, outbox);
  }
  if (const std::lock_guard lock(mutex_); judge) idle_.push_back(std::move(judge));
  // The limit is for what one trace needs.
  for (std::size_t i = first; outcomes == nullptr && i < end; ++i)
    hear_slab(recording, i, i + 1, outbox, visit);
}

void Court::hear(const Recording& recording, Outbox& outbox, const Visit& visit) {
  outbox.totals.add({.has_groups = !recording.groups.empty(),
                     .unused_time = recording.unused_time,
                     .absent_texts = recording.absent_texts});
  if (recording.traces() == 1) return hear_slab(recording, 0, 1, outbox, visit);
  const parallel::ThreadScope threads(question_.check.options.threads);
  const std::vector<std::size_t> starts = slab_starts(recording);
  run_in_order(starts.size() - 1, !question_.agree, outbox, [&](std::size_t i, Outbox& own) {
    hear_slab(recording, starts[i], starts[i + 1], own, visit);
  });
}

VerdictTable Court::table(const Recording& recording, Totals& totals) {
  const std::size_t cells = recording.traces() * formula_.properties().size();
  VerdictTable table{recording.traces(), std::vector<Verdict>(cells),
                     std::vector<std::uint8_t>(cells)};
  Outbox outbox([](Report& /*report*/) {});
  hear(recording, outbox, [&](const Outcomes& outcomes, Outbox& /*outbox*/) {
    std::size_t cell = outcomes.first_trace;
    for (const Outcomes::OfProperty& own : outcomes.properties) {
      static_assert(static_cast<int>(Verdict::True) == 1 &&
                    static_cast<int>(Verdict::Undecided) == 2);
      store_bytes(&table.verdicts[cell], outcomes.slab->traces(),
                  [&](std::size_t w, unsigned shift) {
                    return bytes_of_bits(own.holds[w] >> shift) +
                           2 * bytes_of_bits((own.may_hold[w] ^ own.holds[w]) >> shift);
                  });
      store_bytes(
          &table.vacuous[cell], outcomes.slab->traces(),
          [&](std::size_t w, unsigned shift) { return bytes_of_bits(own.vacuous[w] >> shift); });
      cell += table.traces;
    }
  });
  totals = std::move(outbox.totals);
  return table;
}

VerdictTable check_many(const Formula& formula, const Traces& traces, const CheckOptions& options) {
  Totals totals;
  return Court(formula, {options}).table(traces.data().recording, totals);
}

}  // namespace ltlpath
