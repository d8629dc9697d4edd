#include "checking/account.hpp"

#include <fmt/format.h>

#include "lib/formula/bounds.hpp"
#include "lib/formula/operators.hpp"
#include "lib/support/text.hpp"

namespace ltlpath {
namespace {

constexpr std::size_t kHeadFindings = 4;
constexpr std::size_t kTailFindings = 8;

Explanation explain_verdict(const Formula& formula, const Trace& trace, At at, End end) {
  const NodeId root = formula.properties()[0].root;
  const std::size_t last = trace.length() - 1;
  if (at != At::All) return explain(formula, root, trace, at == At::Last ? last : 0, end);
  const Verdicts verdicts = std::move(evaluate_nodes(formula, {root}, trace, end)[0]);
  std::optional<std::size_t> position = verdicts.may_hold().first_false();
  if (!position) position = verdicts.holds.first_false();
  if (!position) return {{{root, 0, Verdict::True}}, {{root, 0, last, true}}};
  return explain(formula, root, trace, *position, end);
}

Account::Timeline timeline_of(const Formula& formula, const Trace& trace,
                              const std::vector<Finding>& findings, End end) {
  constexpr std::size_t kReach = 8;
  constexpr std::size_t kDepth = 5;
  const std::size_t centre = findings.back().position;
  Account::Timeline timeline;
  timeline.first = centre - std::min(centre, kReach);
  const auto add = [&](NodeId id) {
    if (std::ranges::count(timeline.nodes, id) == 0) timeline.nodes.push_back(id);
  };
  for (const Finding& finding : std::span(findings).last(std::min(findings.size(), kDepth))) {
    add(finding.node);
    for_each_operand(formula.nodes()[finding.node], add);
  }
  for (const Verdicts& verdicts : evaluate_nodes(formula, timeline.nodes, trace, end)) {
    verdicts.bounds().append_digits(timeline.first, std::min(trace.length(), centre + kReach + 1),
                                    timeline.digits.emplace_back());
  }
  return timeline;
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

std::string shown_name(const Formula& formula, NodeId id) {
  constexpr std::size_t kFormulaBytes = 100;
  return printable(to_string(formula, id, kFormulaBytes));
}

std::string awaited_text(const Account& account, const Explanation::Awaited& awaited) {
  const Finding& last = account.explanation.findings.back();
  const Node& node = account.formula.nodes()[last.node];
  const std::string name = shown_name(account.formula, awaited.node);
  const std::string within = has_bounds(node) || node.timing.is_gap
                                 ? fmt::format(", within {} of position {}", interval_text(node),
                                               account.subject.located(last.position))
                                 : "";
  if (node.op == Op::Last) return "  Still awaited: whether another row comes.\n";
  if (!awaited.must_last)
    return fmt::format("  Still awaited: a later row with {}{}.\n", name, within);
  return fmt::format("  Still awaited: the later rows, where {} must hold{}.\n", name, within);
}

}  // namespace

Account::Account(const Formula& all, std::size_t property, const Subject& subject, At at, End end)
    : subject(subject), formula(isolate(all, all.properties()[property])) {
  subject.with_trace([&](const Trace& trace) {
    explanation = explain_verdict(formula, trace, at, end);
    timeline = timeline_of(formula, trace, explanation.findings, end);
  });
  const Finding& first = explanation.findings[0];
  if (at != At::All || first.value != Verdict::True) add_values(formula, subject, explanation);
}

std::vector<Finding> Account::shown_findings() const {
  std::vector<Finding> shown = explanation.findings;
  if (shown.size() > kHeadFindings + kTailFindings)
    shown.erase(shown.begin() + kHeadFindings, shown.end() - kTailFindings);
  return shown;
}

std::string Account::text(const std::function<std::string(char)>& paint) const {
  constexpr std::array kWords{"false", "true", "undecided"};
  const std::vector<Finding> shown = shown_findings();
  const std::size_t skipped = explanation.findings.size() - shown.size();
  std::string text;
  for (std::size_t i = 0; i < shown.size(); ++i) {
    if (i == kHeadFindings && skipped > 0)
      text += fmt::format("  ... {} more steps ...\n", skipped);
    text +=
        fmt::format("  {}{} is {} at position {}\n", i == 0 ? "" : "because ",
                    shown_name(formula, shown[i].node), kWords[static_cast<int>(shown[i].value)],
                    subject.located(shown[i].position));
  }
  if (const auto& stretch = explanation.stretch) {
    text += fmt::format("  because {} is {} from position {} to {}\n",
                        shown_name(formula, stretch->node), stretch->value,
                        subject.located(stretch->first), subject.located(stretch->last));
  }
  if (const auto& outside = explanation.row_outside) {
    text += fmt::format("  because the interval holds no row: position {} is outside it\n",
                        subject.located(*outside));
  }
  for (const auto& [position, values] : explanation.values)
    text += fmt::format("  at position {}: {}\n", subject.located(position), values_text(values));
  if (explanation.awaited) {
    text += awaited_text(*this, *explanation.awaited);
  } else if (explanation.edge == Explanation::Edge::End) {
    text += "  The end of the trace decided this: more rows could change it.\n";
  } else if (explanation.edge == Explanation::Edge::Start) {
    text += "  The start of the trace decided this: earlier rows could change it.\n";
  }

  text += fmt::format("\n  positions {} to {}:\n", timeline.first,
                      timeline.first + timeline.digits[0].size() - 1);
  for (std::size_t row = 0; row < timeline.nodes.size(); ++row) {
    text += "  ";
    for (const char digit : timeline.digits[row])
      text += paint ? paint(digit) : std::string(1, digit);
    text += fmt::format("  {}\n", shown_name(formula, timeline.nodes[row]));
  }
  return text +
         fmt::format("  {:>{}}\n", '^', explanation.findings.back().position - timeline.first + 1);
}

}  // namespace ltlpath
