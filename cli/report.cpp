#include "cli/report.hpp"

#include <fmt/format.h>

#include "cli/explanation.hpp"
#include "cli/inputs.hpp"
#include "cli/terminal.hpp"
#include "lib/support/text.hpp"

namespace ltlpath::cli {

std::string Subject::name() const { return group == nullptr ? path : path + "#" + group->key; }

std::string Subject::place(std::size_t position) const {
  return recording.places.describe(group == nullptr ? position : group->row_of(position));
}

Reporter::Reporter(const Formula& formula, const CheckArguments& arguments)
    : formula_(formula), arguments_(arguments) {
  for (const Property& property : formula.properties()) {
    labels_.push_back(property_label(formula, property));
    if (arguments.format == Format::Json) texts_.push_back(formula_text(formula, property.root));
  }
}

void Reporter::report(const Subject& subject, const Outcome& outcome, Printed& printed) const {
  switch (arguments_.format) {
    case Format::Json:
      printed.output += as_json(subject, outcome);
      break;
    case Format::Text:
      printed.output += headline(subject, outcome) + details(subject, outcome);
      break;
    default:
      printed.output += outcome.verdicts->to_string();
      printed.output += '\n';
      if (const std::string more = details(subject, outcome); !more.empty()) {
        printed.remarks += headline(subject, outcome) + more;
      }
  }
}

std::string Reporter::as_json(const Subject& subject, const Outcome& outcome) const {
  Json object;
  if (const std::string& name = formula_.properties()[outcome.property].name; !name.empty())
    object["name"] = name;
  object["formula"] = texts_[outcome.property];
  object["trace"] = subject.name();
  if (subject.group != nullptr) object["group"] = subject.group->key;
  object["holds"] = outcome.holds;
  object["length"] = subject.trace.length();
  object["first_false"] = or_null(outcome.summary.first_false);
  if (arguments_.stats) {
    object["read_seconds"] = subject.read_seconds;
    object["evaluate_seconds"] = outcome.evaluate_seconds;
  }
  if (outcome.traffic) {
    object["messages"] = outcome.traffic->first;
    object["message_bytes"] = outcome.traffic->second;
  }
  if (arguments_.options.count) add_counts(outcome.counts, object);
  if (outcome.explanation)
    object["explanation"] = explanation_json(formula_, subject, *outcome.explanation);
  return json_line(object);
}

std::string Reporter::headline(const Subject& subject, const Outcome& outcome) const {
  std::string verdict = outcome.holds ? "holds" : "violated";
  if (arguments_.at == At::All && outcome.summary.first_false) {
    verdict += fmt::format(" at position {}", *outcome.summary.first_false);
  }
  if (arguments_.format == Format::Text) verdict = coloured(verdict, outcome.holds);
  const bool many = subject.group != nullptr || arguments_.traces.size() > 1;
  return fmt::format("{}{}: {}\n", many ? printable(subject.name()) + ": " : "", verdict,
                     labels_[outcome.property]);
}

std::string Reporter::details(const Subject& subject, const Outcome& outcome) const {
  std::string text;
  if (arguments_.stats) {
    text +=
        fmt::format("  {} positions, read in {}, evaluated in {}\n", subject.trace.length(),
                    format_seconds(subject.read_seconds), format_seconds(outcome.evaluate_seconds));
  }
  if (outcome.traffic) {
    text +=
        fmt::format("  {} messages, {} bytes\n", outcome.traffic->first, outcome.traffic->second);
  }
  if (const auto& counts = outcome.counts) {
    text += fmt::format("  work {}, depth {}{}\n", counts->work, counts->depth,
                        counts->rounds ? fmt::format(", rounds {}", *counts->rounds) : "");
  }
  if (outcome.explanation) {
    text += explanation_text(formula_, subject, *outcome.explanation,
                             arguments_.format == Format::Text);
  }
  return text;
}

}  // namespace ltlpath::cli
