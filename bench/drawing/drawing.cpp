#include "bench/drawing/drawing.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "algorithms/contraction/driver.hpp"
#include "lib/circuit/planarity.hpp"
#include "lib/circuit/transducer.hpp"
#include "lib/circuit/unroll.hpp"
#include "lib/formula/normal_form.hpp"
#include "lib/trace/columns.hpp"

namespace ltlpath::bench {
namespace {

constexpr std::size_t kTitleBytes = 120;

void require_drawable(double gates) {
  constexpr double kMostGates = 20000;
  if (gates <= kMostGates) return;
  throw Error(
      fmt::format("the drawing would have about {:.0f} gates; the limit is {}", gates, kMostGates));
}

std::string title_of(const Formula& formula) {
  if (formula.properties().size() != 1) throw Error("a drawing shows one formula");
  return to_string(formula, formula.properties()[0].root, kTitleBytes);
}

std::string operator_text(const Node& node) {
  Formula one;
  Node copy = node;
  copy.left = copy.right = one.add(Atom{"_"});
  std::string text = to_string(one, one.add(copy));
  std::erase_if(text, [](char c) { return c == '_' || c == ' '; });
  return text;
}

/// Gate g goes to column g % n of row g / n. Constants that are neither read nor outputs are left
/// out.
void add_gates(const Circuit& gates, std::size_t n, const std::set<GateId>& outputs,
               const std::function<std::string(GateId)>& input_label, Drawing& drawing) {
  constexpr std::array kLabels{"0", "1", "?", "id", "∧", "∨"};
  std::set<GateId> shown = outputs;
  for (GateId g = 0; g < gates.size(); ++g) {
    if (!gates[g].is_constant()) shown.insert(g);
    gates[g].for_each_source([&](GateId source) { shown.insert(source); });
  }
  std::map<GateId, std::size_t> vertices;
  for (const GateId g : shown) {
    const bool input = gates[g].kind == Gate::Kind::Variable;
    const std::size_t row = g / n;
    vertices[g] = drawing.vertices.size();
    drawing.vertices.push_back({input ? input_label(g) : kLabels[static_cast<int>(gates[g].kind)],
                                input                    ? "input"
                                : gates[g].is_constant() ? "constant"
                                : outputs.contains(g)    ? "output"
                                                         : "gate",
                                static_cast<double>(g % n), static_cast<double>(row)});
  }
  const std::vector<Wire> witness = kuratowski_subgraph(gates);
  for (const GateId g : shown) {
    gates[g].for_each_source([&](GateId source) {
      drawing.edges.push_back({vertices[g],
                               vertices[source],
                               {},
                               std::ranges::binary_search(witness, Wire(g, source))});
    });
  }
  drawing.title += witness.empty() ? ": planar" : ": not planar";
}

void add_tree(Contraction<GateTransducer>& contraction, const Formula& formula, std::string title,
              Drawing& drawing) {
  const ContractionTree& tree = contraction.tree();
  const std::size_t panel = drawing.vertices.empty() ? 0 : drawing.vertices.back().panel + 1;
  const std::size_t top = drawing.vertices.size();
  drawing.vertices.push_back({std::move(title), "title", 0, 0, panel});
  const std::vector<ContractionTree::Index> remaining = tree.remaining();
  std::map<ContractionTree::Index, std::size_t> drawn{{ContractionTree::kNone, top}};
  for (const ContractionTree::Index v : remaining) {
    const ContractionTree::Vertex& vertex = tree.vertices[v];
    const std::size_t parent = drawn[vertex.parent];
    drawn[v] = drawing.vertices.size();
    drawing.vertices.push_back({vertex.is_leaf() ? to_string(formula, vertex.formula, kTitleBytes)
                                                 : operator_text(formula.nodes()[vertex.formula]),
                                vertex.is_leaf() ? "leaf" : "operator", 0,
                                drawing.vertices[parent].y - 1, panel});
    const auto& label = contraction.label(v);
    drawing.edges.push_back(
        {parent, drawn[v], label ? fmt::format("{} gates", label->gates.size()) : ""});
  }
  double x = 0;
  for (const ContractionTree::Index leaf : tree.leaves) {
    if (drawn.contains(leaf)) drawing.vertices[drawn[leaf]].x = x++;
  }
  for (auto v = remaining.rbegin(); v != remaining.rend(); ++v) {
    if (tree.vertices[*v].is_leaf()) continue;
    const auto [left, right] = tree.vertices[*v].children;
    drawing.vertices[drawn[*v]].x =
        (drawing.vertices[drawn[left]].x + drawing.vertices[drawn[right]].x) / 2;
  }
  drawing.vertices[top].x = drawing.vertices[drawn[tree.root]].x;
}

}  // namespace

Drawing draw_circuit(const Formula& formula, const Trace& known) {
  const std::size_t n = known.length();
  Drawing drawing{fmt::format("{} unrolled over {} positions", title_of(formula), n)};
  constexpr std::size_t kMostNamed = 3;
  if (known.columns().size() > kMostNamed) drawing.title += ", with atoms known";
  for (const auto& [atom, values] : known.columns()) {
    if (known.columns().size() > kMostNamed) break;
    drawing.title += fmt::format(", with {} known", to_string(atom));
    if (n <= 16) drawing.title += " to be " + values.to_string();
  }
  const Formula normal = normal_form(formula, n, XorMode::Expand);
  require_drawable(unrolled_size(normal, n));
  const Bits unknown(n);
  std::vector<const Bits*> atoms;
  for (const Atom& atom : normal.atoms()) {
    atoms.push_back(known.columns().contains(atom) ? &known.values(atom) : &unknown);
  }
  UnrolledCircuit circuit = unroll(normal, {n, atoms});

  std::map<GateId, std::string> labels;
  std::set<GateId> outputs;
  for (NodeId id = 0; id < normal.nodes().size(); ++id) {
    const Node& node = normal.nodes()[id];
    const Node& atom = node.op == Op::Not ? normal.nodes()[node.left] : node;
    for (std::size_t i = 0; i < n; ++i) {
      const auto g = static_cast<GateId>(circuit.output(id, i));
      if (id == normal.properties()[0].root) outputs.insert(g);
      if (atom.op != Op::Atom || atoms[atom.left] != &unknown) continue;
      circuit.gates[g] = Gate::variable();
      labels[g] = fmt::format("{}@{}", to_string(normal, id, kTitleBytes), i);
    }
  }
  if (!known.columns().empty()) evaluate(circuit.gates);
  add_gates(
      circuit.gates, n, outputs, [&](GateId g) { return labels[g]; }, drawing);
  return drawing;
}

Drawing draw_transducer(const Formula& formula, Side side, const Bits& known) {
  const std::size_t n = known.size();
  const std::string title = title_of(formula);
  const Formula normal = normal_form(formula, n);
  const Node& node = normal.nodes()[normal.properties()[0].root];
  if (is_literal(node.op) || node.op == Op::Xor) {
    throw Error(fmt::format("{} has no monotone operator on top at length {}", title, n));
  }
  require_drawable(GateTransducer::bytes(node, n) / (sizeof(Gate) + kBytesPerGate));
  const bool step = is_step(node.op);
  const GateTransducer transducer =
      step ? GateTransducer::step(node, n) : GateTransducer::partial(node, side, unpack(known));
  Drawing drawing{step ? operator_text(node)
                       : fmt::format("{} with the {} side {}", operator_text(node),
                                     side == Side::Left ? "left" : "right", known.to_string())};
  const GateId* outputs = transducer.outputs.data();
  add_gates(
      transducer.gates, n, {outputs, outputs + n}, [](GateId g) { return fmt::format("v@{}", g); },
      drawing);
  return drawing;
}

Drawing draw_contraction(const Formula& formula, const Trace& trace) {
  Drawing drawing{
      fmt::format("Contraction of {} over {} positions", title_of(formula), trace.length())};
  const Formula normal = normal_form(formula, trace.length());
  require_drawable(unrolled_size(normal, trace.length()) / 100);
  const std::vector<Stage> stages = plan_stages(normal);
  if (stages.size() != 1 || stages[0].trees.size() != 1) {
    throw Error(
        "a contraction is drawn for one tree: the formula needs an operator, and can have "
        "no xor, <-> or shared subformula");
  }
  const std::vector<const Bits*> atoms = columns_of(normal, trace);
  const Problem problem{trace.length(), atoms};
  const Valuation valuation{normal, problem};
  Contraction<GateTransducer> contraction(stages[0].trees[0], valuation);
  std::size_t calls = 0;
  std::size_t vertices = 0;
  contraction.run([&] {
    const std::string title = calls == 0
                                  ? "start"
                                  : fmt::format("round {}, {} leaves", contraction.rounds() + 1,
                                                calls % 2 == 1 ? "left" : "right");
    ++calls;
    const std::size_t now = contraction.tree().remaining().size();
    if (std::exchange(vertices, now) != now) add_tree(contraction, normal, title, drawing);
  });
  return drawing;
}

}  // namespace ltlpath::bench
