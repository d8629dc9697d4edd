// What it means to check files: groups, where a formula must hold, threads and tallies.
// A front says how results are worded, and where they go.
#pragma once

#include "checking/explain.hpp"
#include "checking/subject.hpp"
#include "lib/input/read.hpp"
#include "ltlpath/checker.hpp"

namespace ltlpath {

/// Where a formula must hold.
enum class At : std::uint8_t { First, Last, All };

struct CheckRequest {
  ReadOptions reading = {};
  std::string backend = "bitset";
  Options options = {};
  At at = At::First;
  bool every_verdict = false;  ///< Fill Outcome::verdicts.
  bool explain = false;

  /// Other processes run the backend with this one. So files take turns, and an error ends all.
  bool in_lockstep = false;
  /// This process only helps to evaluate, and has no outcomes.
  bool helps = false;
};

/// One property on one trace.
struct Outcome {
  std::size_t property = 0;
  Summary summary = {};
  bool holds = false;
  const Bits* verdicts = nullptr;
  double evaluate_seconds = 0;
  std::optional<Counts> counts = {};
  std::optional<Explanation> explanation = {};
  const Formula* explained = nullptr;  ///< The property alone, whose nodes the explanation names.
};

/// What some traces came to, in words.
struct Report {
  std::string output;
  std::string remarks;
  std::vector<std::string> notes;
  std::vector<std::string> errors;
};

class Front {
 public:
  virtual ~Front() = default;

  /// Many files are read side by side without it.
  virtual Recording read_alone(const std::string& path, std::span<const Atom> atoms,
                               const ReadOptions& options) {
    return read_trace(path, atoms, options);
  }
  /// In lockstep, after each evaluation, also on a process that only helps.
  virtual void evaluated() {}
  /// Called from many threads.
  virtual void describe(const Subject& subject, const Outcome& outcome, Report& report) const = 0;
  /// Called from one thread, trace by trace.
  virtual void deliver(const Report& report) = 0;
};

struct Totals {
  std::size_t traces = 0;
  std::vector<std::size_t> holding;  ///< By property; empty if there are no traces.
  std::size_t bad_files = 0;
  std::string unused_time = {};  ///< Bounds count rows, and this column of some file does not.

  [[nodiscard]] bool all_hold() const;
};

/// One bad file among many does not cost the verdicts of the others.
Totals check_files(const Formula& formula, std::span<const std::string> paths,
                   const CheckRequest& request, Front& front);

}  // namespace ltlpath
