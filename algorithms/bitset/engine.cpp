// The backend people use: packed words, vector kernels, cache tiles and threads.
//
// All properties are compiled together into passes. A pass runs every operator on one tile before
// it moves to the next, so intermediate results stay in the cache; only a change between past and
// future stores a column. Work is n·m divided by the vector width, whatever the bounds.
#include "algorithms/bitset/engine.hpp"

#include <algorithm>

#include "algorithms/bitset/pass_runner.hpp"
#include "algorithms/builtin.hpp"
#include "lib/trace/bit_ranges.hpp"

namespace ltlpath::bitset {
namespace {

class Engine final : public Evaluator {
 public:
  Engine(const Formula& formula, Tuning tuning)
      : terms_(lower(formula)),
        tuning_(tuning),
        for_summaries_(compile(terms_, Output::Summaries)),
        runner_(tuning) {
    for (const Pass& pass : for_summaries_.passes) {
      double delayed = 0;
      for (const Instruction& instruction : pass.instructions) {
        if (instruction.code == Code::Delay) delayed += static_cast<double>(instruction.amount);
      }
      delayed_positions_ = std::max(delayed_positions_, delayed);
      has_time_windows_ = has_time_windows_ || !pass.time_windows.empty();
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
    for (std::size_t i = 0; i < summaries.size(); ++i) summaries[i] = runner_.summary(i).finish();
  }

  [[nodiscard]] double memory(std::size_t length) const override {
    const auto words = static_cast<double>(section_words(Bits::words_for(length)));
    return 8 * static_cast<double>(for_summaries_.temporaries) * words + delayed_positions_ / 8;
  }

 private:
  /// All of them, unless the values that wait between passes would take more than the atoms do.
  [[nodiscard]] std::size_t section_words(std::size_t words) const {
    constexpr std::size_t kMostPasses = 16;
    const Program& program = for_summaries_;
    if (program.temporaries * words <= program.atoms * words + tuning_.waiting_words ||
        program.passes.size() > kMostPasses || has_time_windows_) {
      return words;
    }
    const std::size_t section =
        Bits::words_for(64 * tuning_.waiting_words / 4 / program.temporaries + 1);
    // Each section keeps the histories of the delays.
    const bool pays = delayed_positions_ * static_cast<double>(program.passes.size()) <=
                      64.0 * static_cast<double>(section);
    return pays ? std::min(section, words) : words;
  }

  void run(const Program& program, const Problem& problem, std::span<Bits> verdicts) {
    const std::size_t words = Bits::words_for(problem.length);
    const std::size_t section = section_words(words);
    runner_.prepare(program, problem, verdicts, terms_.roots.size(), section);
    if (section < words) return run_in_sections(program.passes, words, section);
    runner_.lay_out({0, words});
    for (const Pass& pass : program.passes) runner_.run(pass, {0, words}, nullptr);
  }

  /// Keeps only the carries with which each pass enters each section, and from those computes again
  /// what a later pass needs there. So k passes cost as much as k (k + 1) / 2.
  void run_in_sections(const std::vector<Pass>& passes, std::size_t words, std::size_t section) {
    const std::size_t sections = (words + section - 1) / section;
    std::vector<std::vector<Carries>> entering(passes.size(), std::vector<Carries>(sections));
    for (std::size_t last = 0; last < passes.size(); ++last) {
      Carries carries;
      carries.reset(passes[last]);
      for (std::size_t step = 0; step < sections; ++step) {
        const std::size_t index = passes[last].backward ? sections - 1 - step : step;
        const Range range{index * section, std::min(words, (index + 1) * section)};
        entering[last][index] = carries;
        runner_.lay_out(range);
        for (std::size_t pass = 0; pass <= last; ++pass)
          runner_.run(passes[pass], range, &entering[pass][index]);
        carries = runner_.after(passes[last]);
        carries.include(entering[last][index].offers);
      }
    }
  }

  Terms terms_;
  Tuning tuning_;
  Program for_summaries_;
  std::optional<Program> for_verdicts_;
  double delayed_positions_ = 0;  // the most that one pass remembers
  bool has_time_windows_ = false;
  PassRunner runner_;
};

}  // namespace

std::unique_ptr<Evaluator> make_engine(const Formula& formula, Tuning tuning) {
  return std::make_unique<Engine>(formula, tuning);
}

}  // namespace ltlpath::bitset

std::unique_ptr<ltlpath::Evaluator> ltlpath::prepare_bitset(const Formula& formula) {
  return bitset::make_engine(formula, {});
}
