// What `check` prints for one property on one trace.
#pragma once

#include "checking/explain.hpp"
#include "cli/commands.hpp"

namespace ltlpath::cli {

/// A file, or one group of its rows.
struct Subject {
  const std::string& path;
  const Recording& recording;
  const Group* group;
  const Trace& trace;
  double read_seconds;

  [[nodiscard]] std::string name() const;
  /// "line 7", "time 35 ns" or nothing.
  [[nodiscard]] std::string place(std::size_t position) const;
};

struct Outcome {
  std::size_t property = 0;
  Summary summary = {};
  bool holds = false;
  const Bits* verdicts = nullptr;  ///< For Format::Bits.
  double evaluate_seconds = 0;
  std::optional<Counts> counts = {};
  std::optional<std::pair<std::uint64_t, std::uint64_t>> traffic = {};
  std::optional<Explanation> explanation = {};
};

struct Printed {
  std::string output;
  std::string remarks;  ///< For standard error.
};

class Reporter {
 public:
  Reporter(const Formula& formula, const CheckArguments& arguments);

  void report(const Subject& subject, const Outcome& outcome, Printed& printed) const;
  [[nodiscard]] const std::string& label(std::size_t property) const { return labels_[property]; }

 private:
  [[nodiscard]] std::string as_json(const Subject& subject, const Outcome& outcome) const;
  [[nodiscard]] std::string headline(const Subject& subject, const Outcome& outcome) const;
  [[nodiscard]] std::string details(const Subject& subject, const Outcome& outcome) const;

  const Formula& formula_;
  const CheckArguments& arguments_;
  std::vector<std::string> labels_;
  std::vector<std::string> texts_;
};

}  // namespace ltlpath::cli
