#include "algorithms/bitset/pass_runner.hpp"

#include <omp.h>

#include <algorithm>

#include "algorithms/bitset/time_window.hpp"
#include "lib/parallel/quota.hpp"
#include "lib/parallel/runtime.hpp"
#include "lib/support/cancellation.hpp"

namespace ltlpath::bitset {

std::size_t PassRunner::team_for(std::size_t instructions, std::size_t words) const {
  const std::size_t useful = std::min(words * instructions / tuning_.work_per_thread,
                                      (words + tile_words_ - 1) / tile_words_);
  return std::clamp<std::size_t>(useful, 1, threads_);
}

bool PassRunner::should_rest(std::size_t work) const {
  // Asking takes some microseconds, and saves the time slices that finding out would lose.
  constexpr std::size_t kWorthAsking = std::size_t{1} << 22U;
  return since_giving_up_.seconds() < seconds_alone_ ||
         (work >= kWorthAsking && parallel::is_machine_crowded());
}

void PassRunner::prepare(const Program& program, const Problem& problem, std::span<Bits> verdicts,
                         std::size_t properties, std::size_t words) {
  constexpr std::size_t kRegisterWords = std::size_t{1} << 19U;
  problem_ = &problem;
  verdicts_ = verdicts;
  threads_ = omp_in_parallel() != 0 ? 1 : parallel::threads();
  const std::size_t affordable = Bits::words_for(64 * kRegisterWords / (program.registers + 1) + 1);
  // Longer tiles leave the first-level cache, but stream better from memory, and threads exchange
  // carries less often.
  const bool plenty = words >= 64 * threads_ * tuning_.tile_words;
  tile_words_ = std::min({tuning_.tile_words * (plenty ? 4 : 1), words, affordable});

  temporaries_.resize(program.temporaries);
  for (Bits& column : temporaries_) {
    if (column.words().size() < words) column = Bits(64 * words);
  }
  columns_.resize(program.atoms + program.verdicts + program.temporaries);
  std::size_t longest = 0;
  for (const Pass& pass : program.passes) longest = std::max(longest, pass.instructions.size());
  runners_.resize(team_for(longest, words));
  for (TileRunner& runner : runners_)
    runner.prepare(program, properties, columns_, problem.length, tile_words_);
}

void PassRunner::lay_out(Range range) {
  first_word_ = range.begin;
  auto slot = columns_.begin();
  // No instruction writes to an atom's slot.
  for (const Bits* atom : problem_->atoms) *slot++ = const_cast<Word*>(&atom->words()[range.begin]);
  for (Bits& column : verdicts_) *slot++ = &column.words()[range.begin];
  for (Bits& column : temporaries_) *slot++ = column.words().data();
}

void PassRunner::run(const Pass& pass, Range part, const Carries* before) {
  poll_cancellation();
  for (const Instruction& window : pass.time_windows) {
    constexpr std::size_t kCostInInstructions = 32;
    time_window(window, {columns_[window.a.index], word_of(window.a.negated)}, problem_->stamps,
                columns_[window.out], team_for(kCostInInstructions, part.size()));
  }
  if (pass.instructions.empty()) return;
  earlier_offers_.assign(pass.carries, 0);
  for (Carries carries;; before = &carries) {
    // Threads that have given up try again once the time that they lost is a small share.
    constexpr std::size_t kTilesAlone = 64;
    constexpr double kAloneForEachLost = 16;
    const std::size_t team = team_for(pass.instructions.size(), part.size());
    const bool is_resting = team > 1 && should_rest(pass.instructions.size() * part.size());
    const std::size_t words =
        is_resting ? std::min(kTilesAlone * tile_words_, part.size()) : part.size();
    const std::size_t done =
        run_tiles(pass, part.first_along(pass, words), is_resting ? 1 : team, before);
    if (done == part.size()) return;
    if (done < words) {
      seconds_alone_ = kAloneForEachLost * relay_.seconds();
      since_giving_up_ = {};
    }
    pass.backward ? part.end -= done : part.begin += done;
    Carries next = after(pass);
    earlier_offers_ = next.offers;
    if (before != nullptr) next.include(before->offers);
    carries = std::move(next);
  }
}

Carries PassRunner::after(const Pass& pass) {
  Carries carries = relay_.after(pass);
  carries.include(earlier_offers_);
  return carries;
}

std::size_t PassRunner::run_tiles(const Pass& pass, Range part, std::size_t team,
                                  const Carries* before) {
  const std::size_t words = Bits::words_for(problem_->length);
  const auto take_tiles = [&](std::size_t thread, std::size_t size) {
    Relay::Member link(relay_, thread, size);
    while (const std::optional<std::size_t> index = link.next_tile()) {
      const std::size_t done = *index * tile_words_;
      Tile tile{.words = std::min(tile_words_, part.size() - done)};
      tile.start = pass.backward ? part.end - done - tile.words : part.begin + done;
      tile.offset = tile.start - first_word_;
      tile.behind = pass.backward ? words - tile.start - tile.words : tile.start;
      runners_[thread].run(pass, tile, link);
    }
  };
  relay_.reset(pass, team, (part.size() + tile_words_ - 1) / tile_words_, before);
  team == 1 ? take_tiles(0, 1) : parallel::run_team(team, take_tiles);
  return std::min(relay_.tiles_run() * tile_words_, part.size());
}

void PassRunner::forget(const Pass& pass) {
  for (const Instruction& instruction : pass.instructions) {
    if (instruction.code != Code::Summarize) continue;
    for (TileRunner& runner : runners_) runner.summaries()[instruction.amount] = {};
  }
}

PartialSummary PassRunner::summary(std::size_t property) const {
  PartialSummary all;
  for (const TileRunner& runner : runners_) all.merge(runner.summaries()[property]);
  return all;
}

}  // namespace ltlpath::bitset
