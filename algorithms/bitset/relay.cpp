#include "algorithms/bitset/relay.hpp"

#include <hwy/cache_control.h>

#include <algorithm>
#include <thread>

namespace ltlpath::bitset {
namespace {

constexpr std::size_t kCarriesAt = 2 * kBlockWords;

/// Calls copy(offset in the ring, offset in the span, words) for a span that may wrap around.
template <class Copy>
void around(std::size_t ring, std::size_t first, std::size_t count, Copy copy) {
  const std::size_t straight = std::min(count, ring - first % ring);
  copy(first % ring, 0, straight);
  copy(0, straight, count - straight);
}

}  // namespace

void Relay::reset(const Pass& pass, std::size_t threads) {
  carries_ = pass.carries;
  mailbox_words_ = 2 * kCarriesAt + Bits::words_for(64 * carries_);
  if (mailboxes_.words().size() < threads * mailbox_words_) {
    mailboxes_ = Bits(64 * threads * mailbox_words_);
  }
  for (std::size_t thread = 0; thread < threads; ++thread)
    mailboxes_.words()[thread * mailbox_words_] = 0;
  histories_.resize(carries_);
  for (const Instruction& instruction : pass.instructions) {
    if (instruction.code == Code::Delay && instruction.amount >= 64) {
      histories_[instruction.carry].assign(instruction.amount / 64 + 1, delay_fill(instruction));
    }
  }
}

Relay::Member::Member(Relay& relay, std::size_t thread, std::size_t team)
    : relay_(relay),
      own_(&relay.mailboxes_.words()[thread * relay.mailbox_words_]),
      previous_(&relay.mailboxes_.words()[(thread + team - 1) % team * relay.mailbox_words_]) {}

void Relay::Member::await_turn(const Instruction& instruction) {
  if (tile_ == 0) return;
  const Word needed = (tile_ - 1) * relay_.carries_ + instruction.carry + 1;
  // After a short spin, the other thread may be waiting for this core.
  constexpr int kSpins = 256;
  for (int spins = 0; seen_ < needed; spins = std::min(spins + 1, kSpins)) {
    if (spins > 0) spins < kSpins ? hwy::Pause() : std::this_thread::yield();
    seen_ = std::atomic_ref(previous_[0]).load(std::memory_order_acquire);
  }
}

void Relay::Member::pass_on(const Instruction& instruction) {
  std::atomic_ref(own_[0]).store(tile_ * relay_.carries_ + instruction.carry + 1,
                                 std::memory_order_release);
}

Word Relay::Member::exchange(const Instruction& instruction, Word offer) {
  await_turn(instruction);
  const Word earlier = tile_ == 0 ? 0 : previous_[kCarriesAt + instruction.carry];
  own_[kCarriesAt + instruction.carry] = std::max(earlier, offer);
  pass_on(instruction);
  return earlier;
}

void Relay::Member::exchange_words(const Instruction& instruction, const Tile& tile,
                                   const Word* operand, std::span<Word> earlier) {
  await_turn(instruction);
  if (instruction.amount < 64) {
    earlier[0] = tile_ == 0 ? delay_fill(instruction) : previous_[kCarriesAt + instruction.carry];
    own_[kCarriesAt + instruction.carry] = operand[tile.words - 1];
  } else {
    std::vector<Word>& ring = relay_.histories_[instruction.carry];
    around(ring.size(), tile.behind, earlier.size(),
           [&](std::size_t at, std::size_t i, std::size_t n) {
             std::copy_n(ring.data() + at, n, earlier.data() + i);
           });
    const std::size_t skipped = tile.words - std::min(tile.words, ring.size());
    around(ring.size(), tile.behind + skipped, tile.words - skipped,
           [&](std::size_t at, std::size_t i, std::size_t n) {
             std::copy_n(operand + skipped + i, n, ring.data() + at);
           });
  }
  pass_on(instruction);
}

}  // namespace ltlpath::bitset
