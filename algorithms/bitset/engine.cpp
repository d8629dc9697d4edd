// The backend people use: packed words, vector kernels, cache tiles and threads.
//
// All properties are compiled together into passes. A pass runs every operator on one tile before
// it moves to the next, so intermediate results stay in the cache; only a change between past and
// future stores a column. Work is n·m divided by the vector width, whatever the bounds.
#include "algorithms/bitset/engine.hpp"

#include <omp.h>

#include <algorithm>

#include "algorithms/bitset/relay.hpp"
#include "algorithms/bitset/time_window.hpp"
#include "algorithms/builtin.hpp"
#include "lib/parallel/runtime.hpp"
#include "lib/support/cancellation.hpp"

namespace ltlpath::bitset {
namespace {

class Engine final : public Evaluator {
 public:
  Engine(const Formula& formula, Tuning tuning)
      : terms_(lower(formula)),
        tuning_(tuning),
        for_summaries_(compile(terms_, Output::Summaries)) {
    for (const Pass& pass : for_summaries_.passes) {
      double delayed = 0;
      for (const Instruction& instruction : pass.instructions) {
        if (instruction.code == Code::Delay) delayed += static_cast<double>(instruction.amount);
      }
      delayed_positions_ = std::max(delayed_positions_, delayed);
    }
  }

  void evaluate(const Problem& problem, std::span<Bits> verdicts) override {
    if (!for_verdicts_) for_verdicts_ = compile(terms_, Output::Verdicts);
    run(*for_verdicts_, problem, verdicts);
    for (Bits& column : verdicts) {
      fill_range(column.words().data(), column.size(), 64 * column.words().size(), false);
    }
  }

  void summarize(const Problem& problem, std::span<Summary> summaries) override {
    run(for_summaries_, problem, {});
    for (std::size_t i = 0; i < summaries.size(); ++i) {
      PartialSummary all;
      for (const TileRunner& runner : runners_) all.merge(runner.summaries()[i]);
      summaries[i] = all.finish();
    }
  }

  [[nodiscard]] double memory(std::size_t length) const override {
    const auto columns = static_cast<double>(for_summaries_.temporaries);
    return (columns * static_cast<double>(length) + delayed_positions_) / 8;
  }

 private:
  [[nodiscard]] std::size_t team_for(std::size_t instructions, std::size_t words,
                                     std::size_t tile_words) const {
    const std::size_t useful = std::min(words * instructions / tuning_.work_per_thread,
                                        (words + tile_words - 1) / tile_words);
    if (useful <= 1 || omp_in_parallel() != 0) return 1;
    return std::min(useful, static_cast<std::size_t>(parallel::threads()));
  }

  void run(const Program& program, const Problem& problem, std::span<Bits> verdicts) {
    constexpr std::size_t kRegisterWords = std::size_t{1} << 19U;
    const std::size_t words = Bits::words_for(problem.length);
    const std::span<Word* const> columns = table_.lay_out(program, problem, verdicts, 0, words);
    const std::size_t affordable =
        Bits::words_for(64 * kRegisterWords / (program.registers + 1) + 1);
    // Longer tiles leave the first-level cache, but threads then exchange carries less often.
    const auto threads = static_cast<std::size_t>(parallel::threads());
    const bool plenty = threads > 1 && words >= 64 * threads * tuning_.tile_words;
    const std::size_t tile_words =
        std::min({tuning_.tile_words * (plenty ? 4 : 1), words, affordable});
    std::size_t longest = 0;
    for (const Pass& pass : program.passes) longest = std::max(longest, pass.instructions.size());
    runners_.resize(team_for(longest, words, tile_words));
    for (TileRunner& runner : runners_) {
      runner.prepare(program, terms_.roots.size(), columns, problem.length, tile_words);
    }
    for (const Pass& pass : program.passes) {
      poll_cancellation();
      for (const Instruction& window : pass.time_windows) {
        constexpr std::size_t kCostInInstructions = 32;
        time_window(window, {columns[window.a.index], window.a.negated ? ~Word{0} : 0},
                    problem.stamps, columns[window.out],
                    team_for(kCostInInstructions, words, tile_words));
      }
      if (pass.instructions.empty()) continue;
      const std::size_t team = team_for(pass.instructions.size(), words, tile_words);
      relay_.reset(pass, team);
      parallel::run_team(team, [&](std::size_t thread, std::size_t size) {
        run_tiles(pass, words, tile_words, thread, size);
      });
    }
  }

  void run_tiles(const Pass& pass, std::size_t words, std::size_t tile_words, std::size_t thread,
                 std::size_t team) {
    Relay::Member link(relay_, thread, team);
    for (std::size_t index = thread; index * tile_words < words; index += team) {
      Tile tile{.behind = index * tile_words};
      tile.words = std::min(tile_words, words - tile.behind);
      tile.start = tile.offset = pass.backward ? words - tile.behind - tile.words : tile.behind;
      link.start_tile(index);
      runners_[thread].run(pass, tile, link);
    }
  }

  Terms terms_;
  Tuning tuning_;
  Program for_summaries_;
  std::optional<Program> for_verdicts_;
  double delayed_positions_ = 0;  // the most that one pass remembers
  ColumnTable table_;
  std::vector<TileRunner> runners_;  // by thread
  Relay relay_;
};

}  // namespace

std::unique_ptr<Evaluator> make_engine(const Formula& formula, Tuning tuning) {
  return std::make_unique<Engine>(formula, tuning);
}

}  // namespace ltlpath::bitset

std::unique_ptr<ltlpath::Evaluator> ltlpath::prepare_bitset(const Formula& formula) {
  return bitset::make_engine(formula, {});
}
