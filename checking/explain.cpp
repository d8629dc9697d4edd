#include "checking/explain.hpp"

#include <unordered_map>
#include <unordered_set>

#include "lib/formula/bounds.hpp"
#include "lib/formula/operators.hpp"
#include "lib/formula/rewrites.hpp"
#include "lib/parallel/column.hpp"
#include "lib/trace/columns.hpp"

namespace ltlpath {
namespace {

Verdict decided(bool value) { return verdict_of(value, value); }

class Explainer {
 public:
  Explainer(const Formula& formula, const Trace& trace, End end)
      : formula_(formula),
        trace_(trace),
        end_(end),
        temporal_(containing(formula, [](Op op) { return is_past(op) || is_future(op); })) {}

  Explanation run(NodeId root, std::size_t position) {
    for (std::optional<Place> place = Place{root, position}; place;) {
      load(place->node);
      result_.findings.push_back(
          {place->node, place->position, values_.at(place->node)[place->position]});
      place = reason_for(result_.findings.back());
    }
    return std::move(result_);
  }

 private:
  struct Place {
    NodeId node;
    std::size_t position;
  };

  /// Makes sure of the node and its operands, and takes as much below them as memory allows.
  void load(NodeId id) {
    bool loaded = values_.contains(id);
    for_each_operand(formula_.nodes()[id],
                     [&](NodeId operand) { loaded = loaded && values_.contains(operand); });
    if (loaded) return;
    constexpr std::size_t kBudgetBytes = std::size_t{1} << 27U;
    const std::size_t most = std::max<std::size_t>(2, kBudgetBytes / (trace_.length() / 8 + 256));
    std::vector<NodeId> nodes{id};
    std::unordered_set<NodeId> taken{id};
    for (std::size_t i = 0; i < nodes.size() && nodes.size() < most; ++i) {
      for_each_operand(formula_.nodes()[nodes[i]], [&](NodeId operand) {
        if (taken.insert(operand).second) nodes.push_back(operand);
      });
    }
    values_.clear();
    std::vector<Verdicts> columns = evaluate_nodes(formula_, nodes, trace_, end_);
    for (std::size_t i = 0; i < nodes.size(); ++i) values_[nodes[i]] = std::move(columns[i]);
  }

  std::optional<Place> reason_for(const Finding& finding) {
    const Node& node = formula_.nodes()[finding.node];
    if (finding.value == Verdict::Undecided && arity(node.op) == 0)
      result_.awaited = {finding.node, false};
    if (arity(node.op) == 0) return std::nullopt;
    if (node.op == Op::Not) return Place{node.left, finding.position};
    if (!is_past(node.op) && !is_future(node.op)) {
      return Place{deciding_operand(node, finding.position), finding.position};
    }
    const Heading at{trace_.length(), is_past(node.op)};
    if (!is_step(node.op)) return reason_for_until(node, at, at(finding.position));
    const std::size_t start = at(finding.position);
    const std::size_t target = start + (node.timing.is_gap ? 1 : node.low);
    if (target >= at.length) {
      meet_edge(at, {node.left, is_weak_step(node.op)});
      return std::nullopt;
    }
    const Interval gaps = node.timing.is_gap ? interval_of(node, time_base_of(trace_)) : Interval{};
    if (gaps.contains(distance(gaps, at, start, target))) return Place{node.left, at(target)};
    result_.row_outside = at(target);
    return std::nullopt;
  }

  /// Between two offsets, in what the interval counts.
  [[nodiscard]] std::uint64_t distance(const Interval& interval, Heading at, std::size_t near,
                                       std::size_t far) const {
    const std::span<const std::int64_t> ticks = ticks_of(trace_);
    return interval.in_time ? std::abs(ticks[at(far)] - ticks[at(near)]) : far - near;
  }

