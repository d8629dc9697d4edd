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

void Carries::reset(const Pass& pass) {
  offers.assign(pass.carries, 0);
  histories.resize(pass.carries);
  for (const Instruction& instruction : pass.instructions) {
    if (!is_temporal(instruction.code)) continue;
    histories[instruction.carry].assign(
        instruction.code == Code::Delay ? instruction.amount / 64 + 1 : 0,
        word_of(instruction.b.negated));
  }
}

void Carries::include(std::span<const Word> others) {
  for (std::size_t i = 0; i < offers.size(); ++i) offers[i] = std::max(offers[i], others[i]);
}

void Relay::reset(const Pass& pass, std::size_t threads, std::size_t tiles, const Carries* before) {
  carries_ = pass.carries;
  mailbox_words_ = 2 * kCarriesAt + Bits::words_for(64 * carries_);
  if (mailboxes_.words().size() < threads * mailbox_words_) {
    mailboxes_ = Bits(64 * threads * mailbox_words_);
  }
  for (std::size_t thread = 0; thread < threads; ++thread) *mailbox(thread) = 0;
  before == nullptr ? before_.reset(pass) : void(before_ = *before);
  end_.store(tiles, std::memory_order_relaxed);
  if (threads > 1) since_reset_ = {};
}

Carries Relay::after(const Pass& pass) {
  Carries carries = before_;
  for (const Instruction& instruction : pass.instructions) {
    if (!is_temporal(instruction.code)) continue;
    const Word last = mailbox((end_ - 1) % team_)[kCarriesAt + instruction.carry];
    if (instruction.code != Code::Delay) carries.offers[instruction.carry] = last;
    if (instruction.code == Code::Delay && instruction.amount < 64)
      carries.histories[instruction.carry] = {last};
  }
  return carries;
}

Relay::Member::Member(Relay& relay, std::size_t thread, std::size_t team)
    : relay_(relay),
      thread_(thread),
      team_(team),
      own_(relay.mailbox(thread)),
      previous_(relay.mailbox((thread + team - 1) % team)),
      tile_(thread - team) {
  if (thread == 0) relay.team_ = team;
}

bool Relay::Member::has_lost_patience() const {
  return team_ > 1 && stalled_seconds_ >= relay_.patience_seconds_ &&
         (relay_.patience_seconds_ == 0 || 2 * stalled_seconds_ > relay_.seconds());
}

std::optional<std::size_t> Relay::Member::next_tile() {
  const std::size_t end = relay_.end_.load(std::memory_order_relaxed);
  tile_ += team_;
  if (tile_ >= end) return std::nullopt;
  // The others learn of it in time, as their tiles of this round wait for this one's offers.
  if (thread_ == 0 && relay_.carries_ > 0 && has_lost_patience())
    relay_.end_.store(std::min(end, tile_ + team_), std::memory_order_relaxed);
  return tile_;
}

void Relay::Member::await_turn(const Instruction& instruction) {
  if (tile_ == 0 || team_ == 1) return;
  const Word needed = (tile_ - 1) * relay_.carries_ + instruction.carry + 1;
  const auto has_come = [&] {
    return (seen_ = std::atomic_ref(previous_[0]).load(std::memory_order_acquire)) >= needed;
  };
  constexpr int kSpins = 256;
  for (int spins = 0; spins < kSpins; ++spins, hwy::Pause()) {
    if (seen_ >= needed || has_come()) return;
  }
  // After a short spin, the other thread may be waiting for this core.
  const Stopwatch stall;
  while (!has_come()) std::this_thread::yield();
  stalled_seconds_ += stall.seconds();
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
  return std::max(earlier, relay_.before_.offers[instruction.carry]);
}

void Relay::Member::exchange_words(const Instruction& instruction, const Tile& tile,
                                   const Word* operand, std::span<Word> earlier) {
  await_turn(instruction);
  std::vector<Word>& ring = relay_.before_.histories[instruction.carry];
  if (instruction.amount < 64) {
    earlier[0] = tile_ == 0 ? ring[0] : previous_[kCarriesAt + instruction.carry];
    own_[kCarriesAt + instruction.carry] = operand[tile.words - 1];
  } else {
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
