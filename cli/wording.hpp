// The lines that `check` and `monitor` both print.
#pragma once

#include "checking/remarks.hpp"
#include "cli/commands.hpp"

namespace ltlpath::cli {

/// The parts that repeat are made once, since there can be millions of lines.
class Wording {
 public:
  /// How each form of output names a trace.
  struct Name {
    std::string prefix;  ///< Of a headline.
    std::string json;    ///< Its fields.
    std::string cell;
  };

  Wording(const Formula& formula, const CheckArguments& arguments);

  [[nodiscard]] Name name(const std::string& path, std::optional<std::string_view> key) const;
  [[nodiscard]] const std::string& label(std::size_t property) const { return labels_[property]; }

  void add_headline(const Name& name, std::size_t property, const Outcome& outcome,
                    std::string& text) const;
  /// These two add fields to an open object, without a comma before the first.
  void add_subject(const Name& name, std::size_t property, std::string& json) const;
  void add_outcome(const Name& name, std::size_t property, const Outcome& outcome,
                   std::string& json) const;

  /// Prints the remarks and the summaries, and gives the exit status.
  [[nodiscard]] int conclude(const Totals& totals) const;

 private:
  [[nodiscard]] bool has_many_files() const;

  const Formula& formula_;
  const CheckArguments& arguments_;
  std::vector<std::string> labels_;
  std::vector<std::array<std::string, 3>> headlines_;  // by property, then by verdict
  std::vector<std::string> json_;                      // by property
};

void tell_all(const std::vector<Remark>& remarks);

}  // namespace ltlpath::cli
