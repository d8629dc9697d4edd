// Judges all the traces of a recording, a slab at a time and on all threads.
#pragma once

#include <memory>
#include <mutex>

#include "checking/judge.hpp"
#include "checking/outbox.hpp"
#include "lib/columns/recording.hpp"

namespace ltlpath {

/// Many threads can use it at once. It keeps its judges, and so their preparation, between calls.
class Court {
 public:
  /// Called from many threads, each with an outbox of its own.
  using Visit = std::function<void(const Outcomes&, Outbox&)>;

  /// Throws Error for an unknown backend.
  Court(Formula formula, Question question);

  /// Adds to the outbox's totals as well.
  void hear(const Recording& recording, Outbox& outbox, const Visit& visit);
  VerdictTable table(const Recording& recording, Totals& totals);

  [[nodiscard]] const Formula& formula() const { return formula_; }
  [[nodiscard]] const Question& question() const { return question_; }

 private:
  [[nodiscard]] std::vector<std::size_t> slab_starts(const Recording& recording) const;
  void hear_slab(const Recording& recording, std::size_t first, std::size_t end, Outbox& outbox,
                 const Visit& visit);

  Formula formula_;
  Question question_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<Judge>> idle_;
};

}  // namespace ltlpath
