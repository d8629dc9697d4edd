#include "checking/picture.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <set>

#include "checking/explain.hpp"
#include "checking/outcomes.hpp"
#include "checking/patterns.hpp"
#include "checking/remarks.hpp"
#include "lib/formula/bounds.hpp"
#include "lib/trace/columns.hpp"

namespace ltlpath {
namespace {

std::string json_text(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : printable(text))
    quoted += c == '"' || c == '\\' ? std::string{'\\', c} : std::string{c};
  return quoted + '"';
}

std::string json_numbers(const std::vector<double>& numbers) {
  std::string list;
  for (const double number : numbers)
    list += std::isfinite(number) ? fmt::format("{},", number) : "null,";
  return fmt::format("[{}]", std::string_view(list).substr(0, list.size() - 1));
}

std::string axis_of(const Trace& trace, const Origin& origin) {
  const std::span<const std::int64_t> ticks = ticks_of(trace);
  const TimeBase base = trace.stamps() ? trace.stamps()->base() : TimeBase{};
  const auto at = [&](std::size_t row) {
    return ticks.empty() ? static_cast<double>(row)
                         : static_cast<double>(ticks[row]) / std::pow(10.0, base.decimals);
  };
  std::vector<double> starts;
  for (std::size_t row = 0; row < trace.length();
       row += std::size_t{1} << bucket_bits(trace.length()))
    starts.push_back(at(row));
  const bool is_date = origin.stamp_kind != StampKind::Number;
  std::string label = ticks.empty()                ? "position"
                      : origin.time_column.empty() ? "time"
                                                   : origin.time_column;
  if (origin.stamp_kind == StampKind::ZonedDate) label += " (UTC)";
  if (!is_date && base.unit != TimeUnit::None) label += fmt::format(" ({})", symbol(base.unit));
  return fmt::format(
      R"({{"label":{},"is_date":{},"has_stamps":{},"rows":{},"starts":{},"last":{}}})",
      json_text(label), is_date, !ticks.empty(), trace.length(), json_numbers(starts),
      at(trace.length() - 1));
}

/// A panel for each term that stands first in a comparison, with all that it is compared with.
std::string panels_of(const Formula& formula, const std::vector<Envelope>& envelopes) {
  constexpr std::size_t kMostPanels = 6;
  struct Panel {
    std::vector<const Envelope*> signals;
    std::set<double> thresholds = {};
  };
  std::vector<Panel> panels;
  for (const Atom& atom : formula.atoms()) {
    const Predicate predicate = predicate_of(atom);
    Panel own;
    for (const TermId side : {predicate.left, predicate.right}) {
      const auto found =
          std::ranges::find(envelopes, signal_name(predicate, side), &Envelope::term);
      const Term& term = predicate.terms[side];
      if (found != envelopes.end() &&
          std::ranges::min(found->low) <= std::ranges::max(found->high)) {
        own.signals.push_back(&*found);
      } else if (term.op == Term::Op::Number && predicate.relation != Atom::Relation::None) {
        const double threshold = parse_number(term.text).value_or(Number{}).nearest;
        if (std::isfinite(threshold)) own.thresholds.insert(threshold);
      }
    }
    if (own.signals.empty()) continue;
    auto panel =
        std::ranges::find(panels, own.signals[0], [](const Panel& one) { return one.signals[0]; });
    if (panel == panels.end() && panels.size() == kMostPanels) continue;
    if (panel == panels.end()) panel = panels.insert(panel, Panel{{own.signals[0]}});
    if (std::ranges::count(panel->signals, own.signals.back()) == 0)
      panel->signals.push_back(own.signals.back());
    panel->thresholds.merge(own.thresholds);
  }
  std::vector<std::string> objects;
  for (const Panel& panel : panels) {
    std::vector<std::string> signals;
    signals.reserve(panel.signals.size());
    for (const Envelope* signal : panel.signals) {
      signals.push_back(fmt::format(R"({{"name":{},"low":{},"high":{}}})", json_text(signal->term),
                                    json_numbers(signal->low), json_numbers(signal->high)));
    }
    objects.push_back(fmt::format(R"({{"signals":[{}],"thresholds":[{}]}})",
                                  fmt::join(signals, ","), fmt::join(panel.thresholds, ",")));
  }
  return fmt::format("[{}]", fmt::join(objects, ","));
}

/// The nearest few, each before its operands.
std::vector<NodeId> subformulas_to_draw(const Formula& formula, NodeId root) {
  constexpr std::size_t kMostLanes = 10;
  std::vector<NodeId> nearest{root};
  for (std::size_t i = 0; i < nearest.size(); ++i) {
    for_each_operand(formula.nodes()[nearest[i]], [&](NodeId operand) {
      if (nearest.size() < kMostLanes && std::ranges::count(nearest, operand) == 0)
        nearest.push_back(operand);
    });
  }
  std::vector<NodeId> ordered;
  for (std::vector<NodeId> todo{root}; !todo.empty();) {
    const NodeId id = todo.back();
    todo.pop_back();
    if (std::erase(nearest, id) == 0) continue;
    ordered.push_back(id);
    const Node& node = formula.nodes()[id];
    if (arity(node.op) == 2) todo.push_back(node.right);
    if (arity(node.op) >= 1) todo.push_back(node.left);
  }
  return ordered;
}

/// By bucket: a digit if all its rows agree. Otherwise m, or ? if none of them is false.
std::string lane_of(const Verdicts& verdicts) {
  const std::size_t length = verdicts.holds.size();
  const std::size_t rows = std::size_t{1} << bucket_bits(length);
  std::string lane;
  for (std::size_t first = 0; first < length; first += rows) {
    const std::size_t end = std::min(length, first + rows);
    const auto has = [&](const Bits& bits, bool value) {
      return find_bit(bits, first, end, value) < end;
    };
    lane += !has(verdicts.holds, false)        ? '1'
            : !has(verdicts.may_hold(), false) ? '?'
            : has(verdicts.may_hold(), true)   ? 'm'
                                               : '0';
  }
  return lane;
}

}  // namespace

std::string picture_of(const Formula& all, std::size_t property, const Recording& recording,
                       Verdict verdict, End end) {
  constexpr std::size_t kNameBytes = 60;
  const Formula formula = isolate(all, all.properties()[property]);
  const std::vector<NodeId> nodes =
      subformulas_to_draw(formula, watched_part(formula, formula.properties()[0].root));
  const std::string key =
      recording.groups.empty() ? "" : fmt::format("{}: ", recording.groups.keys[0]);
  return Subject{recording}.with_trace([&](const Trace& trace) {
    const std::vector<Verdicts> verdicts = evaluate_nodes(formula, nodes, trace, end);
    std::vector<std::string> lanes;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      lanes.push_back(fmt::format(R"({{"name":{},"verdicts":"{}"}})",
                                  json_text(to_string(formula, nodes[i], kNameBytes)),
                                  lane_of(verdicts[i])));
    }
    std::size_t violations = 0;
    for_each_failure(verdicts[0].may_hold(), 0, trace.length(),
                     [&](auto... /*ends*/) { ++violations; });
    return fmt::format(R"({{"title":{},"violations":{},"axis":{},"panels":{},"lanes":[{}]}})",
                       json_text(fmt::format("{}{}: {}", key, word_for(verdict),
                                             property_label(formula, formula.properties()[0]))),
                       violations, axis_of(trace, recording.origin),
                       panels_of(formula, recording.envelopes), fmt::join(lanes, ","));
  });
}

}  // namespace ltlpath
