#include "cli/explanation.hpp"

#include <fmt/format.h>

#include "cli/terminal.hpp"
#include "lib/formula/operators.hpp"
#include "lib/support/text.hpp"

namespace ltlpath::cli {
namespace {

constexpr std::size_t kFormulaBytes = 100;
constexpr std::size_t kHeadFindings = 4;
constexpr std::size_t kTailFindings = 8;

/// Of a long chain, only the start and the end.
std::vector<Finding> shown_findings(const Explanation& explanation) {
  std::vector<Finding> shown = explanation.findings;
  if (shown.size() > kHeadFindings + kTailFindings) {
    shown.erase(shown.begin() + kHeadFindings, shown.end() - kTailFindings);
  }
  return shown;
}

/// The last subformulas of the explanation and their operands, around its last position.
struct Timeline {
  Timeline(const Formula& formula, const Trace& trace, const Explanation& explanation) {
    constexpr std::size_t kReach = 8;
    constexpr std::size_t kDepth = 5;
    const auto& findings = explanation.findings;
    const std::size_t centre = findings.back().position;
    first = centre - std::min(centre, kReach);
    const std::size_t end = std::min(trace.length(), centre + kReach + 1);
    const auto add = [&](NodeId id) {
      if (std::ranges::find(nodes, id) == nodes.end()) nodes.push_back(id);
    };
    for (const Finding& finding : std::span(findings).last(std::min(findings.size(), kDepth))) {
      add(finding.node);
      for_each_operand(formula.nodes()[finding.node], add);
    }
    for (const Bits& verdicts : evaluate_nodes(formula, nodes, trace)) {
      Bits part;
      part.append(verdicts.words(), first, end - first);
      digits.push_back(part.to_string());
    }
  }

  std::size_t first;
  std::vector<NodeId> nodes;
  std::vector<std::string> digits;
};

std::string located(const Subject& subject, std::size_t position) {
  const std::string place = subject.place(position);
  return place.empty() ? std::to_string(position) : fmt::format("{} ({})", position, place);
}

std::string timeline_text(const Formula& formula, const Subject& subject,
                          const Explanation& explanation, bool may_colour) {
  const Timeline timeline(formula, subject.trace, explanation);
  const std::size_t width = timeline.digits[0].size();
  std::string text =
      fmt::format("\n  positions {} to {}:\n", timeline.first, timeline.first + width - 1);
  for (std::size_t row = 0; row < timeline.nodes.size(); ++row) {
    text += "  ";
    for (const char digit : timeline.digits[row]) {
      text += may_colour ? coloured({&digit, 1}, digit == '1') : std::string(1, digit);
    }
    text +=
        fmt::format("  {}\n", printable(to_string(formula, timeline.nodes[row], kFormulaBytes)));
  }
  return text +
         fmt::format("  {:>{}}\n", '^', explanation.findings.back().position - timeline.first + 1);
}

void add_place(const Subject& subject, std::size_t position, Json& object) {
  const Places& places = subject.recording.places;
  const std::size_t row = subject.row_of(position);
  if (const auto line = places.line(row); line && places.unit == "line") object["line"] = *line;
  if (const std::string time = places.time(row); !time.empty()) object["time"] = time;
}

Json finding_json(const Formula& formula, const Subject& subject, const Finding& finding) {
  Json object;
  object["subformula"] = to_string(formula, finding.node, 10 * kFormulaBytes);
  object["position"] = finding.position;
  object["value"] = finding.value;
  add_place(subject, finding.position, object);
  return object;
}

std::string values_text(const std::vector<TermValue>& values) {
  std::vector<std::string> parts;
  parts.reserve(values.size());
  for (const auto& [term, kind, value] : values) {
    parts.push_back(
        fmt::format("{} = {}", printable(term), kind == Value::kText ? cite(value) : value));
  }
  return join(parts);
}

/// What JSON has no number for is a string.
Json value_json(const TermValue& value) {
  if (value.kind == Value::kMissing) return nullptr;
  const bool is_number = (value.kind & (Value::kReal | Value::kInteger | Value::kLong)) != 0;
  return is_number && is_digit(value.value.back()) ? Json::parse(value.value) : Json(value.value);
}

}  // namespace

std::string explanation_text(const Formula& formula, const Subject& subject,
                             const Explanation& explanation, bool may_colour) {
  const auto name = [&](NodeId id) { return printable(to_string(formula, id, kFormulaBytes)); };
  const std::vector<Finding> shown = shown_findings(explanation);
  const std::size_t skipped = explanation.findings.size() - shown.size();
  std::string text;
  for (std::size_t i = 0; i < shown.size(); ++i) {
    if (i == kHeadFindings && skipped > 0)
      text += fmt::format("  ... {} more steps ...\n", skipped);
    text += fmt::format("  {}{} is {} at position {}\n", i == 0 ? "" : "because ",
                        name(shown[i].node), shown[i].value, located(subject, shown[i].position));
  }
  if (const auto& stretch = explanation.stretch) {
    text += fmt::format("  because {} is {} from position {} to {}\n", name(stretch->node),
                        stretch->value, located(subject, stretch->first),
                        located(subject, stretch->last));
  }
  if (const auto& outside = explanation.row_outside) {
    text += fmt::format("  because the interval holds no row: position {} is outside it\n",
                        located(subject, *outside));
  }
  for (const auto& [position, values] : explanation.values) {
    text += fmt::format("  at position {}: {}\n", located(subject, position), values_text(values));
  }
  if (explanation.edge == Explanation::Edge::End) {
    text += "  The end of the trace decided this: more rows could change it.\n";
  } else if (explanation.edge == Explanation::Edge::Start) {
    text += "  The start of the trace decided this: earlier rows could change it.\n";
  }
  return text + timeline_text(formula, subject, explanation, may_colour);
}

Json explanation_json(const Formula& formula, const Subject& subject,
                      const Explanation& explanation) {
  Json object = finding_json(formula, subject, explanation.findings.back());
  object["end_of_trace"] = explanation.edge == Explanation::Edge::End;
  object["start_of_trace"] = explanation.edge == Explanation::Edge::Start;
  for (const Finding& finding : shown_findings(explanation)) {
    object["steps"].push_back(finding_json(formula, subject, finding));
  }
  object["skipped_steps"] = explanation.findings.size() - object["steps"].size();
  if (const auto& stretch = explanation.stretch) {
    object["stretch"] =
        finding_json(formula, subject, {stretch->node, stretch->first, stretch->value});
    object["stretch"]["last_position"] = stretch->last;
  }
  for (const auto& [position, values] : explanation.values) {
    for (const TermValue& value : values) {
      Json entry{{"term", value.term}, {"position", position}, {"value", value_json(value)}};
      add_place(subject, position, entry);
      object["values"].push_back(std::move(entry));
    }
  }
  if (const auto& outside = explanation.row_outside) {
    object["row_outside"] = {{"position", *outside}};
    add_place(subject, *outside, object["row_outside"]);
  }
  const Timeline timeline(formula, subject.trace, explanation);
  for (std::size_t row = 0; row < timeline.nodes.size(); ++row) {
    object["timeline"].push_back(
        {{"subformula", to_string(formula, timeline.nodes[row], 10 * kFormulaBytes)},
         {"position", timeline.first},
         {"values", timeline.digits[row]}});
  }
  return object;
}

}  // namespace ltlpath::cli
