#include "cli/explanation.hpp"

#include "lib/support/text.hpp"

namespace ltlpath::cli {
namespace {

std::string subformula_text(const Account& account, NodeId node) {
  constexpr std::size_t kFormulaBytes = 1000;
  return to_string(account.formula, node, kFormulaBytes);
}

Json finding_json(const Account& account, const Finding& finding) {
  Json object;
  object["subformula"] = subformula_text(account, finding.node);
  object["position"] = finding.position;
  object["value"] =
      finding.value == Verdict::Undecided ? Json() : Json(finding.value == Verdict::True);
  add_place(account.subject, finding.position, object);
  return object;
}

/// What JSON has no number for is a string.
Json value_json(const TermValue& value) {
  if (value.kind == Value::kMissing) return nullptr;
  const bool is_number = (value.kind & (Value::kReal | Value::kInteger | Value::kLong)) != 0;
  return is_number && is_digit(value.value.back()) ? Json::parse(value.value) : Json(value.value);
}

}  // namespace

void add_place(const Places& places, std::size_t row, Json& object, const std::string& prefix) {
  if (const auto line = places.line(row); line && places.unit == "line")
    object[prefix + "line"] = *line;
  if (const std::string time = places.time(row); !time.empty()) object[prefix + "time"] = time;
}

Json explanation_json(const Account& account) {
  const Explanation& explanation = account.explanation;
  Json object = finding_json(account, explanation.findings.back());
  object["end_of_trace"] = explanation.edge == Explanation::Edge::End;
  object["start_of_trace"] = explanation.edge == Explanation::Edge::Start;
  for (const Finding& finding : account.shown_findings())
    object["steps"].push_back(finding_json(account, finding));
  object["skipped_steps"] = explanation.findings.size() - object["steps"].size();
  if (const auto& stretch = explanation.stretch) {
    object["stretch"] = finding_json(
        account, {stretch->node, stretch->first, verdict_of(stretch->value, stretch->value)});
    object["stretch"]["last_position"] = stretch->last;
  }
  for (const auto& [position, values] : explanation.values) {
    for (const TermValue& value : values) {
      Json entry{{"term", value.term}, {"position", position}, {"value", value_json(value)}};
      add_place(account.subject, position, entry);
      object["values"].push_back(std::move(entry));
    }
  }
  if (const auto& outside = explanation.row_outside) {
    object["row_outside"] = {{"position", *outside}};
    add_place(account.subject, *outside, object["row_outside"]);
  }
  if (const auto& awaited = explanation.awaited)
    object["awaited"] = {{"subformula", subformula_text(account, awaited->node)},
                         {"must_last", awaited->must_last}};
  const Account::Timeline& timeline = account.timeline;
  for (std::size_t row = 0; row < timeline.nodes.size(); ++row) {
    object["timeline"].push_back({{"subformula", subformula_text(account, timeline.nodes[row])},
                                  {"position", timeline.first},
                                  {"values", timeline.digits[row]}});
  }
  return object;
}

}  // namespace ltlpath::cli