  /// The operand that settles the value alone. If both are needed, the one with more to tell.
  [[nodiscard]] NodeId deciding_operand(const Node& node, std::size_t position) const {
    const Verdict left = values_.at(node.left)[position];
    const Verdict right = values_.at(node.right)[position];
    if (node.op != Op::Xor && node.op != Op::Iff) {
      if (left == decided(node.op == Op::Or)) return node.left;
      if (right == decided(node.op != Op::And)) return node.right;
    }
    if (right == Verdict::Undecided) return node.right;
    if (left == Verdict::Undecided) return node.left;
    return temporal_[node.left] && !temporal_[node.right] && node.op != Op::Implies ? node.left
                                                                                    : node.right;
  }

  /// Walks along the window until the goal comes, the left side gives way or the window ends.
  std::optional<Place> reason_for_until(const Node& node, Heading at, std::size_t start) {
    const bool dual = is_universal(node.op) || node.op == Op::Always ||
                      node.op == Op::Historically || node.op == Op::StrongRelease;
    const bool binary = arity(node.op) == 2;
    const NodeId goal = binary ? node.right : node.left;
    const Verdicts& goals = values_.at(goal);
    const Verdicts& lefts = values_.at(node.left);
    const Interval interval =
        has_bounds(node) ? interval_of(node, time_base_of(trace_)) : Interval{};
    const auto away = [&](std::size_t i) { return distance(interval, at, start, i); };
    // One more row is further by 1, but can have the same stamp.
    const auto may_go_on = [&](std::size_t i) {
      return i + 1 < at.length ? away(i + 1) <= interval.high
                               : interval.in_time || away(i) < interval.high;
    };
    // An undecided operand is the reason only if the whole is undecided too.
    const bool is_open = result_.findings.back().value == Verdict::Undecided;
    const auto stops = [&](Verdict value, bool at_value) {
      return value == decided(at_value) || (is_open && value == Verdict::Undecided);
    };
    std::optional<std::size_t> first;
    std::size_t last = start;
    // Later rows can fall between two ticks, so even an empty interval can be awaited.
    for (; is_open || !interval.is_empty(); ++last) {
      if (interval.contains(away(last))) {
        if (stops(goals[at(last)], !dual)) return Place{goal, at(last)};
        first = first.value_or(last);
      }
      if (!is_open && !may_go_on(last)) break;
      if (binary && stops(lefts[at(last)], dual)) return Place{node.left, at(last)};
      if (last + 1 < at.length) continue;
      meet_edge(at, {goal, dual});
      break;
    }
    if (first) {
      result_.stretch = {goal, std::min(at(*first), at(last)), std::max(at(*first), at(last)),
                         dual};
    } else if (result_.edge == Explanation::Edge::None && last + 1 < at.length) {
      result_.row_outside = at(last + 1);
    }
    return std::nullopt;
  }

  void meet_edge(Heading at, Explanation::Awaited awaited) {
    if (result_.findings.back().value == Verdict::Undecided) result_.awaited = awaited;
    result_.edge = at.past ? Explanation::Edge::Start : Explanation::Edge::End;
  }

  const Formula& formula_;
  const Trace& trace_;
  End end_;
  std::vector<bool> temporal_;  // by node: whether it holds a temporal operator
  std::unordered_map<NodeId, Verdicts> values_;
  Explanation result_;
};

}  // namespace

Verdicts Verdicts::of(const Bounds& bounds) {
  const bool is_exact = bounds.lower.verdicts == bounds.upper.verdicts;
  return {*bounds.lower.verdicts, is_exact ? std::nullopt : std::optional(*bounds.upper.verdicts)};
}

std::vector<Verdicts> evaluate_nodes(const Formula& formula, const std::vector<NodeId>& nodes,
                                     const Trace& trace, End end) {
  std::vector<Property> roots;
  roots.reserve(nodes.size());
  for (const NodeId node : nodes) roots.push_back({node, {}});
  SlabChecker checker(extract(formula, roots), SlabChecker::ask_for(end));
  std::vector<Verdicts> verdicts;
  for (const Bounds& bounds : checker.evaluate(Slab(trace), true))
    verdicts.push_back(Verdicts::of(bounds));
  return verdicts;
}

Explanation explain(const Formula& formula, NodeId root, const Trace& trace, std::size_t position,
                    End end) {
  return Explainer(formula, trace, end).run(root, position);
}

}  // namespace ltlpath
