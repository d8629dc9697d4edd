#include "cli/report.hpp"

#include <fmt/format.h>

#include "cli/explanation.hpp"
#include "cli/inputs.hpp"
#include "cli/terminal.hpp"
#include "lib/support/text.hpp"

namespace ltlpath::cli {

Reporter::Reporter(const Formula& formula, const CheckArguments& arguments, const Cluster& cluster)
    : formula_(formula), arguments_(arguments), cluster_(cluster) {
  for (const Property& property : formula.properties()) {
    labels_.push_back(property_label(formula, property));
    if (arguments.format == Format::Json) texts_.push_back(formula_text(formula, property.root));
  }
}

Recording Reporter::read_alone(const std::string& path, std::span<const Atom> atoms,
                               const ReadOptions& options) {
  return read_with_progress(path, atoms, options);
}

void Reporter::evaluated() {
  if (arguments_.stats) traffic_ = cluster_.traffic();
}

void Reporter::describe(const Subject& subject, const Outcome& outcome, Report& report) const {
  switch (arguments_.format) {
    case Format::Json:
      report.output += as_json(subject, outcome);
      break;
    case Format::Text:
      report.output += headline(subject, outcome) + details(subject, outcome);
      break;
    default:
      report.output += outcome.verdicts->to_string();
      report.output += '\n';
      if (const std::string more = details(subject, outcome); !more.empty()) {
        report.remarks += headline(subject, outcome) + more;
      }
  }
}

void Reporter::deliver(const Report& report) {
  print(report.output);
  if (const std::string_view remarks = report.remarks; !remarks.empty()) {
    tell("note", remarks.substr(0, remarks.size() - 1));
  }
  for (const std::string& note : report.notes) tell("note", note);
  for (const std::string& error : report.errors) tell("error", error);
}

void Reporter::summarize(const Totals& totals) const {
  if (const std::string& column = totals.unused_time; !column.empty()) {
    tell("hint", fmt::format("bounds count rows, not time; to bound the time in the column {0}, "
                             "pass --time {0}, or write [0,3 rows] to mean rows",
                             cite(column)));
  }
  for (std::size_t i = 0; has_many_traces() && i < totals.holding.size(); ++i) {
    const std::string line =
        fmt::format("holds on {} of {} traces: {}", totals.holding[i], totals.traces, labels_[i]);
    arguments_.format == Format::Text ? print("summary: " + line + "\n") : tell("summary", line);
  }
}

bool Reporter::has_many_traces() const {
  return (arguments_.traces.size() > 1 && !arguments_.reading.merging) ||
         !arguments_.reading.group_by.empty();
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
  if (traffic_) {
    object["messages"] = traffic_->first;
    object["message_bytes"] = traffic_->second;
  }
  if (arguments_.options.count) add_counts(outcome.counts, object);
  if (outcome.explanation)
    object["explanation"] = explanation_json(*outcome.explained, subject, *outcome.explanation);
  return json_line(object);
}

std::string Reporter::headline(const Subject& subject, const Outcome& outcome) const {
  std::string verdict = outcome.holds ? "holds" : "violated";
  if (arguments_.at == At::All && outcome.summary.first_false) {
    verdict += fmt::format(" at position {}", *outcome.summary.first_false);
  }
  if (arguments_.format == Format::Text) verdict = coloured(verdict, outcome.holds);
  return fmt::format("{}{}: {}\n", has_many_traces() ? printable(subject.name()) + ": " : "",
                     verdict, labels_[outcome.property]);
}

std::string Reporter::details(const Subject& subject, const Outcome& outcome) const {
  std::string text;
  if (arguments_.stats) {
    text +=
        fmt::format("  {} positions, read in {}, evaluated in {}\n", subject.trace.length(),
                    format_seconds(subject.read_seconds), format_seconds(outcome.evaluate_seconds));
  }
  if (traffic_) {
    text += fmt::format("  {} messages, {} bytes\n", traffic_->first, traffic_->second);
  }
  if (const auto& counts = outcome.counts) {
    text += fmt::format("  work {}, depth {}{}\n", counts->work, counts->depth,
                        counts->rounds ? fmt::format(", rounds {}", *counts->rounds) : "");
  }
  if (outcome.explanation) {
    text += explanation_text(*outcome.explained, subject, *outcome.explanation,
                             arguments_.format == Format::Text);
  }
  return text;
}

}  // namespace ltlpath::cli
