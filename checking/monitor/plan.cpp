#include "checking/monitor/plan.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "checking/patterns.hpp"
#include "lib/formula/bounds.hpp"
#include "lib/formula/rewrites.hpp"

namespace ltlpath {
namespace {

using Need = MonitorPlan::Need;

struct Conjunction {
  std::optional<NodeId> always;
  std::optional<NodeId> plain;
};

/// G distributes over `&`, and absorbs another G.
Conjunction take_apart(Formula& formula, NodeId root) {
  if (is_invariant(formula.nodes()[root])) return {formula.nodes()[root].left, {}};
  Conjunction parts;
  std::set<std::pair<NodeId, bool>> seen;
  for (std::vector<std::pair<NodeId, bool>> todo{{root, false}}; !todo.empty();) {
    const auto [id, is_under_g] = todo.back();
    todo.pop_back();
    if (!seen.emplace(id, is_under_g).second) continue;
    const Node node = formula.nodes()[id];
    if (is_invariant(node)) {
      todo.emplace_back(node.left, true);
    } else if (node.op == Op::And) {
      todo.insert(todo.end(), {{node.right, is_under_g}, {node.left, is_under_g}});
    } else {
      std::optional<NodeId>& part = is_under_g ? parts.always : parts.plain;
      part = part ? formula.add(Node{Op::And, *part, id}) : id;
    }
  }
  return parts.always ? parts : Conjunction{{}, root};
}

/// Gives the roots of the tracks, in `formula`. Their `known_false` only says whether they report.
std::vector<Property> choose_tracks(Formula& formula, const WatchOptions& options,
                                    MonitorPlan& plan) {
  const At at = options.check.at;
  std::vector<Property> roots;
  const auto track = [&](NodeId node, Need need, bool reports) {
    roots.push_back({node, {}});
    plan.tracks.push_back({0, reports || options.shows_digits ? Need::All : need});
    if (reports) plan.tracks.back().known_false = 0;
    return plan.tracks.size() - 1;
  };
  for (std::size_t i = 0; i < formula.properties().size(); ++i) {
    const NodeId root = formula.properties()[i].root;
    MonitorPlan::Parts& parts = plan.properties.emplace_back();
    parts.is_invariant = is_invariant(formula.nodes()[root]);
    Conjunction both = take_apart(formula, root);
    if (options.shows_digits && both.plain) both = {{}, root};
    if (both.always) parts.always = track(*both.always, Need::AnyFalse, parts.is_invariant);
    const Need need = options.needs_first_false ? Need::UpToFirstFalse
                      : at == At::First         ? Need::First
                                                : Need::Last;
    if (both.plain) parts.plain = track(*both.plain, need, at == At::All);
    if (const std::optional<NodeId> premise = premise_of(formula, root, at))
      parts.no_premise = track(formula.add(Node{Op::Not, *premise}), Need::AnyFalse, false);
  }
  return roots;
}

class Rememberer {
 public:
  explicit Rememberer(MonitorPlan& plan) : plan_(plan), formula_(plan.formula) {}

  void run(const Formula& tracked) {
    const std::vector<bool> looks_back =
        containing(tracked, [](Op op) { return is_past(op) || op == Op::First; });
    std::vector<NodeId> copies;
    for (const Node& node : tracked.nodes()) {
      const bool needs_seed = is_past(node.op) && !is_step(node.op) && node.high == kUnbounded;
      // An operand that does not look back is right on any window.
      const auto operand = [&](NodeId id, bool is_goal) {
        const bool needs_memory = is_past(node.op) && (looks_back[id] || (is_goal && needs_seed));
        return needs_memory ? remembered(copies[id]) : copies[id];
      };
      Node copy = node;
      if (arity(node.op) >= 1) copy.left = operand(node.left, arity(node.op) == 1);
      if (arity(node.op) == 2) copy.right = operand(node.right, true);
      if (needs_seed)
        plan_.memories.back().seed = output(formula_.add(Node{copy.op, copy.left, copy.right}));
      copies.push_back(node.op == Op::Atom ? formula_.add(tracked.atoms()[node.left])
                                           : formula_.add(copy));
    }
    for (std::size_t i = 0; i < plan_.tracks.size(); ++i)
      plan_.tracks[i].output = output(copies[tracked.properties()[i].root]);
  }

 private:
  std::size_t output(NodeId node) {
    const auto [entry, added] = outputs_.emplace(node, outputs_.size());
    if (added) formula_.add_property(node);
    return entry->second;
  }

  NodeId new_input() {
    plan_.inputs.push_back({.column = fmt::format("a monitor's column {}", plan_.inputs.size()),
                            .kind = Atom::Kind::Terms});
    return formula_.add(plan_.inputs.back());
  }

  /// Its column has 1s only at settled rows.
  NodeId remembered(NodeId operand) {
    if (!plan_.settled_column) {
      plan_.settled_column = plan_.inputs.size();
      unsettled_ = formula_.add(Node{Op::Not, new_input()});
    }
    const NodeId fresh = formula_.add(Node{Op::And, unsettled_, operand});
    const NodeId either = formula_.add(Node{Op::Or, new_input(), fresh});
    plan_.memories.push_back({output(either), plan_.inputs.size() - 1});
    return either;
  }

  MonitorPlan& plan_;
  Formula& formula_;
  NodeId unsettled_ = 0;
  std::map<NodeId, std::size_t> outputs_;
};

}  // namespace

MonitorPlan::MonitorPlan(const Formula& source, const WatchOptions& options)
    : inputs(source.atoms()) {
  if (source.properties().empty()) throw Error("there is no formula to check");
  Formula parts = source;
  const std::vector<Property> roots = choose_tracks(parts, options, *this);
  Rememberer(*this).run(extract(parts, roots));
  columns = inputs.size();
  for (Track& track : tracks) {
    if (track.known_false) track.known_false = columns++;
  }
}

MonitorPlan::Reach MonitorPlan::reach(const TimeBase* base) const {
  Reach reach;
  for (const Node& node : formula.nodes()) {
    if (!is_past(node.op) || node.timing.is_gap) continue;
    const Interval interval = has_bounds(node) ? interval_of(node, base) : Interval{node.low};
    const std::uint64_t furthest =
        node.high == kUnbounded || is_step(node.op) ? interval.low : interval.high;
    if (interval.in_time) reach.ticks = std::max(reach.ticks.value_or(0), furthest);
    if (!interval.in_time) reach.rows = std::max(reach.rows, furthest);
  }
  return reach;
}

}  // namespace ltlpath
