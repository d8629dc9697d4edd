// What `check` prints.
#pragma once

#include "checking/check.hpp"
#include "cli/commands.hpp"

namespace ltlpath::cli {

class Reporter final : public Front {
 public:
  Reporter(const Formula& formula, const CheckArguments& arguments, const Cluster& cluster);

  Recording read_alone(const std::string& path, std::span<const Atom> atoms,
                       const ReadOptions& options) override;
  void evaluated() override;
  void describe(const Subject& subject, const Outcome& outcome, Report& report) const override;
  void deliver(const Report& report) override;
  void summarize(const Totals& totals) const;

 private:
  [[nodiscard]] bool has_many_traces() const;
  [[nodiscard]] std::string as_json(const Subject& subject, const Outcome& outcome) const;
  [[nodiscard]] std::string headline(const Subject& subject, const Outcome& outcome) const;
  [[nodiscard]] std::string details(const Subject& subject, const Outcome& outcome) const;

  const Formula& formula_;
  const CheckArguments& arguments_;
  const Cluster& cluster_;
  std::vector<std::string> labels_;
  std::vector<std::string> texts_;
  std::optional<std::pair<std::uint64_t, std::uint64_t>> traffic_;  // of the last evaluation
};

}  // namespace ltlpath::cli
