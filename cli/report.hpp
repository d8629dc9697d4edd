// What `check` prints.
#pragma once

#include "checking/check.hpp"
#include "checking/subject.hpp"
#include "cli/wording.hpp"

namespace ltlpath::cli {

class Reporter : public Front {
 public:
  Reporter(const Formula& formula, const CheckArguments& arguments);

  Recording read_alone(const std::string& path, std::span<const Atom> atoms,
                       const ReadOptions& options) override;
  void describe(const CheckedFile& file, const Outcomes& outcomes, Outbox& outbox) const override;
  void deliver(const Report& report) override;
  /// Gives the exit status.
  [[nodiscard]] int conclude(const Totals& totals) const;

  /// The messages and bytes that ranks have sent in the last evaluation.
  std::optional<std::pair<std::uint64_t, std::uint64_t>> traffic;

 private:
  /// One property on one trace.
  struct Item {
    const CheckedFile& file;
    const Outcomes& outcomes;
    const Wording::Name& name;
    std::size_t trace;
    std::size_t property;

    [[nodiscard]] const Outcomes::OfProperty& own() const { return outcomes.properties[property]; }
    [[nodiscard]] Subject subject() const { return {file.recording, outcomes.first_trace + trace}; }
    /// Its share of the slab's.
    [[nodiscard]] double seconds() const;
    template <class Visit>
    void for_each_violation(Visit visit) const;
  };

  [[nodiscard]] bool has_details() const;
  void describe_item(const Item& item, Outbox& outbox) const;
  void add_json(const Item& item, Outbox& outbox) const;
  void add_details(const Item& item, std::string& text, Outbox& outbox) const;
  void keep_picture(const CheckedFile& file, const Outcomes& outcomes, Report& report) const;

  const Formula& formula_;
  const CheckArguments& arguments_;
  Wording wording_;
  std::string header_;           // until it is printed
  mutable std::string picture_;  // There is only one trace then.
};

}  // namespace ltlpath::cli
